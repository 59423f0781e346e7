// Meeting targets as a goal of the search, and the test of whether a policy has met them.
import { isDeterministic, type Network } from '../../model/network';
import { sum } from '../../simulation/statistics';
import { isBelow } from '../rounding';
import { interestOn } from './budgets';
import type { Measured } from './measure';
import { highestCosts, soundButForRareEvents } from './rare';
import type { Goal } from './search';

/** With loss, the search aims this far under each target, so that a measurement can confirm it. */
const LOSSY_AIM = 0.8;
/** An aim is never eased past this share of its target, for the same reason. */
const HIGHEST_AIM = 0.99;
/** A target of 0 has no multiples, so a miss is taken relative to this. */
const SMALL_TARGET = 0.01;
/** Beside the worst load, the mean excess guides a search where the worst is stuck, and the total breaks ties. */
const WEIGHTS = { excess: 0.2, total: 0.01 };

export function hasTargets({ pairs }: Network): boolean {
  return pairs.some(({ target }) => target !== undefined);
}

/** A cost as a multiple of its target. */
function load(cost: number, target: number = Infinity): number {
  if (target > 0) return cost / target;
  return cost > 0 ? 1 + cost / SMALL_TARGET : 0;
}

export function worstLoad({ pairs }: Measured): number {
  return pairs.reduce((worst, { cost, target }) => Math.max(worst, load(cost, target)), 0);
}

export function targetGoal(network: Network, cheapest: number): Goal {
  const aim = isDeterministic(network) ? 1 : LOSSY_AIM;
  const targets = Float64Array.from(network.pairs, ({ target = Infinity }) => target);
  const score = (costs: readonly number[]): number => {
    let [worst, excess] = [aim, 0];
    for (let pair = 0; pair < targets.length; pair++) {
      const own = load(costs[pair], targets[pair]);
      worst = Math.max(worst, own);
      excess += Math.max(0, own - aim);
    }
    const dearness = sum(costs) / (sum(costs) + cheapest) || 0;
    return worst + (WEIGHTS.excess * excess) / targets.length + WEIGHTS.total * dearness;
  };
  return { score, aims: targets.map((target) => aim * target), floor: 0 };
}

/** A debt grows by cost − aim in each slot, so it grows for ever if the cost is clearly the larger. */
export function debtsGrow(aims: Float64Array, { pairs }: Measured): boolean {
  return pairs.some(({ interval: [low] }, i) => isBelow(aims[i], low));
}

/** Halfway to each target: from the old aim, or from the cost where that aim was out of reach. */
export function easedAims(aims: Float64Array, { pairs }: Measured): Float64Array {
  return aims.map((aim, i) => {
    const { cost, target = Infinity } = pairs[i];
    const from = cost < target ? Math.max(aim, cost) : aim;
    return Math.min((from + target) / 2, HIGHEST_AIM * target);
  });
}

/**
 * Whether the budgets are kept, and every exact cost is within its target. A measured cost needs
 * its whole 95% interval within it, from a run that can be trusted.
 */
export function meetsTargets(network: Network, measured: Measured): boolean {
  const { slots, saturated, senders, budgetsKept } = measured;
  if (saturated || budgetsKept === false || !soundButForRareEvents(measured)) return false;
  const interest = slots === undefined ? 1 : interestOn(senders);
  const highest = highestCosts(network, measured);
  return network.pairs.every(({ target = Infinity }, i) => !isBelow(target, highest[i] * interest));
}
