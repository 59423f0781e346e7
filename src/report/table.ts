// Results as a table. Numbers are computed by the library and only handed to danfo, whose own
// arithmetic is in single precision; and its CSV writer does not quote, so another one is used.
import { checkKeys, checkList } from '../support/checks';
import { escapeFormula } from './escape';
import type { Frame } from './danfo';
import { frameOf, isFrame } from './frames';
import { csv } from './packages';
import { divided, judge, pivot, type Roles } from './reshape';
import { checkColumn, columnsOf, type Row, type Rows, rowsOf, type Value } from './rows';
import { means } from './seeds';
import { htmlTable, latexTable, textTable } from './table-text';

/** One column's name, or several. */
type By = string | readonly string[];

interface RoleOptions {
  /** The column that names each policy. Default `policy`. */
  series?: string;
  /** Default `total`. */
  value?: string;
}

export interface Table {
  readonly rows: readonly Row[];
  readonly columns: readonly string[];
  /** The same as a danfo `DataFrame`, for grouping, sorting and the like. */
  readonly frame: Frame;
  /**
   * One row for each value of `by`, and one column for each policy. Several seeds are averaged.
   * @example table(rows).pivot('sources')
   */
  pivot(by: By, options?: RoleOptions): Table;
  /**
   * One row for each value of `by`, with the mean over the seeds and its 95% interval.
   * @example table(rows).average(['sources', 'policy'])
   */
  average(by: By, options?: Pick<RoleOptions, 'value'>): Table;
  /**
   * The same rows, with each total and interval divided by the baseline's at the same `by`.
   * @example table(rows).ratioTo('max-weight', 'sources').pivot('sources')
   */
  ratioTo(baseline: string, by?: By, options?: RoleOptions): Ratios;
  /** Rounded for reading. A long table shows its first and last rows. */
  html(): string;
  text(): string;
  /** Every row, rounded, as a `tabular` for LaTeX's booktabs package. */
  latex(): string;
  /** Every row, at full precision. */
  csv(): string;
}

export interface Ratios extends Table {
  /**
   * Tests a policy's ratio in each case, and gives a claim its `measured` and `holds`.
   * @example claims([{ claim: 'Within 2%', ...ratios.judge('Age Debt', (x) => x <= 1.02) }])
   */
  judge(policy: string, test: (ratio: number) => boolean): { measured: string; holds: boolean[] };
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
  // A frame keeps even its empty columns.
  const own = isFrame(source) && (all.length > 0 ? known : (source.$columns as string[]));
  const kept = [...(columns ?? (own || columnsOf(all)))];
  const values = all.map((row) => kept.map((name) => row[name]));
  return tableOf(kept, values);
}

export const isTable = (thing: unknown): thing is Table =>
  typeof (thing as Table)?.csv === 'function' && typeof (thing as Table).html === 'function';

function tableOf(columns: string[], values: Value[][]): Table {
  const rows = values.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])));
  let frame: Frame | undefined;
  const cast = { string: escapeFormula, boolean: String };
  const listed = (by: By): string[] => [by].flat().map((name) => checkColumn(name, columns, 'by'));
  const rolesOf = (by: By, options: RoleOptions = {}): Roles => {
    checkKeys(options, ['series', 'value']);
    const series = checkColumn(options.series ?? 'policy', columns, 'series');
    const value = checkColumn(options.value ?? 'total', columns, 'value');
    return { by: listed(by), series, value };
  };
  return {
    rows,
    columns,
    get frame() {
      return (frame ??= frameOf(columns, values));
    },
    pivot: (by, options) => tableOf(...pivot(rows, rolesOf(by, options))),
    average(by, options = {}) {
      checkKeys(options, ['value']);
      return table(
        means(rows, listed(by), checkColumn(options.value ?? 'total', columns, 'value')),
      );
    },
    ratioTo(baseline, by = [], options) {
      const roles = rolesOf(by, options);
      const ratios = table(divided(rows, baseline, roles), columns);
      const judged: Ratios['judge'] = (policy, test) =>
        judge(ratios.rows, [policy, baseline], test, roles);
      return Object.assign(ratios, { judge: judged });
    },
    html: () => htmlTable(columns, values),
    text: () => textTable(columns, values),
    latex: () => latexTable(columns, values),
    csv: () => csv().stringify([columns, ...values], { cast }),
  };
}
