// An experiment file: the options of `sweep()` as JSON, where "$name" stands for a parameter.
import { dirname, isAbsolute, join } from 'node:path';
import { FileError } from '../formats/file-error';
import { isObject, type JsonObject, readJson } from '../formats/json';
import { readScenario, scenarioFrom } from '../formats/scenario';
import { loadTopologies } from '../formats/topology';
import { checkInteger, checkKeys } from '../support/checks';
import { connectedGraphs } from '../networks/connected-graphs';
import { InputError, type KeyPath, quote, unknownName } from '../support/errors';
import { grid, line, ring, star } from '../networks/families';
import { type Network, network } from '../model/network';
import type { Policy } from '../model/policy';
import { randomNetwork } from '../networks/random-network';
import type { NetworkSpec } from '../model/spec';
import { namedPolicy } from '../solvers/catalogue';
import type { NetworkList, Point } from './axes';
import { type Grid, layOut, SETTINGS, type SweepOptions } from './grid';
import { toJson } from './json';

const VERSION = 1;
const KEYS = ['networks', 'policies', 'parameters', 'seeds', ...SETTINGS, 'description', 'version'];
const FAMILIES = { star, line, ring, grid, randomNetwork };
const KINDS = ['links', 'topology', 'graphs', ...Object.keys(FAMILIES)];

/** The runs that a file describes, and what was assumed while reading it. */
export function readExperiment(path: string, slots?: number): { grid: Grid; notes: string[] } {
  const json = readJson(path);
  const notes = new Set(json.notes);
  const grid = json.located(() => {
    const given = checked(json.value);
    const { networks, policies, parameters = {}, seeds, warmup, replications } = given;
    const reader = new NetworkReader(dirname(path), notes);
    return layOut({
      ...{ parameters, seeds, slots: slots ?? given.slots, warmup, replications },
      networks: (point: Point) => reader.all(filledIn(networks, point)),
      policies: (point: Point) => policiesOf(filledIn(policies, point)),
    } as SweepOptions);
  });
  return { grid, notes: [...notes] };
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
  if (Array.isArray(value)) return value.map((x) => filledIn(x, point));
  if (isObject(value)) return mapValues(value, (x) => filledIn(x, point));
  const name = typeof value === 'string' && value.startsWith('$') && value.slice(1);
  return name && Object.hasOwn(point, name) ? point[name] : value;
}

function policiesOf(given: unknown): Record<string, Policy> {
  if (Array.isArray(given) && given.length > 0) {
    const entries = given.map((name, i) => {
      if (typeof name !== 'string') {
        const reason = 'expected a name; for options, write "policies": { "name": { …options } }';
        throw new InputError(reason, ['policies', i]);
      }
      return [name, under(['policies', i], () => namedPolicy(name))];
    });
    return Object.fromEntries(entries);
  }
  if (!isObject(given) || Object.keys(given).length === 0) {
    throw new InputError(`expected a list such as ["whittle"], not ${quote(given)}`, ['policies']);
  }
  return mapValues(given, (entry, name) =>
    under(['policies', name], () => {
      if (typeof entry === 'string') return namedPolicy(entry);
      if (!isObject(entry))
        throw new InputError(`expected a policy's options, not ${quote(entry)}`);
      const { policy = name, ...options } = entry;
      return namedPolicy(policy as string, options);
    }),
  );
}

class NetworkReader {
  /** By their descriptions, so that a network is built once and not at each point of the grid. */
  private readonly built = new Map<string, Network | NetworkList>();

  constructor(
    private readonly folder: string,
    private readonly notes: Set<string>,
  ) {}

  all(given: unknown): Record<string, Network | NetworkList> {
    if (!isObject(given) || Object.keys(given).length === 0) {
      const reason = 'expected networks by name, such as { "relay": "relay.json" }';
      throw new InputError(reason, ['networks']);
    }
    return mapValues(given, (entry, name) => {
      const text = toJson(entry);
      const made = this.built.get(text) ?? under(['networks', name], () => this.one(entry));
      this.built.set(text, made);
      return made;
    });
  }

  private one(entry: unknown): Network | NetworkList {
    if (typeof entry === 'string') return this.noted(readScenario(this.pathTo(entry))).network;
    const keys = isObject(entry) ? Object.keys(entry) : [];
    if (!isObject(entry) || keys.length === 0) {
      throw new InputError(`expected a scenario or its file's path, not ${quote(entry)}`);
    }
    if ('graphs' in entry) return this.graphs(entry);
    const [family, make] = Object.entries(FAMILIES).find(([name]) => name in entry) ?? [];
    if (family && make) {
      checkKeys(entry, [family]);
      return under([family], () => make(entry[family] as never));
    }
    if (keys.length === 1 && !KINDS.includes(keys[0])) {
      throw new InputError(unknownName('kind of network', keys[0], KINDS), keys);
    }
    return this.noted(scenarioFrom(entry, this.folder)).network;
  }

  /** Every connected graph of a size, or every graph of a file. */
  private graphs(entry: JsonObject): NetworkList {
    checkKeys(entry, ['graphs', 'interference', 'flows']);
    const { graphs, ...rest } = entry;
    const shapes: Pick<NetworkSpec, 'links' | 'nodes'>[] =
      typeof graphs === 'string'
        ? loadTopologies(this.pathTo(graphs)).map((topology) => this.noted(topology))
        : connectedGraphs(checkInteger(graphs, ['graphs'], 2, 8)).map((links) => ({ links }));
    return shapes.map(({ nodes, links }, graph) => {
      const spec = { ...rest, nodes, links } as NetworkSpec;
      return { graph, links: links.length, network: network(spec) };
    });
  }

  private pathTo(file: string): string {
    return isAbsolute(file) ? file : join(this.folder, file.replaceAll('\\', '/'));
  }

  private noted<T extends { notes: string[] }>(read: T): T {
    for (const note of read.notes) this.notes.add(note);
    return read;
  }
}

/** Runs `read`, and puts `path` before the key path of any complaint that has no place yet. */
function under<T>(path: KeyPath, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof FileError) throw error;
    throw new InputError(error.reason, [...path, ...error.path]);
  }
}

function mapValues<T>(object: JsonObject, map: (x: unknown, key: string) => T): Record<string, T> {
  return Object.fromEntries(Object.entries(object).map(([key, x]) => [key, map(x, key)]));
}
