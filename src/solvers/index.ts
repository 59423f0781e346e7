export { rank, type Ranking } from './rank';
export { optimal } from './exact/optimal';
export { type Solution, solve } from './exact/solve';
export { type LowerBound, lowerBound } from './bound/lower-bound';
