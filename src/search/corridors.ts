// Routes with room to choose, under a given length of each link.
import TinyQueue from 'tinyqueue';
import type { Arc } from '../model/graph';
import { type Metric, reversed, shortestPaths } from '../model/paths';

interface Label {
  distance: number;
  arc: Arc;
}

/**
 * A tree to the destinations, each arc after the one that feeds it. It grows by the nearest
 * destination, and a path that branches off counts `directness` of the way already built.
 */
export function growTree(
  arcs: readonly Arc[],
  source: number,
  destinations: readonly number[],
  length: Metric,
  directness: number,
): Arc[] {
  const leaving: Arc[][] = [];
  for (const arc of arcs) (leaving[arc.from] ??= []).push(arc);
  const wanted = new Set(destinations);
  const built = new Map([[source, 0]]);
  const best = new Map<number, Label>();
  const queue = new TinyQueue<Label>([], (a, b) => a.distance - b.distance || a.arc.to - b.arc.to);
  const offer = (from: number, start: number): void => {
    for (const arc of leaving[from] ?? []) {
      const label = { distance: start + length(arc), arc };
      if (built.has(arc.to) || (best.get(arc.to)?.distance ?? Infinity) <= label.distance) continue;
      best.set(arc.to, label);
      queue.push(label);
    }
  };

  const tree: Arc[] = [];
  offer(source, 0);
  for (let next = queue.pop(); next && wanted.size > 0; next = queue.pop()) {
    const node = next.arc.to;
    if (built.has(node) || best.get(node) !== next) continue;
    if (!wanted.has(node)) {
      offer(node, next.distance);
      continue;
    }
    const branch = [next.arc];
    while (!built.has(branch.at(-1)!.from)) branch.push(best.get(branch.at(-1)!.from)!.arc);
    for (const arc of branch.reverse()) {
      built.set(arc.to, built.get(arc.from)! + length(arc));
      wanted.delete(arc.to);
      tree.push(arc);
    }
    for (const { to } of branch) offer(to, directness * built.get(to)!);
  }
  return tree;
}

/** For each node off a tree that offers a second way down it: the arc by which that way returns. */
export function besideTree(arcs: readonly Arc[], tree: readonly Arc[], length: Metric): Arc[] {
  const depths = new Map([[tree[0].from, 0]]);
  for (const arc of tree) depths.set(arc.to, depths.get(arc.from)! + length(arc));
  const feeders = new Map<number, { depth: number; distance: number }>();
  for (const arc of arcs) {
    const depth = depths.get(arc.from);
    if (depth === undefined || depths.has(arc.to)) continue;
    const distance = depth + length(arc);
    if (distance < (feeders.get(arc.to)?.distance ?? Infinity))
      feeders.set(arc.to, { depth, distance });
  }
  const extra = (arc: Arc): number => length(arc) - depths.get(arc.to)!;
  const returns = new Map<number, Arc>();
  for (const arc of arcs) {
    if ((depths.get(arc.to) ?? -1) <= (feeders.get(arc.from)?.depth ?? Infinity)) continue;
    if (!returns.has(arc.from) || extra(arc) < extra(returns.get(arc.from)!))
      returns.set(arc.from, arc);
  }
  return [...returns.values()];
}

export interface Stop {
  node: number;
  /** The length of the shortest path on to the destination, and that path's first arc. */
  remaining: number;
  next?: Arc;
  /** The mean and the variance of its number of sends. */
  sends: number;
  variance: number;
}

/**
 * The nodes on the shortest paths between two, about two for each expected send. They come nearest
 * the destination first, except that the source is last.
 */
export function corridor(
  arcs: readonly Arc[],
  source: number,
  destination: number,
  length: Metric,
): Stop[] {
  const from = shortestPaths(arcs, source, length);
  const backwards: Metric = (arc) => length({ ...arc, from: arc.to, to: arc.from });
  const stops = new Map<number, Stop>();
  for (const [node, { distance, arc }] of shortestPaths(reversed(arcs), destination, backwards)) {
    const stop: Stop = { node, remaining: distance, next: undefined, sends: 0, variance: 0 };
    stops.set(node, stop);
    if (!arc) continue;
    const [onward, p] = [stops.get(arc.from)!, arc.reliability];
    stop.next = { ...arc, from: node, to: arc.from };
    stop.sends = onward.sends + 1 / p;
    stop.variance = onward.variance + (1 - p) / p ** 2;
  }
  const start = stops.get(source)!;
  const through = ({ node, remaining }: Stop): number => from.get(node)!.distance + remaining;
  const near = [...stops.values()]
    .sort((a, b) => through(a) - through(b))
    .slice(0, 2 + Math.ceil(2 * start.sends));
  // Every node kept must be able to pass an update on.
  const kept = new Set([start, ...near]);
  for (const { next } of kept) if (next) kept.add(stops.get(next.to)!);
  return [...[...stops.values()].filter((stop) => kept.has(stop) && stop !== start), start];
}
