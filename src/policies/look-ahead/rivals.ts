// A pair waits for its own retries, and also behind its rivals. A curved cost allows for both.
//
// On one hop that wait is the rivals' retries, so it widens the delay that the cost is averaged over.
// Across relays each rival takes several slots, and the cost's floor stands for the wait instead.
import type { Network } from '../../model/network';

export interface Rivals {
  /** From 0, where no flow may use a relay, to 1, where those of half the pairs or more may. */
  relayed: number;
  /** The mean variance of the number of tries on a link. */
  variance: number;
}

/** A link that needs more retries than this loses its turn before they are over. */
const MOST_VARIANCE = 0.3;

export function rivalsIn({ flows, pairs }: Network): Rivals {
  let [relayed, variance] = [0, 0];
  for (const { source, arcs, pairs: own } of flows) {
    if (arcs.some(({ from }) => from !== source)) relayed += own.length;
    const p = arcs[0].reliability;
    variance += Math.min(MOST_VARIANCE, (1 - p) / p ** 2);
  }
  return { relayed: Math.min(1, (2 * relayed) / pairs.length), variance: variance / flows.length };
}
