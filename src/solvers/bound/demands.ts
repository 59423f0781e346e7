// Picks how each flow is priced. The smallest flows get the tightest method, as many as fit.
import type { Network, Transmission } from '../../model/network';
import { sum } from '../../simulation/statistics';
import { FloodDemand } from './flood-demand';
import { LastHopDemand } from './last-hop-demand';
import type { Demand, Market } from './market';
import { PathDemand } from './path-demand';
import { spreadOf } from './spread';

/** Over all flows: the size of their spreads, and the combinations of a pair and a hop. */
const MOST_SPREAD = 60_000;
const MOST_PRICED_HOPS = 1.2e6;
/** Past this many such combinations, rounds are better spent on paths than on large spreads. */
const SMALL_NETWORK = 2000;

export function demandsOf(network: Network, market: Market, floods: boolean): Demand[] {
  const { flows, transmissions } = network;
  const sends = flows.map((): Transmission[] => []);
  for (const transmission of transmissions) sends[transmission.flow].push(transmission);
  const sizes = flows.map(({ pairs, arcs }) => pairs.length * arcs.length);
  let hopsLeft = MOST_PRICED_HOPS;
  let spreadLeft = floods ? MOST_SPREAD * Math.min(1, SMALL_NETWORK / sum(sizes)) : 0;

  const demandOf = (i: number): Demand => {
    const { arcs, pairs } = flows[i];
    if ((hopsLeft -= sizes[i]) < 0) return new LastHopDemand(flows[i], sends[i], market);
    const floodIsAPath =
      pairs.length === 1 && (arcs.length === 1 || arcs.every((x) => x.reliability === 1));
    if (!floodIsAPath && spreadLeft > 0) {
      const spread = spreadOf(network, sends[i], spreadLeft);
      spreadLeft = spread ? spreadLeft - spread.size : 0;
      if (spread) return new FloodDemand(flows[i], spread, market);
    }
    return new PathDemand(flows[i], sends[i], market);
  };
  const served = [...flows.keys()].filter((i) => sizes[i] > 0);
  return served.sort((a, b) => sizes[a] - sizes[b]).map(demandOf);
}
