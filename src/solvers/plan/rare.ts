// A deadline that is seldom or never missed has an interval that means little, and a run's check
// says so. But a miss costs only so much, so a target that leaves room for many more is still met.
import { COST_BOUND } from '../../model/cost';
import type { Network } from '../../model/network';
import { doubtsOf, type Warned, type WarningKind } from '../../simulation/warnings';
import { LIMITS } from '../../support/limits';
import { hasChance } from '../exact/settings';
import { isBelow } from '../rounding';
import type { Measured } from './measure';

/** A run that saw no miss makes more than 3 unlikely. Misses come in bursts, so allow ten times that. */
const UNSEEN_MISSES = 30;
/** An interval that rests on a few bursts is too narrow, so it is made this many times as wide. */
const WIDER = 5;
/** A mean age that is known to within this share has had no bursts to speak of. */
const STEADY = 0.02;
const RARE: readonly WarningKind[] = ['rare-events', 'rare-misses'];

/** Whether the run has no doubts, or only doubts about events too rare to count. */
export function soundButForRareEvents(run: Warned): boolean {
  return (doubtsOf(run).warningKinds ?? []).every((kind) => RARE.includes(kind));
}

/** Per pair, the most that its true cost may be: the top of its interval, unless events are rare. */
export function highestCosts(network: Network, measured: Measured): number[] {
  const { slots, warningKinds = [] } = measured;
  const bursts = warningKinds.includes('rare-events');
  const chance = hasChance(network); // the planner's policies draw no lots of their own
  return network.pairs.map(({ cost }, i) => {
    const { cost: mean, interval } = measured.pairs[i];
    const [low, high] = interval;
    const still = !isBelow(low, high);
    if (slots === undefined || !(still ? chance : bursts)) return high;
    const widened = mean + WIDER * (high - mean);
    const ceiling = cost.at(LIMITS.slots);
    if (ceiling < COST_BOUND && ceiling === cost.at(slots)) {
      return Math.min(ceiling, widened + (UNSEEN_MISSES * (ceiling - cost.at(1))) / slots);
    }
    // With no ceiling to say what a miss costs, it is taken to cost 1.
    if (still) return high + UNSEEN_MISSES / slots;
    // Otherwise one long wait may hide any amount, unless the bursts were plainly another pair's.
    return cost.weight !== undefined && high - mean < STEADY * mean ? widened : Infinity;
  });
}
