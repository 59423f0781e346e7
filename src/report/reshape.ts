// Tidy rows rearranged: a column for each policy, or each policy's ratio to a baseline.
import { mean } from '../simulation/statistics';
import { InputError, quote, unknownName } from '../support/errors';
import { groupBy, intervalOf, keyOf, type Row, type Value } from './rows';
import { means } from './seeds';
import { marginOf } from './table-text';

/** The columns that say which case a row is, which policy, and what it measured. */
export interface Roles {
  by: readonly string[];
  series: string;
  value: string;
}

/** Where seeds were averaged, each column is followed by half the width of its interval. */
export function pivot(
  rows: readonly Row[],
  { by, series, value }: Roles,
): [columns: string[], values: Value[][]] {
  const cells = means(rows, [...by, series], value);
  const columns = groupBy(cells, [series]).flatMap((own) => {
    const name = String(own[0][series]);
    const at = new Map(own.map((cell) => [keyOf(cell, by), cell]));
    const averaged = own.some((cell) => Number(cell.seeds) > 1 && cell.low !== undefined);
    const main = { title: name, at, read: (cell: Row) => cell[value] };
    return averaged ? [main, { title: marginOf(name), at, read: margin }] : [main];
  });
  const values = groupBy(cells, by).map(([first]) => [
    ...by.map((name) => first[name]),
    ...columns.map(({ at, read }) => read(at.get(keyOf(first, by)) ?? {})),
  ]);
  return [[...by, ...columns.map(({ title }) => title)], values];
}

const margin = ({ low, high }: Row): Value =>
  low === undefined ? undefined : (Number(high) - Number(low)) / 2;

/** Each value and its interval, divided by the baseline's mean in the same case. */
export function divided(rows: readonly Row[], baseline: string, roles: Roles): Row[] {
  const { by, value } = roles;
  const units = new Map(casesOf(rows, baseline, roles).map((row) => [keyOf(row, by), row[value]]));
  return rows.map((row) => {
    const unit = units.get(keyOf(row, by));
    const share = (x: Value): Value => {
      if (x === undefined || unit === undefined) return undefined;
      if (typeof x === 'number') return x / Number(unit);
      throw new InputError(`expected a number, not ${quote(x)}`, [value]);
    };
    const ends = intervalOf(row, value)?.map(share);
    return { ...row, [value]: share(row[value]), ...(ends && { low: ends[0], high: ends[1] }) };
  });
}

/** What a claim needs: a policy's ratios in words, and whether each passes the test. */
export function judge(
  ratios: readonly Row[],
  [policy, baseline]: [string, string],
  test: (ratio: number) => boolean,
  roles: Roles,
): { measured: string; holds: boolean[] } {
  if (typeof test !== 'function') {
    throw new InputError(`expected a test such as (ratio) => ratio <= 1.02, not ${quote(test)}`);
  }
  const all = casesOf(ratios, policy, roles).map((row) => Number(row[roles.value]));
  const holds = all.map((ratio) => test(ratio));
  const [least, most] = [Math.min, Math.max].map((end) => all.reduce((a, b) => end(a, b)));
  const times = `${mean(all).toFixed(3)} times ${baseline}`;
  const range = `${least.toFixed(3)} to ${most.toFixed(3)}`;
  const count = `true on ${holds.filter(Boolean).length} of ${all.length}`;
  return { measured: all.length > 1 ? `${times} (${range}); ${count}` : times, holds };
}

/** One policy's mean in each case. */
function casesOf(rows: readonly Row[], policy: string, { by, series, value }: Roles): Row[] {
  const own = rows.filter((row) => String(row[series]) === String(policy));
  if (own.length > 0) return means(own, [...by, series], value);
  throw new InputError(unknownName(series, policy, [...new Set(rows.map((row) => row[series]))]));
}
