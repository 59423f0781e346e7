// An experiment file: the options of `sweep()` as JSON, where "$name" stands for a parameter.
import { dirname } from 'node:path';
import { checkInteger, checkKeys } from '../support/checks';
import { InputError, quote } from '../support/errors';
import { checkLimit } from '../support/limits';
import { isObject } from '../support/objects';
import { runSettings } from '../simulation/simulate';
import { type JsonObject, readJson } from '../formats/json';
import { checkName, countPoints, MOST_RUNS, type Point } from './axes';
import { NetworkReader } from './experiment-networks';
import { PolicyReader } from './experiment-policies';
import { type Grid, layOut, SETTINGS, type SweepOptions } from './grid';
import { replacing, toJson } from './json';

const VERSION = 1;
const KEYS = [
  'networks',
  'policies',
  'parameters',
  'seeds',
  'ages',
  ...SETTINGS,
  'revision',
  'description',
  'version',
];

export interface Experiment {
  grid: Grid;
  /** What was assumed while reading it. */
  notes: string[];
  /** The file's own number of slots. */
  slots: number;
  revision?: string;
}

/** The runs that a file describes. `slots` other than the file's become a column of the rows. */
export function readExperiment(
  path: string,
  flags: { slots?: number; ages?: boolean } = {},
): Experiment {
  const json = readJson(path);
  const notes = new Set(json.notes);
  return json.located(() => {
    const given = checked(json.value);
    const { networks, policies, parameters = {}, seeds = [1], warmup, replications } = given;
    const { slots } = runSettings({ slots: given.slots as number });
    const points = countPoints(parameters);
    const axes = { ...(parameters as Record<string, unknown[]>) };
    const replaced = flags.slots !== undefined && (flags.slots !== slots || 'slots' in axes);
    const share = replaced ? axes.slots?.length || 1 : 1;
    if (replaced) axes.slots = [flags.slots];

    const reader = new NetworkReader(dirname(path), notes);
    const policyReader = new PolicyReader(dirname(path));
    const size = (list: unknown): number =>
      typeof list === 'object' && list ? Object.keys(list).length : 1;
    const runs = (points / share) * size(seeds) * size(policies) * reader.count(networks, axes);
    checkLimit(Math.round(runs), MOST_RUNS, 'runs');
    const grid = layOut({
      ...{ parameters: axes, seeds, slots, warmup, replications, ages: flags.ages ?? given.ages },
      networks: (point: Point) => reader.all(filledIn(networks, point)),
      policies: (point: Point) => policyReader.all(filledIn(policies, point)),
    } as SweepOptions);
    return { grid, notes: [...notes], slots, revision: checkName(given.revision, 'revision') };
  });
}

function checked(value: unknown): JsonObject {
  const version = (value as JsonObject | null)?.version;
  if (version !== undefined && checkInteger(version, ['version'], 1) > VERSION) {
    const reason = `this age-debt reads experiments of version ${VERSION}, not ${quote(version)}`;
    throw new InputError(`${reason}; upgrade it`, ['version']);
  }
  if (isObject(value) && 'flows' in value) {
    throw new InputError('this is a scenario; an experiment has "networks" and "policies"');
  }
  checkKeys(value, KEYS);
  const given = value as JsonObject;
  for (const key of ['networks', 'policies']) {
    if (given[key] === undefined) throw new InputError(`"${key}" is missing`);
  }
  const text = toJson([given.networks, given.policies]);
  for (const name of isObject(given.parameters) ? Object.keys(given.parameters) : []) {
    if (SETTINGS.includes(name) || text.includes(toJson(`$${name}`))) continue;
    const reason = `nothing uses it; write ${quote(`$${name}`)} as a value in a network or a policy`;
    throw new InputError(reason, ['parameters', name]);
  }
  return given;
}

/** A copy in which each "$name" is that parameter's value. */
function filledIn(value: unknown, point: Point): unknown {
  return replacing(value, (x) => {
    const name = typeof x === 'string' && x.startsWith('$') && x.slice(1);
    return name && Object.hasOwn(point, name) ? point[name] : undefined;
  });
}
