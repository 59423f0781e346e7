// Pictures of one run, from the trace that `simulate(…, { trace: true })` records.
import { checkInteger, checkKeys, checkList } from '../../support/checks';
import { InputError, unknownName } from '../../support/errors';
import type { Trace } from '../../simulation/trace';
import { type Chart, chartOf, type Panel, titled } from '../chart';
import { escapeMarkup } from '../escape';
import { type Point, seriesTraces, type Shape, short } from '../series';
import { stylesOf } from '../styles';

export interface TraceChartOptions {
  /** Pairs by name, as in `trace.pairs`. Default: the first six. */
  pairs?: readonly string[];
  /** The first and last slot to use. */
  from?: number;
  to?: number;
  title?: string;
}

/** A result that has a trace, or the trace itself. */
type Traced = Trace | { trace?: Trace };

const DEFAULT_PAIRS = 6;
/** A longer line is thinned to this many points. */
const MOST_POINTS = 1000;

/** The age sawtooths, by default over the first 100 recorded slots. */
export function ageChart(run: Traced, options: TraceChartOptions = {}): Chart {
  const view = select(run, options, 100);
  return chartOf([overTime(view, view.trace.ages, 'age', 'lines', options.title)]);
}

/** Age Debt's debts over time, and its targets below them. */
export function debtChart(run: Traced, options: TraceChartOptions = {}): Chart {
  const view = select(run, options);
  const { debts, targets } = view.trace;
  if (debts.length === 0) throw new InputError('this policy keeps no debts; ageDebt() does');
  const below = { ...overTime(view, targets, 'target', 'steps'), height: 150, linked: true };
  return chartOf([overTime(view, debts, 'debt', 'lines', options.title), below]);
}

/** Who sent which flow to whom, by default in the first 50 recorded slots. A cross was lost. */
export function scheduleChart(run: Traced, options: Omit<TraceChartOptions, 'pairs'> = {}): Chart {
  const { trace, records } = select(run, options, 50);
  const sends = records.flatMap((i) =>
    trace.actions[i].map(({ source, sender, receivers, reached }) => ({
      slot: trace.slots[i],
      flow: String(source),
      link: escapeMarkup(`${sender}→${receivers.join()}`),
      symbol: reached.length === 0 ? 'x' : reached.length < receivers.length ? 'diamond' : 'square',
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
    const marker = { color: styles[i].color, size: 9, symbol: own.map(({ symbol }) => symbol) };
    const [x, y] = [own.map(({ slot }) => slot), own.map(({ link }) => link)];
    const name = escapeMarkup(`flow from ${flow}`);
    return { type: 'scatter', mode: 'markers', name, x, y, marker };
  });
  const yaxis = { type: 'category', categoryarray: links, range: [links.length - 0.4, -0.6] };
  const height = Math.min(900, 30 + 22 * links.length);
  const xaxis = titled('slot (■ arrived, ◆ reached some, ✖ lost)');
  return chartOf([{ title: options.title, height, traces, xaxis, yaxis }]);
}

/** How often each pair has each age. `from` leaves out the warm-up. */
export function ageHistogram(run: Traced, options: TraceChartOptions = {}): Chart {
  const { trace, records, pairs } = select(run, options);
  const styles = stylesOf(pairs.map((pair) => trace.pairs[pair]));
  const traces = pairs.map((pair, i) => {
    const counts = new Map<number, number>();
    for (const record of records) {
      const age = trace.ages[pair][record];
      counts.set(age, (counts.get(age) ?? 0) + 1);
    }
    const x = [...counts.keys()].sort((a, b) => a - b);
    const y = x.map((age) => short(counts.get(age)! / records.length));
    const name = escapeMarkup(trace.pairs[pair]);
    return { type: 'bar', name, x, y, marker: { color: styles[i].color } };
  });
  const [xaxis, yaxis] = [titled('age'), titled('share of slots')];
  return chartOf([{ title: options.title, height: 220, traces, xaxis, yaxis }]);
}

interface View {
  trace: Trace;
  /** Positions in the trace's lists of slots and of pairs. */
  records: number[];
  pairs: number[];
}

function select(run: Traced, options: TraceChartOptions, usual = Infinity): View {
  checkKeys(options, ['pairs', 'from', 'to', 'title']);
  const trace = run && 'actions' in run ? run : run?.trace;
  if (!trace) throw new InputError('expected a run with a trace: simulate(…, { trace: true })');
  const from = checkInteger(options.from ?? 0, ['from'], 0);
  const to = options.to === undefined ? Infinity : checkInteger(options.to, ['to'], from);
  const records = [...trace.slots.keys()].filter(
    (i) => from <= trace.slots[i] && trace.slots[i] <= to,
  );
  if (records.length === 0) {
    throw new InputError(`the trace holds slots ${trace.slots[0]} to ${trace.slots.at(-1)}`);
  }
  if (options.pairs) checkList(options.pairs, 'a list of pairs', ['pairs']);
  const named = options.pairs?.map((name) => {
    const pair = trace.pairs.indexOf(String(name).replace('->', '→'));
    if (pair < 0) throw new InputError(unknownName('pair', name, trace.pairs), ['pairs']);
    return pair;
  });
  const pairs = named ?? [...trace.pairs.keys()].slice(0, DEFAULT_PAIRS);
  return { trace, records: to === Infinity ? records.slice(0, usual) : records, pairs };
}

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
