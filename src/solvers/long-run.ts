import type { PairResult } from '../simulation/result';
import type { Warned, WarningKind } from '../simulation/warnings';
import { ROUNDING } from './rounding';

/** Under these the total grows or drifts with the length of the run. Other doubts are about its noise. */
const NO_AVERAGE: readonly WarningKind[] = [
  'never-sent',
  'jammed',
  'unstable-queue',
  'changing-links',
];
/** A cost that began to climb during a run has a margin of well over this share of itself. */
const STEADY = 0.1;

/** Whether a run's total stands for a long-run average, which can be ranked or set against a bound. */
export function hasLongRunAverage(run: Warned & { pairs: readonly PairResult[] }): boolean {
  const { warningKinds = [], pairs } = run;
  if (warningKinds.some((kind) => NO_AVERAGE.includes(kind))) return false;
  return !warningKinds.includes('starved') || pairs.every(isSteady);
}

/** Giving up a deadline starves its pair, but at a cost that stays the same for ever. */
function isSteady({ cost, interval: [, high], deliveries }: PairResult): boolean {
  return high - cost <= (deliveries === 0 ? ROUNDING : STEADY) * cost;
}
