// Shows warnings to a user who prints only a total. Only the call that the user made announces its
// runs: the runs inside it, such as trial runs or a planner's, are held back.
import { AsyncLocalStorage } from 'node:async_hooks';
import { type LabelledRun, sumUpWarnings, WarningTally } from './warnings';

/** Is given the runs of each outermost call, those with no warnings too. */
export type WarningListener = (runs: readonly LabelledRun[]) => void;

const held = new AsyncLocalStorage<boolean>();
let listener: WarningListener | undefined;

/** Takes the place of printing, as a notebook does to sum up a cell's warnings at its end. */
export function setWarningListener(next: WarningListener | undefined): void {
  listener = next;
}

/** Runs `work` with nothing announced inside it. Its results still have their warnings. */
export function holdWarnings<T>(work: () => T): T {
  return held.run(true, work);
}

/** Tells the user of these runs' warnings, unless they are being held. */
export function announce(runs: readonly LabelledRun[]): void {
  if (!held.getStore()) (listener ?? print)(runs);
}

/** A script prints this many lines as they come. After that it prints only kinds that are new. */
const MOST_LINES = 8;
const printed = { lines: 0, skipping: false };
const tally = new WarningTally();

function print(runs: readonly LabelledRun[]): void {
  const newKind = runs.map((run) => tally.add(run)).includes(true);
  const lines = sumUpWarnings(runs);
  if (printed.lines < MOST_LINES || newKind) {
    for (const line of lines) console.warn(`Warning: ${line}`);
    printed.lines += lines.length;
  } else if (lines.length > 0 && !printed.skipping) {
    printed.skipping = true;
    console.warn(
      "More warnings like these are in each result's `warnings`, and summed up at exit.",
    );
    process.once('exit', () => tally.lines().forEach((line) => console.warn(`Warning: ${line}`)));
  }
}
