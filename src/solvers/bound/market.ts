// What a flow's pairs ask of the links, when each send has a price.
import type { Cost } from '../../model/cost';
import type { Network } from '../../model/network';
import { Occupancy } from '../../model/occupancy';
import { type Cycle, Renewal } from './renewal';

/** The tables of all pairs' costs hold about this many ages. */
const TABULATED_AGES = 2 ** 22;

/** What the flows share. Each reads the prices and weights, and writes the rest. */
export class Market {
  /** Per link: the price of a send, and the sends per slot that the flows ask for. */
  readonly prices: Float64Array;
  readonly loads: Float64Array;
  /** Per pair: the weight of its cost, above 0, and its average cost without weight or price. */
  readonly weights: Float64Array;
  readonly costs: Float64Array;
  readonly renewals: Renewal[];

  constructor(network: Network) {
    this.prices = new Float64Array(network.links.length);
    this.loads = new Float64Array(network.links.length);
    this.weights = new Float64Array(network.pairs.length).fill(1);
    this.costs = new Float64Array(network.pairs.length);
    this.renewals = renewalsOf(network);
  }

  /** The pair's best use of updates of this delay and price. Its level is without the weight. */
  cycle(pair: number, delay: number, price: number): Cycle {
    return this.renewals[pair].best(delay, price / this.weights[pair]);
  }
}

export interface Demand {
  readonly method: 'floods' | 'paths' | 'last hops';
  /** The work of one response. */
  readonly work: number;
  /**
   * The weighted sum of the levels of the flow's pairs. Adds their sends to the loads,
   * and moves its own split of the prices by `step`.
   */
  respond(step: number): number;
}

function renewalsOf(network: Network): Renewal[] {
  const chances = arrivalChances(network);
  const kinds = new Map<Cost, Map<number, Renewal>>();
  const oldest = Math.max(256, Math.min(2 ** 16, Math.floor(TABULATED_AGES / chances.length)));
  return network.pairs.map(({ cost }, pair) => {
    const byChance = kinds.get(cost) ?? new Map<number, Renewal>();
    const renewal = byChance.get(chances[pair]) ?? new Renewal(cost, chances[pair], oldest);
    kinds.set(cost, byChance.set(chances[pair], renewal));
    return renewal;
  });
}

/** Per pair, a bound on the chance that anything reaches its destination in one slot. */
function arrivalChances(network: Network): number[] {
  const { pairs, transmissions, interference } = network;
  const inbound = pairs.map(() => [] as { link: number; reliability: number }[]);
  for (const { link, deliveries } of transmissions) {
    for (const { buffer, reliability } of deliveries) inbound[buffer]?.push({ link, reliability });
  }
  const occupancy = new Occupancy(network);
  return inbound.map((arcs) => {
    const oneAtATime = (): boolean =>
      arcs.every(({ link }) => {
        occupancy.clear();
        return occupancy.take(link) && !arcs.some((other) => occupancy.fits(other.link));
      });
    const best = arcs.reduce((most, { reliability }) => Math.max(most, reliability), 0);
    if (best === 1 || arcs.length === 1 || interference.kind === 'one' || oneAtATime()) return best;
    return 1 - arcs.reduce((lost, { reliability }) => lost * (1 - reliability), 1);
  });
}
