// A lossy flow whose pairs each pay their share of every try, and wait a slot for it.
//
// A pair's bid fixes its level, and what an arrival of each age is worth to it. While the prices
// move, one step of Newton's method a round keeps the bid near break-even. That is only an estimate,
// so the bound comes from a last round, which finds the highest bids that provably make no profit.
import type { Flow } from '../../model/flows';
import type { Transmission } from '../../model/network';
import { expectedSends, shortestPaths } from '../../model/paths';
import { sum } from '../../simulation/statistics';
import type { Demand, Market } from './market';
import type { Cycle } from './renewal';
import { RetrySearch } from './retry-search';
import type { Shares } from './shares';

const BISECTIONS = 12;

/** A pair's updates per slot, and the mean tries of each send for one of them. */
interface Use {
  rate: number;
  tries: Float64Array;
}

export class RetryDemand implements Demand {
  readonly method = 'paths';
  readonly work: number;
  private readonly search: RetrySearch;
  /** Per pair, the age past which a retry counts as taking no time. */
  private readonly horizons: number[];
  /** Per send, its whole price in this round. */
  private readonly prices: Float64Array;

  constructor(
    readonly flow: Flow,
    private readonly sends: readonly Transmission[],
    private readonly market: Market,
    private readonly shares: Shares,
    private readonly bids: number[],
  ) {
    const paths = shortestPaths(flow.arcs, flow.source, expectedSends);
    this.search = new RetrySearch(flow, sends, market.occupancy);
    this.prices = new Float64Array(sends.length);
    this.horizons = flow.pairs.map((x) => Math.ceil(1.2 * paths.get(x.destination)!.distance) + 6);
    this.work = sum(this.horizons) * (flow.arcs.length + 20);
  }

  /** Gives a bound only at a step of 0. */
  respond(step: number): number {
    const { flow, sends, market, shares } = this;
    sends.forEach((send, i) => (this.prices[i] = market.priceOf(send)));
    if (step === 0) return sum(flow.pairs.map((_, i) => this.provenLevel(i)));
    const uses = flow.pairs.map((_, i) => this.estimate(i, step));
    const fastest = uses.reduce((most, { rate }) => Math.max(most, rate), Number.MIN_VALUE);
    uses.forEach(({ rate, tries }, i) => {
      for (let send = 0; send < tries.length; send++) {
        market.load(sends[send], shares.byPair[i][send] * rate * tries[send]);
        shares.grow(i, send, step, (rate * tries[send]) / fastest);
      }
    });
    shares.rescale();
    return -Infinity;
  }

  /** Raises the pair's bid until an update makes a profit, and then lowers it by that profit. */
  private estimate(i: number, step: number): Use {
    const { market, search, bids } = this;
    const { index } = this.flow.pairs[i];
    let offer = this.offer(i, false);
    for (let margin = step / 10; offer.profit === 0 && offer.cycle.rate > 0 && margin < 1e3;) {
      bids[i] *= 1 + (margin *= 4);
      offer = this.offer(i, false);
    }
    const { cycle, worths, profit } = offer;
    const { level, rate, share = 1 } = cycle;
    const { tries, arrivals } = search.follow();
    const slots = sum(arrivals.map((x, age) => x * market.renewals[index].slots(cycle, age)));
    const worth = sum(arrivals.map((x, age) => x * worths[age]));
    market.costs[index] = level;
    if (slots === 0) return { rate: 0, tries };
    market.costs[index] -= (share * worth) / slots / market.weights[index];
    bids[i] = Math.max(bids[i] - (profit * share) / (slots * rate) || 0, bids[i] / 4);
    bids[i] *= 1 + step / 10;
    const heard = sum(arrivals);
    return { rate: (share * heard) / slots, tries: tries.map((count) => count / heard) };
  }

  private provenLevel(i: number): number {
    const { bids, market } = this;
    let [low, high] = [0, bids[i]];
    for (let round = 0; round < BISECTIONS; round++) {
      bids[i] = (low + high) / 2;
      if (this.offer(i, true).profit > 0) high = bids[i];
      else low = bids[i];
    }
    const { index, destination } = this.flow.pairs[i];
    return market.weights[index] * market.cycle(index, this.search.hops(destination), low).level;
  }

  private offer(i: number, covered: boolean): { cycle: Cycle; worths: number[]; profit: number } {
    const { market, search } = this;
    const { index, destination } = this.flow.pairs[i];
    const hops = search.hops(destination);
    const cycle = market.cycle(index, hops, this.bids[i]);
    const worths: number[] = [];
    for (let age = 0; age <= this.horizons[i]; age++) {
      worths.push(market.worth(index, cycle, Math.max(age, hops)));
    }
    search.charge(this.prices, this.shares.byPair[i]);
    return { cycle, worths, profit: search.profit(destination, worths, covered) };
  }
}
