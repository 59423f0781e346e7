import { InputError } from '../../support/errors';
import type { Network } from '../../model/network';
import type { Decide, Policy, Setup } from '../../model/policy';
import type { NodeName } from '../../model/spec';
import { ageDifference } from '../../policies/age-difference';
import type { SenderResult } from '../../simulation/result';
import { sum } from '../../simulation/statistics';
import type { PairCost } from './evaluate';
import type { Ladder } from './ladder';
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
  /** Where the network has budgets: the transmissions a slot under `policy`, in all and by node. */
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

/** The policy of one action for each state. Beyond a cap, it does what it does at the cap. */
export function lookUp(
  solved: Network,
  settings: Settings,
  { states, menus, rungOf }: Ladder,
  choices: Uint16Array,
): Policy {
  const actions = menus.map((menu, state) => menu.actions[choices[rungOf[state]]]);
  return async (network, setup) => {
    const otherwise = await offTheTable(solved, network, setup);
    return {
      decide: (state) => actions[states.find(state.ages, settings.of(state))] ?? otherwise(state),
      ...(!solved.dynamic && { memory: [] }),
    };
  };
}

/**
 * Another policy's slots, or the wait for a late first update, can lead to ages that are not in the
 * table. There a solution's policy goes by age difference. Refuses any network but the solved one.
 */
export async function offTheTable(
  solved: Network,
  network: Network,
  setup: Setup,
): Promise<Decide> {
  if (network.transmissions !== solved.transmissions) {
    throw new InputError('this policy was solved for another network; optimal() fits any');
  }
  const made = await ageDifference()(network, setup);
  return typeof made === 'function' ? made : made.decide.bind(made);
}
