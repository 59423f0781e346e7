export { ageDifference } from './age-difference';
export { indexPolicy, type Send } from './index-policy';
export { maxWeight } from './max-weight';
export { roundRobin } from './round-robin';
export { whittle } from './whittle';
