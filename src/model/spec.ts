// A network as its user writes it. A scenario file holds the same keys.
import type { Process } from './process';

/** `1` and `"1"` name the same node. */
export type NodeName = string | number;

/** A cost of age that never decreases: an expression such as `'age^2'`, or a function. */
export type CostSpec = string | ((age: number) => number);

/** Gilbert and Elliott's chain: the reliability in each state, and the chances of leaving it in a slot. */
export interface MarkovSpec {
  good: number;
  bad: number;
  toBad: number;
  toGood: number;
  /** Whether a policy is told the reliability in each slot. By default it is told the mean. */
  seen?: boolean;
}

export interface StepsSpec {
  /** `[slot, reliability]`: the reliability from each slot on, starting at slot 0. */
  steps: readonly (readonly number[])[];
  /** The steps start again after so many slots. */
  repeat?: number;
  /**
   * Whether a policy is told the reliability in each slot. By default it is told the mean of steps
   * that repeat, and otherwise the first that is above 0.
   */
  seen?: boolean;
}

/** The chance that a send arrives: fixed, or changing. In code it may be your own process. */
export type Reliability =
  number | MarkovSpec | StepsSpec | Process<number> | { process: Process<number>; seen?: boolean };

/** `[a, b]`, `[a, b, reliability]` or `[a, b, aToB, bToA]`. A reliability of 0 closes a direction. */
export type LinkSpec = readonly NodeName[];

/** The same, where a reliability may change. */
export type AnyLinkSpec = LinkSpec | readonly [NodeName, NodeName, Reliability, Reliability?];

/** A source keeps its `latest` update, or `none` beyond its slot, or all of them in order: `fifo`. */
export type Queue = 'latest' | 'none' | 'fifo';

/** When a source gets its updates: give one of `rate`, `every` and `process`. */
export type ArrivalsSpec =
  | Process<boolean>
  | {
      /** The chance of an update in each slot. */
      rate?: number;
      /** The slots between updates, and the slot of the first (default 0). */
      every?: number;
      offset?: number;
      /** Your own: `(random) => (slot) => true or false`. */
      process?: Process<boolean>;
      /** Default `'latest'`. */
      queue?: Queue | (string & {});
    };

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
  /** Pins a unicast flow to this path, or any flow to its path or tree of fewest expected sends. */
  route?: readonly NodeName[] | 'shortest';
  /** By default the source always has a fresh update. */
  arrivals?: ArrivalsSpec;
}

/** Every other node sends to this one. */
export interface CollectSpec extends Pick<FlowSpec, 'cost' | 'target' | 'arrivals'> {
  collectAt: NodeName;
  route?: 'shortest';
}

export type FlowsSpec = readonly FlowSpec[] | 'all-to-all' | CollectSpec;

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

/** Transmissions per slot, on average: one limit for every node, or some nodes' own. 0 means never. */
export type BudgetsSpec = number | Readonly<Record<NodeName, number>>;

export interface NetworkSpec<Link = AnyLinkSpec> {
  links: readonly Link[];
  interference: InterferenceSpec;
  flows: FlowsSpec;
  /** Fixes the order of the nodes, and declares any that have no link. */
  nodes?: readonly NodeName[];
  /** How often a node may send: `0.1` for every node, or `{ relay: 0.25 }`. By default, always. */
  budgets?: BudgetsSpec;
}
