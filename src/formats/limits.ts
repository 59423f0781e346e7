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

/** The limits, by what a message calls the things that are counted. */
export const MOST = {
  ...FILE_LIMITS,
  nodes: LIMITS.nodes,
  keys: FILE_LIMITS.columns,
  'levels of nesting': FILE_LIMITS.nesting,
  'characters in a row': FILE_LIMITS.rowCharacters,
};
