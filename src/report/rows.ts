// Tables and charts are both made from tidy rows: one flat record for each observation.
import { InputError, quote, unknownName } from '../support/errors';
import type { Frame } from './danfo';
import { isFrame, recordsOf } from './frames';

export type Value = string | number | boolean | undefined;
export type Row = Record<string, Value>;

/** Records or results, a table, or a danfo frame. */
export type Rows =
  | readonly object[]
  | { readonly rows: readonly Row[] }
  | Pick<Frame, 'columns' | 'index' | 'shape'>;

export function rowsOf(source: Rows): Row[] {
  if (isFrame(source)) return recordsOf(source).map((record) => flat(record));
  const records = Array.isArray(source) ? source : (source as { rows?: unknown })?.rows;
  if (!Array.isArray(records) || records.some((x) => typeof x !== 'object' || x === null)) {
    throw new InputError(`expected a list of rows such as [{ total: 3 }], not ${quote(source)}`);
  }
  const seeded = new Set(records.map(({ seed }) => seed)).size > 1;
  return records.map((record) => flat(record, seeded ? RUN_SETTINGS : ['seed', ...RUN_SETTINGS]));
}

/** What a result says of its run, which would be the same in every row. */
const RUN_SETTINGS = ['slots', 'warmup', 'replications'];

/** An `interval` becomes `low` and `high`. Other lists and objects are left out. */
function flat(record: object, settings: string[] = []): Row {
  const isResult = 'pairs' in record && 'interval' in record;
  const entries = Object.entries(record).flatMap(([key, value]): [string, Value][] => {
    if (key === 'interval' && Array.isArray(value)) {
      return [
        ['low', value[0]],
        ['high', value[1]],
      ];
    }
    if (isResult && (settings.includes(key) || (key === 'saturated' && !value))) return [];
    if (value === null) return [[key, undefined]];
    return ['object', 'function'].includes(typeof value) ? [] : [[key, value]];
  });
  return Object.fromEntries(entries);
}

/** The columns that hold a value in any row, in the order in which they first appear. */
export function columnsOf(rows: readonly Row[]): string[] {
  const filled = new Map<string, boolean>();
  for (const row of rows) {
    for (const key in row) filled.set(key, filled.get(key) || row[key] !== undefined);
  }
  return [...filled.keys()].filter((key) => filled.get(key));
}

export function checkColumn(name: string, columns: readonly string[], option: string): string {
  if (columns.includes(name)) return name;
  throw new InputError(unknownName('column', name, columns), [option]);
}

/** A row's `low` and `high`, unless they are the interval of another column. */
export function intervalOf(row: Row, column: string): [low: number, high: number] | undefined {
  const { low, high, [column]: value } = row;
  if (typeof low !== 'number' || typeof high !== 'number' || typeof value !== 'number') return;
  const centred = Math.abs((low + high) / 2 - value) <= 1e-9 * Math.abs(value);
  return centred || column === 'total' ? [low, high] : undefined;
}

/** What rows with the same values in these columns have in common. */
export const keyOf = (row: Row, columns: readonly string[]): string =>
  JSON.stringify(columns.map((name) => row[name]));

/** The rows that agree in some columns, in the order in which their values first appear. */
export function groupBy(rows: readonly Row[], columns: readonly string[]): Row[][] {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const key = keyOf(row, columns);
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return [...groups.values()];
}
