// A flow whose pairs each buy updates along their best path.
//
// A hop costs a pair its share of the send, divided by the chance that some neighbour hears the send.
import type { Flow } from '../../model/flows';
import type { Transmission } from '../../model/network';
import { sum } from '../../simulation/statistics';
import type { Demand, Market } from './market';
import { PathSearch } from './path-search';
import { RetryDemand } from './retry-demand';
import { Shares } from './shares';

export class PathDemand implements Demand {
  readonly method = 'paths';
  readonly work: number;
  private readonly search: PathSearch;
  /** Per send: the mean tries until it is heard, the price of those, and one pair's part of that. */
  private readonly tries: number[];
  private readonly prices: Float64Array;
  private readonly ownPrices: Float64Array;
  private readonly shares: Shares;
  /** Per pair, the price of its last path. */
  private readonly paid: number[] = [];

  constructor(
    readonly flow: Flow,
    private readonly sends: readonly Transmission[],
    private readonly market: Market,
  ) {
    this.tries = sends.map(
      ({ deliveries }) => 1 / deliveries.reduce((some, x) => some + (1 - some) * x.reliability, 0),
    );
    this.search = new PathSearch(flow.source, sends);
    this.shares = new Shares(flow.pairs.map(() => new Float64Array(sends.length).fill(1)));
    this.prices = new Float64Array(sends.length);
    this.ownPrices = new Float64Array(sends.length);
    this.work = flow.pairs.length * (sum(sends.map(({ deliveries }) => deliveries.length)) + 30);
  }

  withRetries(): Demand {
    const { flow, sends, market, shares, paid } = this;
    const retried = flow.arcs.some((arc) => arc.reliability < 1 && arc.from !== flow.source);
    return retried ? new RetryDemand(flow, sends, market, shares.loosened(), [...paid]) : this;
  }

  respond(step: number): number {
    const { market, sends, tries, prices, shares } = this;
    for (let i = 0; i < sends.length; i++) prices[i] = market.priceOf(sends[i]) * tries[i];
    const bought = this.flow.pairs.map((_, i) => this.buy(i));
    const fastest = bought.reduce((most, { rate }) => Math.max(most, rate), 0);
    bought.forEach(({ rate, used }, i) => {
      for (const send of used) {
        market.load(sends[send], shares.byPair[i][send] * rate * tries[send]);
        shares.grow(i, send, step, (rate * tries[send]) / fastest);
      }
    });
    shares.rescale();
    return sum(bought.map(({ level }) => level));
  }

  /** The best path of the flow's pair i, as the sends that it pays for. */
  private buy(i: number): { level: number; rate: number; used: number[] } {
    const { market, prices, ownPrices, search } = this;
    const { index, destination } = this.flow.pairs[i];
    const shares = this.shares.byPair[i];
    for (let send = 0; send < prices.length; send++) ownPrices[send] = shares[send] * prices[send];
    const { cycle, path } = search
      .paths(destination, ownPrices)
      .map((path) => ({ path, cycle: market.cycle(index, path.hops, path.price) }))
      .reduce((a, b) => (b.cycle.level < a.cycle.level ? b : a));
    market.costs[index] = cycle.level - (cycle.rate * path.price) / market.weights[index];
    this.paid[i] = path.price;
    const used = cycle.rate > 0 ? search.sends(path) : [];
    return { level: market.weights[index] * cycle.level, rate: cycle.rate, used };
  }
}
