export { connectedGraphs } from './connected-graphs';
export { grid, line, ring, star } from './families';
export { randomNetwork } from './random-network';
