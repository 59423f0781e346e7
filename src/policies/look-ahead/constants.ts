// The constants of the index. docs/methods/look-ahead.md says why each is there.

export interface Constants {
  /** The factor on a source's own sends: its update stays fresh while it waits, and a relay's does not. */
  launch: number;
  /** How much a slot of lateness counts against a slot of gap, as a fresher update could follow. */
  stale: number;
  /** The power of the number of pairs beyond a tree's hop: their branches then run side by side. */
  branching: number;
  /** The power to which links' indices are raised before they are added: two sends beat a big one. */
  sharpness: number;
  /** From 0, the tree of fewest sends, to 1, the tree of shortest paths. */
  directness: number;
  /** The part of a hop's worth that a step aside earns, to a node that is no nearer. */
  aside: number;
  /** The share of its first slope that a curved cost has at every age, so that no flat one starves. */
  floor: number;
  /** How much a detour's wasted sends count against it, for each slot of its gap. */
  waste: number;
  /** Only the planner sets these: a factor on each link's length, and on each buffer's cut. */
  links?: Float64Array;
  buffers?: Float64Array;
}

export const CONSTANTS: Readonly<Constants> = {
  launch: 0.7,
  stale: 2,
  branching: 0.3,
  sharpness: 0.75,
  directness: 0.5,
  aside: 0.2,
  floor: 0.1,
  waste: 0.5,
};

/** Routes are chosen again once a link or a relay has become this many times better or worse. */
const MUCH = 1.3;

export const changedMuch = (now: number, before: number): boolean =>
  now > MUCH * before || before > MUCH * now;
