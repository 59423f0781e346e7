// The search for a good policy where the exact one is out of reach. The built-in policies set the
// standard, and look-ahead is tuned to beat it. Without loss, the runs of all these are then
// cut into periodic schedules and annealed.
import { type Action, isDeterministic } from '../../model/network';
import { baselines } from './baselines';
import { lookAheadWith, tuneIndexRule } from './tune';
import { SHORTEST_RUN } from './measure';
import { heat, race } from './race';
import { annealSchedule } from './schedule/anneal';
import { asSchedule, recordRun } from './schedule/record';
import type { Candidate, Search } from './search';

/**
 * Each stage's share of the work. Most goes to the one stage that makes a policy better, which is
 * tuning unless a schedule is annealed. The others only choose, and a choice that ends in annealing
 * needs short runs, as there is then no noise to average out.
 */
const SHARES = {
  tuned: { baselines: 0.06, tuning: 0.7, race: 0.18 },
  annealed: { baselines: 0.06, tuning: 0.2, race: 0.06, annealing: 0.65, lastRace: 0.03 },
};
/** There are up to eight built-in policies, so one is left out if its shortest run takes more. */
const MOST_FOR_A_BASELINE = 1 / 8;
/** One short run may put the best built-in policy second, so the runner-up is raced too. */
const BASELINES_RACED = 2;
/** A schedule is cut from a run of this many age spans, in which every pair is served a few times. */
const SPANS_RECORDED = 4;
/** Past this product of pairs and age span, a schedule is too large to improve one move at a time. */
const MOST_TO_ANNEAL = 100_000;

/** `rivals` are policies found earlier, which join the built-in ones. */
export async function findPolicy(
  search: Search,
  work: number,
  ...rivals: Candidate[]
): Promise<Candidate> {
  const { network, goal, warmup, ageSpan } = search;
  if (search.drifting) return lookAheadWith(search);
  const anneals = isDeterministic(network) && network.pairs.length * ageSpan <= MOST_TO_ANNEAL;
  const shares = anneals ? SHARES.annealed : SHARES.tuned;
  const affordable = baselines(network, goal.aims !== undefined).filter(
    ({ slotWork, setupWork = 0 }) =>
      setupWork + SHORTEST_RUN * warmup * slotWork < MOST_FOR_A_BASELINE * work,
  );
  const known = await heat(
    search,
    [...rivals, ...affordable],
    shares.baselines * work,
    'baselines',
  );
  const rules = await tuneIndexRule(search, shares.tuning * work);
  const withinBudgets = known.filter(({ score }) => score < Infinity);
  const field = [...withinBudgets.slice(0, BASELINES_RACED), ...rules];
  const best = await race(search, field, shares.race * work);
  if (!anneals) return best;

  const own = await asSchedule(search, best);
  const runs: (readonly Action[])[] = [];
  for (const start of [best, ...known.filter(({ setupWork }) => !setupWork)]) {
    runs.push(await recordRun(search, start, SPANS_RECORDED * ageSpan));
  }
  const annealed = await annealSchedule(search, runs, SHARES.annealed.annealing * work);
  // Under budgets, a cycle that the best policy kept up for a while may cost more than the policy.
  const finalists = network.budgets && own !== best ? [own, best] : [own];
  if (annealed) finalists.unshift(annealed);
  return race(search, finalists, SHARES.annealed.lastRace * work);
}
