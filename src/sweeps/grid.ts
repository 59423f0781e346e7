// What a sweep is to run: parameters × networks × policies × seeds, in that order.
// All its networks are in memory at once, in each shard too.
import { checkChoice, checkList } from '../support/checks';
import { InputError, type KeyPath } from '../support/errors';
import { checkLimit } from '../support/limits';
import type { Network } from '../model/network';
import type { Policy } from '../model/policy';
import type { Seed } from '../support/random';
import { recipeOf } from '../support/recipe';
import { type RunOptions, runSettings } from '../simulation/simulate';
import { checkValues, countPoints, labelled, labelOf, MOST_RUNS, namedPolicies } from './axes';
import { type Networks, type Place, type Point, pointsOf } from './axes';
import { toJson } from './json';
import { type Portable, portable } from './portable';
import { AGE_COLUMNS, type Labels } from './rows';

export interface SweepOptions<P = Point> extends Omit<RunOptions, 'seed' | 'trace'> {
  /** By name, or a list such as `[{ sources: 5, network }]`, whose labels become columns. */
  networks: Networks | ((parameters: P) => Networks);
  /** By name. As a function, this (or `networks`) is called at each point of the grid. */
  policies: Record<string, Policy> | ((parameters: P) => Record<string, Policy>);
  /** A grid such as `{ v: [10, 100] }`. `slots`, `warmup` and `replications` can be in it too. */
  parameters?: { [Name in keyof P]: readonly P[Name][] };
  /** Default `[1]`. */
  seeds?: readonly Seed[];
  /** Gives a row for each pair of each run, with `source`, `destination` and `pairCost`. The default with `ages`. */
  pairs?: boolean;
  /** Worker threads. Default: one for each core. With 0, everything runs in this thread. */
  workers?: number;
  /** A folder that keeps each finished run, and from which the sweep resumes. */
  out?: string;
  /** `'2/8'` does the second of eight parts of the sweep. */
  shard?: string;
  /**
   * Lets `out` reuse runs of your own functions. They are still computed again when the values that
   * they use differ. Change this name after a change that cannot be seen, as in a file that they read.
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
  /** Their names. */
  parameters: string[];
}

export const SETTINGS: readonly string[] = ['slots', 'warmup', 'replications'];

export function layOut(options: SweepOptions): Grid {
  const { networks, policies, parameters = {}, seeds = [1], slots, warmup, replications } = options;
  const ages = checkChoice(options.ages ?? false, [true, false], ['ages']);
  checkList(seeds, 'a list of values', ['seeds']);
  const pointCount = countPoints(parameters);
  checkLimit(pointCount * seeds.length, MOST_RUNS, 'runs');
  for (const [name, values] of Object.entries(parameters))
    checkValues(values, ['parameters', name]);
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

  // The runs are counted before any is made. A function gives at least one thing at each point.
  const fixedPlaces = typeof networks === 'function' ? undefined : labelled(networks, {});
  const fixedPolicies = byPoint ? undefined : namedPolicies(policies);
  const least = (fixedPlaces?.length ?? 1) * (fixedPolicies?.length ?? 1) * seeds.length;
  let count = pointCount * least;
  checkLimit(count, MOST_RUNS, 'runs');
  const cells: [Point, Place[], [string, Policy][]][] = [];
  for (const point of pointsOf(Object.entries(parameters))) {
    const places = labelled(typeof networks === 'function' ? networks(point) : networks, point);
    const named = byPoint ? namedPolicies(policies(point)) : fixedPolicies!;
    checkLimit((count += places.length * named.length * seeds.length - least), MOST_RUNS, 'runs');
    cells.push([point, places, named]);
  }

  const networkPart = interner<Network>((network) => network.spec);
  const policyPart = interner<Policy>((policy) => policy);
  const runs = new Map<string, Run>();
  const rows: Grid['rows'] = [];
  for (const [point, places, named] of cells) {
    const own = Object.fromEntries(Object.entries(point).filter(([x]) => SETTINGS.includes(x)));
    const seeded = seeds.map((seed) => ({
      ...runSettings({ slots, warmup, replications, ...own, seed }),
      ...(ages && { ages }),
    }));
    const values = Object.fromEntries(Object.entries(point).map(([name, x]) => [name, labelOf(x)]));
    for (const place of places) {
      for (const [name, value] of named) {
        const [network, policy] = [networkPart(place.network), policyPart(value)];
        for (const settings of seeded) {
          const labels = { ...place.labels, ...values, policy: name, seed: settings.seed };
          const id = toJson([network.id, policy.id, settings]);
          if (!runs.has(id)) runs.set(id, { network, policy, settings, labels });
          rows.push({ labels, run: runs.get(id)! });
        }
      }
    }
  }
  const taken = ages && AGE_COLUMNS.find((name) => rows.some(({ labels }) => name in labels));
  if (taken)
    throw new InputError(`gives the column "${taken}", so no label may have that name`, ['ages']);
  return { runs: [...runs.values()], rows, parameters: Object.keys(parameters) };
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
