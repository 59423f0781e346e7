// What a run gives, and how its replications make that up.
import { lastChange, longestRepeat } from '../model/channels';
import type { Network } from '../model/network';
import type { Details } from '../model/policy';
import type { NodeName } from '../model/spec';
import { quote } from '../support/errors';
import type { Seed } from '../support/random';
import type { AgeHistogram, AgeStatistics } from './ages';
import { type Goals, judgeBudgets, judgeTargets, targetsOf } from './check/goals';
import type { Measurement } from './replication';
import { type Interval, interval, mean, sum } from './statistics';
import type { Trace } from './trace';
import { asFields, type Warned, type Warning } from './warnings';

/** With `ages: true` it has the statistics of its age too. */
export interface PairResult extends Partial<AgeStatistics> {
  source: NodeName;
  destination: NodeName;
  /** The time average of the pair's cost. */
  cost: number;
  interval: Interval;
  /** The share of slots in which a fresher update reached the destination. */
  deliveries?: number;
  /** The network's target for the pair, if it has one. */
  target?: number;
}

export interface SenderResult {
  node: NodeName;
  /** Its transmissions a slot, whether they arrived, were lost or collided. */
  sends: number;
  budget?: number;
}

export interface Result extends Goals, Warned {
  /** The time average of the cost, summed over the pairs. */
  total: number;
  /** The total's 95% confidence interval. */
  interval: Interval;
  pairs: PairResult[];
  /** Transmissions a slot, in the whole network. */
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
  /** Set when a FIFO queue grew without end, so that the total depends on `slots`. */
  unstable?: boolean;
  /** Under a policy that contends: the shares of slots with a collision, and with nothing sent. */
  collisions?: number;
  idle?: number;
  /** What the policy says of itself, such as `v` or `converged`. */
  details: Details;
  /** With `ages: true`: `ages.atLeast(20)` is the chance of an age of 20 or more. */
  ages?: AgeHistogram;
  trace?: Trace;
}

const NEVER_SENT =
  'the policy sent nothing in any measured slot: an index must be above 0 to send, and a ' +
  'position outside network.transmissions gives undefined, which idles';

/** `repeats` are further runs that show how far a single one may be from the mean. */
export function summarise(
  network: Network,
  runs: readonly Measurement[],
  repeats: readonly Measurement[],
  slots: number,
): Omit<Result, 'seed' | 'slots' | 'replications'> {
  const { nodes } = network;
  const all = [...runs, ...repeats];
  const samples = all.length > 1 ? all.map((run) => run.costs) : runs[0].batches;
  const around = (values: number[], centre: number): Interval =>
    repeats.length > 0 ? interval(values, centre, 1) : interval(values, centre);
  const pairs = network.pairs.map(({ index, source, destination, target }): PairResult => {
    const cost = mean(runs.map((run) => run.costs[index]));
    return {
      source: nodes[source],
      destination: nodes[destination],
      cost,
      interval: around(
        samples.map((sample) => sample[index]),
        cost,
      ),
      deliveries: mean(runs.map((run) => run.deliveries[index])),
      ...(target !== undefined && { target }),
    };
  });
  const costs = pairs.map(({ cost }) => cost);
  const total = sum(costs);
  const sends = nodes.map((_, node) => mean(runs.map((run) => run.sends[node])));
  const own = runs[0].targets;
  const { warning: missed, ...targets } = judgeTargets(network, targetsOf(network, own), costs);
  const { warning: broken, ...budgets } = judgeBudgets(network, sends);
  const warnings = [missed ?? [], broken ?? [], warningsOf(network, runs, slots)].flat();
  return {
    total,
    interval: around(samples.map(sum), total),
    pairs,
    sends: sum(sends),
    senders: sendersOf(network, sends),
    ...targets,
    ...budgets,
    ...(runs.every((run) => run.period) && { period: runs[0].period }),
    saturated: runs.some((run) => run.saturated),
    ...(runs.some((run) => run.unstable.length > 0) && { unstable: true }),
    ...(runs[0].collisions !== undefined && {
      collisions: mean(runs.map((run) => run.collisions!)),
      idle: mean(runs.map((run) => run.idle)),
    }),
    warmup: runs[0].warmup,
    choice: runs.some((run) => run.choice === 'approximate') ? 'approximate' : 'exact',
    details: { ...(own && { targetsMet: targets.targetsMet }), ...detailsOf(runs) },
    ...asFields(warnings),
  };
}

function sendersOf({ nodes, transmissions, budgets }: Network, sends: number[]): SenderResult[] {
  const able = new Uint8Array(nodes.length);
  for (const { sender } of transmissions) able[sender] = 1;
  return nodes.flatMap((node, i) => {
    const budget = budgets?.[i] ?? Infinity;
    if (!able[i] && budget > 0) return [];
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

function warningsOf(
  { nodes, flows, channels }: Network,
  runs: readonly Measurement[],
  slots: number,
): Warning[] {
  const own = runs.find((run) => run.warnings.length > 0)?.warnings ?? [];
  const warnings = own.map((text): Warning => ({ kind: 'policy', text }));
  if (runs.every((run) => run.idle === 1)) warnings.push({ kind: 'never-sent', text: NEVER_SENT });
  const unstable = [...new Set(runs.flatMap((run) => run.unstable))];
  if (unstable.length > 0) {
    const sources = quote(unstable.map((flow) => nodes[flows[flow].source])).replace(
      /^\[|\]$/g,
      '',
    );
    warnings.push({
      kind: 'unstable-queue',
      text: `the FIFO queue at ${sources} is unstable: updates arrive faster than they leave, so the total grows with the slots`,
    });
  }
  if (lastChange(channels) > runs[0].warmup) {
    warnings.push({
      kind: 'changing-links',
      text: `links change until slot ${lastChange(channels)} and do not repeat, so the total is an average over these slots and no long-run average`,
    });
  }
  if (longestRepeat(channels) > slots) {
    warnings.push({
      kind: 'too-short',
      text: `links repeat every ${longestRepeat(channels)} slots, and only ${slots} were measured`,
    });
  }
  return warnings;
}
