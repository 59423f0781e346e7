// A scenario file: the keys of `network()`, as JSON.
import { dirname } from 'node:path';
import { checkInteger, checkKeys } from '../model/checks';
import { InputError, quote } from '../model/errors';
import { type Network, network } from '../model/network';
import type { NetworkSpec } from '../model/spec';
import { type JsonObject, readJson } from './json';

export interface Scenario {
  network: Network;
  /** What was assumed, merged or left out while reading, each with its file. */
  notes: string[];
}

const VERSION = 1;
const KEYS = ['links', 'topology', 'interference', 'flows', 'nodes'];
const ABOUT = ['description', 'version', '$schema'];

/**
 * Reads a scenario file. Whatever had to be assumed or merged is printed as a warning.
 * @example loadScenario('data/scenarios/relay.json')
 */
export function loadScenario(path: string): Network {
  const scenario = readScenario(path);
  for (const note of scenario.notes) console.warn(note);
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
  const { links, topology, interference, flows, nodes } = value as JsonObject;
  if (topology !== undefined)
    throw new InputError(`cannot be read from ${folder} yet`, ['topology']);
  return { network: network({ links, interference, flows, nodes } as NetworkSpec), notes: [] };
}

function checkVersion(version: unknown): void {
  if (version === undefined || checkInteger(version, ['version'], 1) <= VERSION) return;
  const reason = `this age-debt reads scenarios of version ${VERSION}, not ${quote(version)}`;
  throw new InputError(`${reason}; upgrade it`, ['version']);
}
