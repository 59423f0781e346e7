// The search for a good policy where the exact one is out of reach. The built-in policies set the
// standard, and look-ahead is tuned to beat it. Without loss, the runs of all these are then
// cut into periodic schedules and annealed. The numbers below are shares of the work.
import { type Action, isDeterministic } from '../../model/network';
import { baselines } from './baselines';
import { lookAheadWith, tuneIndexRule } from './tune';
import { SHORTEST_RUN } from './measure';
import { heat, race } from './race';
import { annealSchedule } from './schedule/anneal';
import { asSchedule, recordRun } from './schedule/record';
import type { Candidate, Search } from './search';

/** Past this product of pairs and warm-up, a schedule is too large to improve one move at a time. */
const MOST_TO_ANNEAL = 100_000;

/** `rivals` are policies found earlier, which join the built-in ones. */
export async function findPolicy(
  search: Search,
  work: number,
  ...rivals: Candidate[]
): Promise<Candidate> {
  const { network, goal, warmup } = search;
  if (search.drifting) return lookAheadWith(search);
  const affordable = baselines(network, goal.aims !== undefined).filter(
    ({ slotWork, setupWork = 0 }) => setupWork + SHORTEST_RUN * warmup * slotWork < work / 8,
  );
  const known = await heat(search, [...rivals, ...affordable], 0.06 * work, 'baselines');
  const anneals = isDeterministic(network) && network.pairs.length * warmup <= MOST_TO_ANNEAL;
  const rules = await tuneIndexRule(search, (anneals ? 0.2 : 0.7) * work);
  const best = await race(search, [...known.slice(0, 2), ...rules], (anneals ? 0.06 : 0.18) * work);
  if (!anneals) return best;

  const own = await asSchedule(search, best);
  const runs: (readonly Action[])[] = [];
  for (const start of [best, ...known.filter(({ setupWork }) => !setupWork)]) {
    runs.push(await recordRun(search, start, 4 * warmup));
  }
  const annealed = await annealSchedule(search, runs, 0.65 * work);
  return annealed ? race(search, [annealed, own], 0.03 * work) : own;
}
