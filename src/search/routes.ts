// Fixed routes, for policies that do not choose their own.
import type { Pair } from '../model/flows';
import type { Delivery, Network, Transmission } from '../model/network';
import { expectedSends, type Metric, shortestPaths } from '../model/paths';

/** One link of a flow's route. */
export interface Hop {
  readonly transmission: Transmission;
  readonly delivery: Delivery;
  /** The pairs whose updates pass this way. */
  readonly pairs: Pair[];
}

/**
 * Each flow's tree of shortest paths to its destinations (a pinned flow has only its route).
 * Hops come flow by flow, and each after the hop that feeds it.
 */
export function fixedRoutes(network: Network, metric: Metric = expectedSends): Hop[] {
  const { flows, nodes, transmissions } = network;
  const trees = flows.map(({ arcs, source }) => shortestPaths(arcs, source, metric));
  const into = new Map<number, Hop>();
  for (const transmission of transmissions) {
    const { flow, sender } = transmission;
    for (const delivery of transmission.deliveries) {
      if (trees[flow].get(delivery.receiver)?.arc?.from !== sender) continue;
      into.set(flow * nodes.length + delivery.receiver, { transmission, delivery, pairs: [] });
    }
  }
  return flows.flatMap(({ pairs }, flow) => {
    const hopInto = (node: number): Hop | undefined => into.get(flow * nodes.length + node);
    for (const pair of pairs) {
      for (let hop = hopInto(pair.destination); hop; hop = hopInto(hop.transmission.sender)) {
        hop.pairs.push(pair);
      }
    }
    const hops = [...trees[flow].keys()].flatMap((node) => hopInto(node) ?? []);
    return hops.filter((hop) => hop.pairs.length > 0);
  });
}
