// A near-optimal policy for any network, with a bound on how far from optimal it can be.
//
//   1. Solve the network exactly if it is small enough. Otherwise search for a policy (find.ts).
//   2. Measure that policy on channels that the search did not see (confirm.ts).
//   3. Try to rule the network's targets out. Failing that, if the policy misses them, search again.
import { InputError, NotApplicableError } from '../../support/errors';
import { lastChange, longestRepeat } from '../../model/channels';
import { checkNetwork, isDeterministic, type Network } from '../../model/network';
import type { Policy } from '../../model/policy';
import { randomStream } from '../../support/random';
import { announceEdits } from '../../simulation/check/edits';
import { runTask, type Task } from '../../support/task';
import { announce, holdWarnings } from '../../simulation/announce';
import { sum } from '../../simulation/statistics';
import { asFields, isTrusted, type Warned, warningsIn } from '../../simulation/warnings';
import { lowerBound } from '../bound/lower-bound';
import { type Certificate, ruleOutTargets } from '../bound/rule-out';
import { MOST_EFFORT, solveOrRefuse } from '../exact/solve';
import { hasLongRunAverage } from '../long-run';
import { isBelow } from '../rounding';
import { type Choice, confirm, testTargets } from './confirm';
import { exactEffort, lookAheadWork, MOST_WORK, searchWork, slotWork, targetWork } from './effort';
import { findPolicy } from './find';
import type { Measured } from './measure';
import { type PlanOptions, planSettings, type Settings } from './options';
import { type Plan, slotTable } from './result';
import { asSchedule } from './schedule/record';
import { type Candidate, type Search } from './search';
import { hasTargets, meetsTargets, targetGoal, worstLoad } from './targets';
import { lookAheadWith } from './tune';
import { warmUp } from './warm-up';

/** Past this, laying out look-ahead's routes even once takes longer than a plan should. */
const MOST_TRANSMISSIONS = 200_000;
/** A search needs the work of about this many warm-ups, and a measurement alone of a few. */
const WARMUPS = { search: 200, measurement: 4 };
/** Shares of the work. A total needs only a short measurement, as the pairs' noise averages out in it. */
const FOR_TOTAL = { search: 0.9, measurement: 0.1 };
/** Each target needs a narrow interval of its own, so their tests get more. */
const FOR_TARGETS = { firstTest: 0.15, search: 0.75, test: 0.25 };
/** Steps that take more warm-ups than this to repeat look like a fixed link to a tuning run. */
const SLOWEST_TUNED_REPEAT = 20;

export const NO_LONG_RUN =
  'a link has steps that do not repeat, so a long-run average means nothing here: a total is over ' +
  'the measured slots alone, a bound is for the links as the last step leaves them, and there is no gap between the two';

type Judgement = Pick<Plan, 'verdict' | 'certificate'>;

/**
 * Finds a near-optimal policy, measures it, and bounds its distance from the optimum.
 * @example const { policy, total, gap } = await plan(randomNetwork({ nodes: 10 }))
 */
export async function plan(network: Network, options: PlanOptions = {}): Promise<Plan> {
  checkSize(network);
  const found = await planWith(network, planSettings(options), () => ruleOutTargets(network));
  announce([found]);
  return found;
}

export function checkSize(network: Network): void {
  checkNetwork(network);
  announceEdits(network);
  if (network.transmissions.length > MOST_TRANSMISSIONS) {
    throw tooLarge(network, `the limit is ${MOST_TRANSMISSIONS.toLocaleString('en')}`);
  }
}

/** The plan, with nothing printed. `ruleOut` is asked unless exact costs meet the targets. */
export function planWith(
  network: Network,
  settings: Settings,
  ruleOut: () => Promise<Certificate | undefined>,
): Promise<Plan> {
  const steps = async (task: Task): Promise<Plan> => {
    const { effort } = settings;
    const targeted = settings.meetTargets && hasTargets(network);
    const { search: first, work } = await prepare(network, settings, task, targeted);
    const solved = settings.exact ? await solveExactly(first, effort) : undefined;
    const search = { ...first, bound: Math.max(first.bound, solved?.bound ?? 0) };
    const cheapest = await findCheapest(search, work, solved?.candidate);
    const report = (choice: Choice, judgement?: Judgement): Plan => {
      return { ...planOf(search, choice, settings), ...judgement };
    };
    if (lastChange(network.channels) > 0) {
      const found = report(cheapest, targeted ? { verdict: 'unknown' } : {});
      return { ...found, lowerBound: search.bound, gap: NaN, ...withNoLongRun(found) };
    }
    if (!targeted) return report(cheapest);

    // A proof outranks a measurement, which may have missed something rare.
    const met = meetsTargets(network, cheapest.measured);
    const certificate = met && cheapest.measured.slots === undefined ? undefined : await ruleOut();
    if (certificate) return report(cheapest, { verdict: 'infeasible', certificate });
    if (met) return report(cheapest, { verdict: 'achievable' });
    const best = await meetTargets(search, cheapest, targetWork(network, work, effort));
    return report(best, {
      verdict: meetsTargets(network, best.measured) ? 'achievable' : 'unknown',
    });
  };
  return runTask('Planning', (task) => holdWarnings(() => steps(task)));
}

