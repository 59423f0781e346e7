// Meeting targets as a goal of the search, and the test of whether a policy has met them.
import { isDeterministic, type Network } from '../../model/network';
import type { Measured } from './measure';
import { type Goal, total } from './search';

/** With loss, the search aims this far under each target, so that a measurement can confirm it. */
const LOSSY_AIM = 0.8;
/** A target of 0 has no multiples, so a miss is taken relative to this. */
const SMALL_TARGET = 0.01;
/** A cost that never rose in a run is trusted only if its target allowed for this many misses. */
const FEWEST_MISSES = 30;
const ROUNDING = 1e-9;

export function hasTargets({ pairs }: Network): boolean {
  return pairs.some(({ target }) => target !== undefined);
}

/** The worst load counts most, the mean excess a little, and the total least. */
export function targetGoal(network: Network, cheapest: number): Goal {
  const { pairs } = network;
  const aim = isDeterministic(network) ? 1 : LOSSY_AIM;
  const targets = Float64Array.from(pairs, ({ target = Infinity }) => target);
  const load = (costs: ArrayLike<number>, pair: number): number => {
    if (targets[pair] > 0) return costs[pair] / targets[pair];
    return costs[pair] > 0 ? 1 + costs[pair] / SMALL_TARGET : 0;
  };
  const score = (costs: ArrayLike<number>): number => {
    let [worst, excess] = [aim, 0];
    for (let pair = 0; pair < targets.length; pair++) {
      worst = Math.max(worst, load(costs, pair));
      excess += Math.max(0, load(costs, pair) - aim);
    }
    const dearness = total(costs) / (total(costs) + cheapest) || 0;
    return worst + (0.2 * excess) / targets.length + 0.01 * dearness;
  };
  return { score, aims: targets.map((target) => aim * target), floor: 0 };
}

/** Whether every exact cost, or the whole 95% interval of every measured one, is within target. */
export function meetsTargets({ pairs }: Network, measured: Measured): boolean {
  const { slots, saturated, unstable } = measured;
  return pairs.every(({ target, cost }, i) => {
    if (target === undefined) return true;
    const [low, high] = measured.pairs[i].interval;
    if (saturated || unstable || high > target * (1 + ROUNDING)) return false;
    if (slots === undefined || high > low * (1 + ROUNDING)) return true;
    // A run with no spread says nothing about events too rare to have happened in it.
    const miss = cost.at(slots) - high;
    return miss <= 0 || (target - high) * slots >= FEWEST_MISSES * Math.min(miss, 1);
  });
}
