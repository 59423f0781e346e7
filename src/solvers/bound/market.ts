// What a flow's pairs ask of the links, when each send has a price.
import { COST_BOUND, type Cost } from '../../model/cost';
import type { Flow, Pair } from '../../model/flows';
import type { Network, Transmission } from '../../model/network';
import { Occupancy } from '../../model/occupancy';
import { sum } from '../../simulation/statistics';
import { cutOffPairs } from './best-case';
import { type Floor, floorsOf } from './floor';
import { type Cycle, Renewal } from './renewal';

/** The tables of all pairs' costs hold about this many ages. */
const TABULATED_AGES = 2 ** 22;

type Send = Pick<Transmission, 'link' | 'sender'>;

/** What the flows share. Each reads the prices and weights, and writes the rest. */
export class Market {
  /** Per meter: the price of a send, and the sends per slot that the flows ask for. */
  readonly prices: Float64Array;
  readonly loads: Float64Array;
  /** Per pair: the weight of its cost, above 0, and its average cost without weight or price. */
  readonly weights: Float64Array;
  readonly costs: Float64Array;
  renewals: Renewal[];
  readonly occupancy: Occupancy;
  /** By pair. Empty until `useFloors`. */
  private floors = new Map<number, Floor>();
  private readonly cutOff: Pair[];
  /** The meter of node 0. */
  private readonly firstNode: number;

  /** The network is a best case. */
  constructor(private readonly network: Network) {
    this.firstNode = network.links.length;
    this.prices = new Float64Array(this.firstNode + network.nodes.length);
    this.loads = new Float64Array(this.prices.length);
    this.weights = new Float64Array(network.pairs.length).fill(1);
    this.costs = new Float64Array(network.pairs.length);
    this.occupancy = new Occupancy(network);
    this.renewals = renewalsOf(network, arrivalChances(network));
    this.cutOff = cutOffPairs(network);
    for (const { index, cost } of this.cutOff) this.costs[index] = cost.at(COST_BOUND);
  }

  /** What a send pays for its link, and for its sender's budget. */
  priceOf({ link, sender }: Send): number {
    return this.prices[link] + this.prices[this.firstNode + sender];
  }

  /** Asks for this many more such sends per slot. */
  load({ link, sender }: Send, sends: number): void {
    this.loads[link] += sends;
    this.loads[this.firstNode + sender] += sends;
  }

  /** Counts the pairs' floors from now on, and returns the bound that they give alone. */
  useFloors(): number {
    const { network, weights } = this;
    const floors = (this.floors = floorsOf(network, tabulated(network)));
    // A floor holds the wait for a lost update, so the renewal no longer may.
    this.renewals = renewalsOf(network);
    return this.lost() + sum([...floors].map(([pair, { mean }]) => weights[pair] * mean));
  }

  /** The weighted cost of the pairs that nothing reaches. */
  lost(): number {
    return sum(this.cutOff.map(({ index }) => this.weights[index] * this.costs[index]));
  }

  /** The pair's best use of updates of this delay and price. Its level is without the weight. */
  cycle(pair: number, delay: number, price: number): Cycle {
    const cycle = this.renewals[pair].best(delay, price / this.weights[pair]);
    return this.floors.get(pair)?.raise(cycle) ?? cycle;
  }

  /** What the pair would give in this cycle for an arrival of this age, with its weight. */
  worth(pair: number, cycle: Cycle, age: number): number {
    return this.weights[pair] * Math.max(this.renewals[pair].worth(cycle, age), 0);
  }
}

export interface Demand {
  readonly method: 'floods' | 'paths' | 'last hops';
  readonly flow: Flow;
  /** The work of one response. */
  readonly work: number;
  /**
   * The weighted sum of the levels of the flow's pairs. Adds their sends to the loads,
   * and moves its own split of the prices by `step`.
   */
  respond(step: number): number;
  /** The demand that goes on from this one, and counts the slots that retries take. */
  withRetries?(): Demand;
}

function tabulated({ pairs }: Network): number {
  return Math.min(2 ** 16, Math.floor(TABULATED_AGES / pairs.length));
}

function renewalsOf(network: Network, chances: number[] = []): Renewal[] {
  const oldest = Math.max(256, tabulated(network));
  const kinds = new Map<Cost, Map<number, Renewal>>();
  return network.pairs.map(({ cost }, pair) => {
    const chance = chances[pair] || 1; // any does for a pair that is cut off
    const byChance = kinds.get(cost) ?? new Map<number, Renewal>();
    const renewal = byChance.get(chance) ?? new Renewal(cost, chance, oldest);
    kinds.set(cost, byChance.set(chance, renewal));
    return renewal;
  });
}

/** Per pair, a bound on the chance that anything reaches its destination in one slot. */
function arrivalChances(network: Network): number[] {
  const { pairs, flows, transmissions, interference } = network;
  const inbound = pairs.map(() => [] as { link: number; reliability: number }[]);
  const relayed = new Uint8Array(pairs.length);
  for (const { flow, sender, link, deliveries } of transmissions) {
    for (const { buffer, reliability } of deliveries) {
      inbound[buffer]?.push({ link, reliability });
      if (buffer < pairs.length && sender !== flows[flow].source) relayed[buffer] = 1;
    }
  }
  const occupancy = new Occupancy(network);
  const chances = inbound.map((arcs) => {
    const oneAtATime = (): boolean =>
      arcs.every(({ link }) => {
        occupancy.clear();
        return occupancy.take(link) && !arcs.some((other) => occupancy.fits(other.link));
      });
    const best = arcs.reduce((most, { reliability }) => Math.max(most, reliability), 0);
    if (best === 1 || arcs.length === 1 || interference.kind === 'one' || oneAtATime()) return best;
    return 1 - arcs.reduce((lost, { reliability }) => lost * (1 - reliability), 1);
  });
  return chances.map((chance, pair) => {
    const { arrivals } = flows[pairs[pair].flow];
    const fleeting = arrivals?.kind === 'bernoulli' && arrivals.queue === 'none' && !relayed[pair];
    return fleeting ? arrivals.rate * chance : chance;
  });
}
