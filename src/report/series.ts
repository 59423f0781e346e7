// Points with intervals, as plotly's traces.
import type { Interval } from '../simulation/statistics';
import { InputError, quote } from '../support/errors';
import { escapeMarkup } from './escape';
import { MARK } from './remarks';
import { intervalOf, type Row } from './rows';
import { styled } from './styled';
import type { Style } from './styles';

export interface Point {
  x: number | string;
  y: number;
  low: number;
  high: number;
  /** The interval of an x that was measured. */
  across?: Interval;
  /** Whether a run behind it warned that its numbers cannot be trusted. */
  inDoubt?: boolean;
}

export const SHAPES = ['lines', 'points', 'steps'] as const;
export type Shape = (typeof SHAPES)[number];

/** A line of more points than this has no markers. */
const MOST_MARKERS = 40;

/** A series is hidden by one that is within `SAME` of it at more than this share of its points. */
const SAME = 0.01;
const HIDDEN_SHARE = 0.75;
const MOST_LAYERS = 3;

/** A bound is a line with no marker. Where nothing is joined, it is a short dash. */
const BOUND_MARKER = 'line-ew-open';

export function pointOf(row: Row, x: number | string, column: string): Point {
  const y = row[column];
  if (typeof y !== 'number') throw new InputError(`expected a number, not ${quote(y)}`, [column]);
  const [low, high] = intervalOf(row, column) ?? [y, y];
  return { x, y, low, high };
}

/** Six digits: enough to read, and more would only swell a notebook. */
export const short = (value: number): number => Number(value.toPrecision(6));

export function errorBars(points: Point[], color: string): object | undefined {
  if (points.every(({ low, high }) => low === high)) return undefined;
  const array = points.map(({ y, high }) => short(high - y));
  const arrayminus = points.map(({ y, low }) => short(y - low));
  return { type: 'data', array, arrayminus, color, thickness: 1, width: 3 };
}

/** A point with its x and y swapped. */
function sideways({ x, y, across }: Point): Point {
  const [low, high] = across ?? [0, 0];
  return { x: y, y: across ? Number(x) : 0, low, high };
}

export function seriesTraces(
  series: Map<string, Point[]>,
  shape: Shape,
): Record<string, unknown>[] {
  return styled([...series.keys()], (styles) => tracesIn(styles, series, shape));
}

function tracesIn(
  styles: Style[],
  series: Map<string, Point[]>,
  shape: Shape,
): Record<string, unknown>[] {
  const shrink = Math.min(1, 3.5 / (series.size - 1));
  const all = [...series.values()];
  const heights = all.map((points) => new Map(points.map(({ x, y }) => [x, y])));
  return [...series].map(([name, points], i) => {
    const { color, symbol, dash } = styles[i];
    const crowded = points.length > MOST_MARKERS;
    const marked = symbol && !crowded && shape === 'lines';
    const mode = shape === 'points' ? 'markers' : marked ? 'lines+markers' : 'lines';
    // Earlier series are drawn larger, so that they show behind later ones of equal value.
    const layers = Math.min(
      MOST_LAYERS,
      heights.slice(i + 1).filter((x) => covers(x, points)).length,
    );
    const size = crowded ? 8 - i * shrink + layers : 11 - i * shrink + 4 * layers;
    const doubts = points.some(({ inDoubt }) => inDoubt) && {
      mode: `${mode}+text`,
      text: points.map(({ inDoubt }) => (inDoubt ? MARK : '')),
      textposition: 'top right',
      textfont: { color },
      cliponaxis: false,
    };
    return {
      type: 'scatter',
      name: escapeMarkup(name),
      mode,
      x: points.map(({ x }) => x),
      y: points.map(({ y }) => short(y)),
      error_y: errorBars(points, color),
      error_x: errorBars(points.map(sideways), color),
      line: {
        color,
        dash,
        width: 1.5 + (marked ? 0 : 1.5 * layers),
        shape: shape === 'steps' ? 'hv' : 'linear',
      },
      marker: { color, symbol: symbol ?? BOUND_MARKER, size: short(size) },
      ...doubts,
    };
  });
}

/** Whether a series with these heights lies on nearly all of these points. */
function covers(heights: Map<Point['x'], number>, points: Point[]): boolean {
  const hidden = points.filter(({ x, y }) => Math.abs(heights.get(x)! - y) <= SAME * Math.abs(y));
  return hidden.length > HIDDEN_SHARE * points.length;
}
