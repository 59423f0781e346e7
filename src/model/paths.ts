// Shortest paths over a list of arcs (Dijkstra).
import TinyQueue from 'tinyqueue';
import type { Arc } from './graph';

/** An arc's length. */
export type Metric = (arc: Arc) => number;

export const hopCount: Metric = () => 1;
/** The mean number of sends until one arrives. */
export const expectedSends: Metric = (arc) => 1 / arc.reliability;

/** Per reached node, nearest first: its distance, and the last arc on the way to it. */
export type ShortestPaths = Map<number, { distance: number; arc?: Arc }>;

export function bySender(arcs: readonly Arc[]): Map<number, Arc[]> {
  const leaving = new Map<number, Arc[]>();
  for (const arc of arcs) if (!leaving.get(arc.from)?.push(arc)) leaving.set(arc.from, [arc]);
  return leaving;
}

export function reachable(arcs: readonly Arc[], starts: readonly number[]): Set<number> {
  const [leaving, reached] = [bySender(arcs), new Set(starts)];
  for (const node of reached) for (const { to } of leaving.get(node) ?? []) reached.add(to);
  return reached;
}

export function shortestPaths(arcs: readonly Arc[], start: number, metric: Metric): ShortestPaths {
  const leaving = bySender(arcs);
  const reached: ShortestPaths = new Map();
  let pushed = 0;
  const queue = new TinyQueue<{ node: number; distance: number; order: number; arc?: Arc }>(
    [{ node: start, distance: 0, order: pushed++ }],
    (x, y) => x.distance - y.distance || x.order - y.order,
  );
  for (let next = queue.pop(); next; next = queue.pop()) {
    if (reached.has(next.node)) continue;
    reached.set(next.node, next);
    for (const arc of leaving.get(next.node) ?? []) {
      if (reached.has(arc.to)) continue;
      queue.push({ node: arc.to, distance: next.distance + metric(arc), order: pushed++, arc });
    }
  }
  return reached;
}

/** The arcs turned round, for distances to a node instead of from it. */
export function reversed(arcs: readonly Arc[]): Arc[] {
  return arcs.map(({ from, to, link, reliability }) => ({ from: to, to: from, link, reliability }));
}

/**
 * The tree of fewest expected sends from a source to its destinations. Each arc comes after the one
 * that feeds it. A destination out of reach is left out.
 */
export function shortestTree(
  arcs: readonly Arc[],
  source: number,
  destinations: readonly number[],
): Arc[] {
  const paths = shortestPaths(arcs, source, expectedSends);
  const used = new Set(destinations);
  for (const node of used) used.add(paths.get(node)?.arc?.from ?? source);
  return [...paths].flatMap(([node, { arc }]) => (arc && used.has(node) ? arc : []));
}

/** The same for one destination, searched from there, so that all of its sources share one search. */
export function pathsTo(arcs: readonly Arc[], destination: number): (source: number) => Arc[] {
  const paths = shortestPaths(reversed(arcs), destination, expectedSends);
  return (source) => {
    const back: Arc[] = [];
    for (let arc = paths.get(source)?.arc; arc; arc = paths.get(arc.from)!.arc) back.push(arc);
    return reversed(back);
  };
}
