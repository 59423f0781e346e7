// Results as a table. Numbers are computed by the library and only handed to danfo, whose own
// arithmetic is in single precision; and its CSV writer does not quote, so another one is used.
import { checkChoice, checkKeys, checkList } from '../support/checks';
import { isObject } from '../support/objects';
import { escapeFormula } from './escape';
import { type Frame, frameOf, isFrame } from './frames';
import { csv } from './packages';
import { divided, judge, perUnit, pivot, type Roles } from './reshape';
import { checkColumn, only, type Row, type Rows, rowsOf, usualColumns } from './rows';
import { means, sweptColumns } from './seeds';
import { type Grid, htmlTable, latexTable, textTable } from './table-text';
import { type Direction, DIRECTIONS, versus } from './versus';
import { type Divisors, divisorsOf } from './wording';

/** One column's name, or several. */
type By = string | readonly string[];

interface RoleOptions {
  /** The column that names each policy. Default `policy`. */
  series?: string;
  /** Default `total`. */
  value?: string;
}

interface PerOption {
  /** As in a chart: a column or a number to divide by, such as the count of sources. */
  per?: string | number;
}

interface VersusOptions extends RoleOptions {
  /** Which way is better. Default `lower`, except for deliveries. */
  better?: Direction;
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
  pivot(by: By, options?: RoleOptions & PerOption): Table;
  /**
   * One row for each value of `by`, with the mean over the seeds and its 95% interval.
   * `value` is `total` by default. Given a list, each mean is followed by its margin, `NAME ±`.
   * @example table(rows).average(['sources', 'policy'], { value: ['total', 'sends'] })
   */
  average(by: By, options?: { value?: By } & PerOption): Table;
  /**
   * Is each policy really better than the baseline? Pairs their runs by seed, and gives the
   * `difference` and the `ratio` with 95% intervals, and a `verdict`.
   * @param by The columns that make a case. Default: all that were swept.
   * @example table(rows).versus('look-ahead')
   */
  versus(baseline: string | number, by?: By | VersusOptions, options?: VersusOptions): Table;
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
 * @param columns The columns to keep, in order. Default: all, though those that say nothing, such
 * as a `choice` that is always `exact`, are then only in `rows`, `frame` and `csv()`.
 * @example table(await compare(network, policies), ['policy', 'total', 'low', 'high'])
 */
export function table(source: Rows, columns?: readonly string[]): Table {
  const all = rowsOf(source);
  if (columns) checkList(columns, 'a list of column names', ['columns']);
  const known = [...new Set(all.flatMap(Object.keys))];
  // A program may ask for the warnings before it knows whether there are any.
  const named = columns?.filter((name) => name !== 'warned');
  if (all.length > 0) named?.forEach((name) => checkColumn(name, known, 'columns'));
  // A frame keeps even its empty columns.
  const own = isFrame(source) && (all.length > 0 ? known : (source.$columns as string[]));
  const kept = [...(columns ?? (own || usualColumns(all)))];
  return tableOf({ rows: all, columns: kept }, columns ? kept : telling(all, kept));
}

/** What a run reports when it has nothing to tell. Beside a noisy total, `exact` even misleads. */
const USUAL: Row = { choice: 'exact', saturated: false, replications: 1 };

/** The columns worth showing: a table of results leaves out those that hold only the usual value. */
function telling(rows: readonly Row[], columns: string[]): string[] {
  const isSilent = (name: string): boolean =>
    Object.hasOwn(USUAL, name) && rows.every((row) => (row[name] ?? USUAL[name]) === USUAL[name]);
  return columns.includes('total') ? columns.filter((name) => !isSilent(name)) : columns;
}

export const isTable = (thing: unknown): thing is Table =>
  typeof (thing as Table)?.csv === 'function' && typeof (thing as Table).html === 'function';

/** `shown` names the columns of its HTML, text and LaTeX, if those are not to have them all. */
function tableOf(given: Grid, shown = given.columns, divisors: Divisors = {}): Table {
  const { columns } = given;
  const rows = given.rows.map((row) => only(row, columns));
  const visible = { ...given, rows, columns: shown };
  divisorsOf.set(rows, divisors);
  let frame: Frame | undefined;
  const listed = (by: By): string[] => [by].flat().map((name) => checkColumn(name, columns, 'by'));
  const rolesOf = (by: By, options: RoleOptions = {}, ...others: string[]): Roles => {
    checkKeys(options, ['series', 'value', ...others]);
    const series = checkColumn(options.series ?? 'policy', columns, 'series');
    const value = checkColumn(options.value ?? 'total', columns, 'value');
    return { by: listed(by), series, value };
  };
  return {
    rows,
    columns,
    get frame() {
      return (frame ??= frameOf(columns, rows));
    },
    pivot(by, options) {
      const roles = rolesOf(by, options, 'per');
      return tableOf(pivot(perUnit(rows, roles.value, options?.per), roles));
    },
    average(by, options = {}) {
      checkKeys(options, ['value', 'per']);
      const { value = 'total', per } = options;
      const names = [value].flat().map((name) => checkColumn(name, columns, 'value'));
      const shares = names.reduce((own, name) => perUnit(own, name, per), rows);
      const added = Object.fromEntries(names.map((name) => [name, { per, ...divisors[name] }]));
      const averages = means(shares, listed(by), value);
      const kept = usualColumns(averages);
      return tableOf({ rows: averages, columns: kept, labels: listed(by) }, kept, added);
    },
    versus(baseline, second, third = {}) {
      const [by, options] = isObject(second)
        ? [undefined, second as VersusOptions]
        : [second as By | undefined, third];
      const roles = rolesOf(by ?? [], options, 'better');
      if (by === undefined) roles.by = sweptColumns(rows, [roles.series], roles.value);
      const usual = /deliveries$/i.test(roles.value) ? 'higher' : 'lower';
      const direction = checkChoice(options.better ?? usual, DIRECTIONS, ['better']);
      return table(versus(rows, baseline, roles, direction));
    },
    ratioTo(baseline, by = [], options) {
      const roles = rolesOf(by, options);
      const added = { ...divisors, [roles.value]: { baseline: String(baseline) } };
      const ratios = tableOf({ rows: divided(rows, baseline, roles), columns }, shown, added);
      const judged: Ratios['judge'] = (policy, test) =>
        judge(ratios.rows, [policy, baseline], test, roles);
      return Object.assign(ratios, { judge: judged });
    },
    html: () => htmlTable(visible),
    text: () => textTable(visible),
    latex: () => latexTable(visible),
    csv: () => csvTable({ ...visible, columns }),
  };
}

/** A number cannot bear a mark here, so the cells that have one are named in a last column. */
function csvTable({ columns, rows, warned = [] }: Grid): string {
  const notes = warned.map((cells) =>
    columns.flatMap((x) => (cells.get(x)?.length ? `${x}: ${cells.get(x)!.join(', ')}` : [])),
  );
  const lines = [columns.slice(), ...rows.map((row) => columns.map((name) => row[name]))];
  if (notes.some((own) => own.length > 0)) {
    lines.forEach((line, i) => line.push(i === 0 ? 'warned' : notes[i - 1].join('; ')));
  }
  return csv().stringify(lines, { cast: { string: escapeFormula, boolean: String } });
}
