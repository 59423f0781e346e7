// Points with intervals, as plotly's traces.
import type { Interval } from '../simulation/statistics';
import type { Panel } from './chart';
import { escapeMarkup } from './escape';
import { REFERENCE } from './figure';
import { MARK } from './remarks';
import { intervalOf, numberIn, type Row } from './rows';
import { findOverlaps, placeOn, type Spot, takeTurns } from './turns';
import { warnOf } from './wording';

export interface Point {
  x: number | string;
  y: number;
  interval?: Interval;
  /** The interval of an x that was measured. */
  across?: Interval;
  /** Whether a run behind it warned that its numbers cannot be trusted. */
  inDoubt?: boolean;
}

export const SHAPES = ['lines', 'points', 'steps'] as const;
export type Shape = (typeof SHAPES)[number];

export interface Look {
  shape: Shape;
  /** Of the panel, in pixels. */
  height: number;
  logX?: boolean;
  logY?: boolean;
  /** Series to draw as thin lines, as an optimum is. */
  references?: readonly string[];
}

/** About how wide a panel is beside its legend, in pixels, and how many markers fit along it. */
const PANEL_WIDTH = 540;
const MOST_MARKERS = 40;
/**
 * In pixels: a marker's size, and how near two points are when they coincide. Only where a line
 * shows a point's place may its marker give way to one that is merely near.
 */
const SIZE = { usual: 8, crowded: 4 };
const REACH = { joined: 5, exact: 1 };
/** A series follows a thin line if it lies on it at more than this share of its points. */
const FOLLOWING_SHARE = 0.75;

/** What policies are measured against, and is drawn as a thin line: an optimum, a bound or a formula. */
const THIN = /^(optimal|lower[ -]bound|target)\s*($|[(,:])|\(theory\)$/i;
/** A thin line of one point is a short dash, and so is a bound where nothing is joined. */
const BOUND_MARKER = 'line-ew-open';

/** A row's value in a column, and its interval if that can be drawn. */
export function valueOf(row: Row, column: string): Pick<Point, 'y' | 'interval'> {
  const y = numberIn(row, column);
  return { y, interval: isAstray(row, column) ? undefined : intervalOf(row, column) };
}

/** Whether a value is outside its interval, by more than rounding. */
function isAstray(row: Row, column: string): boolean {
  const [value, [low, high] = []] = [Number(row[column]), intervalOf(row, column)];
  return Math.max(low! - value, value - high!) > 1e-9 * Math.abs(value);
}

export function warnOfIntervals(rows: Row[], column: string): void {
  const faults = rows
    .filter((row) => isAstray(row, column))
    .map((row) => [row[column] as number, ...intervalOf(row, column)!].map(short))
    .map(([value, low, high]) => `${column} ${value} is not in ${low} to ${high}`);
  const advice =
    "To divide a value and its interval, give the chart `per`, as in { per: 'sources' }.";
  warnOf('An interval that does not hold its value is left out', faults, advice);
}

/** Six digits: enough to read, and more would only swell a notebook. */
export const short = (value: number): number => Number(value.toPrecision(6));

export function errorBars(points: Omit<Point, 'x'>[], color: string, caps = 0): object | undefined {
  if (!points.some(({ interval }) => interval && interval[0] < interval[1])) return undefined;
  const array = points.map(({ y, interval }) => (interval ? short(interval[1] - y) : 0));
  const arrayminus = points.map(({ y, interval }) => (interval ? short(y - interval[0]) : 0));
  return { type: 'data', array, arrayminus, color, thickness: 1, width: caps };
}

/** A panel of these series, which still needs its axes. */
export function seriesPanel(series: Map<string, Point[]>, look: Look): Omit<Panel, 'yaxis'> {
  const [names, all, { shape }] = [[...series.keys()], [...series.values()], look];
  const given = names.map((name) => look.references?.includes(name));
  const thin = names.map((name, i) => THIN.test(name) || given[i]);
  const crowded = all.some((points, i) => !thin[i] && points.length > MOST_MARKERS);
  const joined = shape === 'lines' && !crowded;
  const spots = spotsOf(all, look);
  findOverlaps(spots.flat(), joined ? REACH.joined : REACH.exact);
  /** The share of a series' points that lie on such other series. */
  const shareOn = (i: number, test: (series: number) => unknown): number =>
    spots[i].filter(({ on }) => on.some(({ series }) => test(series))).length / spots[i].length;
  // Steps and long lines have markers only if they would otherwise be hidden, and then only a few.
  const sparse = all.map((_, i) => !joined && shareOn(i, () => true) === 1);
  const marked = all.map((_, i) => !thin[i] && (joined || shape === 'points' || sparse[i]));
  const markers = spots.filter((_, i) => marked[i]).flat();
  const drawn = takeTurns(markers, PANEL_WIDTH / MOST_MARKERS, sparse);

  const modeOf = (i: number, symbol?: string): string => {
    const lone = all[i].length === 1;
    if (thin[i]) return lone || (shape === 'points' && !symbol && !given[i]) ? 'markers' : 'lines';
    // Its own line would cover a thin one that it follows, or an earlier series' markers.
    const follows = shareOn(i, (j) => thin[j]) > FOLLOWING_SHARE || shareOn(i, (j) => j < i) === 1;
    if (shape === 'points' || (joined && follows)) return 'markers';
    return marked[i] ? 'lines+markers' : 'lines';
  };
  const size = crowded && shape === 'points' ? SIZE.crowded : SIZE.usual;
  const draw: Panel['draw'] = (styleOf) =>
    all.map((points, i) => {
      const { color, symbol, dash } = styleOf(names[i]);
      const sideways = points.map(({ x, across }) => ({ y: Number(x), interval: across }));
      const mode = modeOf(i, symbol);
      const shown = spots[i].filter((spot) => drawn.has(spot)).map(({ index }) => index);
      const turns = marked[i] && shown.length < spots[i].length;
      const doubts = points.some(({ inDoubt }) => inDoubt) && {
        mode: `${mode}+text`,
        text: points.map(({ inDoubt }) => (inDoubt ? MARK : '')),
        textposition: 'top right',
        textfont: { color },
        cliponaxis: false,
      };
      return {
        type: 'scatter',
        name: escapeMarkup(names[i]),
        mode,
        x: points.map(({ x }) => x),
        y: points.map(({ y }) => short(y)),
        error_y: errorBars(points, color),
        error_x: errorBars(sideways, color),
        line: { color, dash, width: thin[i] ? 1 : 1.5, shape: shape === 'steps' ? 'hv' : 'linear' },
        marker: { color, symbol: thin[i] ? BOUND_MARKER : symbol, size, line: { color, width: 1 } },
        ...(thin[i] && { meta: REFERENCE }),
        // Every point stays in the trace, and shows on hovering.
        ...(turns && {
          selectedpoints: shown,
          unselected: { marker: { opacity: 0 }, textfont: { color } },
        }),
        ...doubts,
      };
    });
  return { height: look.height, series: names, draw };
}

function spotsOf(all: Point[][], { height, logX, logY }: Look): Spot[][] {
  const [xs, ys] = (['x', 'y'] as const).map((axis) => all.flat().map((point) => point[axis]));
  const [across, up] = [placeOn(xs, PANEL_WIDTH, logX), placeOn(ys, height, logY)];
  return all.map((points, series) =>
    points
      .map(({ x, y }, index) => ({ series, index, x: across(x), y: up(y), on: [] }))
      .filter(({ x, y }) => Number.isFinite(x + y)),
  );
}
