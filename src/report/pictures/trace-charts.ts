// Pictures of one run, from the trace that `simulate(…, { trace: true })` records.
import { InputError } from '../../support/errors';
import type { Sent } from '../../simulation/trace';
import { type Chart, chartOf, type Panel, titled } from '../chart';
import { escapeMarkup } from '../escape';
import { type Point, seriesTraces, type Shape } from '../series';
import { stylesOf } from '../styles';
import { surroundings } from './surroundings';
import { select, type TraceChartOptions, type Traced, type View } from './view';

/** A longer line is thinned to this many points. */
const MOST_POINTS = 1000;

/** The age sawtooths, by default over the first 100 recorded slots. */
export function ageChart(run: Traced, options: TraceChartOptions = {}): Chart {
  const view = select(run, options, 100);
  return withSurroundings(view, overTime(view, view.trace.ages, 'age', 'lines', options.title));
}

/** A policy's debts over time, and below them its targets, if it has any. */
export function debtChart(run: Traced, options: TraceChartOptions = {}): Chart {
  const view = select(run, options);
  const { debts, targets } = view.trace;
  if (debts.length === 0) throw new InputError('this policy keeps no debts; ageDebt() does');
  const above = overTime(view, debts, 'debt', 'lines', options.title);
  if (targets.length === 0) return withSurroundings(view, above);
  const below = { ...overTime(view, targets, 'target', 'steps'), height: 150, linked: true };
  return withSurroundings(view, above, below);
}

/** What became of a send, by plotly's name for its marker. */
const OUTCOMES = {
  square: '■ arrived',
  diamond: '◆ reached some',
  x: '✖ lost',
  'circle-open': '○ collided',
};

/** Who sent which flow to whom, and what became of it, by default in the first 50 recorded slots. */
export function scheduleChart(run: Traced, options: Omit<TraceChartOptions, 'pairs'> = {}): Chart {
  const view = select(run, options, 50);
  const { trace, records } = view;
  const sends = records.flatMap((i) =>
    trace.actions[i].map((sent) => ({
      slot: trace.slots[i] as number | null,
      flow: String(sent.source),
      link: escapeMarkup(`${sent.sender}→${sent.receivers.join()}`),
      symbol: outcomeOf(sent),
    })),
  );
  const inOrder = new Intl.Collator('en', { numeric: true }).compare;
  const links = [...new Set(sends.map(({ link }) => link))].sort(inOrder);
  // In the order of the pairs, so that a flow has the colour that it has in the other pictures.
  const place = (flow: string): number => trace.pairs.findIndex((x) => x.startsWith(`${flow}→`));
  const flows = [...new Set(sends.map(({ flow }) => flow))].sort((a, b) => place(a) - place(b));
  const styles = stylesOf(flows.map(() => ''));
  const traces = flows.map((flow, i) => {
    const own = sends.filter((send) => send.flow === flow);
    // The legend shows a flow's first marker, so an unseen square goes before any other.
    if (own[0].symbol !== 'square') own.unshift({ ...own[0], slot: null, symbol: 'square' });
    const marker = { color: styles[i].color, size: 9, symbol: own.map(({ symbol }) => symbol) };
    const [x, y] = [own.map(({ slot }) => slot), own.map(({ link }) => link)];
    const name = escapeMarkup(`flow from ${flow}`);
    return { type: 'scatter', mode: 'markers', name, x, y, marker };
  });
  const yaxis = { type: 'category', categoryarray: links, range: [links.length - 0.4, -0.6] };
  const height = Math.min(900, 30 + 22 * links.length);
  const key = Object.entries(OUTCOMES).filter(([x]) => sends.some(({ symbol }) => symbol === x));
  const range = [trace.slots[records[0]] - 0.8, trace.slots[records.at(-1)!] + 0.8];
  const xaxis = {
    ...titled(`slot (${key.map(([, text]) => text).join(', ') || 'nothing sent'})`),
    range,
  };
  return withSurroundings(view, { title: options.title, height, traces, xaxis, yaxis });
}

function outcomeOf({ collided, reached, receivers }: Sent): keyof typeof OUTCOMES {
  if (collided) return 'circle-open';
  return reached.length === 0 ? 'x' : reached.length < receivers.length ? 'diamond' : 'square';
}

/** The panels, with the arrivals and link states below them. */
const withSurroundings = (view: View, ...panels: Panel[]): Chart =>
  chartOf([...panels, ...surroundings(view, panels[0].xaxis)]);

function overTime(
  { trace, records, pairs }: View,
  values: number[][],
  label: string,
  shape: Shape,
  title?: string,
): Panel {
  const stride = Math.ceil(records.length / MOST_POINTS);
  const drawn = records.filter((_, i) => i % stride === 0);
  const pointsOf = (pair: number): Point[] =>
    drawn.map((i) => {
      const y = values[pair][i];
      return { x: trace.slots[i], y, low: y, high: y };
    });
  const series = new Map(pairs.map((pair) => [trace.pairs[pair], pointsOf(pair)]));
  const xaxis = titled(stride > 1 ? `slot (one in ${stride} drawn)` : 'slot');
  const yaxis = { ...titled(label), rangemode: 'tozero' };
  return { title, height: 220, traces: seriesTraces(series, shape), xaxis, yaxis };
}
