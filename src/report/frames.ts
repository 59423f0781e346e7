// To and from danfo. It makes each column a member of its frame, even over one of its own such as
// `index` or `values`, so frames are read through its private fields.
/* eslint-disable @typescript-eslint/no-explicit-any */
import type { DataFrame } from '../../dist/vendor/danfo';
import { danfo } from './packages';

/**
 * A danfo `DataFrame`. Its members have their names and help, but are untyped, as danfo's own types
 * reject much that works. For those, assign it to a `DataFrame`.
 */
export interface Frame extends Untyped<DataFrame> {
  readonly columns: string[];
  readonly values: any[][];
}

type Untyped<T> = { [Member in keyof T]: any };

/** Whether it is a danfo `DataFrame` or `Series`. */
export function isFrame(thing: unknown): thing is Frame {
  return Array.isArray((thing as Frame)?.$columns) && Array.isArray((thing as Frame).$data);
}

export const isSeries = (thing: unknown): thing is Frame => isFrame(thing) && thing.$isSeries;

/** A column with one of these names would break the frame, so it gets a trailing underscore. */
export function frameOf(columns: readonly string[], rows: Record<string, unknown>[]): Frame {
  const breaks = /^(index|values|columns|dtypes|config|\$[a-zA-Z]+)$/;
  const names = columns.map((name) => (breaks.test(name) ? unused(name, columns) : name));
  const values = rows.map((row) => columns.map((name) => row[name]));
  return new (danfo().DataFrame)(values, { columns: names });
}

/**
 * A frame's rows. Their labels come first, as the column `index`, if they say something: those of
 * a Series, and those in words, as `describe()` gives. With `numbered`, so do any out of order.
 */
export function recordsOf(frame: Frame, numbered = false): object[] {
  const series: boolean = frame.$isSeries;
  const values: unknown[][] = series ? frame.$data.map((x: unknown) => [x]) : frame.$data;
  const names: string[] = series && frame.$columns[0] === '0' ? ['value'] : frame.$columns;
  const labels: unknown[] = frame.$index;
  const telling = labels.some((x, i) => (numbered ? x !== i : typeof x !== 'number'));
  const repeated = names.some((_, i) => values.every((row, j) => row[i] === labels[j]));
  const label = series || (telling && !repeated) ? unused('index', names) : undefined;
  return values.map((row, j) => ({
    ...(label && { [label]: labels[j] }),
    ...Object.fromEntries(names.map((name, i) => [name, cellOf(row[i])])),
  }));
}

function cellOf(value: unknown): unknown {
  if (value instanceof Date) return value.toJSON();
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : value;
}

const unused = (name: string, taken: readonly string[]): string =>
  taken.includes(name) ? unused(`${name}_`, taken) : name;
