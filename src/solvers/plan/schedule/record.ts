// Periodic schedules taken from what other policies do on a reliable network.
import { COST_BOUND } from '../../../model/cost';
import type { Action, Network } from '../../../model/network';
import type { Policy } from '../../../model/policy';
import { periodic } from '../../../policies/periodic';
import { setUp } from '../../../policies/set-up';
import { simulate } from '../../../simulation/simulate';
import { shortestPeriod } from '../budgets';
import { slotWork } from '../effort';
import type { Candidate, Search } from '../search';
import { ScheduleCost, type Slots, slotsOf } from './cost';

/** A period is looked for in a run of this many age spans, and believed if it comes this many times. */
const SPANS_WATCHED = 20;
const FEWEST_REPEATS = 4;
/** The exact solver's costs are good to about this factor. */
const SAME_COST = 1.0001;

/** A policy's actions in so many slots, once it has warmed up. */
export async function recordRun(
  search: Search,
  candidate: Candidate,
  slots: number,
): Promise<Action[]> {
  const actions: Action[] = [];
  const recorded: Policy = async (network, setup) => {
    const scheduler = await setUp(candidate.policy, network, setup);
    return {
      learningSlots: () => scheduler.learningSlots?.() ?? 0,
      decide: (state) => scheduler.decide(state),
      update(state, action) {
        scheduler.update?.(state, action);
        actions.push([...action]);
      },
    };
  };
  const warmup = Math.max(slots, search.warmup);
  await simulate(search.network, recorded, { slots, warmup, seed: search.seed });
  await search.spend(actions.length * candidate.slotWork);
  return actions.slice(-slots);
}

/** The candidate as a periodic schedule, if its actions soon repeat. Otherwise as it is. */
export async function asSchedule(search: Search, candidate: Candidate): Promise<Candidate> {
  const { network, goal } = search;
  const run = slotsOf(await recordRun(search, candidate, SPANS_WATCHED * search.ageSpan));
  const names = run.map((slot) => [...slot].sort().join());
  for (let period = 1; period <= run.length / FEWEST_REPEATS; period++) {
    if (!names.every((name, i) => i < period || name === names[i - period])) continue;
    const cycle = run.slice(0, period);
    const cost = new ScheduleCost(network, run.length);
    if (!cost.evaluate(cycle)) break;
    // Under budgets a policy may repeat one cycle for a while, and make up for it later with another.
    if (shortestPeriod(network, cycle) > period) break;
    const promised = network.budgets && candidate.exactCosts;
    if (promised && goal.score(cost.costs) > goal.score(promised) * SAME_COST) break;
    return scheduled(network, cycle, cost.costs, candidate.method);
  }
  return candidate;
}

export function scheduled(
  network: Network,
  slots: Slots,
  costs: readonly number[],
  method: string,
): Candidate {
  const schedule = slots.map((slot) =>
    [...slot].sort((a, b) => a - b).map((send) => network.transmissions[send]),
  );
  const policy: Policy = () => periodic(schedule);
  const saturated = costs.some((cost) => cost * slots.length >= COST_BOUND);
  return {
    method,
    policy,
    schedule,
    exactCosts: [...costs],
    saturated,
    keepsBudgets: true,
    slotWork: slotWork(network, 0),
  };
}
