// From a run's result to its tidy rows.
import type { Network } from '../model/network';
import type { Details, Policy } from '../model/policy';
import type { Seed } from '../support/random';
import type { NodeName } from '../model/spec';
import type { AgeStatistics } from '../simulation/ages';
import { type Result, type RunOptions, simulate } from '../simulation/simulate';

export type Label = string | number | boolean;

/** The columns that say which run a row is. */
export type Labels = Record<string, Label> & { policy: string; seed: Seed };

/** What only some results have. */
type Remarks = Pick<Result, 'warnings' | 'unstable' | 'collisions' | 'idle'>;

/** One run of a sweep. Its labels, its parameters and the policy's details are columns too. */
export interface SweepRow extends Remarks, Partial<AgeStatistics> {
  policy: string;
  seed: Seed;
  /** The time average of the cost, summed over the pairs. NaN if the run failed. */
  total: number;
  /** The ends of the total's 95% confidence interval. */
  low: number;
  high: number;
  /** Set when the run repeated a state: the costs are then exact long-run averages. */
  period?: number;
  choice?: 'exact' | 'approximate';
  saturated?: boolean;
  /** With `pairs: true`, the row's pair and its average cost. */
  source?: NodeName;
  destination?: NodeName;
  pairCost?: number;
  /** Why the run failed, if it did. */
  error?: string;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- a label's type is its user's
  [column: string]: any;
}

/** No label or parameter may have one of these names. */
export const OWN_COLUMNS: readonly string[] = [
  ...['policy', 'seed', 'total', 'low', 'high', 'period', 'choice', 'saturated'],
  ...['source', 'destination', 'pairCost', 'error'],
];

export const AGE_COLUMNS = ['meanAge', 'peakAge', 'p50Age', 'p95Age', 'p99Age', 'maxAge'] as const;
const REMARKS = ['warnings', 'unstable', 'collisions', 'idle'] as const;

/** What is kept of a run. Output folders hold this, so it may only gain optional keys. */
export interface Measured extends Remarks {
  total: number;
  low: number;
  high: number;
  period?: number;
  choice: 'exact' | 'approximate';
  saturated: boolean;
  details: Details;
  pairs: [source: NodeName, destination: NodeName, cost: number, ages?: Partial<AgeStatistics>][];
}

export type Outcome = { result: Measured } | { error: string };

export async function measure(
  network: Network,
  policy: Policy,
  settings: RunOptions,
): Promise<Outcome> {
  const run = await simulate(network, policy, settings);
  const { total, period, choice, saturated, details } = run;
  const [low, high] = run.interval;
  const pairs = run.pairs.map((pair): Measured['pairs'][0] => {
    const { source, destination, cost } = pair;
    return run.ages
      ? [source, destination, cost, only(pair, AGE_COLUMNS)]
      : [source, destination, cost];
  });
  const remarks = only(run, REMARKS);
  return { result: { total, low, high, period, choice, saturated, ...remarks, details, pairs } };
}

function only<T, Key extends keyof T>(from: T, keys: readonly Key[]): Pick<T, Key> {
  const present = keys.filter((key) => from[key] !== undefined);
  return Object.fromEntries(present.map((key) => [key, from[key]])) as Pick<T, Key>;
}

export function failure(error: unknown): Outcome {
  const { message, stack = '' } = Object(error) as Partial<Error>;
  const place = /^ +at a function in (.*?, line \d+): /m.exec(stack)?.[1]; // as the kernel writes it
  return { error: String(message || error) + (place ? ` (${place})` : '') };
}

export function rowsOf(labels: Labels, outcome: Outcome, perPair: boolean): SweepRow[] {
  if ('error' in outcome) {
    return [{ ...labels, total: NaN, low: NaN, high: NaN, error: outcome.error }];
  }
  const { total, low, high, period, choice, saturated, details, pairs } = outcome.result;
  const row: SweepRow = { ...labels, total, low, high, period, choice, saturated };
  for (const [key, value] of Object.entries({ ...details, ...only(outcome.result, REMARKS) })) {
    if (!Object.hasOwn(labels, key) && !OWN_COLUMNS.includes(key)) row[key] = value;
  }
  if (!perPair) return [row];
  return pairs.map(([source, destination, pairCost, ages]) => {
    return { ...labels, source, destination, pairCost, ...ages, ...row };
  });
}

/** A notice that names the first few failed runs, or nothing if none failed. */
export function failureNotice(runs: readonly { labels: Labels; outcome: Outcome }[]): string[] {
  const lines = runs.flatMap(({ labels, outcome }) => {
    if (!('error' in outcome)) return [];
    const name = Object.entries(labels).map(([key, value]) => `${key}=${value}`);
    return [`  ${name.join(', ')}: ${outcome.error}`];
  });
  if (lines.length === 0) return [];
  const head = `${lines.length} of ${runs.length} runs failed; the column "error" says why.`;
  const rest = lines.length > 5 ? [`  and ${lines.length - 5} more`] : [];
  return [[head, ...lines.slice(0, 5), ...rest].join('\n')];
}
