// Picks the best of several policies by successive halving: all get a short run on the same
// channels, and the better half goes on to a longer one.
import { InputError } from '../../support/errors';
import { sum } from '../../simulation/statistics';
import { measure, slotsFor } from './measure';
import type { Candidate, Search } from './search';

export interface Entrant extends Candidate {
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
      const { pairs } = await measure(search, candidate, slots, label);
      entrants.push({ ...candidate, score: search.goal.score(pairs.map(({ cost }) => cost)) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return entrants.sort((a, b) => a.score - b.score);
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
