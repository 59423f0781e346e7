import { setTimeout as sleep } from 'node:timers/promises';
import { lineChart } from '../../report/line-chart';
import type { Cells } from './cells';

const PAUSE_MS = 500;

/** Loads the library's types, and plotly, unless a cell comes first. */
export async function warmUp(cells: Cells, used: () => boolean): Promise<void> {
  const steps = [
    () => cells.executor.inspect("import { star } from 'age-debt'", 10),
    () => lineChart([{ x: 1, y: 1 }], { x: 'x', y: 'y' }).png(),
  ];
  for (const step of steps) {
    await sleep(PAUSE_MS);
    if (used()) return;
    await step();
  }
}
