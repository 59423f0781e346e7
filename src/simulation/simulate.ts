import { checkChoice, checkInteger, checkKeys } from '../support/checks';
import { InputError, quote } from '../support/errors';
import { LIMITS } from '../support/limits';
import { checkNetwork, isDeterministic, type Network } from '../model/network';
import type { Policy, Setup } from '../model/policy';
import { randomStream, type Seed } from '../support/random';
import { runTask, stepOf, type Task, within } from '../support/task';
import { AgeCounter } from './ages';
import { announce, holdWarnings } from './announce';
import { History } from './check/history';
import type { Measurement } from './measurement';
import { type Observers, Replication } from './replication';
import { type PairResult, type Result, summarise } from './result';
import { SETUP_SEED, setUp } from '../policies/set-up';
import { type TraceOptions, Tracer } from './trace';

export type { PairResult, Result };

export interface RunOptions {
  /** The measured slots of each replication. Default 100,000. */
  slots?: number;
  /** Slots run before those and not measured. Default: a tenth of `slots`. */
  warmup?: number;
  /** Default 1. */
  seed?: Seed;
  /** Independent runs to average. Default 1, whose interval comes from 20 batches of its slots. */
  replications?: number;
  /** Records ages, debts, targets and actions. */
  trace?: boolean | TraceOptions;
  /** Gives each pair's mean, peak and percentiles of age, and the result their histogram. */
  ages?: boolean;
}

type Settings = Required<Omit<RunOptions, 'trace' | 'ages'>>;

/** The further runs that find the interval of a policy that learns from its seed's channels. */
const REPEATS = 4;

/**
 * Runs a policy on a network and measures its average cost.
 * @example const { total } = await simulate(star({ sources: 5 }), maxWeight(), { slots: 50_000 })
 */
export async function simulate(
  network: Network,
  policy: Policy,
  options: RunOptions = {},
): Promise<Result> {
  const settings = runSettings(options);
  checkNetwork(network);
  if (typeof policy !== 'function') {
    throw new InputError(`expected a policy, such as maxWeight(), not ${quote(policy)}`);
  }
  const traced = options.trace === true ? {} : options.trace;
  const tracer = traced ? new Tracer(network, traced, settings.warmup + settings.slots) : undefined;
  const ages = options.ages ? new AgeCounter(network) : undefined;
  const result = await runTask('Simulating', (task) =>
    holdWarnings(() => replicate(network, policy, settings, task, { tracer, ages })),
  );
  announce([result]);
  if (ages) result.pairs.forEach((pair, i) => Object.assign(pair, ages.statistics(i)));
  return {
    ...result,
    ...(ages && { ages: ages.histogram() }),
    ...(tracer && { trace: tracer.trace }),
  };
}

/** The options, checked and with their defaults. */
export function runSettings(options: RunOptions): Settings {
  checkKeys(options, ['slots', 'warmup', 'seed', 'replications', 'trace', 'ages']);
  checkChoice(options.ages ?? false, [true, false], ['ages']);
  const { slots = 100_000, warmup = Math.floor(slots / 10), seed = 1, replications = 1 } = options;
  checkInteger(slots, ['slots'], 1, LIMITS.slots);
  checkInteger(warmup, ['warmup'], 0, LIMITS.slots);
  checkInteger(replications, ['replications'], 1, LIMITS.replications);
  if (typeof seed !== 'string' && !Number.isFinite(seed)) {
    throw new InputError(`expected a number or a string, not ${quote(seed)}`, ['seed']);
  }
  return { slots, warmup, seed, replications };
}

async function replicate(
  network: Network,
  policy: Policy,
  settings: Settings,
  task: Task,
  observers: Observers,
): Promise<Result> {
  const { slots, warmup, seed, replications } = settings;
  const measure = measurer(network, settings);
  const history = new History(network.pairs.length);
  let count = replications;
  let policyDraws = false;
  const runs: Measurement[] = [];
  for (let i = 0; i < count; i++) {
    // Work that a policy does to set itself up takes the first half of its run's bar.
    const step: Task = { ...task, pause: (...done) => stepOf(task, i, count).pause(...done) };
    let rest = step;
    const firstHalf = (label: string): Task => {
      rest = stepOf(step, 1, 2);
      return stepOf(step, 0, 2, label.toLowerCase());
    };
    const setup = { seed, random: randomStream(seed, 'policy', i), measure };
    const scheduler = await within(firstHalf, () => setUp(policy, network, setup));
    if (scheduler.learnsFromSeed && count === 1 && !isDeterministic(network)) count += REPEATS;
    const watching = i === 0 ? observers : { ages: observers.ages };
    const watched = i < replications ? { ...watching, history } : {};
    const replication = new Replication(network, scheduler, rest, watched);
    runs.push(await replication.measure(slots, warmup, seed, i));
    // A stream that was never drawn from still gives its first number.
    policyDraws ||= setup.random() !== randomStream(seed, 'policy', i)();
  }
  const repeats = runs.splice(replications);
  const summary = summarise(network, runs, repeats, { slots, history, policyDraws });
  return { ...summary, slots, seed, replications };
}

/** Measures other policies for a policy's set-up, once each and on channels of their own. */
function measurer(network: Network, settings: Settings): Setup['measure'] {
  const seed = `${SETUP_SEED}/setup`;
  const measured = new Map<Policy, Map<number | undefined, PairResult[]>>();
  return async (policy, slots) => {
    const known = measured.get(policy) ?? new Map<number | undefined, PairResult[]>();
    measured.set(policy, known);
    if (!known.has(slots)) {
      const options = { ...(slots === undefined ? settings : { slots }), seed };
      const { pairs } = await runTask('Trial run', (task) =>
        within(task, () => simulate(network, policy, options)),
      );
      known.set(slots, pairs);
    }
    return known.get(slots)!.map(({ cost }) => cost);
  };
}
