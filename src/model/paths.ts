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

export function shortestPaths(arcs: readonly Arc[], start: number, metric: Metric): ShortestPaths {
  const leaving = new Map<number, Arc[]>();
  for (const arc of arcs) {
    if (!leaving.has(arc.from)) leaving.set(arc.from, []);
    leaving.get(arc.from)!.push(arc);
  }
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
