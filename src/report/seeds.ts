// Runs that differ only in their seed become one row: their mean, with Student's 95% interval.
import { interval, mean } from '../simulation/statistics';
import { InputError, quote } from '../support/errors';
import { columnsOf, groupBy, intervalOf, type Row } from './rows';

/**
 * One row for each combination of the columns `by`, with the mean of `value`, its `low` and `high`,
 * and the number of `seeds`. A failed run makes its mean NaN.
 */
export function means(rows: readonly Row[], by: readonly string[], value: string): Row[] {
  return groupBy(rows, by).map((group) => {
    const row = meanOf(group, by, value);
    if (!row) throw new InputError(clash(group, by, value));
    return row;
  });
}

/** The same, except that rows which differ in more than their seed are all kept. */
export function meansToDraw(rows: Row[], by: readonly string[], value: string): Row[] {
  if (groupBy(rows, ['seed']).length < 2) return rows;
  const groups = groupBy(rows, by).map((group) => ({ group, row: meanOf(group, by, value) }));
  const mixed = groups.find(({ row }) => !row);
  if (mixed) console.warn(`Seeds are not averaged: ${clash(mixed.group, by, value)}`);
  return groups.flatMap(({ group, row }) => (row ? [row] : group));
}

function meanOf(group: Row[], by: readonly string[], value: string): Row | undefined {
  const [first] = group;
  const runs = groupBy(group, ['seed']);
  // With `pairs: true` a run has several rows, all with its total.
  const repeated = (run: Row[]): boolean =>
    first.seed !== undefined && run.every((row) => Object.is(row[value], run[0][value]));
  if (!runs.every((run) => run.length === 1 || repeated(run))) return undefined;

  const labels = Object.fromEntries(by.map((name) => [name, first[name]]));
  const samples = runs.map(([row]) => row[value]);
  const distinct = [...new Set(samples)];
  const summary = (x: Row[string], [low, high]: number[] = []): Row => {
    return { ...labels, [value]: x, ...(low !== undefined && { low, high }), seeds: runs.length };
  };
  // Where the seed changes nothing, the run's own interval stands.
  const [only] = distinct;
  const exact = runs.length > 1 && typeof only === 'number' ? [only, only] : undefined;
  if (distinct.length === 1) return summary(only, intervalOf(first, value) ?? exact);
  if (!samples.some((x) => typeof x === 'number')) return summary(distinct.sort().join(' or '));
  const numbers = samples.map(Number);
  return summary(mean(numbers), interval(numbers));
}

function clash(group: Row[], by: readonly string[], value: string): string {
  const run = groupBy(group, ['seed']).find((rows) => rows.length > 1)!;
  const differs = (name: string): boolean =>
    ![value, 'low', 'high'].includes(name) && run.some((row) => row[name] !== run[0][name]);
  const other = columnsOf(run).find(differs);
  const shared = by.map((name) => `${name} ${quote(run[0][name])}`).join(' and ');
  const cure =
    other === undefined ? '' : `; they differ in ${quote(other)}, so keep one value of it`;
  return `several rows have ${shared}${cure}`;
}
