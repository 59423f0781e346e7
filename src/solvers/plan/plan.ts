// A near-optimal policy for any network, with a bound on how far from optimal it can be.
//
//   1. Solve the network exactly if it is small enough. Otherwise search for a policy (find.ts).
//   2. Measure that policy on channels that the search did not see.
//   3. If it misses the network's targets, try to rule them out, and failing that to meet them.
import { InputError, NotApplicableError } from '../../support/errors';
import { lastChange, longestRepeat } from '../../model/channels';
import { checkNetwork, isDeterministic, type Network } from '../../model/network';
import type { Policy } from '../../model/policy';
import { randomStream } from '../../support/random';
import { runTask, type Task } from '../../support/task';
import { lowerBound } from '../bound/lower-bound';
import { type Certificate, ruleOutTargets } from '../bound/rule-out';
import { solve } from '../exact/solve';
import { searchWork, exactEffort, MOST_WORK, slotWork, targetWork } from './effort';
import { findPolicy } from './find';
import { lookAheadWith, warmUp } from './tune';
import { measure, type Measured, slotsFor } from './measure';
import { type PlanOptions, planSettings, type Settings } from './options';
import { gapOf, type Plan, slotTable } from './result';
import { asSchedule } from './schedule/record';
import { type Candidate, type Search, total } from './search';
import { hasTargets, meetsTargets, targetGoal } from './targets';

const MOST_TRANSMISSIONS = 200_000;
const MOST_EXACT_EFFORT = 10;
/** A search needs the work of about this many warm-ups, and a measurement alone of a few. */
const WARMUPS = { search: 200, measurement: 4 };

export const NO_LONG_RUN =
  'a link has steps that do not repeat, so a long-run average means nothing here: a total is over ' +
  'the measured slots alone, a bound is for the links as the last step leaves them, and there is no gap between the two';

interface Choice {
  candidate: Candidate;
  measured: Measured;
}

/**
 * Finds a near-optimal policy, measures it, and bounds its distance from the optimum.
 * @example const { policy, total, gap } = await plan(randomNetwork({ nodes: 10 }))
 */
export async function plan(network: Network, options: PlanOptions = {}): Promise<Plan> {
  checkSize(network);
  return planWith(network, planSettings(options), () => ruleOutTargets(network));
}

export function checkSize(network: Network): void {
  checkNetwork(network);
  if (network.transmissions.length > MOST_TRANSMISSIONS) {
    throw tooLarge(network, `the limit is ${MOST_TRANSMISSIONS.toLocaleString('en')}`);
  }
}

/** `ruleOut` is asked only if the cheapest policy misses a target. */
export function planWith(
  network: Network,
  settings: Settings,
  ruleOut: () => Promise<Certificate | undefined>,
): Promise<Plan> {
  return runTask('Planning', async (task) => {
    const judged = settings.meetTargets && hasTargets(network);
    const { search, work } = await prepare(network, settings, task, judged);
    const solved = settings.exact ? await solveExactly(search, settings.effort) : undefined;
    const bound = Math.max(search.goal.floor, solved?.bound ?? 0);
    const candidate = solved?.candidate ?? (await findPolicy(search, 0.9 * work));
    const cheapest = await measured(search, candidate, 0.1 * work, 'measurement');
    const report = (choice: Choice): Plan => planOf(network, choice, bound, settings);
    if (lastChange(network.channels) > 0) {
      const open = { lowerBound: bound, gap: NaN, warnings: [NO_LONG_RUN] };
      return { ...report(cheapest), ...open, ...(judged && { verdict: 'unknown' }) };
    }
    if (!judged) return report(cheapest);

    if (meetsTargets(network, cheapest.measured))
      return { ...report(cheapest), verdict: 'achievable' };
    const certificate = await ruleOut();
    if (certificate) return { ...report(cheapest), verdict: 'infeasible', certificate };
    const aimed = { ...search, goal: targetGoal(network, cheapest.measured.total) };
    const more = targetWork(network, work, settings.effort);
    // Look-ahead often meets them as it is. With no loss, a schedule is worth the search.
    if (!isDeterministic(network)) {
      const plain = await measured(aimed, lookAheadWith(aimed), 0.15 * more, 'first test');
      if (meetsTargets(network, plain.measured)) return { ...report(plain), verdict: 'achievable' };
    }
    const nearest = await findPolicy(aimed, 0.75 * more, candidate);
    const tested = await measured(aimed, nearest, 0.25 * more, 'test of the targets');
    if (meetsTargets(network, tested.measured)) return { ...report(tested), verdict: 'achievable' };
    return { ...report(cheapest), verdict: 'unknown' };
  });
}

