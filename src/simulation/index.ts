export { compare, type NamedResult } from './compare';
export { type Result, type RunOptions, simulate } from './simulate';
export type { Trace } from './trace';
export { isTrusted } from './warnings';
