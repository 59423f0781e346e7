// Which debt queues a network has, and which sends count as a forward for each of them.
//
// Queue i < pairs.length is pair i's own queue Q_kj. The rest are the paper's Q^i_kj: one for each
// node i that helps the pair (k, j), numbered pair by pair.
import type { Pair } from '../../model/flows';
import { allArcs, type Arc } from '../../model/graph';
import { checkLimit, LIMITS } from '../../support/limits';
import type { Network, Transmission } from '../../model/network';
import {
  expectedSends,
  hopCount,
  type Metric,
  reversed,
  type ShortestPaths,
  shortestPaths,
} from '../../model/paths';

export interface QueueOptions {
  relayQueues: boolean;
  sourceQueue: boolean;
  destinationQueues: boolean;
  lossAware: boolean;
  shortestPaths: boolean;
}

/** One link over which a node forwards for a pair: the paper's Case 1. */
export interface Forward {
  /** Its position among all the forwards. */
  readonly index: number;
  /** The sender's queue for the pair. */
  readonly queue: number;
  readonly pair: number;
  readonly senderBuffer: number;
  readonly receiverBuffer: number;
  readonly delivery: number;
  readonly direction: number;
  /** h: the least slots until the update is at the destination, this one included. */
  readonly delay: number;
}

/** Of several forwards by one node, the first in this order that counts sets its queue's cost. */
export function byDelay(a: Forward, b: Forward): number {
  return a.delay - b.delay || a.delivery - b.delivery;
}

export interface Layout {
  /** Pair i's helpers have the queues from `firstQueue[i]` up to `firstQueue[i + 1]`. */
  readonly firstQueue: Int32Array;
  /** Per transmission, by queue and then by delay. */
  readonly forwards: readonly (readonly Forward[])[];
  /** Per transmission: whether it is off all its flow's shortest paths, and so only fills room. */
  readonly detours: readonly boolean[];
}

const NONE: Forward[] = [];
const WHAT = 'forwards between debt queues';

export function layOut(network: Network, options: QueueOptions): Layout {
  const { pairs, flows, transmissions } = network;
  const firstQueue = new Int32Array(pairs.length + 1).fill(pairs.length);
  const forwards = new Array<Forward[]>(transmissions.length).fill(NONE);
  const detours = transmissions.map(() => true);
  const ofFlow = flows.map((): Transmission[] => []);
  for (const transmission of transmissions) ofFlow[transmission.flow].push(transmission);
  const metric = options.lossAware ? expectedSends : hopCount;
  const distancesTo = distanceFinder(network, metric);
  let count = 0;

  for (const pair of pairs) {
    const first = firstQueue[pair.index];
    let helpers = helpersOf(network, pair, options);
    firstQueue[pair.index + 1] = first;
    if (helpers.length === 0) {
      for (const { index, deliveries } of ofFlow[pair.flow]) {
        detours[index] &&= !deliveries.some(({ buffer }) => buffer === pair.index);
      }
      continue;
    }
    const distances = distancesTo(pair);
    const distance = (node: number): number => distances.get(node)?.distance ?? Infinity;
    const onward = (arc: Arc): boolean =>
      distance(arc.to) < LIMITS.slots &&
      (!options.shortestPaths || metric(arc) + distance(arc.to) <= distance(arc.from) * (1 + 1e-9));
    if (options.shortestPaths) {
      const onTheWay = shortestPaths(flows[pair.flow].arcs.filter(onward), pair.source, metric);
      helpers = helpers.filter((node) => onTheWay.has(node));
      if (helpers.every((node) => node === pair.source)) helpers = [];
    }
    const queueAt = new Map(helpers.map((node, i) => [node, first + i]));
    firstQueue[pair.index + 1] += helpers.length;

    for (const { index, sender, senderBuffer, deliveries, link } of ofFlow[pair.flow]) {
      const counted = deliveries.filter(({ receiver, reliability }) =>
        onward({ from: sender, to: receiver, link, reliability }),
      );
      if (counted.length === 0) continue;
      detours[index] = false;
      const queue = queueAt.get(sender);
      if (queue === undefined) continue;
      const found = counted.map((delivery) => ({
        index: count++,
        queue,
        pair: pair.index,
        senderBuffer,
        receiverBuffer: delivery.buffer,
        delivery: delivery.index,
        direction: delivery.direction,
        delay: 1 + distance(delivery.receiver),
      }));
      if (forwards[index] === NONE) forwards[index] = [];
      forwards[index].push(...found.sort(byDelay));
      checkLimit(count, LIMITS.forwards, WHAT);
    }
  }
  return {
    firstQueue,
    forwards,
    detours: detours.map((detour) => detour && options.shortestPaths),
  };
}

/** Refuses at once a network that has too many forwards on its pairs' shortest paths alone. */
export function checkForwards({ flows, nodes }: Network, options: QueueOptions): void {
  const most = flows.reduce((sum, { pairs, arcs }) => sum + pairs.length * arcs.length, 0);
  if (most <= LIMITS.forwards || !options.relayQueues) return;
  const metric = options.lossAware ? expectedSends : hopCount;
  const visitor = new Int32Array(nodes.length).fill(-1);
  let count = 0;
  for (const { source, pairs, arcs } of flows) {
    if (pairs.length === nodes.length - 1) continue;
    const wanted = new Set(pairs.map(({ destination }) => destination));
    const paths = shortestPaths(arcs, source, metric);
    const parents: number[][] = [];
    for (const arc of arcs) {
      const [from, to] = [paths.get(arc.from)!, paths.get(arc.to)!];
      if (from.distance + metric(arc) <= to.distance) (parents[arc.to] ??= []).push(arc.from);
    }
    for (const { index, destination } of pairs) {
      let [bySource, byRelays, byDestinations] = [0, 0, 0];
      for (const open = [destination]; open.length > 0;) {
        for (const node of parents[open.pop()!] ?? []) {
          if (node === source) bySource++;
          else if (wanted.has(node)) byDestinations++;
          else byRelays++;
          if (visitor[node] !== index) open.push(node);
          visitor[node] = index;
        }
      }
      if (byRelays === 0) continue;
      count +=
        byRelays + +options.sourceQueue * bySource + +options.destinationQueues * byDestinations;
      checkLimit(count, LIMITS.forwards, WHAT);
    }
  }
}

/** The nodes that may keep a queue for a pair. A pair with no relay on its way has none. */
function helpersOf(network: Network, pair: Pair, options: QueueOptions): number[] {
  const destinations = network.flows[pair.flow].pairs;
  if (!options.relayQueues || destinations.length === network.nodes.length - 1) return [];
  const wanted = new Set(destinations.map(({ destination }) => destination));
  const between = network.nodesBetween(pair);
  const relays = between.filter((node) => !wanted.has(node));
  if (relays.length === 0) return [];
  const source = options.sourceQueue ? [pair.source] : [];
  return [...source, ...(options.destinationQueues ? between : relays)];
}

/** Distances to a pair's destination: along its route if it is pinned, else over any links. */
function distanceFinder(network: Network, metric: Metric): (pair: Pair) => ShortestPaths {
  const backwards = reversed(allArcs(network.links).filter((arc) => arc.reliability > 0));
  const known = new Map<number, ShortestPaths>();
  return ({ flow, destination }) => {
    const { pinned, arcs } = network.flows[flow];
    if (pinned) return shortestPaths(reversed(arcs), destination, metric);
    if (!known.has(destination))
      known.set(destination, shortestPaths(backwards, destination, metric));
    return known.get(destination)!;
  };
}
