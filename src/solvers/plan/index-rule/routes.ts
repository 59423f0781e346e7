// Routes for the index rule, under a given length of each link.
import TinyQueue from 'tinyqueue';
import type { Flow } from '../../../model/flows';
import type { Arc } from '../../../model/graph';
import { type Metric, reversed, shortestPaths } from '../../../model/paths';

/** Under `single-node`, a node that sends anyway reaches one more neighbour for this share. */
const OVERHEARD = 0.4;

interface Label {
  node: number;
  distance: number;
  arc: Arc;
}

/**
 * A tree to the flow's destinations, each arc after the one that feeds it. It grows by the nearest
 * destination, and a path that branches off counts `directness` of the way already built.
 */
export function growTree(
  flow: Flow,
  length: Metric,
  directness: number,
  broadcast: boolean,
): Arc[] {
  const leaving: Arc[][] = [];
  for (const arc of flow.arcs) (leaving[arc.from] ??= []).push(arc);
  const wanted = new Set(flow.pairs.map(({ destination }) => destination));
  const built = new Map([[flow.source, 0]]);
  const best = new Map<number, Label>();
  const queue = new TinyQueue<Label>([], (a, b) => a.distance - b.distance || a.node - b.node);
  const offer = (from: number, start: number, factor = 1): void => {
    for (const arc of leaving[from] ?? []) {
      const label = { node: arc.to, distance: start + factor * length(arc), arc };
      if (built.has(arc.to) || (best.get(arc.to)?.distance ?? Infinity) <= label.distance) continue;
      best.set(arc.to, label);
      queue.push(label);
    }
  };

  const tree: Arc[] = [];
  const join = (node: number): void => {
    if (built.has(node)) return;
    const { arc } = best.get(node)!;
    join(arc.from);
    built.set(node, built.get(arc.from)! + length(arc));
    tree.push(arc);
  };
  offer(flow.source, 0);
  for (let next = queue.pop(); next; next = queue.pop()) {
    if (built.has(next.node) || best.get(next.node) !== next) continue;
    if (!wanted.has(next.node)) {
      offer(next.node, next.distance);
      continue;
    }
    const before = tree.length;
    join(next.node);
    for (const { from, to } of tree.slice(before)) {
      offer(to, directness * built.get(to)!);
      if (broadcast) offer(from, directness * built.get(from)!, OVERHEARD);
    }
  }
  return tree;
}

export interface Stop {
  node: number;
  /** The length of the shortest path on to the destination. */
  remaining: number;
  /** Its expected sends, and its next node. */
  sends: number;
  next?: number;
}

/** The nodes on a unicast flow's short paths, from its destination back to its source. */
export function corridor(flow: Flow, length: Metric, slack: number): Stop[] {
  const { source, destination } = flow.pairs[0];
  const from = shortestPaths(flow.arcs, source, length);
  const to = shortestPaths(reversed(flow.arcs), destination, length);
  const stops = new Map<number, Stop>();
  for (const [node, { distance, arc }] of to) {
    const sends = arc ? stops.get(arc.from)!.sends + 1 / arc.reliability : 0;
    stops.set(node, { node, remaining: distance, sends, next: arc?.from });
    if (node === source) break;
  }
  const shortest = stops.get(source)!;
  const through = ({ node, remaining }: Stop): number => from.get(node)!.distance + remaining;
  const near = [...stops.values()]
    .filter((stop) => through(stop) <= shortest.remaining * (1 + slack))
    .sort((a, b) => through(a) - through(b))
    .slice(0, 2 + Math.ceil(2 * shortest.sends));
  // Every node kept must be able to pass an update on.
  const kept = new Set<number>();
  for (let stop of [shortest, ...near]) {
    for (; stop.next !== undefined; stop = stops.get(stop.next)!) kept.add(stop.node);
  }
  return [...stops.values()].filter(({ node }) => node === destination || kept.has(node));
}
