// Pictures of one run, from the trace that `simulate(…, { trace: true })` records.
import { InputError } from '../../support/errors';
import type { Sent, Trace } from '../../simulation/trace';
import { extentOf, titled } from '../axes';
import { type Chart, chartOf, type Panel } from '../chart';
import { escapeMarkup } from '../escape';
import type { Attributes } from '../figure';
import { type Point, seriesPanel, type Shape } from '../series';
import { surroundings } from './surroundings';
import { select, type TraceChartOptions, type Traced, type View } from './view';

/** A longer line is thinned to this many points. */
const MOST_POINTS = 1000;
/** Of the nodes with a budget, those with the largest debts are drawn. */
const MOST_NODES = 6;
const HEIGHT = 220;

/** The age sawtooths, by default over the first 100 recorded slots. */
export function ageChart(run: Traced, options: TraceChartOptions = {}): Chart {
  const view = select(run, options, 100);
  return chartOver(view, [overTime(view, byPair(view, view.trace.ages), 'age')], options.title);
}

/** A policy's debts over time. Below them are its targets if they move, and its budgets' debts. */
export function debtChart(run: Traced, options: TraceChartOptions = {}): Chart {
  const view = select(run, options);
  const { debts, targets, budgetDebts = [] } = view.trace;
  const moves = (values: number[][]): boolean =>
    [...byPair(view, values).values()].some((own) =>
      view.records.some((i) => !Object.is(own[i], own[view.records[0]])),
    );
  const panels: Panel[] = [];
  if (debts.length > 0 && (budgetDebts.length === 0 || moves(debts))) {
    panels.push(overTime(view, byPair(view, debts), 'debt'));
  }
  if (targets.length > 0 && moves(targets)) {
    panels.push({ ...overTime(view, byPair(view, targets), 'target', 'steps'), height: 150 });
  }
  if (budgetDebts.length > 0) panels.push(budgetPanel(view, budgetDebts));
  if (panels.length === 0) throw new InputError('this policy keeps no debts; ageDebt() does');
  return chartOver(view, panels, options.title);
}

function budgetPanel(view: View, all: NonNullable<Trace['budgetDebts']>): Panel {
  const peaks = all.map(({ debts }) => extentOf(view.records.map((i) => debts[i]))[1]);
  const largest = [...all.keys()].sort((a, b) => peaks[b] - peaks[a]).slice(0, MOST_NODES);
  const drawn = all.filter((_, i) => largest.includes(i));
  const series = new Map(drawn.map(({ node, debts }) => [`node ${node}`, debts]));
  const some = drawn.length < all.length ? ` (${drawn.length} of ${all.length})` : '';
  return overTime(view, series, `budget debt${some}`);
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
  // A flow has the colour that its first pair has in the other pictures.
  const place = (flow: string): number => trace.pairs.findIndex((x) => x.startsWith(`${flow}→`));
  const flows = [...new Set(sends.map(({ flow }) => flow))].sort((a, b) => place(a) - place(b));
  const series = flows.map((flow) => trace.pairs[place(flow)]);
  const traceOf = (flow: string, color: string): Attributes => {
    const own = sends.filter((send) => send.flow === flow);
    // The legend shows a flow's first marker, so an unseen square goes before any other.
    if (own[0].symbol !== 'square') own.unshift({ ...own[0], slot: null, symbol: 'square' });
    const marker = { color, size: 9, symbol: own.map(({ symbol }) => symbol) };
    const [x, y] = [own.map(({ slot }) => slot), own.map(({ link }) => link)];
    const name = escapeMarkup(`flow from ${flow}`);
    return { type: 'scatter', mode: 'markers', name, x, y, marker };
  };
  const draw: Panel['draw'] = (styleOf) =>
    flows.map((x, i) => traceOf(x, styleOf(series[i]).color));
  const yaxis = { type: 'category', categoryarray: links, range: [links.length - 0.4, -0.6] };
  const height = Math.min(900, 30 + 22 * links.length);
  const key = Object.entries(OUTCOMES).filter(([x]) => sends.some(({ symbol }) => symbol === x));
  const range = [trace.slots[records[0]] - 0.8, trace.slots[records.at(-1)!] + 0.8];
  const note = key.map(([, text]) => text).join(', ') || 'Nothing was sent.';
  const xaxis = { ...slotTitle(view, 1), range };
  return chartOver(view, [{ height, series, draw, xaxis, yaxis, note }], options.title);
}

function outcomeOf({ collided, reached, receivers }: Sent): keyof typeof OUTCOMES {
  if (collided) return 'circle-open';
  return reached.length === 0 ? 'x' : reached.length < receivers.length ? 'diamond' : 'square';
}

/** The panels on one axis of slots, with the arrivals and link states below them. */
function chartOver(view: View, [first, ...rest]: Panel[], title?: string): Chart {
  const top = { xaxis: slotTitle(view, strideOf(view)), ...first, title, xName: 'slot' };
  return chartOf([top, ...rest, ...surroundings(view)]);
}

const strideOf = ({ records }: View): number => Math.ceil(records.length / MOST_POINTS);

const byPair = ({ trace, pairs }: View, values: number[][]): Map<string, number[]> =>
  new Map(pairs.map((pair) => [trace.pairs[pair], values[pair]]));

function overTime(
  view: View,
  lines: Map<string, number[]>,
  label: string,
  shape: Shape = 'lines',
): Panel {
  const drawn = view.records.filter((_, i) => i % strideOf(view) === 0);
  const points = (own: number[]): Point[] =>
    drawn.map((i) => ({ x: view.trace.slots[i], y: own[i] }));
  const series = new Map([...lines].map(([name, own]) => [name, points(own)]));
  const yaxis = { ...titled(label), rangemode: 'tozero' };
  return { ...seriesPanel(series, { shape, height: HEIGHT }), yaxis };
}

/** Says how many slots are drawn, when one in `stride` of those in the trace are. */
function slotTitle({ trace: { slots } }: View, stride: number): Attributes {
  const every = stride * (slots.length > 1 ? slots[1] - slots[0] : 1);
  return titled(every > 1 ? `slot (one in ${every.toLocaleString('en')} drawn)` : 'slot');
}
