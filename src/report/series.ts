// Points with intervals, as plotly's traces.
import type { Interval } from '../simulation/statistics';
import { InputError, quote } from '../support/errors';
import { escapeMarkup } from './escape';
import { intervalOf, type Row } from './rows';
import { stylesOf } from './styles';

export interface Point {
  x: number | string;
  y: number;
  low: number;
  high: number;
  /** The interval of an x that was measured. */
  across?: Interval;
}

export const SHAPES = ['lines', 'points', 'steps'] as const;
export type Shape = (typeof SHAPES)[number];

/** A line of more points than this has no markers. */
const MOST_MARKERS = 40;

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
  const styles = stylesOf([...series.keys()]);
  const shrink = Math.min(1, 3.5 / (series.size - 1));
  return [...series].map(([name, points], i) => {
    const { color, symbol, dash } = styles[i];
    const crowded = points.length > MOST_MARKERS;
    const marked = symbol && !crowded && shape === 'lines' ? 'lines+markers' : 'lines';
    return {
      type: 'scatter',
      name: escapeMarkup(name),
      mode: shape === 'points' ? 'markers' : marked,
      x: points.map(({ x }) => x),
      y: points.map(({ y }) => short(y)),
      error_y: errorBars(points, color),
      error_x: errorBars(points.map(sideways), color),
      line: { color, dash, width: 1.5, shape: shape === 'steps' ? 'hv' : 'linear' },
      // Earlier series have larger markers, so that they show behind later ones of equal value.
      marker: {
        color,
        symbol: symbol ?? BOUND_MARKER,
        size: short((crowded ? 8 : 11) - i * shrink),
      },
    };
  });
}
