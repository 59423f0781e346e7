// Common networks. Each returns what `network()` would, given the same links and flows.
import { checkInteger, checkKeys } from '../support/checks';
import { InputError } from '../support/errors';
import { LIMITS } from '../support/limits';
import { type Network, network } from '../model/network';
import type {
  ArrivalsSpec,
  BudgetsSpec,
  CostSpec,
  FlowsSpec,
  InterferenceSpec,
  LinkSpec,
  Reliability,
} from '../model/spec';

export interface StarOptions extends Pick<ShapeOptions, 'interference' | 'budgets'> {
  /** The number of sources; by default the length of the lists below. */
  sources?: number;
  /** One per source, or one for all. Default `'age'`. */
  costs?: CostSpec | readonly CostSpec[];
  /** One per source, or one for all. Default 1. */
  reliabilities?: Reliability | readonly Reliability[];
  /** One per source, or one for all. */
  targets?: number | readonly number[];
  /** One per source, or one for all. By default a source always has a fresh update. */
  arrivals?: ArrivalsSpec | readonly (ArrivalsSpec | undefined)[];
}

export interface ShapeOptions {
  /** One per link, or one for all. Default 1. */
  reliabilities?: Reliability | readonly Reliability[];
  /** Default `'single-link'`. */
  interference?: InterferenceSpec;
  flows?: FlowsSpec;
  /** Transmissions per slot that a node may make: one number for all, or `{ node: number }`. */
  budgets?: BudgetsSpec;
}

/** A star's options that take one value per source. */
const SOURCE_KEYS = ['costs', 'reliabilities', 'targets', 'arrivals'] as const;
const SHAPE_KEYS = ['reliabilities', 'interference', 'flows', 'budgets'];

/**
 * Sources 1, 2, … that each send to `'hub'`.
 * @example star({ costs: ['15*age', 'exp(age)'], reliabilities: [0.9, 0.8] })
 */
export function star(options: StarOptions): Network {
  checkKeys(options, ['sources', ...SOURCE_KEYS, 'interference', 'budgets']);
  const { costs = 'age', targets, arrivals } = options;
  const listed = SOURCE_KEYS.map((key) => options[key]).find(Array.isArray)?.length;
  const sources = count(checkInteger(options.sources ?? listed, ['sources'], 1, LIMITS.nodes - 1));
  const [cost, target] = [each(costs, sources, 'costs'), each(targets, sources, 'targets')];
  const timing = each(arrivals, sources, 'arrivals');
  const flows = sources.map((source, i) => ({
    source,
    destinations: ['hub'],
    cost: cost[i],
    target: target[i],
    ...(timing[i] !== undefined && timing[i] !== null && { arrivals: timing[i] }),
  }));
  const links = sources.map((source) => [source, 'hub']);
  return shaped(links, flows, options);
}

/**
 * Nodes 1 to n in a row, by default with one flow from the first to the last.
 * Under `'odd-even'` interference, either the odd or the even nodes send onward in a slot.
 * @example line({ nodes: 5, interference: 'odd-even' })
 */
export function line(
  options: Omit<ShapeOptions, 'interference'> & {
    nodes: number;
    interference?: InterferenceSpec | 'odd-even';
  },
): Network {
  checkKeys(options, ['nodes', ...SHAPE_KEYS]);
  const nodes = checkInteger(options.nodes, ['nodes'], 2, LIMITS.nodes);
  const links = count(nodes - 1).map((node) => [node, node + 1]);
  const sets = [1, 0].map((parity) => links.filter(([sender]) => sender % 2 === parity));
  const interference = options.interference === 'odd-even' ? { sets } : options.interference;
  return shaped(links, [{ source: 1, destinations: [nodes] }], { ...options, interference });
}

/** Nodes 1 to n in a circle, by default with all-to-all flows. */
export function ring(options: ShapeOptions & { nodes: number }): Network {
  checkKeys(options, ['nodes', ...SHAPE_KEYS]);
  const nodes = checkInteger(options.nodes, ['nodes'], 3, LIMITS.nodes);
  const links = count(nodes).map((node) => [node, (node % nodes) + 1]);
  return shaped(links, 'all-to-all', options);
}

/** Nodes numbered from 1, row by row, by default all reporting to node 1. */
export function grid(options: ShapeOptions & { rows: number; columns: number }): Network {
  checkKeys(options, ['rows', 'columns', ...SHAPE_KEYS]);
  const rows = checkInteger(options.rows, ['rows'], 1, LIMITS.nodes);
  const columns = checkInteger(options.columns, ['columns'], 1, Math.floor(LIMITS.nodes / rows));
  const links = count(rows * columns).flatMap((node) => [
    ...(node % columns === 0 ? [] : [[node, node + 1]]),
    ...(node + columns > rows * columns ? [] : [[node, node + columns]]),
  ]);
  return shaped(links, { collectAt: 1 }, options);
}

function shaped(links: LinkSpec[], flows: FlowsSpec, options: ShapeOptions): Network {
  const reliabilities = each(options.reliabilities ?? 1, links, 'reliabilities');
  try {
    return network({
      links: links.map((ends, i) => [...ends, reliabilities[i]]),
      interference: options.interference ?? 'single-link',
      flows: options.flows ?? flows,
      ...(options.budgets !== undefined && { budgets: options.budgets }),
    });
  } catch (error) {
    throw error instanceof InputError ? inOwnKeys(error, options) : error;
  }
}

/** The error, with its place as the user wrote it: `reliabilities[0]`, not `links[0][2]`. */
function inOwnKeys(error: InputError, options: ShapeOptions & StarOptions): InputError {
  const [list, position, field, ...rest] = error.path;
  const ofFlows = { cost: 'costs', target: 'targets', arrivals: 'arrivals' } as const;
  const fromLink = list === 'links' && field === 2 ? 'reliabilities' : undefined;
  const key =
    list === 'flows' && !options.flows ? ofFlows[field as keyof typeof ofFlows] : fromLink;
  if (!key) return error;
  const place = Array.isArray(options[key]) ? [key, position] : [key];
  return new InputError(error.reason, [...place, ...rest]);
}

function count(n: number): number[] {
  return Array.from({ length: n }, (_, i) => i + 1);
}

function each<T>(given: T | readonly T[], items: readonly unknown[], key: string): readonly T[] {
  if (!Array.isArray(given)) return items.map(() => given as T);
  if (given.length === items.length) return given;
  throw new InputError(`expected ${items.length} values or a single one, not ${given.length}`, [
    key,
  ]);
}
