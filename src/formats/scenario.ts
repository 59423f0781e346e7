// A scenario file: the keys of `network()` as JSON, where a topology file may stand for the links.
import { dirname, isAbsolute, join } from 'node:path';
import { checkInteger, checkKeys } from '../support/checks';
import { InputError, type KeyPath, quote } from '../support/errors';
import { isObject } from '../support/objects';
import { type Network, network } from '../model/network';
import type { NetworkSpec } from '../model/spec';
import { under } from './file-error';
import { type JsonObject, NODE_KEY, readJson } from './json';
import { OPTION_KEYS } from './options';
import { readTopology } from './topology';
import { warn } from './words';

export interface Scenario {
  network: Network;
  /** What was assumed, merged or left out while reading, each with its file. */
  notes: string[];
}

const VERSION = 1;
const KEYS = ['links', 'topology', 'interference', 'flows', 'nodes', 'budgets'];
/** Each with an example. */
const REQUIRED = { interference: 'single-link', flows: 'all-to-all' };
const ABOUT = ['description', 'version', '$schema'];

/**
 * Reads a scenario file. Whatever had to be assumed or merged is printed as a warning.
 * @example loadScenario('data/scenarios/relay.json')
 */
export function loadScenario(path: string): Network {
  const scenario = readScenario(path);
  warn(scenario.notes);
  return scenario.network;
}

export function readScenario(path: string): Scenario {
  const json = readJson(path);
  const { network, notes } = json.located(() => scenarioFrom(json.value, dirname(path)));
  return { network, notes: [...json.notes, ...notes] };
}

/** A scenario from its parsed JSON. A topology's path is relative to `folder`. */
export function scenarioFrom(value: unknown, folder: string): Scenario {
  checkVersion((value as JsonObject | null)?.version);
  checkKeys(value, [...KEYS, ...ABOUT]);
  const scenario = value as JsonObject;
  checkPresence(scenario);
  refuseNull(scenario, []);
  const { links, topology, interference, flows, nodes, budgets } = scenario;
  const optional = Object.entries({ nodes, budgets }).filter(([, given]) => given !== undefined);
  const spec = { links, interference, flows, ...Object.fromEntries(optional) } as NetworkSpec;
  return topology === undefined
    ? { network: network(spec), notes: [] }
    : onTopology(spec, topology, folder);
}

function onTopology(spec: NetworkSpec, given: unknown, folder: string): Scenario {
  const { topology, gaps } = under(['topology'], () => {
    const entry = typeof given === 'string' ? { file: given } : given;
    checkKeys(entry, ['file', ...OPTION_KEYS]);
    const { file, ...options } = entry as JsonObject;
    if (typeof file !== 'string' || file === '') {
      throw new InputError(`expected a file's path, not ${quote(file ?? '')}`, ['file']);
    }
    const path = isAbsolute(file) ? file : join(folder, file.replaceAll('\\', '/'));
    const budgeted = isObject(spec.budgets) ? Object.keys(spec.budgets) : [];
    return readTopology(path, options, namesIn([spec.flows, spec.interference, budgeted]));
  });
  const { nodes, links, notes } = topology;
  try {
    return { network: network({ ...spec, nodes, links }), notes };
  } catch (error) {
    if (!(error instanceof InputError && error.reason.includes('unreachable'))) throw error;
    const causes = gaps.length > 0 ? `. In the topology: ${gaps.join('; ')}` : '';
    throw new InputError(error.reason + causes, error.path);
  }
}

/** The nodes that flows, an interference rule or a list mention. */
function namesIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(namesIn);
  if (!isObject(value)) return [String(value)];
  return Object.keys(value).flatMap((key) => (NODE_KEY.test(key) ? namesIn(value[key] ?? []) : []));
}

function checkPresence(scenario: JsonObject): void {
  const has = (key: string): boolean => scenario[key] !== undefined;
  if (!has('links') && !has('topology')) throw new InputError('"links" or "topology" is missing');
  for (const key of ['links', 'nodes']) {
    if (has(key) && has('topology')) throw new InputError('cannot be given with "topology"', [key]);
  }
  for (const [key, example] of Object.entries(REQUIRED)) {
    if (!has(key)) throw new InputError(`"${key}" is missing; one choice is "${example}"`);
  }
  for (const key of ['description', '$schema']) {
    if (!has(key) || typeof scenario[key] === 'string') continue;
    throw new InputError(`expected text, not ${quote(scenario[key])}`, [key]);
  }
}

/** A program that exports a missing value as null must not get the default in silence. */
function refuseNull(value: unknown, path: KeyPath): void {
  if (value === null) throw new InputError('is null; give a value, or leave it out', path);
  if (typeof value !== 'object') return;
  for (const [key, inner] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    if (typeof inner === 'object') refuseNull(inner, [...path, key]);
  }
}

function checkVersion(version: unknown): void {
  if (version === undefined || checkInteger(version, ['version'], 1) <= VERSION) return;
  const reason = `this age-debt reads scenarios of version ${VERSION}, not ${quote(version)}`;
  throw new InputError(`${reason}; upgrade it`, ['version']);
}
