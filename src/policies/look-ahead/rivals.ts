// A pair waits for its own retries, and also behind its rivals. A curved cost allows for both.
//
// In a crowd of one-hop flows the rivals' retries are most of that wait, so they widen the delay that
// the cost is averaged over, and the nearest deadline goes first. Elsewhere it pays to keep every
// pair's slack large, and the cost's floor does that by favouring the oldest.
import type { Cost } from '../../model/cost';
import type { Network } from '../../model/network';
import { isDeadline } from './curves';

/** The mean variance of the number of tries on a link, where the network is such a crowd. */
export type Crowd = { variance: number } | undefined;

/** A crowd has at least this many pairs, and relays may serve at most this share of them. */
const CROWD = { pairs: 4, relayed: 0.25 };
/** A link whose retries vary more than this loses its turn before they are over. */
const MOST_VARIANCE = 0.3;
/** However good its links, an update may wait a slot for a rival, and a deadline must allow for that. */
const LEAST_VARIANCE = 0.3;

/** The variance of a pair's whole delay, given that of its own retries. `wait` is the constant. */
export function withWait(variance: number, cost: Cost, crowd: Crowd, wait: number): number {
  if (crowd) return variance + wait * (variance + crowd.variance);
  return isDeadline(cost) ? Math.max(LEAST_VARIANCE, variance) : variance;
}

export function crowdIn({ flows, pairs }: Network): Crowd {
  let [relayed, variance] = [0, 0];
  for (const { source, arcs, pairs: own } of flows) {
    if (arcs.some(({ from }) => from !== source)) relayed += own.length;
    const p = arcs[0].reliability;
    variance += Math.min(MOST_VARIANCE, (1 - p) / p ** 2) / flows.length;
  }
  const crowded = pairs.length >= CROWD.pairs && relayed <= CROWD.relayed * pairs.length;
  return crowded ? { variance } : undefined;
}
