// Results as a danfo table. Numbers are computed by the library and only held by danfo, whose own
// arithmetic is in single precision; and its CSV writer does not quote, so another one is used.
import { checkKeys, checkList } from '../support/checks';
import { InputError, quote } from '../support/errors';
import { escapeFormula } from './escape';
import { danfo, type Frame } from './danfo';
import { csv } from './packages';
import { checkColumn, columnsOf, groupBy, type Row, type Rows, rowsOf, type Value } from './rows';
import { htmlTable, textTable } from './table-text';

export interface Table {
  readonly rows: readonly Row[];
  readonly columns: readonly string[];
  /** The same as a danfo `DataFrame`, for grouping, sorting and the like. */
  readonly frame: Frame;
  /**
   * One row for each value of `by`, and one column for each policy.
   * @example table(rows).pivot('sources')
   */
  pivot(by: string, options?: { series?: string; value?: string }): Table;
  /** Rounded for reading. A long table shows its first and last rows. */
  html(): string;
  text(): string;
  /** Every row, at full precision. */
  csv(): string;
}

/**
 * Tabulates results, rows of a sweep or your own records. An `interval` becomes `low` and `high`.
 * @param columns The columns to keep, in order. Default: all.
 * @example table(await compare(network, policies), ['policy', 'total', 'low', 'high'])
 */
export function table(source: Rows, columns?: readonly string[]): Table {
  const all = rowsOf(source);
  if (columns) checkList(columns, 'a list of column names', ['columns']);
  const known = [...new Set(all.flatMap(Object.keys))];
  if (all.length > 0) columns?.forEach((name) => checkColumn(name, known, 'columns'));
  const kept = [...(columns ?? columnsOf(all))];
  const values = all.map((row) => kept.map((name) => row[name]));
  return tableOf(kept, values);
}

function tableOf(columns: string[], values: Value[][]): Table {
  const rows = values.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])));
  let frame: Frame | undefined;
  const framed = (): Frame => (frame ??= new (danfo().DataFrame)(values, { columns }));
  const cast = { string: escapeFormula, boolean: String };
  return {
    rows,
    columns,
    get frame() {
      return framed();
    },
    pivot: (by, options = {}) => pivot(rows, columns, by, options),
    html: () => htmlTable(columns, values.length > 0 ? (framed().values as Value[][]) : []),
    text: () => textTable(columns, values),
    csv: () => csv().stringify([columns, ...values], { cast }),
  };
}

function pivot(
  rows: Row[],
  columns: string[],
  by: string,
  options: { series?: string; value?: string },
): Table {
  checkKeys(options, ['series', 'value']);
  const series = checkColumn(options.series ?? 'policy', columns, 'series');
  const value = checkColumn(options.value ?? 'total', columns, 'value');
  const names = [...groupBy(rows, series).keys()];
  const values = [...groupBy(rows, checkColumn(by, columns, 'by'))].map(([key, group]) => {
    const cells = groupBy(group, series);
    const twice = names.find((name) => (cells.get(name)?.length ?? 0) > 1);
    if (twice !== undefined) {
      throw new InputError(`several rows have ${by} ${quote(key)} and ${series} ${quote(twice)}`);
    }
    return [key, ...names.map((name) => cells.get(name)?.[0][value])];
  });
  return tableOf([by, ...names.map(String)], values);
}
