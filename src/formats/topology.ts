// A topology file, in any format: text → listed nodes and edges → links with reliabilities.
import { InputError } from '../support/errors';
import type { LinkSpec, NodeName } from '../model/spec';
import { readGraphs } from './detect';
import { describeGaps, describeLookalikes } from './gaps';
import { mergeEdges } from './links';
import type { Listing } from './listing';
import { nodeNames } from './names';
import type { TopologyOptions } from './options';
import { counted, warn } from './words';

export interface Topology {
  /** In the file's order. */
  nodes: NodeName[];
  /**
   * As `network()` takes them: `[a, b]`, `[a, b, reliability]` or `[a, b, aToB, bToA]`.
   * A replayed or changing reliability is an object.
   */
  links: LinkSpec[];
  /** What was assumed, merged or left out, each with its file. */
  notes: string[];
}

/** A topology, and what could cut one of its nodes off from another. */
type Reading = { topology: Topology; gaps: string[] };

/**
 * Reads an edge list, a matrix, node-link JSON, GraphML, GML, graph6, a K7 trace or node
 * positions, gzipped or not. The content decides the format, unless `format` does.
 * Notes that the caller does not read are printed as warnings.
 * @example
 * const { nodes, links, notes } = loadTopology('links.csv', { minReliability: 0.5 });
 * network({ nodes, links, interference: { hops: 2 }, flows: { collectAt: 'gateway' } });
 */
export function loadTopology(path: string, options: TopologyOptions = {}): Topology {
  const { topology } = readTopology(path, options, []);
  warnIfUnread([topology]);
  return topology;
}

/**
 * Reads every graph of a file that holds many, as graph6 files do.
 * @example loadTopologies('graph7c.g6').map(({ links }) => network({ links, interference: 'single-node', flows: 'all-to-all' }))
 */
export function loadTopologies(path: string, options: TopologyOptions = {}): Topology[] {
  if (options?.index !== undefined) return [loadTopology(path, options)];
  const topologies = readTopologies(path, options).map((read) => read());
  warnIfUnread(topologies);
  return topologies;
}

/** A way to read each graph of a file, so that they can be counted first. */
export function readTopologies(path: string, options: TopologyOptions): (() => Topology)[] {
  return readGraphs(path, options).map((graph) => () => build(graph(), options, []).topology);
}

/** A topology for a scenario that mentions these nodes. */
export function readTopology(path: string, options: TopologyOptions, mentioned: string[]): Reading {
  const graphs = readGraphs(path, options);
  const { index = graphs.length === 1 ? 0 : Infinity } = options;
  if (index < graphs.length) return build(graphs[index](), options, mentioned);
  const choice = `set "index" to a number from 0 to ${graphs.length - 1}`;
  throw new InputError(`${path} holds ${counted(graphs.length, 'graph')}; ${choice}`);
}

/** Prints the notes at the caller's next `await`, unless it has looked at them by then. */
function warnIfUnread(topologies: Topology[]): void {
  const unread = new Map(topologies.filter((x) => x.notes.length > 0).map((x) => [x, x.notes]));
  const settle = (topology: Topology, value = unread.get(topology)!): string[] => {
    if (Reflect.defineProperty(topology, 'notes', { value, writable: true }))
      unread.delete(topology);
    return value;
  };
  for (const topology of unread.keys()) {
    const access = (notes?: string[]): string[] => settle(topology, notes);
    Object.defineProperty(topology, 'notes', { get: access, set: access });
  }
  queueMicrotask(() => warn([...unread.keys()].flatMap((topology) => settle(topology))));
}

function build(listing: Listing, options: TopologyOptions, mentioned: string[]): Reading {
  const { source } = listing;
  const shared = source.notes.length; // the notes so far hold for all the file's graphs
  const merged = mergeEdges(listing, options);
  const names = nodeNames(listing, options.names, mentioned);
  const full = merged.map(([a, b, ...ways]) => [names.get(a)!, names.get(b)!, ...ways] as const);
  const linked = new Set(full.flatMap(([a, b]) => [a, b]));
  const nodes = [...names.values()].filter((node) => !options.dropIsolated || linked.has(node));
  if (nodes.length < names.size) {
    source.note(`left out ${counted(names.size - nodes.length, 'isolated node')}`);
  }
  const gaps = describeGaps(nodes, full);
  for (const remark of [...gaps, ...describeLookalikes(nodes)]) source.note(remark);
  const links = full.map((link) =>
    link.slice(0, link[2] !== link[3] ? 4 : link[2] === 1 ? 2 : 3),
  ) as LinkSpec[];
  const own = source.notes.splice(shared);
  return { topology: { nodes, links, notes: [...source.notes, ...own] }, gaps };
}
