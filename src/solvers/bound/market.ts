// What a flow's pairs ask of the links, when each send has a price.
import { COST_BOUND, type Cost } from '../../model/cost';
import type { Pair } from '../../model/flows';
import type { Network } from '../../model/network';
import { Occupancy } from '../../model/occupancy';
import { sum } from '../../simulation/statistics';
import { cutOffPairs } from './best-case';
import { type Floor, floorsOf } from './floor';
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
  renewals: Renewal[];
  /** By pair. They count only after `useFloors`. */
  readonly floors: Map<number, Floor>;
  private floored = false;
  private readonly cutOff: Pair[];
  private readonly oldest: number;

  /** The network is a best case. */
  constructor(private readonly network: Network) {
    const tabulated = Math.floor(TABULATED_AGES / network.pairs.length);
    this.prices = new Float64Array(network.links.length);
    this.loads = new Float64Array(network.links.length);
    this.weights = new Float64Array(network.pairs.length).fill(1);
    this.costs = new Float64Array(network.pairs.length);
    this.oldest = Math.max(256, Math.min(2 ** 16, tabulated));
    this.renewals = renewalsOf(network, arrivalChances(network), this.oldest);
    this.floors = floorsOf(network, Math.min(2 ** 16, tabulated));
    this.cutOff = cutOffPairs(network);
    for (const { index, cost } of this.cutOff) this.costs[index] = cost.at(COST_BOUND);
  }

  /** A floor holds the wait for a lost update, so its pair's renewal no longer may. */
  useFloors(): void {
    const { network, floors } = this;
    const chances = arrivalChances(network).map((chance, i) => (floors.has(i) ? 1 : chance));
    this.renewals = renewalsOf(network, chances, this.oldest);
    this.floored = true;
  }

  /** The weighted cost of the pairs that nothing reaches. */
  lost(): number {
    return sum(this.cutOff.map(({ index }) => this.weights[index] * this.costs[index]));
  }

  /** The bound where sends are free. */
  least(): number {
    const { network, floors, weights } = this;
    const least = ({ index, cost }: Pair): number => floors.get(index)?.mean ?? cost.at(1);
    const served = network.flows.flatMap(({ pairs }) => pairs);
    return this.lost() + sum(served.map((pair) => weights[pair.index] * least(pair)));
  }

  /** The pair's best use of updates of this delay and price. Its level is without the weight. */
  cycle(pair: number, delay: number, price: number): Cycle {
    const cycle = this.renewals[pair].best(delay, price / this.weights[pair]);
    const raised = this.floored && this.floors.get(pair)?.raise(cycle.level);
    if (!raised) return cycle;
    return { ...cycle, ...raised, base: cycle.level, rate: cycle.rate * raised.share };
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

function renewalsOf(network: Network, chances: number[], oldest: number): Renewal[] {
  const kinds = new Map<Cost, Map<number, Renewal>>();
  return network.pairs.map(({ cost }, pair) => {
    const byChance = kinds.get(cost) ?? new Map<number, Renewal>();
    const renewal = byChance.get(chances[pair]) ?? new Renewal(cost, chances[pair], oldest);
    kinds.set(cost, byChance.set(chances[pair], renewal));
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
    return (fleeting ? arrivals.rate * chance : chance) || 1; // any chance does for a pair cut off
  });
}
