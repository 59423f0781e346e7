// What a sweep is to run: parameters × networks × policies × seeds, in that order.
import { InputError, type KeyPath } from '../support/errors';
import { checkLimit } from '../support/limits';
import type { Network } from '../model/network';
import type { Policy } from '../model/policy';
import type { Seed } from '../support/random';
import { recipeOf } from '../support/recipe';
import { type RunOptions, runSettings } from '../simulation/simulate';
import { checkValues, labelled, MOST_RUNS, namedPolicies } from './axes';
import { type Networks, type Point, pointsOf } from './axes';
import { toJson } from './json';
import { type Portable, portable } from './portable';
import type { Labels } from './rows';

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
  const points = pointsOf(parameters);
  checkValues(seeds, ['seeds']);
  for (const [i, seed] of seeds.entries()) checkSetting({ seed }, ['seeds', i]);
  for (const name of SETTINGS) {
    parameters[name]?.forEach((x, i) => checkSetting({ [name]: x }, ['parameters', name, i]));
  }
  const byPoint = typeof policies === 'function' && !recipeOf(policies); // and not one bare policy
  const unused = Object.keys(parameters).find((name) => !SETTINGS.includes(name));
  if (unused && typeof networks !== 'function' && !byPoint) {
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
    const named = namedPolicies(byPoint ? policies(point) : policies);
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

function checkSetting(setting: RunOptions, path: KeyPath): void {
  try {
    runSettings(setting);
  } catch (error) {
    throw new InputError((error as InputError).reason, path);
  }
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
