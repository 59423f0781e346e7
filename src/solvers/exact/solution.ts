import { InputError } from '../../support/errors';
import type { Action, Network } from '../../model/network';
import type { Policy, Scheduler, State } from '../../model/policy';
import type { NodeName } from '../../model/spec';
import { ageDifference } from '../../policies/age-difference';
import type { SenderResult } from '../../simulation/result';
import { setUp } from '../../policies/set-up';
import { sum } from '../../simulation/statistics';
import type { PairCost } from './evaluate';
import type { Settings } from './settings';
import type { States } from './states';

export interface Sender extends SenderResult {
  /** With a budget: about how fast the total falls as that grows. 0 if it has sends to spare. */
  price?: number;
}

export interface Solution {
  /** The least average cost, summed over the pairs. It is the bracket's upper end. */
  total: number;
  /** No policy costs less than the first number, and `policy` costs no more than the second. */
  bracket: [low: number, high: number];
  /** Each pair's average cost under `policy`. */
  pairs: { source: NodeName; destination: NodeName; cost: number }[];
  policy: Policy;
  /** The largest of the flows' age caps. */
  ageCap: number;
  /** The number of states within the caps. */
  states: number;
  /** Whether the bound of 1e15 on a cost affects the total, so that the true one is larger. */
  saturated: boolean;
  /** Where the network has budgets: the transmissions per slot under `policy`, in all and by node. */
  sends?: number;
  senders?: Sender[];
}

/** `low` is a lower bound on the optimum, and `costs` are those of `policy`. */
export function solutionOf(
  network: Network,
  states: States,
  low: number,
  costs: PairCost[],
  policy: Policy,
): Solution {
  const pairs = network.pairs.map(({ source, destination }, i) => ({
    source: network.nodes[source],
    destination: network.nodes[destination],
    cost: costs[i].capped + sum(costs[i].excess),
  }));
  const total = sum(pairs.map(({ cost }) => cost));
  return {
    total,
    bracket: [Math.min(Math.max(low, 0), total), total],
    pairs,
    policy,
    ageCap: Math.max(...states.caps),
    states: states.count,
    saturated: sum(costs.map(({ saturated }) => saturated)) > 1e-6 * total,
  };
}

/** What a table of one action for each state does. Beyond a cap, that is what it does at the cap. */
export type Follow = (table: readonly Action[], state: State) => Action;

/** A policy that goes by such tables, on the solved network only. */
export function byTables(
  solved: Network,
  settings: Settings,
  states: States,
  scheduler: (follow: Follow) => Scheduler,
): Policy {
  return async (network, setup) => {
    if (network.transmissions !== solved.transmissions) {
      throw new InputError('this policy was solved for another network; optimal() fits any');
    }
    // Another policy's slots, or the wait for a late first update, can lead to ages in no table.
    const fallback = await setUp(ageDifference(), network, setup);
    const otherwise = (state: State): Action => [fallback.decide(state) ?? []].flat();
    return scheduler(
      (table, state) => table[states.find(state.ages, settings.of(state))] ?? otherwise(state),
    );
  };
}

/** The scheduler of one table. It is made here so that it keeps nothing else of the search in memory. */
export function oneTable(
  { dynamic }: Network,
  table: readonly Action[],
): (follow: Follow) => Scheduler {
  return (follow) => ({
    decide: (state) => follow(table, state),
    ...(!dynamic && { memory: [] }),
  });
}
