import { LIMITS } from '../support/limits';

/** The largest files that the readers accept. docs/limits.md lists them for users. */
export const FILE_LIMITS = {
  /** On disk, and again after decompression. */
  bytes: 64 * 2 ** 20,
  nesting: 64,
  /** Numbers, strings, lists and objects in JSON; keys in GML. */
  values: 600_000,
  /** In GraphML. */
  elements: 250_000,
  /** As listed, before the two directions of a link and parallel edges are merged. */
  edges: LIMITS.links,
  graphs: 300_000,
  /** Room for a matrix of 2,000 nodes with its labels. */
  columns: 2_100,
  /** numpy writes 25 characters for each cell. */
  rowCharacters: 60_000,
} as const;

/** A reader stops at the limit, so it cannot say how many there are in all. */
export function tooMany(what: string, most: number): string {
  return `too many ${what}; the limit is ${most.toLocaleString('en')}`;
}
