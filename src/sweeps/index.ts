export type { SweepOptions } from './grid';
export { readSweep, type StoredSweep } from './read';
export type { SweepRow } from './rows';
export { sweep } from './sweep';
