// The distribution of each pair's age, from a result's histogram or from its trace.
import { checkChoice, checkKeys } from '../../support/checks';
import { InputError } from '../../support/errors';
import { AgeHistogram } from '../../simulation/ages';
import { mean } from '../../simulation/statistics';
import { extentOf, titled } from '../axes';
import { type Chart, chartOf, type Panel } from '../chart';
import { escapeMarkup } from '../escape';
import { lineChart } from '../line-chart';
import { short } from '../series';
import { select, selectPairs, type TraceChartOptions, type Traced } from './view';

export interface AgeHistogramOptions extends TraceChartOptions {
  /** Draws P(age ≥ a) on a log axis instead. */
  tail?: boolean;
  /** With `tail`, a dashed line at this chance that ends at this age. */
  target?: { age: number; chance: number };
}

type Counted = Traced | AgeHistogram | { ages?: AgeHistogram };

/** Past these, a bar holds several ages, and the tail is drawn at some of them. */
const MOST = { bars: 150, points: 500 };
/** Past this ratio of the longest tail to the shortest, ages are on a log axis too. */
const WIDEST_RANGE = 30;

/** What one line or set of bars shows: the mean of these pairs' distributions. */
type Parts = { ages: AgeHistogram; pair: number }[];

/**
 * How often each pair has each age, in a run with `ages: true` or with a trace. Given a list of
 * results, it draws each policy's ages instead, averaged over the pairs.
 * @example ageHistogram(await compare(network, policies, { ages: true }), { tail: true })
 */
export function ageHistogram(
  runs: Counted | readonly Counted[],
  options: AgeHistogramOptions = {},
): Chart {
  checkKeys(options, ['pairs', 'from', 'to', 'title', 'tail', 'target']);
  const { tail = false, target, ...rest } = options;
  checkChoice(tail, [true, false], ['tail']);
  const isDrawable = tail && target && target.age >= 1 && target.chance > 0 && target.chance <= 1;
  if (target !== undefined && !isDrawable) {
    const reason = 'needs tail: true, an age of 1 or more, and a chance above 0 and at most 1';
    throw new InputError(reason, ['target']);
  }
  const series = Array.isArray(runs) ? byPolicy(runs, rest) : byPair(runs as Counted, rest);
  if (series.size === 0) throw new InputError('there are no ages to draw');
  return tail ? tails(series, options) : bars(series, options.title);
}

function byPair(run: Counted, options: TraceChartOptions): Map<string, Parts> {
  const [ages, pairs] = histogramOf(run, options);
  return new Map(pairs.map((pair) => [ages.pairs[pair], [{ ages, pair }]]));
}

/** Results with one name, such as those of several seeds, are averaged. */
function byPolicy(runs: readonly Counted[], options: TraceChartOptions): Map<string, Parts> {
  const series = new Map<string, Parts>();
  runs.forEach((run, i) => {
    const [ages, pairs] = histogramOf(run, options, Infinity);
    const name = String((run as { policy?: unknown }).policy ?? `run ${i + 1}`);
    series.set(name, [...(series.get(name) ?? []), ...pairs.map((pair) => ({ ages, pair }))]);
  });
  return series;
}

function tails(series: Map<string, Parts>, { title, target }: AgeHistogramOptions): Chart {
  const rows = [...series].flatMap(([name, parts]) => {
    // Each has its own steps, or one long tail would leave the short ones a single point.
    const { starts } = stepsOver(parts, MOST.points);
    return starts.map((age) => ({ name, age, chance: tailOf(parts, age) }));
  });
  const axes = { x: 'age', y: 'chance', xLabel: 'age, a', yLabel: 'P(age ≥ a)', logY: true };
  const drawn = rows.filter(({ chance }) => chance > 0);
  if (target) drawn.push({ name: 'target', ...target, age: 1 }, { name: 'target', ...target });
  const ends = [...series.values()].map(oldestOf);
  const logX = Math.max(...ends) > WIDEST_RANGE * Math.min(...ends);
  return lineChart(drawn, { ...axes, logX, series: 'name', title, height: 260 });
}

function bars(series: Map<string, Parts>, title?: string): Chart {
  const { step, starts } = stepsOver([...series.values()].flat(), MOST.bars);
  const draw: Panel['draw'] = (styleOf) =>
    [...series].map(([name, parts]) => {
      const bars = starts
        .map((age) => ({ age, share: tailOf(parts, age) - tailOf(parts, age + step) }))
        .filter(({ share }) => share > 1e-12);
      const [x, y] = [bars.map(({ age }) => age + (step - 1) / 2), bars.map((x) => short(x.share))];
      const { color } = styleOf(name);
      return { type: 'bar', name: escapeMarkup(name), x, y, marker: { color } };
    });
  const xaxis = titled(step > 1 ? `age (${step} to a bar)` : 'age');
  const yaxis = titled('share of slots');
  return chartOf([{ title, height: 220, series: [...series.keys()], draw, xaxis, yaxis }]);
}

const oldestOf = (parts: Parts): number =>
  extentOf([1, ...parts.map(({ ages, pair }) => ages.edges[ages.shares[pair].length] - 1)])[1];

/** At most so many ages, evenly spaced from 1 to the oldest. */
function stepsOver(parts: Parts, most: number): { step: number; starts: number[] } {
  const oldest = oldestOf(parts);
  const step = Math.ceil(oldest / most);
  return { step, starts: Array.from({ length: Math.ceil(oldest / step) }, (_, i) => 1 + i * step) };
}

const tailOf = (parts: Parts, age: number): number =>
  mean(parts.map(({ ages, pair }) => ages.atLeast(age, pair)));

/** The histogram, and the positions in it of the pairs to draw. Only a trace knows its slots. */
function histogramOf(
  run: Counted,
  options: TraceChartOptions,
  most?: number,
): [AgeHistogram, number[]] {
  const { ages = run, trace, actions } = (run ?? {}) as Record<string, unknown>;
  const { pairs: names, edges, shares } = (ages ?? {}) as AgeHistogram;
  if (shares && options.from === undefined && options.to === undefined) {
    return [new AgeHistogram(names, edges, shares), selectPairs(names, options.pairs, most)];
  }
  if (!shares && !trace && !actions) {
    // A result has its pairs, and a row only its total.
    const isRow = 'rows' in Object(run) || ('total' in Object(run) && !('pairs' in run));
    throw new InputError(
      isRow
        ? "a sweep's rows and tables hold no distribution of ages, even with { ages: true }: draw the results of compare(network, policies, { ages: true })"
        : 'expected a run with its ages: give simulate, compare or rank { ages: true } or { trace: true }',
    );
  }
  const view = select(run as Traced, options);
  view.pairs = selectPairs(view.trace.pairs, options.pairs, most);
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
  return [new AgeHistogram(drawn, whole, counts), [...drawn.keys()]];
}
