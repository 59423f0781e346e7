import type { Chart } from '../report/chart';
import { isFrame } from '../report/rows';
import { type Table, table } from '../report/table';
import { notebook } from './display';
import { chartOutputs } from './live-chart';

const has = (thing: unknown, key: string): boolean =>
  typeof thing === 'object' && thing !== null && key in thing;
const isChart = (thing: unknown): thing is Chart => has(thing, 'figure') && has(thing, 'png');
const isTable = (thing: unknown): thing is Table => has(thing, 'csv') && has(thing, 'html');

export function isShowable(thing: unknown): boolean {
  return isChart(thing) || isTable(thing) || isFrame(thing);
}

/**
 * Shows tables, charts and danfo frames under the cell. Outside a notebook it prints tables.
 * @example await show(table(results), barChart(results))
 */
export async function show(...things: unknown[]): Promise<void> {
  const { display } = notebook;
  for (const thing of things.map((x) => (isFrame(x) ? table(x) : x))) {
    if (isChart(thing)) {
      if (display) (await chartOutputs(thing)).forEach(display);
      else console.log('[a chart: saveFigure writes it to a file]');
    } else if (isTable(thing)) {
      if (display) display({ data: { 'text/html': thing.html(), 'text/plain': thing.text() } });
      else console.log(thing.text());
    } else console.log(thing);
  }
}
