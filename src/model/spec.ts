// A network as its user writes it. A scenario file holds the same keys.

/** `1` and `"1"` name the same node. */
export type NodeName = string | number;

/** A cost of age that never decreases: an expression such as `'age^2'`, or a function. */
export type CostSpec = string | ((age: number) => number);

/** `[a, b]`, `[a, b, reliability]` or `[a, b, aToB, bToA]`. A reliability of 0 closes a direction. */
export type LinkSpec = readonly NodeName[];

export interface DestinationSpec {
  node: NodeName;
  cost?: CostSpec;
  target?: number;
}

export interface FlowSpec {
  source: NodeName;
  destinations: 'all' | readonly (NodeName | DestinationSpec)[];
  /** The cost at each destination that has none of its own. Default `'age'`. */
  cost?: CostSpec;
  /** The average cost to stay under, at each destination that has no target of its own. */
  target?: number;
  /** Pins a unicast flow to this path, from its source to its destination. */
  route?: readonly NodeName[];
}

export type FlowsSpec =
  readonly FlowSpec[] | 'all-to-all' | { collectAt: NodeName; cost?: CostSpec; target?: number };

/** What may be sent in one slot. Links are named by their two ends, in either order. */
export type InterferenceSpec =
  | 'single-link'
  | 'single-node'
  | 'node-exclusive'
  | 'none'
  | { hops: number }
  | { atMost: number }
  | { conflicts: readonly (readonly LinkSpec[])[] }
  | { sets: readonly (readonly LinkSpec[])[] };

export interface NetworkSpec {
  links: readonly LinkSpec[];
  interference: InterferenceSpec;
  flows: FlowsSpec;
  /** Fixes the order of the nodes, and declares any that have no link. */
  nodes?: readonly NodeName[];
}
