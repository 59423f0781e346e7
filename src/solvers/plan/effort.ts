// Effort is counted in work, not timed, so that a plan repeats on any machine. The counts are
// estimates, scaled so that a unit takes about a nanosecond on a current core. One that is off
// makes a plan quicker or slower than was meant, and never makes a reported number wrong.
import { isDeterministic, type Network } from '../../model/network';
import { CONSTANTS } from '../../policies/look-ahead/constants';
import { deadlineStar } from '../../policies/look-ahead/play-out-star';
import { LookAhead } from '../../policies/look-ahead/scheduler';
import { reviewInterval } from '../../policies/look-ahead/routing';
import { sum } from '../../simulation/statistics';

const SECOND = 1e9;
/** What a user can be asked to wait for one search, at effort 1. */
export const MOST_WORK = 20 * SECOND;
/** Any network of up to this many nodes gets the least work, which keeps its plan under a second. */
const SMALL_NODES = 6;
const LEAST_WORK = 0.8 * SECOND;
/** Past that the work grows as this power of the nodes: slots cost more, and more are needed. */
const GROWTH = 1.7;
/** A network with few sends to choose from has little to search, however many its nodes. */
const TRANSMISSIONS_PER_SECOND = 40;
/** With no noise to average out, a network gets its full work only from this many nodes. */
const FULL_WORK_NODES = 24;

/** The work of one search at effort 1. */
export function searchWork(network: Network): number {
  const { nodes, transmissions } = network;
  const bySize = Math.min(
    (SECOND * transmissions.length) / TRANSMISSIONS_PER_SECOND,
    LEAST_WORK * (nodes.length / SMALL_NODES) ** GROWTH,
  );
  const share = isDeterministic(network)
    ? Math.min(1, Math.max(SMALL_NODES, nodes.length) / FULL_WORK_NODES)
    : 1;
  return Math.min(MOST_WORK, share * Math.max(LEAST_WORK, bySize));
}

/** With loss, it takes long runs to count rare misses. */
const LEAST_TARGET_WORK = 4 * SECOND;

/** The work of the search for targets. */
export function targetWork(network: Network, work: number, effort: number): number {
  return isDeterministic(network) ? work : Math.max(work, LEAST_TARGET_WORK * effort);
}

/** The more ages in a state, the less hope there is of solving, and the sooner that is given up. */
const EXACT_EFFORTS = [
  { mostAges: 4, effort: 0.5 },
  { mostAges: 12, effort: 0.1 },
  { mostAges: Infinity, effort: 0.02 },
];

/** Under budgets it solves again at each of many prices, and a search is slow to match it. */
const MORE_FOR_BUDGETS = 3;

/** The effort given to `solve` at effort 1. */
export function exactEffort({ buffers, budgets }: Network): number {
  const { effort } = EXACT_EFFORTS.find(({ mostAges }) => buffers.length <= mostAges)!;
  return budgets ? MORE_FOR_BUDGETS * effort : effort;
}

/** The work in any slot: a fixed part, a part for each age and cost, and for each send weighed. */
const SLOT = { fixed: 80, buffer: 1.5, pair: 3, send: 8 };
/** The work for each link of picking an action, by the kind of interference rule. */
const PICKING = { one: 0, count: 70, sets: 70, pairs: 100 };
/** Conflicts in pairs take longer for each link in a large network. */
const LARGE = { links: 32, picking: 300 };

/** The work of one slot under a policy that gives a weight to so many sends. */
export function slotWork({ buffers, pairs, links, interference }: Network, sends: number): number {
  const loop = SLOT.fixed + SLOT.buffer * buffers.length + SLOT.pair * pairs.length;
  const large = interference.kind === 'pairs' && links.length > LARGE.links;
  const picking = large ? LARGE.picking : PICKING[interference.kind];
  return loop + SLOT.send * sends + picking * Math.min(links.length, sends);
}

/** Look-ahead's work in a slot, for each way to send and each term of its index. */
const INDEX = { way: 3, scoredWay: 8, term: 6, mostScored: 1500 };
/** Its work in laying out routes. */
const ROUTES = { fixed: 50_000, arc: 800, term: 500 };

/** On a star with deadlines it also plays the next slots out, at this work for each source. */
const PLAY_OUT = 200;

export function playOutWork(network: Network): number {
  return deadlineStar(network) ? PLAY_OUT * network.pairs.length : 0;
}

const known = new WeakMap<Network, { slot: number; building: number }>();

/** The work of one of look-ahead's slots, and of laying out its routes. */
export function lookAheadWork(network: Network): { slot: number; building: number } {
  if (!known.has(network)) {
    const { board } = new LookAhead(network, undefined, CONSTANTS);
    const ways = board.flows.flatMap(({ route }) => route.ways);
    const terms = sum(ways.flatMap(({ cuts }) => cuts.map(({ bends }) => 1 + 2 * bends.length)));
    const links = new Set(ways.map(({ send }) => send.link)).size;
    const arcs = sum(network.flows.map(({ arcs }) => arcs.length));
    const scoring =
      Math.min(1, INDEX.mostScored / ways.length) *
      (INDEX.scoredWay * ways.length + INDEX.term * terms);
    const building = ROUTES.fixed + ROUTES.arc * arcs + ROUTES.term * terms;
    const rerouting = network.channels.length > 0 ? building / reviewInterval(network) : 0;
    known.set(network, {
      slot: slotWork(network, links) + INDEX.way * ways.length + scoring + rerouting,
      building,
    });
  }
  return known.get(network)!;
}
