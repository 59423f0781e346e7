// Effort is counted in work, not timed, so that a plan repeats on any machine. The counts are
// estimates, scaled so that a unit takes about a nanosecond on a current core.
import { isDeterministic, type Network } from '../../model/network';
import { CONSTANTS } from '../../policies/look-ahead/constants';
import { LookAhead } from '../../policies/look-ahead/look-ahead';
import { reviewInterval } from '../../policies/look-ahead/routing';
import { sum } from '../../simulation/statistics';

const SECOND = 1e9;
export const MOST_WORK = 20 * SECOND;

/** The work of one search at effort 1. With no noise to average out, a small network needs less. */
export function budgetOf(network: Network): number {
  const { nodes, transmissions } = network;
  const size = Math.min(transmissions.length / 40, 0.8 * (nodes.length / 6) ** 1.7);
  const share = isDeterministic(network) ? Math.min(1, Math.max(6, nodes.length) / 24) : 1;
  return Math.min(MOST_WORK, SECOND * share * Math.max(0.8, size));
}

/** The work of the search for targets. With loss, it takes long runs to count rare misses. */
export function targetWork(network: Network, work: number, effort: number): number {
  return isDeterministic(network) ? work : Math.max(work, 4 * SECOND * effort);
}

/** The effort given to `solve` at effort 1. The more ages in a state, the less hope there is. */
export function exactEffort({ buffers }: Network): number {
  if (buffers.length <= 4) return 0.5;
  return buffers.length <= 12 ? 0.1 : 0.02;
}

/** The work of one slot under a policy that gives a weight to so many sends. */
export function slotWork({ buffers, pairs, links, interference }: Network, sends: number): number {
  const loop = 80 + 1.5 * buffers.length + 3 * pairs.length;
  const perLink = { one: 0, count: 70, sets: 70, pairs: links.length > 32 ? 300 : 100 };
  return loop + 8 * sends + perLink[interference.kind] * Math.min(links.length, sends);
}

const known = new WeakMap<Network, { slot: number; building: number }>();

/** The work of one of look-ahead's slots, and of laying out its routes. */
export function lookAheadWork(network: Network): { slot: number; building: number } {
  if (!known.has(network)) {
    const { board } = new LookAhead(network, undefined, CONSTANTS);
    const ways = board.flows.flatMap(({ route }) => route.ways);
    const crossings = sum(
      ways.flatMap(({ cuts }) => cuts.map(({ bends }) => 1 + 2 * bends.length)),
    );
    const links = new Set(ways.map(({ send }) => send.link)).size;
    const scored = Math.min(1, 1500 / ways.length) * (8 * ways.length + 6 * crossings);
    const building =
      5e4 + 800 * sum(network.flows.map(({ arcs }) => arcs.length)) + 500 * crossings;
    const rerouting = network.channels.length > 0 ? building / reviewInterval(network) : 0;
    known.set(network, {
      slot: slotWork(network, links) + 3 * ways.length + scored + rerouting,
      building,
    });
  }
  return known.get(network)!;
}
