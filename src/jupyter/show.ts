import { isChart } from '../report/chart';
import { viewsOf } from '../report/views';
import { notebook } from './display';
import { chartOutputs } from './live-chart';

export const isShowable = (thing: unknown): boolean => viewsOf(thing) !== undefined;

/**
 * Shows tables, charts, plotly's `{ data, layout }`, danfo frames, results and networks under the
 * cell. Outside a notebook it prints tables.
 * @example await show(table(results), barChart(results))
 */
export async function show(...things: unknown[]): Promise<void> {
  const { display } = notebook;
  for (const thing of things) {
    const views = viewsOf(thing)?.();
    if (!views) console.log(thing);
    else if (views.some((view) => typeof view === 'string')) notebook.warned?.(warningsIn(thing));
    for (const view of views ?? []) {
      if (typeof view === 'string') console.warn(`Warning: ${view}`);
      else if (isChart(view)) {
        if (display) (await chartOutputs(view)).forEach(display);
        else console.log('[a chart: saveFigure writes it to a file]');
      } else if (display)
        display({ data: { 'text/html': view.html(), 'text/plain': view.text() } });
      else console.log(view.text());
    }
  }
}

/** Of a result, a list of them, or a ranking. */
function warningsIn(thing: unknown): string[] {
  return [Object(thing).results ?? thing].flat().flatMap((run) => run.warnings ?? []);
}
