import { checkKeys, checkList } from '../support/checks';
import { InputError } from '../support/errors';
import { doubtsIn, MARK } from './remarks';
import { type Rows, rowsOf } from './rows';
import { type Table, table } from './table';

export interface Claim {
  claim: string;
  /** What this run measured, in words and numbers. */
  measured: string;
  /** Whether it held: once, or for each case that it covers. */
  holds: boolean | readonly boolean[];
  /** The runs that it rests on. It is marked if any is in doubt. `judge` supplies these. */
  runs?: Rows;
}

/**
 * Says of each claim that it `holds` in every case, `holds in part`, or `does not hold` in any.
 * @example claims([{ claim: 'Under 90', measured: `${total}`, holds: total < 90, runs: [result] }])
 */
export function claims(list: readonly Claim[]): Table {
  checkList(list, 'a list of claims', ['claims']);
  const rows = list.map((entry, i) => {
    checkKeys(entry, ['claim', 'measured', 'holds', 'runs'], ['claims', i]);
    const { claim, measured, holds, runs = [] } = entry;
    const cases = [holds].flat();
    if (cases.some((x) => typeof x !== 'boolean')) {
      throw new InputError('expected true, false or a list of them', ['claims', i, 'holds']);
    }
    if (/\bNaN\b/.test(measured)) {
      const reason = 'is NaN, as after a failed run, so the claim cannot be tested';
      throw new InputError(reason, ['claims', i, 'measured']);
    }
    const warned = doubtsIn(rowsOf(runs)).join(', ');
    return { claim, measured, verdict: outcomeOf(cases), ...(warned && { warned }) };
  });
  // Programs know the outcome as `verdict`. A reader would take that for the function's.
  const { html, text, latex } = table(
    rows.map(({ claim, measured, verdict, warned }) => ({
      claim,
      measured,
      outcome: warned ? `${verdict} ${MARK}` : verdict,
      [`${MARK} runs in doubt`]: warned,
    })),
  );
  return Object.assign(table(rows), { html, text, latex });
}

function outcomeOf(cases: boolean[]): string {
  if (cases.length === 0) return 'not tested';
  if (cases.every(Boolean)) return 'holds';
  return cases.some(Boolean) ? 'holds in part' : 'does not hold';
}
