import { InputError } from '../../support/errors';
import type { Network } from '../../model/network';
import type { Policy } from '../../model/policy';
import type { NodeName } from '../../model/spec';
import { ageDifference } from '../../policies/age-difference';
import { sum } from '../../simulation/statistics';
import type { PairCost } from './evaluate';
import type { ValueIteration } from './iterate';
import type { Process } from './process';
import type { Settings } from './settings';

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
}

export function solutionOf(
  network: Network,
  settings: Settings,
  process: Process,
  { low, choices }: ValueIteration,
  costs: PairCost[],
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
    policy: lookUp(network, settings, process, choices),
    ageCap: Math.max(...process.states.caps),
    states: process.states.count,
    saturated: sum(costs.map(({ saturated }) => saturated)) > 1e-6 * total,
  };
}

/**
 * Beyond a cap, the policy does what it does at the cap. Only another policy's slots can lead to
 * ages that are not in the table, and there it goes by age difference.
 */
function lookUp(
  solved: Network,
  settings: Settings,
  { states, menus }: Process,
  choices: Int32Array,
): Policy {
  const actions = menus.map((menu, state) => menu.actions[choices[state]]);
  return async (network, setup) => {
    if (network.transmissions !== solved.transmissions) {
      throw new InputError('this policy was solved for another network; optimal() fits any');
    }
    const made = await ageDifference()(network, setup);
    const otherwise = typeof made === 'function' ? made : made.decide.bind(made);
    return {
      decide: (state) => actions[states.find(state.ages, settings.of(state))] ?? otherwise(state),
      ...(!solved.dynamic && { memory: [] }),
    };
  };
}
