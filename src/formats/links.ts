// From the edges that a file lists to links: one per pair of nodes, with a reliability each way.
import { quote } from '../support/errors';
import { type Edge, fail, lineOf, type Listing } from './listing';
import type { TopologyOptions } from './options';
import { reliabilities } from './reliability';
import { counted } from './words';

/** A link between two ids. */
export type MergedLink = [a: string, b: string, aToB: number, bToA: number];

/** A link so far: its first edge, and each direction that an edge has given. */
interface Listed {
  readonly first: Edge;
  readonly ways: [number?, number?];
}

export function mergeEdges(listing: Listing, options: TopologyOptions): MergedLink[] {
  const { source } = listing;
  const { reliability, minReliability = 0 } = options;
  const kept = (value = 0): number => {
    if (value === 0 || value < minReliability) return 0;
    return typeof reliability === 'number' ? reliability : value;
  };
  const all = byPair(listing, options).map(({ first, ways }): MergedLink => {
    const bothWays = (options.directed ?? first.directed) === undefined;
    return [first.from, first.to, kept(ways[0]), kept(ways[1] ?? (bothWays ? ways[0] : 0))];
  });
  const links = all.filter(([, , aToB, bToA]) => aToB + bToA > 0);
  if (links.length === 0) {
    const wanted = minReliability > 0 ? `of ${minReliability} or more` : 'above 0';
    const cause = all.length > 0 ? ` with a reliability ${wanted}` : '';
    fail(source, undefined, `has no links${cause}`);
  }
  if (links.length < all.length) {
    const cause = minReliability > 0 ? `below ${minReliability}` : 'of reliability 0';
    source.note(`left out ${counted(all.length - links.length, 'link')} ${cause} both ways`);
  }
  return links;
}

function byPair(listing: Listing, options: TopologyOptions): Listed[] {
  const reliabilityOf = reliabilities(listing, options);
  const pairs = new Map<string, Listed>();
  const [loops, parallel, reversed]: Edge[][] = [[], [], []];
  for (const edge of listing.edges) {
    if (edge.from === edge.to) {
      loops.push(edge);
      continue;
    }
    const directed = options.directed ?? edge.directed;
    const [forward, back = directed === false ? forward : undefined] = reliabilityOf(edge);
    const key = [edge.from, edge.to].sort().join('\0');
    if (!pairs.has(key)) pairs.set(key, { first: edge, ways: [] });
    const { first, ways } = pairs.get(key)!;
    const way = edge.from === first.from ? 0 : 1;
    if (ways[way] !== undefined) parallel.push(edge);
    else if (way === 1 && directed === undefined) reversed.push(edge);
    ways[way] = Math.max(ways[way] ?? 0, forward);
    if (back !== undefined) ways[1 - way] = Math.max(ways[1 - way] ?? 0, back);
  }

  const report = (edges: Edge[], noun: string, outcome: string): void => {
    if (edges.length === 0) return;
    const [{ from, to, place }] = edges;
    const example = `${edges.length > 1 ? 'first ' : ''}${quote(from)} to ${quote(to)}`;
    listing.source.note(`${counted(edges.length, noun)} (${example}) ${outcome}`, lineOf(place));
  };
  const once = [...pairs.values()].filter(({ ways }) => ways[1] === undefined).length;
  const rest = `; an edge listed once works both ways, unless "directed" is true`;
  report(loops, 'self-loop', 'left out');
  report(parallel, 'parallel edge', 'merged, keeping the best reliability');
  report(reversed, 'reversed parallel edge', `read as the way back${once > 0 ? rest : ''}`);
  return [...pairs.values()];
}