/** Sizes the search, or refuses a network on which even one measurement would take too long. */
async function prepare(
  network: Network,
  { seed, effort }: Settings,
  task: Task,
  judged: boolean,
): Promise<{ search: Search; work: number }> {
  const most = (Math.max(1, effort) * MOST_WORK) / WARMUPS.measurement;
  const warmup = await warmUp(network, most, () => task.pause());
  if (!warmup)
    throw tooLarge(network, 'its ages take too long to settle; a higher "effort" allows longer');
  const needed = Math.min(MOST_WORK, WARMUPS.search * warmup.work);
  const work = effort * Math.max(searchWork(network), needed);
  const whole = work + (judged ? 1.15 * targetWork(network, work, effort) : 0);
  let spent = 0;
  const search: Search = {
    network,
    goal: { score: total, floor: (await lowerBound(network)).total },
    seed: `${seed}/plan`,
    random: randomStream(seed, 'plan'),
    warmup: warmup.slots,
    drifting:
      lastChange(network.channels) > 0 || longestRepeat(network.channels) > 20 * warmup.slots,
    spend: (more) => task.pause(Math.min(1, (spent += more) / whole)),
  };
  return { search, work };
}

async function solveExactly(
  search: Search,
  effort: number,
): Promise<{ candidate: Candidate; bound: number } | undefined> {
  const { network } = search;
  try {
    const options = { effort: Math.min(MOST_EXACT_EFFORT, exactEffort(network) * effort) };
    const { policy, pairs, bracket, saturated } = await solve(network, options);
    const exactCosts = pairs.map(({ cost }) => cost);
    const found = {
      method: 'dynamic programming',
      policy,
      exactCosts,
      saturated,
      slotWork: slotWork(network, 0),
    };
    return {
      candidate: isDeterministic(network) ? await asSchedule(search, found) : found,
      bound: bracket[0],
    };
  } catch (error) {
    if (error instanceof NotApplicableError) return undefined;
    throw error;
  }
}

async function measured(
  search: Search,
  candidate: Candidate,
  work: number,
  label: string,
): Promise<Choice> {
  const slots = slotsFor(search, work, candidate.slotWork);
  return { candidate, measured: await measure(search, candidate, slots, label) };
}

function planOf(
  network: Network,
  { candidate, measured }: Choice,
  bound: number,
  { seed }: Settings,
): Plan {
  const { method, schedule } = candidate;
  const policy: Policy = (other, setup) => {
    if (other.transmissions === network.transmissions) return candidate.policy(other, setup);
    throw new InputError('this policy was planned for another network; planned() fits any');
  };
  return {
    policy,
    method,
    ...measured,
    // A measured total may fall below the bound by chance, and an exact one by rounding.
    lowerBound: Math.min(bound, measured.total),
    gap: gapOf(measured.total, bound),
    ...(schedule && { period: schedule.length, schedule: slotTable(network, schedule) }),
    seed,
  };
}

function tooLarge({ nodes, transmissions }: Network, reason: string): NotApplicableError {
  const [n, choices] = [nodes, transmissions].map(({ length }) => length.toLocaleString('en'));
  return new NotApplicableError(
    `too large to plan: it has ${n} nodes and ${choices} choices of a flow and a link, and ${reason}. ` +
      'The look-ahead policy needs no planning, and "route": "shortest" leaves far fewer choices',
  );
}
