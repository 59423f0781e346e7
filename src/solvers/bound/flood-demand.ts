// A flow that is small enough to price each update's whole spread, with its retries and with the
// turns that its branches must take.
//
// Each pair bids for an update that comes by a shortest path. The bid fixes its level, and what a
// later arrival is worth to it. Newton's method scales the bids until the best spread just pays
// for its sends; then Σ level, less any profit left, is the flow's part of the bound. A pair that
// the spreads serve too seldom raises its bid, and one served too often lowers it.
import type { Flow } from '../../model/flows';
import { hopCount, shortestPaths } from '../../model/paths';
import { sum } from '../../simulation/statistics';
import { FloodSearch } from './flood-search';
import type { Demand, Market } from './market';
import type { Cycle } from './renewal';
import type { Spread } from './spread';

const MOST_SEARCHES = 12;
/** No bid falls below this share of them all, so that any can grow back. */
const LEAST_BID = 1e-9;

/** What a pair gets from one update. */
interface Service {
  /** As in its cycle, but with the level weighted. */
  level: number;
  rate: number;
  share: number;
  /** The slots until the pair asks for the next, and what they are worth. */
  slots: number;
  worth: number;
}

export class FloodDemand implements Demand {
  readonly method = 'floods';
  readonly work: number;
  private readonly search: FloodSearch;
  private readonly hops: number[];
  private bids: number[] = [];

  constructor(
    readonly flow: Flow,
    spread: Spread,
    private readonly market: Market,
  ) {
    const paths = shortestPaths(flow.arcs, flow.source, hopCount);
    this.hops = flow.pairs.map(({ destination }) => paths.get(destination)!.distance);
    this.search = new FloodSearch(spread, flow.pairs.length);
    this.work = this.search.work;
  }

  respond(step: number): number {
    const { flow, market } = this;
    const { services, profit } = this.breakEven(step ** 2 / 10 + 1e-12);
    const wanted = sum(services.map(({ rate }, i) => this.bids[i] * rate));
    const slope = this.slope(services);
    const updates = slope > 0 ? wanted / slope : 0; // per slot
    this.search.follow((meter, sends) => (market.loads[meter] += updates * sends));
    services.forEach(({ level, share, slots, worth }, i) => {
      const { index } = flow.pairs[i];
      market.costs[index] = (level - updates * worth) / market.weights[index];
      this.bids[i] *= Math.exp(step * Math.max(1 - (updates * slots) / share, -3));
    });
    return sum(services.map(({ level }) => level)) - Math.max(profit, 0);
  }

  private breakEven(tolerance: number): { services: Service[]; profit: number } {
    const { flow, market, search } = this;
    if (this.bids.length === 0) {
      const price = sum(flow.arcs.map(({ link, from }) => market.priceOf({ link, sender: from })));
      this.bids = flow.pairs.map(() => price / flow.pairs.length);
    }
    const least = LEAST_BID * sum(this.bids);
    this.bids = this.bids.map((bid) => Math.max(bid, least));
    for (let searches = 1; ; searches++) {
      const cycles = flow.pairs.map((_, i) => this.offer(i));
      const profit = search.search(market.prices);
      search.follow();
      const services = cycles.map((cycle, i) => this.service(cycle, i));
      const slope = this.slope(services);
      const givenUp = profit <= 0 && cycles.every(({ rate }) => rate === 0);
      if (givenUp || Math.abs(profit) <= tolerance * slope || searches === MOST_SEARCHES) {
        return { services, profit };
      }
      const factor = Math.min(Math.max(1 - profit / slope, 1 / 4), 4);
      this.bids = this.bids.map((bid) => bid * factor);
    }
  }

  /** Tells the search what the flow's pair i would give for an arrival of each age. */
  private offer(i: number): Cycle {
    const { market, search } = this;
    const { index } = this.flow.pairs[i];
    const cycle = market.cycle(index, this.hops[i], this.bids[i]);
    for (let age = this.hops[i]; age <= search.horizon; age++) {
      search.worths[age][i] = market.worth(index, cycle, age);
    }
    // A pair that has given up bids just above what would bring it back.
    const enough = 1.1 * search.worths[this.hops[i]][i] + Number.MIN_VALUE;
    if (cycle.rate === 0) this.bids[i] = Math.min(this.bids[i], enough);
    return cycle;
  }

  private service(cycle: Cycle, i: number): Service {
    const { horizon, worths, arrivals } = this.search;
    const { renewals, weights } = this.market;
    const { index } = this.flow.pairs[i];
    let [slots, worth] = [0, 0];
    for (let age = this.hops[i]; age <= horizon; age++) {
      if (worths[age][i] === 0) break;
      slots += arrivals[age][i] * renewals[index].slots(cycle, age);
      worth += arrivals[age][i] * worths[age][i];
    }
    const { level, rate, share = 1 } = cycle;
    return { level: weights[index] * level, rate, share, slots, worth };
  }

  /** How the profit grows as all bids are scaled. */
  private slope(services: Service[]): number {
    return sum(services.map(({ rate, share, slots }, i) => (this.bids[i] * rate * slots) / share));
  }
}
