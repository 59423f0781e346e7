import { checkKeys } from '../support/checks';
import { InputError } from '../support/errors';
import { extentOf, scaleOf, titled } from './axes';
import { type Chart, chartOf, type Panel } from './chart';
import { escapeMarkup } from './escape';
import { kindsOf, MARK } from './remarks';
import { perUnit } from './reshape';
import { checkColumn, columnsOf, type Rows, rowsOf } from './rows';
import { meansToDraw } from './seeds';
import { errorBars, short, valueOf, warnOfIntervals } from './series';
import { keyToMarks, measureOf, warnOf } from './wording';

export interface BarChartOptions {
  /** The column that names each bar. Default `policy`. */
  series?: string;
  /** The column of their lengths. Default `total`. */
  value?: string;
  /** A column or a number to divide each value and its interval by. */
  per?: string | number;
  title?: string;
  label?: string;
  /** Under the chart, in place of the sentence on error bars. */
  note?: string;
}

/** Past this ratio of the longest bar to the shortest, dots on a log axis replace the bars. */
const WIDEST_RANGE = 30;

/**
 * One bar for each policy, top to bottom in the order given, with its 95% interval. Several seeds
 * are averaged.
 * @example barChart(await compare(network, policies))
 */
export function barChart(source: Rows, options: BarChartOptions = {}): Chart {
  checkKeys(options, ['series', 'value', 'per', 'title', 'label', 'note']);
  const all = rowsOf(source);
  if (all.length === 0) throw new InputError('there are no rows to draw');
  const series = checkColumn(options.series ?? 'policy', columnsOf(all), 'series');
  const value = checkColumn(options.value ?? 'total', columnsOf(all), 'value');
  const means = meansToDraw(perUnit(all, value, options.per), [series], value);
  warnOfIntervals(means, value);
  const rows = means.filter((row) => row[value] !== undefined);
  const names = rows.map((row) => String(row[series]));
  const points = rows.map((row) => valueOf(row, value));
  const lengths = points.map(({ y }) => y);
  const [least, most] = extentOf(lengths);
  const log = least > 0 && most > WIDEST_RANGE * least;
  const trace = {
    ...(log ? { type: 'scatter', mode: 'markers' } : { type: 'bar', orientation: 'h' }),
    x: lengths.map(short),
    y: points.map((_, i) => i),
    hovertext: names.map(escapeMarkup),
    hoverinfo: 'x+text',
    error_x: errorBars(points, '#222222', 3),
  };
  const draw: Panel['draw'] = (styleOf) => {
    const dots = log && { size: 11, symbol: names.map((name) => styleOf(name).symbol ?? 'circle') };
    return [{ ...trace, marker: { color: names.map((name) => styleOf(name).color), ...dots } }];
  };
  const yaxis = {
    tickvals: trace.y,
    ticktext: trace.hovertext.map((name, i) =>
      kindsOf([rows[i]]).length > 0 ? `${name} ${MARK}` : name,
    ),
    range: [points.length - 0.4, -0.6],
    showgrid: log,
  };
  const { title, note, label = measureOf(source, value, options.per).label } = options;
  const lost = means.filter((row) => !Number.isFinite(row[value]));
  const faults = lost.map((row) => `${row[series]}, whose ${value} is ${row[value] ?? 'missing'}`);
  const cautions = [
    ...keyToMarks('A run warned', kindsOf(rows)),
    ...warnOf('Not drawn', faults, 'A bar needs a finite number.'),
  ];
  const xaxis = { ...titled(label), ...(log && scaleOf(lengths, true)) };
  const height = 20 + 30 * points.length;
  return chartOf([{ title, height, series: names, draw, xaxis, yaxis, note, cautions }]);
}
