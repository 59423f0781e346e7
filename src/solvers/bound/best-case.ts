// A network with fixed reliabilities that does at least as well in the long run as a changing one.
//
// Whatever a policy has seen or learned, a send arrives with a chance of at most its link's best.
// And a better link never hurts, since its receiver could throw some updates away.
import type { Channel } from '../../model/channels';
import type { Flow, Pair } from '../../model/flows';
import { directionOf } from '../../model/graph';
import type { Network } from '../../model/network';
import { reachable } from '../../model/paths';

/** Links that end up dead are left out, and so, from its flow's pairs, is each pair that they cut off. */
export function bestCase(network: Network): Network {
  if (network.channels.length === 0) return network;
  const best: number[] = [];
  for (const channel of network.channels) {
    for (const direction of channel.directions) best[direction] = bestChance(channel);
  }
  const raised = <T extends { reliability: number }>(x: T, direction: number): T =>
    direction in best ? { ...x, reliability: best[direction] } : x;
  const works = ({ reliability }: { reliability: number }): boolean => reliability > 0;

  const reached: Set<number>[] = [];
  const flows = network.flows.map((flow, i): Flow => {
    const open = flow.arcs.map((arc) => raised(arc, directionOf(network.links, arc))).filter(works);
    reached[i] = reachable(open, [flow.source]);
    const pairs = flow.pairs.filter(({ destination }) => reached[i].has(destination));
    if (pairs.length === 0) reached[i].clear();
    return { ...flow, pairs, arcs: open.filter(({ from }) => reached[i].has(from)) };
  });
  const transmissions = network.transmissions.flatMap((one) => {
    const deliveries = one.deliveries.map((x) => raised(x, x.direction)).filter(works);
    return deliveries.length > 0 && reached[one.flow].has(one.sender) ? { ...one, deliveries } : [];
  });
  return { ...network, flows, transmissions };
}

/** The pairs of a best case that its flows no longer serve. */
export function cutOffPairs({ pairs, flows }: Network): Pair[] {
  const served = new Set(flows.flatMap((flow) => flow.pairs));
  return pairs.filter((pair) => !served.has(pair));
}

function bestChance(channel: Channel): number {
  if (channel.kind === 'own') return 1;
  if (channel.kind === 'steps') {
    const lasting = channel.repeat ? channel.steps : channel.steps.slice(-1);
    return lasting.reduce((most, [, reliability]) => Math.max(most, reliability), 0);
  }
  const { good, bad, toBad, toGood, seen, nominal } = channel;
  if (toBad * toGood === 0) return nominal;
  if (seen) return Math.max(good, bad);
  // At best, a policy has learned the state of the slot before.
  return Math.max(good + toBad * (bad - good), bad + toGood * (good - bad));
}
