// The distribution of each pair's age, from a result's histogram or from its trace.
import { checkChoice, checkKeys } from '../../support/checks';
import { InputError } from '../../support/errors';
import type { AgeHistogram } from '../../simulation/ages';
import { type Chart, chartOf, titled } from '../chart';
import { escapeMarkup } from '../escape';
import { lineChart } from '../line-chart';
import { short } from '../series';
import { stylesOf } from '../styles';
import { select, selectPairs, type TraceChartOptions, type Traced } from './view';

export interface AgeHistogramOptions extends TraceChartOptions {
  /** Draws P(age ≥ a) on a log axis instead. */
  tail?: boolean;
}

type Bins = Pick<AgeHistogram, 'pairs' | 'edges' | 'shares'>;
type Counted = Traced | AgeHistogram | { ages?: AgeHistogram };

/** Past these, a bar holds several ages, and the tail is drawn at some of them. */
const MOST = { bars: 150, points: 500 };

/**
 * How often each pair has each age, in a run with `ages: true` or with a trace.
 * @example ageHistogram(await simulate(network, policy, { ages: true }), { tail: true })
 */
export function ageHistogram(run: Counted, options: AgeHistogramOptions = {}): Chart {
  checkKeys(options, ['pairs', 'from', 'to', 'title', 'tail']);
  const { tail = false, ...rest } = options;
  checkChoice(tail, [true, false], ['tail']);
  const [ages, pairs] = histogramOf(run, rest);
  const oldest = pairs.reduce(
    (most, i) => Math.max(most, ages.edges[ages.shares[i].length] - 1),
    1,
  );
  const step = Math.ceil(oldest / (tail ? MOST.points : MOST.bars));
  const starts = Array.from({ length: Math.ceil(oldest / step) }, (_, i) => 1 + i * step);
  const { title } = options;
  if (tail) {
    const rows = pairs.flatMap((i) =>
      tailOf(ages, i, starts).map((chance, j) => ({ pair: ages.pairs[i], age: starts[j], chance })),
    );
    const axes = { x: 'age', y: 'chance', xLabel: 'age, a', yLabel: 'P(age ≥ a)', logY: true };
    const drawn = rows.filter(({ chance }) => chance > 0);
    return lineChart(drawn, { ...axes, series: 'pair', title, height: 260 });
  }
  const styles = stylesOf(pairs.map((pair) => ages.pairs[pair]));
  const traces = pairs.map((pair, i) => {
    const bars = tailOf(ages, pair, starts)
      .map((chance, j, all) => ({ age: starts[j], share: chance - (all[j + 1] ?? 0) }))
      .filter(({ share }) => share > 1e-12);
    const [x, y] = [bars.map(({ age }) => age + (step - 1) / 2), bars.map((x) => short(x.share))];
    const name = escapeMarkup(ages.pairs[pair]);
    return { type: 'bar', name, x, y, marker: { color: styles[i].color } };
  });
  const xaxis = titled(step > 1 ? `age (${step} to a bar)` : 'age');
  return chartOf([{ title, height: 220, traces, xaxis, yaxis: titled('share of slots') }]);
}

/** The chance of each of these rising ages or more. Ages are spread evenly within a bin. */
function tailOf({ edges, shares }: Bins, pair: number, ages: number[]): number[] {
  const own = shares[pair];
  let [bin, above] = [own.length - 1, 0];
  const chances = ages.toReversed().map((age) => {
    while (bin >= 0 && edges[bin] >= age) above += own[bin--];
    const part = (edges[bin + 1] - age) / (edges[bin + 1] - edges[bin]);
    return part > 0 ? above + part * own[bin] : above;
  });
  return chances.reverse();
}

/** The histogram, and the positions in it of the pairs to draw. Only a trace knows its slots. */
function histogramOf(run: Counted, options: TraceChartOptions): [Bins, number[]] {
  const { ages = run, trace, actions } = (run ?? {}) as Record<string, unknown>;
  const { pairs: names, edges, shares } = (ages ?? {}) as AgeHistogram;
  if (shares && options.from === undefined && options.to === undefined) {
    return [{ pairs: names, edges, shares }, selectPairs(names, options.pairs)];
  }
  if (!shares && !trace && !actions) {
    throw new InputError(
      'expected a run with its ages: simulate(…, { ages: true }) or { trace: true }',
    );
  }
  const view = select(run as Traced, options);
  const counts = view.pairs.map((pair) => {
    const bins: number[] = [];
    for (const record of view.records) {
      const bin = view.trace.ages[pair][record] - 1;
      bins[bin] = (bins[bin] ?? 0) + 1;
    }
    return Array.from(bins, (count = 0) => count / view.records.length);
  });
  const length = counts.reduce((most, bins) => Math.max(most, bins.length), 0) + 1;
  const drawn = view.pairs.map((pair) => view.trace.pairs[pair]);
  const whole = Array.from({ length }, (_, i) => i + 1);
  return [{ pairs: drawn, edges: whole, shares: counts }, [...drawn.keys()]];
}
