// What a table says beside a number that needs care: which of its runs warned, missed or failed.
import { OUTCOMES } from '../simulation/warnings';
import type { Row } from './rows';

/** Marks a number, in a table or a chart, that comes from a run with a warning. */
export const MARK = '†';

/** The kinds of warning that these rows have, each once, and without an average's counts. */
export function kindsOf(rows: readonly Row[]): string[] {
  const kinds = rows.flatMap((row) => [
    ...(typeof row.warned === 'string'
      ? row.warned.replace(/ in \d+ of \d+/g, '').split(', ')
      : []),
    ...(row.targetsMet === false ? ['missed-target'] : []),
    ...(row.budgetsKept === false ? ['broken-budget'] : []),
    ...(typeof row.error === 'string' ? ['failed'] : []),
  ]);
  return [...new Set(kinds)].filter((kind) => kind !== '');
}

/** The kinds that put their numbers in doubt, as a missed target does not. */
export const doubtsIn = (rows: readonly Row[]): string[] =>
  kindsOf(rows).filter((kind) => !OUTCOMES.includes(kind));

/** The warnings of runs that differ in their seed, as in "starved in 2 of 5". */
export function warnedIn(runs: readonly Row[]): string | undefined {
  const kinds = runs.map((run) => kindsOf([run]));
  const counted = [...new Set(kinds.flat())].map((kind) => {
    const count = kinds.filter((own) => own.includes(kind)).length;
    return runs.length > 1 ? `${kind} in ${count} of ${runs.length}` : kind;
  });
  return counted.join(', ') || undefined;
}

/** What an average of these runs must not hide. Each column tells of the worst of them, if any. */
export function remarksOn(runs: readonly Row[]): Row {
  const known = (name: string): number[] =>
    runs.flatMap(({ [name]: x }) => (x === undefined ? [] : [Number(x)]));
  const inAll = (name: string): boolean | undefined =>
    known(name).length > 0 ? known(name).every(Boolean) : undefined;
  const ratios = known('targetRatio');
  return {
    targetsMet: inAll('targetsMet'),
    targetRatio: ratios.length > 0 ? ratios.reduce((a, b) => Math.max(a, b)) : undefined,
    budgetsKept: inAll('budgetsKept'),
    warned: warnedIn(runs),
  };
}
