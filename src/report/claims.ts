import { checkKeys, checkList } from '../support/checks';
import { InputError } from '../support/errors';
import { type Table, table } from './table';

export interface Claim {
  claim: string;
  /** What this run measured, in words and numbers. */
  measured: string;
  /** Whether it held: once, or for each case that it covers. */
  holds: boolean | readonly boolean[];
}

/**
 * Claims with their verdicts: `holds` in every case, `holds in part`, or `does not hold` in any.
 * @example claims([{ claim: 'Under 90', measured: `${total}`, holds: total < 90 }])
 */
export function claims(list: readonly Claim[]): Table {
  checkList(list, 'a list of claims', ['claims']);
  return table(
    list.map((entry, i) => {
      checkKeys(entry, ['claim', 'measured', 'holds'], ['claims', i]);
      const cases = [entry.holds].flat();
      if (cases.some((x) => typeof x !== 'boolean')) {
        throw new InputError('expected true, false or a list of them', ['claims', i, 'holds']);
      }
      if (/\bNaN\b/.test(entry.measured)) {
        throw new InputError('is NaN, as after a failed run, so no verdict follows', [
          'claims',
          i,
          'measured',
        ]);
      }
      return { claim: entry.claim, measured: entry.measured, verdict: verdictOn(cases) };
    }),
  );
}

function verdictOn(cases: boolean[]): string {
  if (cases.length === 0) return 'not tested';
  if (cases.every(Boolean)) return 'holds';
  return cases.some(Boolean) ? 'holds in part' : 'does not hold';
}
