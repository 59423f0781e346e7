// What a run gives, and how its replications make that up.
import type { Network } from '../model/network';
import type { Details } from '../model/policy';
import type { NodeName } from '../model/spec';
import type { Seed } from '../support/random';
import type { AgeHistogram, AgeStatistics } from './ages';
import { checkRun, type Findings } from './check/check';
import type { Run } from './check/run';
import type { Measurement } from './measurement';
import { type Interval, interval, mean, sum } from './statistics';
import type { Trace } from './trace';

/** With `ages: true` it has the statistics of its age too. */
export interface PairResult extends Partial<AgeStatistics> {
  source: NodeName;
  destination: NodeName;
  /** The time average of the pair's cost. */
  cost: number;
  interval: Interval;
  /** The share of slots in which a fresher update reached the destination. */
  deliveries: number;
  /** The network's target for the pair, if it has one. */
  target?: number;
}

export interface SenderResult {
  node: NodeName;
  /** Its transmissions per slot, whether they arrived, were lost or collided. */
  sends: number;
  budget?: number;
}

export interface Result extends Findings {
  /** The time average of the cost, summed over the pairs. */
  total: number;
  /** The total's 95% confidence interval. */
  interval: Interval;
  pairs: PairResult[];
  /** Transmissions per slot, in the whole network. */
  sends: number;
  /** A row for each node that could send, or that a budget of 0 stops. */
  senders: SenderResult[];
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
  /** Under a policy that contends: the shares of slots with a collision, and with nothing sent. */
  collisions?: number;
  idle?: number;
  /** What the policy says of itself, such as `v` or `converged`. */
  details: Details;
  /** With `ages: true`: `ages.atLeast(20)` is the chance of an age of 20 or more. */
  ages?: AgeHistogram;
  trace?: Trace;
}

/** `repeats` are further runs that show how far a single one may be from the mean. */
export function summarise(
  network: Network,
  runs: readonly Measurement[],
  repeats: readonly Measurement[],
  seen: Pick<Run, 'slots' | 'history' | 'policyDraws'>,
): Omit<Result, 'seed' | 'slots' | 'replications'> {
  const { nodes } = network;
  const all = [...runs, ...repeats];
  const samples = all.length > 1 ? all.map((run) => run.costs) : runs[0].batches;
  const repeated = repeats.length > 0;
  // With repeats, the interval is that of a single run and not of their mean.
  const count = repeated ? 1 : samples.length;
  const pairs = network.pairs.map(({ index, source, destination, target }) => {
    const cost = mean(runs.map((run) => run.costs[index]));
    const own = samples.map((sample) => sample[index]);
    return {
      source: nodes[source],
      destination: nodes[destination],
      cost,
      interval: interval(own, cost, count),
      deliveries: mean(runs.map((run) => run.deliveries[index])),
      ...(target !== undefined && { target }),
    };
  });
  const cost = sum(pairs.map(({ cost }) => cost));
  const total = { cost, interval: interval(samples.map(sum), cost, count) };
  const sends = nodes.map((_, node) => mean(runs.map((run) => run.sends[node])));
  const estimates = { total, pairs, sends };
  const findings = checkRun({ ...seen, ...estimates, network, replications: runs, repeated });
  return {
    total: total.cost,
    interval: total.interval,
    pairs,
    sends: sum(sends),
    senders: sendersOf(network, sends),
    ...(runs.every((run) => run.period) && { period: runs[0].period }),
    saturated: runs.some((run) => run.saturated),
    ...(runs[0].collisions !== undefined && {
      collisions: mean(runs.map((run) => run.collisions!)),
      idle: mean(runs.map((run) => run.idle)),
    }),
    warmup: runs[0].warmup,
    choice: runs.some((run) => run.choice === 'approximate') ? 'approximate' : 'exact',
    details: { ...(runs[0].targets && { targetsMet: findings.targetsMet }), ...detailsOf(runs) },
    ...findings,
  };
}

function sendersOf({ nodes, transmissions, budgets }: Network, sends: number[]): SenderResult[] {
  const able = new Set(transmissions.map(({ sender }) => sender));
  return nodes.flatMap((node, i) => {
    const budget = budgets?.[i] ?? Infinity;
    if (!able.has(i) && budget > 0) return [];
    return { node, sends: sends[i], ...(budget < Infinity && { budget }) };
  });
}

/** A fact is the first replication's, except that a flag such as `converged` must hold in all. */
function detailsOf(runs: readonly Measurement[]): Details {
  const failed = runs.flatMap(({ details }) =>
    Object.entries(details).filter(([, x]) => x === false),
  );
  return { ...runs[0].details, ...Object.fromEntries(failed) };
}
