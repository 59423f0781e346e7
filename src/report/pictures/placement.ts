// Where to draw a graph's nodes: as far apart as they are in hops, as nearly as a plane allows.
// This is stress majorisation, started from each node's distance to some far-flung nodes.
import type { Network } from '../../model/network';
import { largest, mean } from '../../simulation/statistics';

export type Place = [x: number, y: number];

const ROUNDS = 80;

export function placeNodes(network: Network): Place[] {
  const hops = hopTable(network);
  const farthest = (score: (node: number) => number): number => largest([...hops.keys()], score);
  const east = farthest((node) => hops[0][node]);
  const west = farthest((node) => hops[east][node]);
  const inLine = hops[east][west] === hops.length - 1;
  if (inLine) return widest(hops.map((row) => [row[west], 0]));
  const north = farthest((node) => Math.min(hops[east][node], hops[west][node]));
  // The small turn parts nodes that are equally far from all three.
  const places = hops.map((row, node): Place => {
    const x = (row[west] - row[east]) / 2;
    return [x + 0.2 * Math.cos(2.4 * node), -row[north] / 2 + 0.2 * Math.sin(2.4 * node)];
  });
  for (let round = 0; round < ROUNDS; round++) {
    places.forEach((_, node) => (places[node] = relaxed(node, places, hops[node])));
  }
  return widest(places);
}

/** The weighted mean of where each other node would have this one. */
function relaxed(node: number, places: Place[], hops: number[]): Place {
  const [x, y] = places[node];
  let sumX = 0;
  let sumY = 0;
  let weights = 0;
  for (let other = 0; other < places.length; other++) {
    if (other === node) continue;
    const dx = x - places[other][0];
    const dy = y - places[other][1];
    const weight = 1 / (hops[other] * hops[other]);
    const stretch = hops[other] / (Math.sqrt(dx * dx + dy * dy) || 1);
    sumX += weight * (places[other][0] + stretch * dx);
    sumY += weight * (places[other][1] + stretch * dy);
    weights += weight;
  }
  return [sumX / weights, sumY / weights];
}

/** Centred, with the longest direction across the page and the first node on the left. */
function widest(places: Place[]): Place[] {
  const [centreX, centreY] = [0, 1].map((axis) => mean(places.map((place) => place[axis])));
  const centred = places.map(([x, y]): Place => [x - centreX, y - centreY]);
  const spread = mean(centred.map(([x, y]) => x * x - y * y));
  const angle = Math.atan2(2 * mean(centred.map(([x, y]) => x * y)), spread) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const side = centred[0][0] * cos + centred[0][1] * sin > 0 ? -1 : 1;
  return centred.map(([x, y]) => [side * (x * cos + y * sin), y * cos - x * sin]);
}

/** Hops between all nodes. Nodes with no path between them count as one more than the most. */
function hopTable({ nodes, links }: Network): number[][] {
  const neighbours = nodes.map((): number[] => []);
  for (const { a, b } of links) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  let most = 0;
  const reached = nodes.map((_, start) => {
    const hops = new Map([[start, 0]]);
    for (const [node, distance] of hops) {
      most = Math.max(most, distance);
      for (const next of neighbours[node]) if (!hops.has(next)) hops.set(next, distance + 1);
    }
    return hops;
  });
  return reached.map((hops) => nodes.map((_, node) => hops.get(node) ?? most + 1));
}
