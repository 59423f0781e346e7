// What the searches for a policy share.
import type { Action, Network } from '../../model/network';
import type { Policy } from '../../model/policy';
import type { SenderResult } from '../../simulation/result';
import type { Random } from '../../support/random';
import { isBelow } from '../rounding';

export interface Search {
  readonly network: Network;
  readonly goal: Goal;
  /** The start of the name of every stream of channels that the search draws. */
  readonly seed: string;
  readonly random: Random;
  readonly effort: number;
  /** The slots after which a run has forgotten its start. */
  readonly warmup: number;
  /** The part of those that the ages need. The rest is for the prices of any budgets. */
  readonly ageSpan: number;
  /** No policy has a lower total. */
  readonly bound: number;
  /** Whether there are targets to meet or budgets to keep. */
  readonly judged: boolean;
  /** Whether links step too slowly for a short run to stand for a long one, so that nothing is tuned. */
  readonly drifting: boolean;
  readonly spend: Spend;
}

/** Reports work done, which moves the progress bar and lets the stop button act. */
export type Spend = (work: number) => Promise<void>;

export interface Goal {
  /** What to minimise, given each pair's average cost. Never negative. */
  score(costs: readonly number[]): number;
  /** A score that cannot be beaten. A search stops on reaching it. */
  readonly floor: number;
  /** Where the goal is to meet targets: the costs to aim at, infinite for a pair with none. */
  readonly aims?: Float64Array;
}

/** A policy that may become the plan. */
export interface Candidate {
  readonly method: string;
  readonly policy: Policy;
  /** The work of one of its slots, and of setting it up for a run. */
  readonly slotWork: number;
  readonly setupWork?: number;
  /** Each pair's average cost, where that is known without simulation. */
  readonly exactCosts?: readonly number[];
  /** The same for each node's sends, under budgets. */
  readonly exactSends?: readonly SenderResult[];
  /** Whether those costs were held down by the bound of 1e15. */
  readonly saturated?: boolean;
  /** Its actions, where it repeats a fixed list. */
  readonly schedule?: readonly Action[];
  /** Whether it is made to keep the network's budgets. Any other policy keeps them only by luck. */
  readonly keepsBudgets?: boolean;
  /** Where debts steer it toward costs of the planner's choosing: those, and the same rule for others. */
  readonly aims?: Float64Array;
  readonly aimedAt?: (aims: Float64Array) => Candidate;
}

export function unbeatable({ floor }: Goal, score: number): boolean {
  return !isBelow(floor, score);
}
