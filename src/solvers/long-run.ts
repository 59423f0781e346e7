import type { Warned, WarningKind } from '../simulation/warnings';

/** Under these the total grows or drifts with the length of the run. Other doubts are about its noise. */
const NO_AVERAGE: readonly WarningKind[] = [
  'never-sent',
  'jammed',
  'starved',
  'unstable-queue',
  'changing-links',
];

/** Whether a run's total stands for a long-run average, which can be ranked or set against a bound. */
export function hasLongRunAverage({ warningKinds = [] }: Warned): boolean {
  return !warningKinds.some((kind) => NO_AVERAGE.includes(kind));
}
