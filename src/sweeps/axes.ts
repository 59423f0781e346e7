// The axes of a sweep as its user gives them, checked and turned into lists.
import { checkList } from '../support/checks';
import { InputError, type KeyPath, quote } from '../support/errors';
import { checkLimit } from '../support/limits';
import { isObject } from '../support/objects';
import type { Network } from '../model/network';
import type { Policy } from '../model/policy';
import { toJson } from './json';
import { type Label, OWN_COLUMNS } from './rows';

export const MOST_RUNS = 1_000_000;

/** One value of each parameter. */
export type Point = Record<string, Label>;

export type NetworkList = readonly { network: Network; [label: string]: Label | Network }[];
export type Networks = NetworkList | Record<string, Network | NetworkList>;

export interface Place {
  network: Network;
  labels: Point;
}

/** How many combinations the parameters' values have. */
export function countPoints(parameters: unknown): number {
  if (!isObject(parameters)) {
    const reason = `expected lists of values by name, not ${quote(parameters)}`;
    throw new InputError(reason, ['parameters']);
  }
  let count = 1;
  for (const [name, values] of Object.entries(parameters)) {
    checkColumn(name, ['parameters', name]);
    checkList(values, 'a list of values', ['parameters', name]);
    checkLimit((count *= (values as unknown[]).length), MOST_RUNS, 'runs', ['parameters', name]);
  }
  return count;
}

/** Every combination of the parameters' values, the last parameter changing fastest. */
export function* pointsOf(
  [axis, ...rest]: [name: string, values: readonly unknown[]][],
  point: Point = {},
): Generator<Point> {
  if (!axis) return yield point;
  for (const value of axis[1]) yield* pointsOf(rest, { ...point, [axis[0]]: value as Label });
}

/** In a row, a value such as `{ rate: 0.3 }` is its JSON. */
export function labelOf(value: unknown): Label {
  return typeof value === 'object' ? toJson(value) : (value as Label);
}

export function labelled(networks: Networks, point: Point): Place[] {
  if (Array.isArray(networks) && networks.length > 0) return listed(networks, point, ['networks']);
  if (!isObject(networks) || isNetwork(networks) || Object.keys(networks).length === 0) {
    const reason = 'expected networks by name, or a list such as [{ sources: 5, network }]';
    throw new InputError(reason, ['networks']);
  }
  return Object.entries(networks).flatMap(([name, entry]) => {
    const path = ['networks', name];
    if (isNetwork(entry)) return [{ network: entry, labels: { network: name } }];
    if (!Array.isArray(entry) || entry.length === 0) {
      throw new InputError('expected a network, as network() or star() returns', path);
    }
    return listed(entry, point, path).map(({ network, labels }) => {
      return { network, labels: { network: name, ...labels } };
    });
  });
}

function listed(list: NetworkList, point: Point, path: KeyPath): Place[] {
  return Array.from(list, (entry, i) => {
    const { network, ...labels } = { ...entry };
    if (!isNetwork(network)) throw new InputError('expected { network, …labels }', [...path, i]);
    for (const [key, value] of Object.entries(labels)) {
      checkColumn(key, [...path, i, key]);
      checkLabel(value, [...path, i, key]);
      if (Object.hasOwn(point, key) && point[key] !== value) {
        throw new InputError('a parameter has this name too', [...path, i, key]);
      }
    }
    return { network, labels: Object.keys(labels).length > 0 ? (labels as Point) : { index: i } };
  });
}

export function namedPolicies(policies: unknown): [string, Policy][] {
  if (!isObject(policies) || Object.keys(policies).length === 0) {
    throw new InputError('expected policies by name, such as { whittle: whittle() }', ['policies']);
  }
  return Object.entries(policies).map(([name, policy]) => {
    if (typeof policy === 'function') return [name, policy as Policy];
    const reason = `expected a policy, such as maxWeight(), not ${quote(policy)}`;
    throw new InputError(reason, ['policies', name]);
  });
}

export function checkValues(values: unknown, path: KeyPath): asserts values is Label[] {
  checkList(values, 'a list of values', path);
  const seen = new Set<string>();
  for (const [i, value] of (values as unknown[]).entries()) {
    const isData = typeof value === 'object' && value !== null && isPlainData(value);
    if (!isData) checkLabel(value, [...path, i]);
    const label = String(labelOf(value));
    if (seen.has(label)) throw new InputError(`${quote(value)} appears twice`, [...path, i]);
    seen.add(label);
  }
  if (seen.size === 0) throw new InputError('expected at least one value', path);
}

/** Functions have no JSON, so two values that differ in one would get the same label. */
function isPlainData(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'function';
  return Object.values(value).every(isPlainData);
}

export function checkName(value: unknown, key: string): string | undefined {
  if (value === undefined || (typeof value === 'string' && value !== '')) return value;
  throw new InputError(`expected a name, not ${quote(value)}`, [key]);
}

function checkLabel(value: unknown, path: KeyPath): void {
  if (['string', 'number', 'boolean'].includes(typeof value)) return;
  throw new InputError(`expected a number, a string, true or false, not ${quote(value)}`, path);
}

function checkColumn(name: string, path: KeyPath): void {
  if (!OWN_COLUMNS.includes(name) && name !== 'network') return;
  throw new InputError('a column of the results has this name; choose another', path);
}

function isNetwork(value: unknown): value is Network {
  return isObject(value) && Array.isArray(value.transmissions);
}
