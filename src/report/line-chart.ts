import { checkChoice, checkKeys } from '../support/checks';
import { InputError, quote } from '../support/errors';
import { scaleOf, titled } from './axes';
import { type Chart, chartOf, type Panel } from './chart';
import { escapeMarkup } from './escape';
import { doubtsIn } from './remarks';
import { divided, perUnit, rowsOfSeries } from './reshape';
import {
  checkColumn,
  columnsOf,
  groupBy,
  intervalOf,
  marginOf,
  type Row,
  type Rows,
  rowsOf,
  type Value,
} from './rows';
import { MEASURED, meansToDraw, sweptColumns } from './seeds';
import { type Point, seriesPanel, type Shape, SHAPES, valueOf, warnOfIntervals } from './series';
import { inWords, keyToMarks, measureOf, warnOf } from './wording';

export interface LineChartOptions {
  /** The column along the bottom. */
  x: string;
  /** Default `total`. The columns `low` and `high` are drawn as its interval if it is their middle. */
  y?: string;
  /** A column or a number to divide y and its interval by, such as the count of sources. */
  per?: string | number;
  /** The column that names each line. Default `policy`, where there is one. */
  series?: string;
  /**
   * For a trade-off curve, whose x is measured too: the swept column that moves a point along it.
   * It is found by itself when x is one of a sweep's own measurements, such as `sends`.
   */
  along?: string | readonly string[];
  /** A series to divide the others by, in a second panel. */
  ratioTo?: string;
  /** Series to draw as thin lines under the rest, as the optimum and a ratio's baseline are. */
  reference?: string | readonly string[];
  /** Default `lines`. With `points`, only such thin lines are joined. */
  shape?: Shape;
  title?: string;
  xLabel?: string;
  yLabel?: string;
  /** Under the chart, in place of the sentences on error bars and markers. */
  note?: string;
  logX?: boolean;
  logY?: boolean;
  /** Of the first panel, in pixels. Default 340. */
  height?: number;
}

const KEYS =
  'x y per series along ratioTo reference shape title xLabel yLabel note logX logY height';

/**
 * One line for each policy, with its 95% intervals. Several seeds are averaged.
 * @example lineChart(rows, { x: 'sources', ratioTo: 'max-weight' })
 */
export function lineChart(source: Rows, options: LineChartOptions): Chart {
  checkKeys(options, KEYS.split(' '));
  const rows = rowsOf(source);
  if (rows.length === 0) throw new InputError('there are no rows to draw');
  const columns = columnsOf(rows);
  const x = checkColumn(options.x, columns, 'x');
  const y = checkColumn(options.y ?? 'total', columns, 'y');
  const by = options.series ?? (columns.includes('policy') ? 'policy' : undefined);
  if (by !== undefined) checkColumn(by, columns, 'series');
  const { per, ratioTo, title, note, logX, logY, height = 340 } = options;
  const references = [options.reference ?? [], ratioTo ?? []].flat().map(String);
  if (by === undefined && references.length > 0) {
    throw new InputError('needs a column of series', [ratioTo ? 'ratioTo' : 'reference']);
  }
  for (const name of references) rowsOfSeries(rows, name, by!);
  const shape = checkChoice(options.shape ?? 'lines', SHAPES, ['shape']);

  const named = by === undefined ? [] : [by];
  const along = alongOf(rows, options, named, y);
  // The rows of one point differ only in their seed.
  const point = along ?? [x];
  const averaged = meansToDraw(perUnit(rows, y, per), [...point, ...named], along ? [x, y] : y);
  warnOfIntervals(averaged, y);
  const { label, baseline } = measureOf(source, y, per);
  if (baseline) references.push(baseline);

  const numeric = rows.every((row) => typeof row[x] !== 'string');
  const order = along?.length === 1 && typeof rows[0][along[0]] === 'number' ? along[0] : x;
  const pointsOf = (group: Row[], log?: boolean): Point[] => {
    const placed = group.filter((row) => fits(row[x], logX) && row[y] !== undefined);
    if (numeric) placed.sort((a, b) => Number(a[order]) - Number(b[order]));
    return placed.map((row) => ({
      x: numeric ? +row[x]! : escapeMarkup(row[x]),
      // A y that does not fit leaves a gap in the line.
      ...(fits(row[y], log) ? valueOf(row, y) : { y: NaN }),
      across: along || marginOf(x) in row || `${x}Low` in row ? intervalOf(row, x) : undefined,
      inDoubt: doubtsIn([row]).length > 0,
    }));
  };
  const panelOf = (drawn: Row[], label: string, height: number, log?: boolean): Panel => {
    const series = new Map(
      groupBy(drawn, named).map((own) => [String(own[0][by!] ?? ''), pointsOf(own, log)]),
    );
    const panel = seriesPanel(series, { shape, height, logX, logY: log, references });
    const ys = [...series.values()].flat().map((point) => point.y);
    return { ...panel, note, yaxis: { ...titled(label), ...scaleOf(ys, log) } };
  };

  const { xLabel = inWords(x), yLabel = label } = options;
  const xs = [...new Set(rows.map((row) => row[x]))] as number[];
  const xaxis = { ...titled(xLabel), ...(numeric ? scaleOf(xs, logX) : { type: 'category' }) };
  const xName = numeric ? xLabel : undefined;
  const first = { ...panelOf(averaged, yLabel, height, logY), title, xName, xaxis };
  const ratios =
    ratioTo === undefined ? [] : divided(averaged, ratioTo, { by: point, series: by!, value: y });
  const below = ratios.length > 0 ? [panelOf(ratios, `ratio to ${ratioTo}`, 200)] : [];

  const faults = averaged.flatMap((row, i) => {
    const place = `${row[by!] ?? 'a point'} at ${x} = ${row[x] ?? 'nothing'}`;
    if (!fits(row[x], logX)) return place;
    if (!fits(row[y], logY)) return `${place}, whose ${y} is ${row[y] ?? 'missing'}`;
    return ratios[i] && !fits(ratios[i][y]) ? `the ratio of ${place}` : [];
  });
  const marks = keyToMarks('A run is in doubt', doubtsIn(averaged));
  const lost = warnOf('Not drawn', faults, 'A point needs finite numbers, above 0 on a log axis.');
  return chartOf([{ ...first, cautions: [...marks, ...lost] }, ...below]);
}

/** Whether an axis has a place for this value. */
const fits = (value: Value, log?: boolean): boolean =>
  typeof value === 'number' ? Number.isFinite(value) && (!log || value > 0) : value !== undefined;

/** The columns that say which point of a trade-off curve a row is. Nothing if x itself says so. */
function alongOf(
  rows: Row[],
  { x, along, shape }: LineChartOptions,
  named: string[],
  y: string,
): string[] | undefined {
  const columns = columnsOf(rows);
  if (along !== undefined) return [along].flat().map((name) => checkColumn(name, columns, 'along'));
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
