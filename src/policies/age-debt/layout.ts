// Which debt queues a network has, and which sends count as a forward for each of them.
//
// Queue i < pairs.length is pair i's own queue Q_kj. The rest are the paper's Q^i_kj: one for each
// node i that helps the pair (k, j), numbered pair by pair.
import type { Pair } from '../../model/flows';
import { Graph } from '../../model/graph';
import { checkLimit, LIMITS } from '../../model/limits';
import type { Network } from '../../model/network';
import {
  expectedSends,
  hopCount,
  reversed,
  type ShortestPaths,
  shortestPaths,
} from '../../model/paths';

export interface QueueOptions {
  relayQueues: boolean;
  sourceQueue: boolean;
  destinationQueues: boolean;
  lossAware: boolean;
}

/** One link over which a node forwards for a pair: the paper's Case 1. */
export interface Forward {
  /** The sender's queue for the pair. */
  readonly queue: number;
  readonly pair: number;
  readonly senderBuffer: number;
  readonly delivery: number;
  /** The chance that it counts: 1 as published, and the link's reliability when loss-aware. */
  readonly chance: number;
  /** h: the least slots until the update is at the destination, this one included. */
  readonly delay: number;
}

export interface Layout {
  /** Pair i's helpers have the queues from `firstQueue[i]` up to `firstQueue[i + 1]`. */
  readonly firstQueue: Int32Array;
  /** Per transmission, by queue and then by delay. */
  readonly forwards: readonly (readonly Forward[])[];
}

export function layOut(network: Network, options: QueueOptions): Layout {
  const { pairs, flows, transmissions } = network;
  const firstQueue = new Int32Array(pairs.length + 1).fill(pairs.length);
  const forwards: Forward[][] = transmissions.map(() => []);
  const ofFlow = flows.map((): number[] => []);
  for (const { flow, index } of transmissions) ofFlow[flow].push(index);
  const distancesTo = distanceFinder(network, options.lossAware);
  let count = 0;

  for (const pair of pairs) {
    const first = firstQueue[pair.index];
    const queueAt = new Map(helpers(network, pair, options).map((node, i) => [node, first + i]));
    firstQueue[pair.index + 1] = first + queueAt.size;
    if (queueAt.size === 0) continue;
    const distances = distancesTo(pair);
    for (const index of ofFlow[pair.flow]) {
      const { sender, senderBuffer, deliveries } = transmissions[index];
      const queue = queueAt.get(sender);
      if (queue === undefined) continue;
      const found = deliveries.flatMap(({ index: delivery, receiver, reliability }) => {
        const delay = 1 + (distances.get(receiver)?.distance ?? Infinity);
        const chance = options.lossAware ? reliability : 1;
        return delay < LIMITS.slots
          ? { queue, pair: pair.index, senderBuffer, delivery, chance, delay }
          : [];
      });
      forwards[index].push(...found.sort((a, b) => a.delay - b.delay));
      checkLimit((count += found.length), LIMITS.forwards, 'links between debt queues');
    }
  }
  return { firstQueue, forwards };
}

/** The nodes that keep a queue for a pair. A pair with no relay on its way has none. */
function helpers(network: Network, pair: Pair, options: QueueOptions): number[] {
  const destinations = network.flows[pair.flow].pairs;
  if (!options.relayQueues || destinations.length === network.nodes.length - 1) return [];
  const wanted = new Set(destinations.map(({ destination }) => destination));
  const between = network.nodesBetween(pair);
  const relays = between.filter((node) => !wanted.has(node));
  if (relays.length === 0) return [];
  return [
    ...(options.sourceQueue ? [pair.source] : []),
    ...(options.destinationQueues ? between : relays),
  ];
}

/** Distances to a pair's destination: along its route if it is pinned, else over any links. */
function distanceFinder(network: Network, lossAware: boolean): (pair: Pair) => ShortestPaths {
  const metric = lossAware ? expectedSends : hopCount;
  const graph = new Graph(network.spec.links, network.nodes);
  const backwards = reversed(graph.arcsFrom.flat().filter((arc) => arc.reliability > 0));
  const known = new Map<number, ShortestPaths>();
  return ({ flow, destination }) => {
    const { pinned, arcs } = network.flows[flow];
    if (pinned) return shortestPaths(reversed(arcs), destination, metric);
    if (!known.has(destination))
      known.set(destination, shortestPaths(backwards, destination, metric));
    return known.get(destination)!;
  };
}
