// Fixed routes, for policies that do not choose their own.
import type { Pair } from '../model/flows';
import type { Delivery, Network, Transmission } from '../model/network';
import { shortestTree } from '../model/paths';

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
export function fixedRoutes({ flows, transmissions }: Network): Hop[] {
  const sent = flows.map((): Transmission[] => []);
  for (const transmission of transmissions) sent[transmission.flow].push(transmission);
  return flows.flatMap(({ arcs, source, pairs }, flow) => {
    const tree = shortestTree(
      arcs,
      source,
      pairs.map(({ destination }) => destination),
    );
    const feeders = new Map(tree.map(({ from, to }) => [to, from]));
    const into = new Map<number, Hop>();
    for (const transmission of sent[flow]) {
      for (const delivery of transmission.deliveries) {
        if (feeders.get(delivery.receiver) !== transmission.sender) continue;
        into.set(delivery.receiver, { transmission, delivery, pairs: [] });
      }
    }
    for (const pair of pairs) {
      for (let hop = into.get(pair.destination); hop; hop = into.get(hop.transmission.sender)) {
        hop.pairs.push(pair);
      }
    }
    return tree.map(({ to }) => into.get(to)!);
  });
}
