export { rank, type Ranking } from './rank';
export { optimal } from './exact/optimal';
export { type Solution, solve } from './exact/solve';
export { type LowerBound, lowerBound } from './bound/lower-bound';
export { plan } from './plan/plan';
export { planned } from './plan/planned';
export { type Plan } from './plan/result';
export { type Verdict, verdict } from './plan/verdict';
