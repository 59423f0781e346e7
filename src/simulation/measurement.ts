import type { Details, Scheduler } from '../model/policy';

/** What one replication gives. Counts are per measured slot, or per slot of the period. */
export interface Measurement {
  /** Each pair's average cost. */
  costs: number[];
  /** The same over each batch of slots. */
  batches: number[][];
  /** Each node's sends, and each pair's fresher updates. */
  sends: number[];
  deliveries: number[];
  /** Per pair, the slots at the end of the run in which it got no fresher update. */
  silences: Int32Array;
  /** Per pair, the greatest age that a fresher update ended, or 0. */
  peaks: Int32Array;
  /** The policy's own targets, if it has any and they stayed fixed. */
  targets: number[] | undefined;
  /** Under a policy with debts: how much each pair's grew in a slot, on its way to settling. */
  debtGrowth: Float64Array | undefined;
  keepsBudgets: boolean;
  warmup: number;
  period: number | undefined;
  saturated: boolean;
  /** Shares of the slots. Only a policy that contends has collisions. */
  idle: number;
  collisions: number | undefined;
  /** The same share of the last batch. */
  lateCollisions: number;
  /** The flows whose FIFO queues were seen to grow. */
  unstable: number[];
  choice: Scheduler['choice'];
  details: Details;
  warnings: string[];
}
