// What a sweep is to run: parameters × networks × policies × seeds, in that order.
import { checkList } from '../model/checks';
import { InputError, type KeyPath, quote } from '../model/errors';
import { checkLimit } from '../model/limits';
import type { Network } from '../model/network';
import type { Policy } from '../model/policy';
import type { Seed } from '../model/random';
import { type RunOptions, runSettings } from '../simulation/simulate';
import { toJson } from './json';
import { type Portable, portable } from './portable';
import { type Label, type Labels, OWN_COLUMNS } from './rows';

export const MOST_RUNS = 1_000_000;

/** One value of each parameter. */
export type Point = Record<string, Label>;

export type Networks =
  Record<string, Network> | readonly { network: Network; [label: string]: Label | Network }[];

export interface SweepOptions<P = Point> extends Omit<RunOptions, 'seed' | 'trace'> {
  /** By name, or a list such as `[{ sources: 5, network }]`, whose labels become columns. */
  networks: Networks | ((parameters: P) => Networks);
  /** By name. As a function, this (or `networks`) is called at each point of the grid. */
  policies: Record<string, Policy> | ((parameters: P) => Record<string, Policy>);
  /** A grid such as `{ v: [10, 100] }`. `slots`, `warmup` and `replications` can be in it too. */
  parameters?: { [Name in keyof P]: readonly P[Name][] };
  /** Default `[1]`. */
  seeds?: readonly Seed[];
  /** Gives a row for each pair of each run, with `source`, `destination` and `pairCost`. */
  pairs?: boolean;
  /** Worker threads. Default: one for each core. With 0, everything runs in this thread. */
  workers?: number;
  /** A folder that keeps each finished run, and from which the sweep resumes. */
  out?: string;
  /** `'2/8'` does the second of eight parts of the sweep. */
  shard?: string;
  /**
   * Lets `out` reuse runs of your own functions. What they refer to cannot be seen, so change this
   * name whenever that changes.
   */
  revision?: string;
}

/** A network or a policy. Equal ones share an `id`. */
export interface Part<T> extends Portable {
  id: number;
  value: T;
}

export interface Run {
  network: Part<Network>;
  policy: Part<Policy>;
  settings: RunOptions;
  /** The labels of the first row that asked for it. */
  labels: Labels;
}

export interface Grid {
  /** Each distinct run once: a baseline that ignores the parameters is not run at every point. */
  runs: Run[];
  rows: { labels: Labels; run: Run }[];
}

export const SETTINGS: readonly string[] = ['slots', 'warmup', 'replications'];

export function layOut(options: SweepOptions): Grid {
  const { networks, policies, parameters = {}, seeds = [1], slots, warmup, replications } = options;
  checkValues(seeds, ['seeds']);
  const points = pointsOf(parameters);
  const unused = Object.keys(parameters).find((name) => !SETTINGS.includes(name));
  if (unused && typeof networks !== 'function' && typeof policies !== 'function') {
    const reason = `nothing uses it; write policies or networks as a function, ({ ${unused} }) => …`;
    throw new InputError(reason, ['parameters', unused]);
  }

  const networkPart = interner<Network>((network) => network.spec);
  const policyPart = interner<Policy>((policy) => policy);
  const runs = new Map<string, Run>();
  const rows: Grid['rows'] = [];
  for (const point of points) {
    const own = Object.fromEntries(Object.entries(point).filter(([x]) => SETTINGS.includes(x)));
    const seeded = seeds.map((seed) => runSettings({ slots, warmup, replications, ...own, seed }));
    const places = labelled(typeof networks === 'function' ? networks(point) : networks, point);
    const named = namedPolicies(typeof policies === 'function' ? policies(point) : policies);
    checkLimit(rows.length + places.length * named.length * seeds.length, MOST_RUNS, 'runs');
    for (const place of places) {
      for (const [name, value] of named) {
        const [network, policy] = [networkPart(place.network), policyPart(value)];
        for (const settings of seeded) {
          const labels = { ...place.labels, ...point, policy: name, seed: settings.seed };
          const id = toJson([network.id, policy.id, settings]);
          if (!runs.has(id)) runs.set(id, { network, policy, settings, labels });
          rows.push({ labels, run: runs.get(id)! });
        }
      }
    }
  }
  return { runs: [...runs.values()], rows };
}

