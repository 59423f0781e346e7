import { checkInteger, checkKeys } from '../support/checks';
import { InputError, quote } from '../support/errors';
import { LIMITS } from '../support/limits';
import { checkNetwork, type Network } from '../model/network';
import type { Details, Policy, Scheduler, Setup } from '../model/policy';
import { randomStream, type Seed } from '../support/random';
import { recipeOf } from '../support/recipe';
import type { NodeName } from '../model/spec';
import { runTask, stepOf, type Task } from '../support/task';
import { type Measurement, Replication } from './replication';
import { type Interval, interval, mean, sum } from './statistics';
import { type Trace, type TraceOptions, Tracer } from './trace';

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
}

export interface PairResult {
  source: NodeName;
  destination: NodeName;
  /** The time average of the pair's cost. */
  cost: number;
  interval: Interval;
  /** The network's target for the pair, if it has one. */
  target?: number;
}

export interface Result {
  /** The time average of the cost, summed over the pairs. */
  total: number;
  /** The total's 95% confidence interval. */
  interval: Interval;
  pairs: PairResult[];
  seed: Seed;
  slots: number;
  /** The slots before the measured ones, including those that the policy spent learning. */
  warmup: number;
  replications: number;
  /** Set when the run repeated a state: the costs are then exact long-run averages. */
  period?: number;
  /** Whether each action was the best by the policy's own rule, or found by a heuristic search. */
  choice: 'exact' | 'approximate';
  /** Whether a cost reached the bound of 1e15, so that the true total is larger. */
  saturated: boolean;
  /** What the policy says of itself, such as `v` or `converged`. */
  details: Details;
  trace?: Trace;
}

type Settings = Required<Omit<RunOptions, 'trace'>>;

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
  return runTask('Simulating', (task) => replicate(network, policy, settings, task, tracer));
}

/** The options, checked and with their defaults. */
export function runSettings(options: RunOptions): Settings {
  checkKeys(options, ['slots', 'warmup', 'seed', 'replications', 'trace']);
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
  tracer?: Tracer,
): Promise<Result> {
  const { slots, warmup, seed, replications } = settings;
  const measure = measurer(network, settings);
  const runs: Measurement[] = [];
  let choice: Result['choice'] = 'exact';
  const details: Details = {};
  for (let i = 0; i < replications; i++) {
    const setup = { seed, random: randomStream(seed, 'policy', i), measure };
    const scheduler = schedulerOf(await policy(network, setup));
    const channel = randomStream(seed, 'channels', i);
    const part = stepOf(task, i, replications);
    const run = new Replication(network, scheduler, channel, part, i === 0 ? tracer : undefined);
    runs.push(await run.measure(slots, warmup));
    if (scheduler.choice === 'approximate') choice = 'approximate';
    // A fact is the first replication's, except that a flag such as `converged` must hold in all.
    for (const [key, value] of Object.entries(scheduler.details?.() ?? {})) {
      if (i === 0 || value === false) details[key] = value;
    }
  }
  const result = { ...summarise(network, runs), ...settings, warmup: runs[0].warmup };
  return { ...result, choice, details, ...(tracer && { trace: tracer.trace }) };
}

/** Measures other policies for a policy's set-up, once each and on channels of their own. */
function measurer(network: Network, settings: Settings): Setup['measure'] {
  const measured = new Map<Policy, Map<number | undefined, number[]>>();
  return async (policy, slots) => {
    const known = measured.get(policy) ?? new Map<number | undefined, number[]>();
    measured.set(policy, known);
    if (!known.has(slots)) {
      const length = slots === undefined ? settings : { slots };
      const { pairs } = await simulate(network, policy, {
        ...length,
        seed: `${settings.seed}/setup`,
      });
      known.set(
        slots,
        pairs.map(({ cost }) => cost),
      );
    }
    return [...known.get(slots)!];
  };
}

export function schedulerOf(made: Awaited<ReturnType<Policy>>): Scheduler {
  if (recipeOf(made))
    throw new InputError('call the function to get its policy, as in maxWeight()');
  const scheduler = typeof made === 'function' ? { decide: made } : made;
  if (typeof scheduler?.decide === 'function') return scheduler;
  throw new InputError('a policy must have the form (network) => (state) => transmissions');
}

function summarise(
  { nodes, pairs }: Network,
  runs: Measurement[],
): Pick<Result, 'total' | 'interval' | 'pairs' | 'period' | 'saturated'> {
  const samples = runs.length > 1 ? runs.map((run) => run.costs) : runs[0].batches;
  const results = pairs.map(({ index, source, destination, target }): PairResult => {
    const cost = mean(runs.map((run) => run.costs[index]));
    return {
      source: nodes[source],
      destination: nodes[destination],
      cost,
      interval: interval(
        samples.map((sample) => sample[index]),
        cost,
      ),
      ...(target !== undefined && { target }),
    };
  });
  const total = sum(results.map(({ cost }) => cost));
  return {
    total,
    interval: interval(samples.map(sum), total),
    pairs: results,
    ...(runs.every((run) => run.period) && { period: runs[0].period }),
    saturated: runs.some((run) => run.saturated),
  };
}
