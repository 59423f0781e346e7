// Tidy rows rearranged: a column for each policy, or each policy's ratio to a baseline.
import { mean } from '../simulation/statistics';
import { checkPositive } from '../support/checks';
import { InputError, quote, unknownName } from '../support/errors';
import { doubtsIn, kindsOf } from './remarks';
import {
  checkColumn,
  columnsOf,
  groupBy,
  intervalOf,
  keyOf,
  marginOf,
  only,
  type Row,
  type Value,
} from './rows';
import { means } from './seeds';
import type { Grid } from './table-text';

/** The columns that say which case a row is, which policy, and what it measured. */
export interface Roles {
  by: readonly string[];
  series: string;
  value: string;
}

/** Where seeds were averaged, each column is followed by half the width of its interval. */
export function pivot(rows: readonly Row[], { by, series, value }: Roles): Grid {
  const cells = means(rows, [...by, series], [value]);
  const margin = marginOf(value);
  const nameOf = (cell: Row): string => String(cell[series]);
  const columns = groupBy(cells, [series]).flatMap((own) => {
    const averaged = own.some((cell) => Number(cell.seeds) > 1 && margin in cell);
    return averaged ? [nameOf(own[0]), marginOf(nameOf(own[0]))] : nameOf(own[0]);
  });
  const cases = groupBy(cells, by);
  const wide = (row: Row, cell: Row): Row => {
    return { ...row, [nameOf(cell)]: cell[value], [marginOf(nameOf(cell))]: cell[margin] };
  };
  return {
    columns: [...by, ...columns],
    rows: cases.map((own) => own.reduce(wide, only(own[0], by))),
    warned: cases.map((own) => new Map(own.map((cell) => [nameOf(cell), kindsOf([cell])]))),
    labels: by,
  };
}

/** Each value and its interval, divided by the baseline's mean in the same case. */
export function divided(rows: readonly Row[], baseline: string, roles: Roles): Row[] {
  const { by, value } = roles;
  const units = new Map(casesOf(rows, baseline, roles).map((row) => [keyOf(row, by), row[value]]));
  return rows.map((row) => scaled(row, value, units.get(keyOf(row, by))));
}

/** Each value and its interval, divided by a number or by the row's own in the column `per`. */
export function perUnit(rows: Row[], value: string, per?: string | number): Row[] {
  if (per === undefined) return rows;
  if (typeof per !== 'string') checkPositive(per, ['per']);
  else checkColumn(per, columnsOf(rows), 'per');
  return rows.map((row) => scaled(row, value, typeof per === 'string' ? row[per] : per));
}

function scaled(row: Row, value: string, unit: Value): Row {
  const share = (x: Value): Value => {
    if (x === undefined || unit === undefined) return undefined;
    if (typeof x === 'number') return x / Number(unit);
    throw new InputError(`expected a number, not ${quote(x)}`, [value]);
  };
  const named = [marginOf(value), `${value}Low`, `${value}High`].filter((name) => name in row);
  const ends = named.length === 0 && intervalOf(row, value) ? ['low', 'high'] : named;
  return { ...row, ...Object.fromEntries([value, ...ends].map((x) => [x, share(row[x])])) };
}

/** What a claim needs: a policy's ratios in words, whether each passes, and any runs in doubt. */
export function judge(
  ratios: readonly Row[],
  [policy, baseline]: [string, string],
  test: (ratio: number) => boolean,
  roles: Roles,
): { measured: string; holds: boolean[]; runs?: Row[] } {
  if (typeof test !== 'function') {
    throw new InputError(`expected a test such as (ratio) => ratio <= 1.02, not ${quote(test)}`);
  }
  const cases = casesOf(ratios, policy, roles);
  const all = cases.map((row) => Number(row[roles.value]));
  const keys = new Set(cases.map((row) => keyOf(row, roles.by)));
  const units = casesOf(ratios, baseline, roles).filter((row) => keys.has(keyOf(row, roles.by)));
  const runs = [...cases, ...units].filter((row) => doubtsIn([row]).length > 0);
  const holds = all.map((ratio) => test(ratio));
  const [least, most] = [Math.min, Math.max].map((end) => all.reduce((a, b) => end(a, b)));
  const times = `${mean(all).toFixed(3)} times ${baseline}`;
  const range = `${least.toFixed(3)} to ${most.toFixed(3)}`;
  const count = `true on ${holds.filter(Boolean).length} of ${all.length}`;
  const measured = all.length > 1 ? `${times} (${range}); ${count}` : times;
  return { measured, holds, ...(runs.length > 0 && { runs }) };
}

/** One policy's mean in each case. */
function casesOf(rows: readonly Row[], policy: string, { by, series, value }: Roles): Row[] {
  return means(rowsOfSeries(rows, policy, series), [...by, series], value);
}

export function rowsOfSeries(rows: readonly Row[], name: string | number, series: string): Row[] {
  const own = rows.filter((row) => String(row[series]) === String(name));
  if (own.length > 0) return own;
  throw new InputError(unknownName(series, name, [...new Set(rows.map((row) => row[series]))]));
}
