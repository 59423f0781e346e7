// A cell may make hundreds of runs. Their warnings are summed up once, when it ends.
import { setWarningListener } from '../../simulation/announce';
import { type LabelledRun, sumUpWarnings } from '../../simulation/warnings';
import { notebook } from '../display';

let runs: LabelledRun[] | undefined;
/** The warnings that the cell has already shown under a table. */
const shown = new Set<string>();
notebook.warned = (warnings) => warnings.forEach((text) => shown.add(text));

function print(warned: readonly LabelledRun[]): void {
  for (const line of sumUpWarnings(warned)) console.warn(`Warning: ${line}`);
}

// Work that a cell has left running has no end to wait for.
setWarningListener((next) => {
  if (!runs) return print(next);
  for (const { label, warnings, warningKinds } of next)
    runs.push({ label, warnings, warningKinds });
});

export async function summingUpWarnings(cell: () => Promise<void>): Promise<void> {
  const own = (runs = []);
  shown.clear();
  try {
    await cell();
  } finally {
    runs = undefined;
    const isShown = ({ warnings = [] }: LabelledRun): boolean =>
      warnings.length > 0 && warnings.every((text) => shown.has(text));
    print(own.filter((run) => !isShown(run)));
  }
}
