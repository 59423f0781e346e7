// Picks the best of several policies by successive halving: all get a short run on the same
// channels, and the better half goes on to a longer one.
import { InputError } from '../../support/errors';
import { sum } from '../../simulation/statistics';
import { withinBudgets } from '../rounding';
import { interestOn } from './budgets';
import { playOutWork } from './effort';
import { measure, slotsFor } from './measure';
import type { Candidate, Search } from './search';

export interface Entrant extends Candidate {
  /** Infinity if it broke a budget. */
  readonly score: number;
}

/** The candidates that fit the network, best first, after one run each. */
export async function heat(
  search: Search,
  candidates: readonly Candidate[],
  work: number,
  label: string,
): Promise<Entrant[]> {
  const slots = slotsFor(search, work, sum(candidates.map(({ slotWork }) => slotWork)));
  const entrants: Entrant[] = [];
  for (const candidate of candidates) {
    try {
      entrants.push({ ...candidate, score: await scoreOf(search, candidate, slots, label) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return entrants.sort((a, b) => a.score - b.score || 0);
}

async function scoreOf(
  search: Search,
  candidate: Candidate,
  slots: number,
  label: string,
): Promise<number> {
  if (candidate.exactCosts) return search.goal.score(candidate.exactCosts);
  const { pairs, senders } = await measure(search, candidate, slots, label);
  if (!candidate.keepsBudgets && !withinBudgets(senders)) return Infinity;
  // Missed deadlines are too few to count well, so a rival of the play-out must win beyond its noise.
  const wary = candidate.method !== 'look-ahead' && playOutWork(search.network) > 0;
  return search.goal.score(pairs.map((x) => (wary ? x.interval[1] : x.cost))) * interestOn(senders);
}

export async function race(
  search: Search,
  field: readonly Candidate[],
  work: number,
): Promise<Candidate> {
  const rounds = Math.ceil(Math.log2(field.length));
  for (let round = 0; field.length > 1; round++) {
    const ranked = await heat(search, field, work / rounds, `race ${round}`);
    field = ranked.slice(0, Math.ceil(ranked.length / 2));
  }
  return field[0];
}
