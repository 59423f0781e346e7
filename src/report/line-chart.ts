import { checkChoice, checkKeys } from '../support/checks';
import { InputError, quote } from '../support/errors';
import { scaleOf, titled } from './axes';
import { type Chart, chartOf, type Panel } from './chart';
import { escapeMarkup } from './escape';
import { isDoubt, kindsOf, withKey } from './remarks';
import { divided } from './reshape';
import {
  checkColumn,
  columnsOf,
  groupBy,
  intervalOf,
  marginOf,
  type Row,
  type Rows,
  rowsOf,
} from './rows';
import { MEASURED, meansToDraw, sweptColumns } from './seeds';
import { type Point, pointOf, seriesTraces, type Shape, SHAPES } from './series';

export interface LineChartOptions {
  /** The column along the bottom. */
  x: string;
  /** Default `total`. The columns `low` and `high` are drawn as its interval if it is their middle. */
  y?: string;
  /** The column that names each line. Default `policy`, where there is one. */
  series?: string;
  /**
   * For a trade-off curve, whose x is measured too: the swept column that moves a point along it.
   * It is found by itself when x is one of a sweep's own measurements, such as `sends`.
   */
  along?: string | readonly string[];
  /** A series to divide the others by, in a second panel. */
  ratioTo?: string;
  /** Default `lines`. With `points`, nothing is joined. */
  shape?: Shape;
  title?: string;
  xLabel?: string;
  yLabel?: string;
  logX?: boolean;
  logY?: boolean;
  /** Of the first panel, in pixels. Default 340. */
  height?: number;
}

const KEYS = 'x y series along ratioTo shape title xLabel yLabel logX logY height'.split(' ');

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

  const named = by === undefined ? [] : [by];
  const along = alongOf(rows, options, named, y);
  // The rows of one point differ only in their seed.
  const point = along ?? [x];
  const averaged = meansToDraw(rows, [...point, ...named], along ? [x, y] : y);

  const numeric = rows.every((row) => typeof row[x] !== 'string');
  const order = along?.length === 1 && typeof rows[0][along[0]] === 'number' ? along[0] : x;
  const pointsOf = (group: Row[]): Point[] => {
    const drawable = group.filter((row) => row[x] !== undefined && row[y] !== undefined);
    if (numeric) drawable.sort((a, b) => Number(a[order]) - Number(b[order]));
    return drawable.map((row) => ({
      ...pointOf(row, numeric ? +row[x]! : escapeMarkup(row[x]), y),
      across: along || marginOf(x) in row || `${x}Low` in row ? intervalOf(row, x) : undefined,
      inDoubt: kindsOf([row]).some(isDoubt),
    }));
  };
  const seriesOf = (drawn: Row[]): Map<string, Point[]> =>
    new Map(groupBy(drawn, named).map((group) => [String(group[0][by!] ?? ''), pointsOf(group)]));
  const series = seriesOf(averaged);

  const { title, xLabel = x, yLabel = y, logX, logY, height = 340, ratioTo } = options;
  const xs = new Set(rows.map((row) => row[x]));
  const xaxis = {
    ...titled(withKey(xLabel, 'in doubt', kindsOf(averaged).filter(isDoubt))),
    ...(numeric ? scaleOf([...xs] as number[], logX) : { type: 'category' }),
  };
  const ys = [...series.values()].flat().map((point) => point.y);
  const yaxis = { ...titled(yLabel), ...scaleOf(ys, logY) };
  const xName = numeric ? xLabel : undefined;
  const panels: Panel[] = [
    { title, height, traces: seriesTraces(series, shape), xName, xaxis, yaxis },
  ];
  if (ratioTo !== undefined) {
    if (by === undefined) throw new InputError('needs a column of series', ['ratioTo']);
    const ratios = divided(averaged, ratioTo, { by: point, series: by, value: y });
    const finite = ratios.map((row) =>
      Number.isFinite(row[y]) ? row : { ...row, [y]: undefined },
    );
    const traces = seriesTraces(seriesOf(finite), shape);
    panels.push({ height: 200, traces, xaxis, yaxis: titled(`÷ ${ratioTo}`), linked: true });
  }
  return chartOf(panels);
}

/** The columns that say which point of a trade-off curve a row is. Nothing if x itself says so. */
function alongOf(
  rows: Row[],
  { x, along, shape }: LineChartOptions,
  named: string[],
  y: string,
): string[] | undefined {
  if (along !== undefined)
    return [along].flat().map((name) => checkColumn(name, columnsOf(rows), 'along'));
  const columns = columnsOf(rows);
  // A sweep's labels come before its seed, and may have any name.
  const measured = MEASURED.includes(x) && columns.indexOf(x) > columns.indexOf('seed');
  if (!measured || groupBy(rows, ['seed']).length < 2) return undefined;
  const swept = sweptColumns(rows, named, [x, y]);
  if (swept.length > 1 && shape !== 'points') {
    console.warn(
      `One line joins every value of ${quote(swept)}: give \`series\`, or keep fewer rows.`,
    );
  }
  return swept;
}
