// What the checks are given.
import type { Network } from '../../model/network';
import type { Measurement } from '../measurement';
import type { Interval } from '../statistics';
import type { History } from './history';
import type { Prospects } from './prospects';

export interface Estimate {
  cost: number;
  interval: Interval;
}

export interface Run {
  network: Network;
  prospects: Prospects;
  replications: readonly Measurement[];
  /** The measured slots of each replication. */
  slots: number;
  history: History;
  /** Whether the policy drew from its random stream. */
  policyDraws: boolean;
  /** Whether the interval comes from further runs, and so not from this one's batches. */
  repeated: boolean;
  total: Estimate;
  pairs: readonly (Estimate & { deliveries: number })[];
  /** Per node, its sends in a slot. */
  sends: readonly number[];
}

/** A drift or a margin of less than this share of a cost is too slight to warn of. */
export const SLIGHT = 0.01;

/** Half the width of an interval. */
export function marginOf({ interval: [low, high] }: Estimate): number {
  return (high - low) / 2;
}