async function findCheapest(search: Search, work: number, solved?: Candidate): Promise<Choice> {
  const measured = (candidate: Candidate): Promise<Choice> =>
    confirm(search, candidate, FOR_TOTAL.measurement * work, 'measurement');
  const choice = await measured(solved ?? (await findPolicy(search, FOR_TOTAL.search * work)));
  // A policy may keep the budgets in the search's short runs, and not in this longer one.
  return choice.measured.budgetsKept === false ? measured(lookAheadWith(search)) : choice;
}

/** A policy that is shown to meet the targets; else one that seems to; else the cheapest. */
async function meetTargets(plain: Search, cheapest: Choice, work: number): Promise<Choice> {
  const { network } = plain;
  const search = { ...plain, goal: targetGoal(network, cheapest.measured.total) };
  const tried = [cheapest];
  // Look-ahead often meets them as it is. With no loss, a schedule is worth the search.
  if (!isDeterministic(network)) {
    const untuned = lookAheadWith(search);
    const first = await testTargets(search, untuned, FOR_TARGETS.firstTest * work, 'first test');
    if (meetsTargets(network, first.measured)) return first;
    tried.push(first);
  }
  const nearest = await findPolicy(search, FOR_TARGETS.search * work, cheapest.candidate);
  const last = await testTargets(search, nearest, FOR_TARGETS.test * work, 'test of the targets');
  if (meetsTargets(network, last.measured)) return last;
  const seemsToMeet = ({ measured }: Choice): boolean =>
    worstLoad(measured) <= 1 && measured.budgetsKept !== false;
  return [...tried, last].find(seemsToMeet) ?? cheapest;
}

/** The run's warnings, with the planner's own in place of any about links that change for good. */
export function withNoLongRun(run: Warned): Warned {
  const others = warningsIn(run).filter(({ kind }) => kind !== 'changing-links');
  return asFields([{ kind: 'changing-links', text: NO_LONG_RUN }, ...others]);
}

/** Sizes the search, or refuses a network on which even one measurement would take too long. */
async function prepare(
  network: Network,
  { seed, effort }: Settings,
  task: Task,
  targeted: boolean,
): Promise<{ search: Search; work: number }> {
  const most = (Math.max(1, effort) * MOST_WORK) / WARMUPS.measurement;
  const times = await warmUp(network, most, () => task.pause());
  if (!times)
    throw tooLarge(network, 'its ages take too long to settle; a higher "effort" allows longer');
  const needed = Math.min(MOST_WORK, WARMUPS.search * times.warmup * lookAheadWork(network).slot);
  const work = effort * Math.max(searchWork(network), needed);
  const forTargets = sum(Object.values(FOR_TARGETS)) * targetWork(network, work, effort);
  const whole = work + (targeted ? forTargets : 0);
  const { total: bound } = await lowerBound(network);
  let spent = 0;
  const search: Search = {
    network,
    goal: { score: sum, floor: bound },
    seed: `${seed}/plan`,
    random: randomStream(seed, 'plan'),
    effort,
    ...times,
    bound,
    judged: targeted || network.budgets !== undefined,
    drifting:
      lastChange(network.channels) > 0 ||
      longestRepeat(network.channels) > SLOWEST_TUNED_REPEAT * times.warmup,
    spend: (more) => task.pause(Math.min(1, (spent += more) / whole)),
  };
  return { search, work };
}

async function solveExactly(
  search: Search,
  effort: number,
): Promise<{ candidate: Candidate; bound: number } | undefined> {
  const { network } = search;
  const options = { effort: Math.min(MOST_EFFORT, exactEffort(network) * effort) };
  const solution = await solveOrRefuse(network, options);
  if (solution instanceof NotApplicableError) return undefined;
  const { policy, pairs, bracket, saturated, senders } = solution;
  const found = {
    method: 'dynamic programming',
    policy,
    exactCosts: pairs.map(({ cost }) => cost),
    exactSends: senders,
    saturated,
    keepsBudgets: true,
    slotWork: slotWork(network, 0),
  };
  const candidate = isDeterministic(network) ? await asSchedule(search, found) : found;
  return { candidate, bound: bracket[0] };
}

function planOf(
  { network, bound }: Search,
  { candidate, measured }: Choice,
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
    // A total that is at the bound may be under it by rounding.
    lowerBound: isBelow(measured.total, bound) ? bound : Math.min(bound, measured.total),
    gap: gapOf(measured, bound),
    ...(schedule && { period: schedule.length, schedule: slotTable(network, schedule) }),
    seed,
  };
}

function gapOf(measured: Measured, bound: number): number {
  const { total, budgetsKept, saturated } = measured;
  if (saturated || budgetsKept === false || !hasLongRunAverage(measured)) return NaN;
  if (isBelow(bound, total)) return (total - bound) / total;
  return isBelow(total, bound) && !isTrusted(measured) ? NaN : 0;
}

function tooLarge({ nodes, transmissions }: Network, reason: string): NotApplicableError {
  const [n, choices] = [nodes, transmissions].map(({ length }) => length.toLocaleString('en'));
  return new NotApplicableError(
    `too large to plan: it has ${n} nodes and ${choices} choices of a flow and a link, and ${reason}. ` +
      'The look-ahead policy needs no planning, and "route": "shortest" leaves far fewer choices',
  );
}
