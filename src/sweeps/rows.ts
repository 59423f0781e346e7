// From a run's result to its tidy rows.
import { basename } from 'node:path';
import type { Network } from '../model/network';
import type { Details, Policy } from '../model/policy';
import type { Seed } from '../support/random';
import type { NodeName } from '../model/spec';
import { announce, holdWarnings } from '../simulation/announce';
import { sum } from '../simulation/statistics';
import type { AgeStatistics } from '../simulation/ages';
import { type Result, type RunOptions, simulate } from '../simulation/simulate';
import { toJson } from './json';
import { placeIn } from './places';

export type Label = string | number | boolean;

/** The columns that say which run a row is. */
export type Labels = Record<string, Label> & { policy: string; seed: Seed };

/** What only some results have. */
type Remarks = Pick<Result, (typeof REMARKS)[number]>;

/** What the runs stored by early releases lack. */
type Counts = Partial<Pick<Result, (typeof COUNTS)[number]>>;

/** One run of a sweep. Its labels, its parameters and the policy's details are columns too. */
export interface SweepRow extends Counts, Remarks, Partial<AgeStatistics> {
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
  /** And the share of slots in which a fresher update reached its destination. */
  deliveries?: number;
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
const COUNTS = ['sends', 'targetsMet', 'targetRatio', 'budgetsKept'] as const;
const REMARKS = ['warnings', 'warningKinds', 'unstable', 'collisions', 'idle'] as const;

/** What is kept of a run. Output folders hold this, so it may only gain optional keys. */
export interface Measured extends Counts, Remarks {
  total: number;
  low: number;
  high: number;
  period?: number;
  choice: 'exact' | 'approximate';
  saturated: boolean;
  details: Details;
  pairs: [source: NodeName, destination: NodeName, cost: number, ages?: Partial<AgeStatistics>][];
  /** In the order of `pairs`. */
  deliveries?: (number | undefined)[];
}

export type Outcome = { result: Measured } | { error: string };

export async function measure(
  network: Network,
  policy: Policy,
  settings: RunOptions,
): Promise<Outcome> {
  const run = await holdWarnings(() => simulate(network, policy, settings));
  const { total, period, choice, saturated, details } = run;
  const [low, high] = run.interval;
  const pairs = run.pairs.map((pair): Measured['pairs'][0] => {
    const { source, destination, cost } = pair;
    return run.ages
      ? [source, destination, cost, only(pair, AGE_COLUMNS)]
      : [source, destination, cost];
  });
  const deliveries = run.pairs.map((pair) => pair.deliveries);
  const facts = { period, choice, saturated, ...only(run, [...COUNTS, ...REMARKS]) };
  return { result: { total, low, high, ...facts, details, pairs, deliveries } };
}

function only<T, Key extends keyof T>(from: T, keys: readonly Key[]): Pick<T, Key> {
  const present = keys.filter((key) => from[key] !== undefined);
  return Object.fromEntries(present.map((key) => [key, from[key]])) as Pick<T, Key>;
}

export function failure(error: unknown): Outcome {
  const { message, stack = '' } = Object(error) as Partial<Error>;
  const inCell = /^ +at a function in (.*?, line \d+): /m.exec(stack)?.[1]; // as the kernel writes it
  const inModule = placeIn(error);
  const place = inCell ?? (inModule && `${basename(inModule.file)}, line ${inModule.line}`);
  return { error: String(message || error) + (place ? ` (${place})` : '') };
}

function rowsOf(labels: Labels, outcome: Outcome, perPair: boolean): SweepRow[] {
  if ('error' in outcome) {
    return [{ ...labels, total: NaN, low: NaN, high: NaN, error: outcome.error }];
  }
  const { total, low, high, period, choice, saturated, details, pairs, deliveries } =
    outcome.result;
  const row: SweepRow = { ...labels, total, low, high, period, choice, saturated };
  const facts = { ...only(outcome.result, COUNTS), ...details, ...only(outcome.result, REMARKS) };
  for (const [key, value] of Object.entries(facts)) {
    if (!Object.hasOwn(labels, key) && !OWN_COLUMNS.includes(key)) row[key] = value;
  }
  if (!perPair) {
    if (deliveries) row.deliveries ??= sum(deliveries.map((each) => each ?? 0));
    return [row];
  }
  return pairs.map(([source, destination, pairCost, ages], i) => {
    const counted = deliveries && { deliveries: deliveries[i] };
    return { ...labels, source, destination, pairCost, ...counted, ...ages, ...row };
  });
}

type Finished = readonly { labels: Labels; outcome: Outcome }[];

/** The rows of those runs that have finished. It tells the user what is to be said of them. */
export function tableOf(
  all: readonly { labels: Labels; outcome: Outcome | undefined }[],
  parameters: readonly string[],
  perPair: boolean,
): SweepRow[] {
  const runs = all.filter(({ outcome }) => outcome) as Finished;
  reportOn(runs, runs.length < all.length ? [] : parameters);
  return runs.flatMap(({ labels, outcome }) => rowsOf(labels, outcome, perPair));
}

/** Names the first few failed runs and any parameter that changed nothing, and sums up the warnings. */
function reportOn(runs: Finished, parameters: readonly string[]): void {
  for (const notice of failureNotice(runs)) console.warn(notice);
  for (const name of parameters.filter((x) => changesNothing(x, runs))) {
    const advice = 'If it should, use it directly, and not through a variable that runs share.';
    console.warn(`The parameter \`${name}\` changed no row's result. ${advice}`);
  }
  // Rows that share a run count once.
  const distinct = new Map<Outcome, Labels>();
  for (const { labels, outcome } of runs) if (!distinct.has(outcome)) distinct.set(outcome, labels);
  announce(
    [...distinct].flatMap(([outcome, labels]) => {
      if ('error' in outcome) return [];
      const { warnings, warningKinds } = outcome.result;
      return { warnings, warningKinds, label: warnings && nameOf(labels) };
    }),
  );
}

/** Whether all its values give the same results, in the same order, and there are several. */
function changesNothing(name: string, runs: Finished): boolean {
  const byValue = new Map<Label, Outcome[]>();
  for (const { labels, outcome } of runs) {
    if (!byValue.has(labels[name])) byValue.set(labels[name], []);
    byValue.get(labels[name])!.push(outcome);
  }
  // A policy's details may repeat the parameter.
  const textOf = (x: Outcome): string =>
    toJson('result' in x && { ...x.result, details: { ...x.result.details, [name]: 0 } });
  const [first, ...rest] = byValue.values();
  const isAlike = (list: Outcome[]): boolean =>
    list.length === first.length && list.every((x, i) => textOf(x) === textOf(first[i]));
  return rest.length > 0 && first.some((x) => 'result' in x) && rest.every(isAlike);
}

function nameOf(labels: Labels): string {
  const named = Object.entries(labels).map(([key, value]) => `${key}=${value}`);
  return named.join(', ');
}

function failureNotice(runs: Finished): string[] {
  const lines = runs.flatMap(({ labels, outcome }) =>
    'error' in outcome ? [`  ${nameOf(labels)}: ${outcome.error}`] : [],
  );
  if (lines.length === 0) return [];
  const head = `${lines.length} of ${runs.length} runs failed; the column "error" says why.`;
  const rest = lines.length > 5 ? [`  and ${lines.length - 5} more`] : [];
  return [[head, ...lines.slice(0, 5), ...rest].join('\n')];
}
