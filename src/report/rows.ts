// Tables and charts are both made from tidy rows: one flat record for each observation.
import { type Interval, sum } from '../simulation/statistics';
import { InputError, quote, unknownName } from '../support/errors';
import { type Frame, isFrame, recordsOf } from './frames';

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

/** An `interval` becomes `low` and `high`, and warnings `warned`. Other lists and objects are left out. */
function flat(record: object, settings: string[] = []): Row {
  const isResult = 'pairs' in record && 'interval' in record;
  const entries = Object.entries(record).flatMap(([key, value]): [string, Value][] => {
    if (key === 'interval' && Array.isArray(value))
      return Object.entries({ low: value[0], high: value[1] });
    if (isResult && (settings.includes(key) || (key === 'saturated' && !value))) return [];
    if (value === null) return [[key, undefined]];
    return ['object', 'function'].includes(typeof value) ? [] : [[key, value]];
  });
  const row: Row = Object.fromEntries(entries);
  const pairs = isResult && Array.isArray(record.pairs) ? (record.pairs as Row[]) : [];
  if (pairs[0]?.deliveries !== undefined) row.deliveries ??= sum(pairs.map((x) => +x.deliveries!));
  const warned = warnedOf(record);
  if (warned) row.warned ??= warned;
  return row;
}

/** A record's warnings in a word or two each, for the column `warned`. */
function warnedOf(record: object): string | undefined {
  const { warnings, warningKinds } = record as Record<string, unknown>;
  if (Array.isArray(warningKinds)) return [...new Set(warningKinds)].join(', ') || undefined;
  // Sweeps that were stored by earlier releases have warnings with no kinds.
  return Array.isArray(warnings) && warnings.length > 0 ? 'warning' : undefined;
}

/** What a run counted and how it was judged. A table of results has these last, in this order. */
const LAST = ['sends', 'deliveries', 'targetsMet', 'targetRatio', 'budgetsKept', 'warned'];

/** The columns that a table has unless it is told which. */
export function usualColumns(rows: readonly Row[]): string[] {
  const all = columnsOf(rows);
  // A sweep's labels, and the columns of other records, keep their places.
  const after = all.includes('total') && all.includes('choice') ? all.indexOf('total') : all.length;
  const last = LAST.filter((name) => all.indexOf(name) > after);
  return [...all.filter((name) => !last.includes(name)), ...last];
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

export function numberIn(row: Row, column: string): number {
  const value = row[column];
  if (typeof value === 'number') return value;
  throw new InputError(`expected a number, not ${quote(value)}`, [column]);
}

/** The name of the column that holds half the width of another's interval. They read as one. */
export const marginOf = (name: string): string => `${name} ±`;

/** A value's interval: from `NAME ±`, from `NAMELow` and `NAMEHigh`, or from `low` and `high`. */
export function intervalOf(row: Row, column: string): Interval | undefined {
  const { [column]: value, [marginOf(column)]: margin } = row;
  if (typeof value !== 'number') return undefined;
  if (typeof margin === 'number') return [value - margin, value + margin];
  const own = `${column}Low` in row;
  const [low, high] = own ? [row[`${column}Low`], row[`${column}High`]] : [row.low, row.high];
  if (typeof low !== 'number' || typeof high !== 'number') return undefined;
  // `low` and `high` may be the interval of another column.
  const centred =
    Math.abs((low + high) / 2 - value) <= 1e-9 * Math.max(Math.abs(value), high - low);
  return own || centred || column === 'total' ? [low, high] : undefined;
}

/** A row with just these columns. */
export const only = (row: Row, columns: readonly string[]): Row =>
  Object.fromEntries(columns.map((name) => [name, row[name]]));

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
