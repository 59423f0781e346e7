// Runs that differ only in their seed become one row: their mean, with Student's 95% interval.
import { type Interval, interval, mean } from '../simulation/statistics';
import { InputError, quote } from '../support/errors';
import { kindsOf, remarksOn } from './remarks';
import { columnsOf, groupBy, intervalOf, marginOf, only, type Row, type Value } from './rows';

/** The numbers that a run measures, as opposed to those that a sweep sets. */
export const MEASURED: readonly string[] = [
  ...['total', 'low', 'high', 'sends', 'deliveries', 'collisions', 'idle', 'targetRatio', 'period'],
  ...['pairCost', 'meanAge', 'peakAge', 'p50Age', 'p95Age', 'p99Age', 'maxAge'],
];

/** One column, whose interval becomes `low` and `high`; or several, each followed by `NAME ±`. */
type Averaged = string | readonly string[];

/**
 * One row for each combination of the columns `by`, with the mean of `value`, its interval, the
 * number of `seeds`, and any warnings. A failed run makes its mean NaN.
 */
export function means(rows: readonly Row[], by: readonly string[], value: Averaged): Row[] {
  return groupBy(rows, by).map((group) => meanOf(runsOf(group, by, value), by, value));
}

/** The same, except that rows which differ in more than their seed are all kept. */
export function meansToDraw(rows: Row[], by: readonly string[], value: Averaged): Row[] {
  if (groupBy(rows, ['seed']).length < 2) return rows;
  const groups = groupBy(rows, by).map((group) => ({ group, mixed: clash(group, by, value) }));
  const { mixed } = groups.find((x) => x.mixed) ?? {};
  if (mixed) console.warn(`Seeds are not averaged: ${mixed}`);
  return groups.flatMap(({ group, mixed }) => (mixed ? group : means(group, by, value)));
}

/** One row for each seed, from rows that agree in the columns `by`. */
export function runsOf(group: Row[], by: readonly string[], value: Averaged): Row[] {
  const mixed = clash(group, by, value);
  if (mixed) throw new InputError(mixed);
  return groupBy(group, ['seed']).map(([row]) => row);
}

/** The columns that were swept, besides `known` and the seed: those that tell the runs apart. */
export function sweptColumns(
  rows: readonly Row[],
  known: readonly string[],
  value: Averaged,
): string[] {
  const columns = columnsOf(rows);
  const swept: string[] = [];
  for (const [i, name] of columns.entries()) {
    if (MEASURED.includes(name) || [value].flat().includes(name)) continue;
    const alike = groupBy(rows, [...known, ...swept, 'seed']);
    // A sweep's labels come before its seed. A later column counts only while it is needed.
    if (i > columns.indexOf('seed') && alike.every((group) => agree(group, value))) break;
    if (!alike.every((group) => agree(group, name))) swept.push(name);
  }
  return swept;
}

const agree = (rows: Row[], columns: Averaged): boolean =>
  [columns].flat().every((name) => rows.every((row) => Object.is(row[name], rows[0][name])));

function meanOf(runs: Row[], by: readonly string[], value: Averaged): Row {
  const row = only(runs[0], by);
  for (const name of [value].flat()) {
    const [middle, ends] = estimate(runs, name);
    row[name] = middle;
    if (ends && name === value) [row.low, row.high] = ends;
    else if (ends) row[marginOf(name)] = (ends[1] - ends[0]) / 2;
  }
  const remarks = Object.entries(remarksOn(asAWhole(runs, value)));
  const told = remarks.filter(([name, x]) => x !== undefined && !(name in row));
  return { ...row, seeds: runs.length, ...Object.fromEntries(told) };
}

/** Doubts that a sound run raises now and then by chance. They are about its own interval. */
const NOISE: readonly string[] = ['unsettled', 'rare-events', 'rare-misses'];

/**
 * The runs, with only the warnings that bear on their mean. Its interval comes from the spread of
 * the seeds, so noise is forgiven if most seeds have none, and the rest agree with those.
 */
export function asAWhole(runs: Row[], value: Averaged): Row[] {
  const calm = runs.filter((run) => !kindsOf([run]).some((kind) => NOISE.includes(kind)));
  const noisy = runs.filter((run) => !calm.includes(run));
  const agrees = (run: Row, name: string): boolean => {
    const samples = calm.map((x) => Number(x[name]));
    // Where one further seed should fall: its own variance, and that of the others' mean.
    const [least, most] = interval(samples, mean(samples), 1 / (1 + 1 / calm.length));
    const [low, high] = intervalOf(run, name) ?? [Number(run[name]), Number(run[name])];
    return !(low > most || high < least);
  };
  if (noisy.length >= calm.length) return runs;
  if (!noisy.every((run) => [value].flat().every((name) => agrees(run, name)))) return runs;
  const rest = (run: Row): string[] => kindsOf([run]).filter((kind) => !NOISE.includes(kind));
  return [...calm, ...noisy.map((run) => ({ ...run, warned: rest(run).join(', ') }))];
}

/** A column's mean over these runs, and its interval if it has one. */
export function estimate(runs: readonly Row[], column: string): [Value, Interval?] {
  const samples = runs.map((run) => run[column]);
  const distinct = [...new Set(samples)];
  // Where the seed changes nothing, the run's own interval stands.
  if (distinct.length === 1) {
    const [only] = distinct;
    const exact = runs.length > 1 && typeof only === 'number';
    return [only, intervalOf(runs[0], column) ?? (exact ? [only, only] : undefined)];
  }
  if (!samples.some((x) => typeof x === 'number')) return [distinct.sort().join(' or ')];
  const numbers = samples.map(Number);
  return [mean(numbers), interval(numbers)];
}

/** Why these rows cannot be averaged, if some of them differ in more than their seed. */
function clash(group: Row[], by: readonly string[], value: Averaged): string | undefined {
  // With `pairs: true` a run has several rows, all with its total.
  const isOneRun = (rows: Row[]): boolean =>
    rows.length === 1 || (rows[0].seed !== undefined && agree(rows, value));
  const rows = groupBy(group, ['seed']).find((rows) => !isOneRun(rows));
  if (!rows) return undefined;
  const results = [value, 'low', 'high'].flat();
  const other = columnsOf(rows).find((name) => !results.includes(name) && !agree(rows, name));
  const shared = by.map((name) => `${name} ${quote(rows[0][name])}`).join(' and ');
  const cure =
    other === undefined ? '' : `; they differ in ${quote(other)}, so keep one value of it`;
  return `several rows have ${shared}${cure}`;
}
