import { checkChoice, checkKeys } from '../support/checks';
import { InputError, quote, unknownName } from '../support/errors';
import { type Chart, chartOf, type Panel, titled } from './chart';
import { escapeMarkup } from './escape';
import { checkColumn, columnsOf, groupBy, type Row, type Rows, rowsOf } from './rows';
import { meansToDraw } from './seeds';
import { type Point, pointOf, seriesTraces, type Shape, SHAPES } from './series';

export interface LineChartOptions {
  /** The column along the bottom. */
  x: string;
  /** Default `total`. The columns `low` and `high` are drawn as its interval if it is their middle. */
  y?: string;
  /** The column that names each line. Default `policy`, where there is one. */
  series?: string;
  /** A series to divide the others by, in a second panel. */
  ratioTo?: string;
  /** Default `lines`. */
  shape?: Shape;
  title?: string;
  xLabel?: string;
  yLabel?: string;
  logX?: boolean;
  logY?: boolean;
  /** Of the first panel, in pixels. Default 340. */
  height?: number;
}

const KEYS = 'x y series ratioTo shape title xLabel yLabel logX logY height'.split(' ');

/**
 * One line for each policy, with its 95% intervals. Several seeds are averaged.
 * @example lineChart(rows, { x: 'sources', ratioTo: 'max-weight' })
 */
export function lineChart(source: Rows, options: LineChartOptions): Chart {
  checkKeys(options, KEYS);
  const rows = rowsOf(source);
  if (rows.length === 0) throw new InputError('there are no rows to draw');
  const columns = columnsOf(rows);
  const x = checkColumn(options.x, columns, 'x');
  const y = checkColumn(options.y ?? 'total', columns, 'y');
  const by = options.series ?? (columns.includes('policy') ? 'policy' : undefined);
  if (by !== undefined) checkColumn(by, columns, 'series');
  const shape = checkChoice(options.shape ?? 'lines', SHAPES, ['shape']);

  const numeric = rows.every((row) => typeof row[x] !== 'string');
  const pointsOf = (group: Row[]): Point[] => {
    const drawable = group.filter((row) => row[x] !== undefined && row[y] !== undefined);
    const points = drawable.map((row) =>
      pointOf(row, numeric ? +row[x]! : escapeMarkup(row[x]), y),
    );
    return numeric ? points.sort((a, b) => +a.x - +b.x) : points;
  };
  const named = by === undefined ? [] : [by];
  const groups = groupBy(meansToDraw(rows, [x, ...named], y), named);
  const series = new Map(groups.map((group) => [String(group[0][by!] ?? ''), pointsOf(group)]));

  const { title, xLabel = x, yLabel = y, logX, logY, height = 340, ratioTo } = options;
  const xs = new Set(rows.map((row) => row[x]));
  const xaxis = {
    ...titled(xLabel),
    ...(numeric ? scaleOf([...xs] as number[], logX) : { type: 'category' }),
  };
  const ys = [...series.values()].flat().map((point) => point.y);
  const yaxis = { ...titled(yLabel), ...scaleOf(ys, logY) };
  const panels: Panel[] = [{ title, height, traces: seriesTraces(series, shape), xaxis, yaxis }];
  if (ratioTo !== undefined) {
    const traces = seriesTraces(ratios(series, ratioTo), shape);
    panels.push({ height: 200, traces, xaxis, yaxis: titled(`÷ ${ratioTo}`), linked: true });
  }
  return chartOf(panels);
}

/** Ticks at whole numbers for a few whole values, and at 1, 2, 5 or powers of ten on a log axis. */
function scaleOf(values: number[], log: boolean | undefined): object {
  const kept = values.filter((value) => Number.isFinite(value) && (!log || value > 0));
  const low = kept.reduce((a, b) => Math.min(a, b), Infinity);
  const high = kept.reduce((a, b) => Math.max(a, b), -Infinity);
  if (!log) return kept.every(Number.isInteger) && high - low <= 12 ? { dtick: 1 } : {};
  const decades = Math.log10(high / low);
  const dtick = decades > 2.5 ? Math.ceil(decades / 8) : decades > 0.7 ? 'D2' : undefined;
  const exponentformat = low >= 1e-3 && high < 1e6 ? 'none' : 'power';
  return { type: 'log', dtick, exponentformat, minorloglabels: 'complete' };
}

/** Each series and its interval, divided by the baseline's mean at the same x. */
function ratios(series: Map<string, Point[]>, name: string): Map<string, Point[]> {
  const baseline = series.get(name);
  if (!baseline) throw new InputError(unknownName('series', name, [...series.keys()]), ['ratioTo']);
  const at = new Map(baseline.map(({ x, y }) => [x, y]));
  if (at.size < baseline.length) {
    throw new InputError(`${quote(name)} has several rows for one x`, ['ratioTo']);
  }
  const divided = (points: Point[]): Point[] =>
    points.flatMap(({ x, y, low, high }) => {
      const by = at.get(x);
      return by ? [{ x, y: y / by, low: low / by, high: high / by }] : [];
    });
  return new Map([...series].map(([key, points]) => [key, divided(points)]));
}
