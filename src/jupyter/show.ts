import { notebook } from './display';
import { chartOutputs, type Chart } from './live-chart';

export interface Table {
  html(): string | Promise<string>;
  text(): string | Promise<string>;
  csv(): string | Promise<string>;
}

const has = (thing: unknown, key: string): boolean =>
  typeof thing === 'object' && thing !== null && key in thing;
const isChart = (thing: unknown): thing is Chart => has(thing, 'figure') && has(thing, 'png');
const isTable = (thing: unknown): thing is Table => has(thing, 'csv') && has(thing, 'html');

export function isShowable(thing: unknown): boolean {
  return isChart(thing) || isTable(thing);
}

/** Shows tables and charts under the cell. */
export async function show(...things: unknown[]): Promise<void> {
  const { display } = notebook;
  for (const thing of things) {
    if (isChart(thing)) {
      if (display) (await chartOutputs(thing)).forEach(display);
    } else if (isTable(thing)) {
      if (display)
        display({ data: { 'text/html': await thing.html(), 'text/plain': await thing.text() } });
      else console.log(await thing.text());
    } else console.log(thing);
  }
}