/** Whether a run is all data, with no function of the user's in it. */
export function isWhole({ network, policy }: Run): boolean {
  return network.whole && policy.whole;
}

/** Every combination of the parameters' values, the last parameter changing fastest. */
export function pointsOf(parameters: unknown): Point[] {
  if (!isRecord(parameters)) {
    const reason = `expected lists of values by name, not ${quote(parameters)}`;
    throw new InputError(reason, ['parameters']);
  }
  let points: Point[] = [{}];
  for (const [name, values] of Object.entries(parameters)) {
    checkColumn(name, ['parameters', name]);
    checkValues(values, ['parameters', name]);
    checkLimit(points.length * values.length, MOST_RUNS, 'runs', ['parameters', name]);
    points = points.flatMap((point) => values.map((value) => ({ ...point, [name]: value })));
  }
  return points;
}

function labelled(networks: Networks, point: Point): { network: Network; labels: Point }[] {
  if (Object(networks) !== networks || isNetwork(networks) || Object.keys(networks).length === 0) {
    const reason = 'expected networks by name, or a list such as [{ sources: 5, network }]';
    throw new InputError(reason, ['networks']);
  }
  const listed = Array.isArray(networks);
  return Object.entries(networks).map(([name, entry], i) => {
    const path = ['networks', listed ? i : name];
    const { network, ...given } = listed ? { ...entry } : { network: entry };
    if (!isNetwork(network)) {
      const wanted = listed ? '{ network, …labels }' : 'a network, as network() or star() returns';
      throw new InputError(`expected ${wanted}`, path);
    }
    const unlabelled = Object.keys(given).length === 0;
    const labels = (unlabelled ? { network: listed ? i : name } : given) as Point;
    for (const [key, value] of Object.entries(labels)) {
      checkColumn(key, [...path, key]);
      checkLabel(value, [...path, key]);
      if (Object.hasOwn(point, key) && point[key] !== value) {
        throw new InputError('a parameter has this name too', [...path, key]);
      }
    }
    return { network, labels };
  });
}

function namedPolicies(policies: unknown): [string, Policy][] {
  if (!isRecord(policies) || Object.keys(policies).length === 0) {
    throw new InputError('expected policies by name, such as { whittle: whittle() }', ['policies']);
  }
  return Object.entries(policies).map(([name, policy]) => {
    if (typeof policy === 'function') return [name, policy as Policy];
    const reason = `expected a policy, such as maxWeight(), not ${quote(policy)}`;
    throw new InputError(reason, ['policies', name]);
  });
}

/** Gives equal things one Part. Two of a user's functions differ even if their text is the same. */
function interner<T>(contentOf: (value: T) => unknown): (value: T) => Part<T> {
  const known = new Map<T | string, Part<T>>();
  return (value) => {
    if (!known.has(value)) {
      const part = { ...portable(contentOf(value)), id: known.size, value };
      if (part.whole && !known.has(part.text)) known.set(part.text, part);
      known.set(value, part.whole ? known.get(part.text)! : part);
    }
    return known.get(value)!;
  };
}

function checkValues(values: unknown, path: KeyPath): asserts values is Label[] {
  checkList(values, 'a list of values', path);
  const seen = new Set<string>();
  for (const [i, value] of (values as unknown[]).entries()) {
    checkLabel(value, [...path, i]);
    if (seen.has(String(value)))
      throw new InputError(`${quote(value)} appears twice`, [...path, i]);
    seen.add(String(value));
  }
  if (seen.size === 0) throw new InputError('expected at least one value', path);
}

function checkLabel(value: unknown, path: KeyPath): void {
  if (['string', 'number', 'boolean'].includes(typeof value)) return;
  throw new InputError(`expected a number, a string, true or false, not ${quote(value)}`, path);
}

function checkColumn(name: string, path: KeyPath): void {
  if (!OWN_COLUMNS.includes(name)) return;
  throw new InputError('a column of the results has this name; choose another', path);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isNetwork(value: unknown): value is Network {
  return isRecord(value) && Array.isArray(value.transmissions);
}
