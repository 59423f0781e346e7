// A flow whose pairs each buy updates along their best path.
//
// A hop costs a pair its share of the send, divided by the chance that the send arrives. A send that
// several neighbours hear has parts: one is paid whoever passes the update on, and one for each
// neighbour that is likelier to miss it.
import type { Flow } from '../../model/flows';
import type { Transmission } from '../../model/network';
import type { Demand, Market } from './market';
import { PathSearch } from './path-search';
import { RetryDemand } from './retry-demand';
import { Shares } from './shares';

export class PathDemand implements Demand {
  readonly method = 'paths';
  readonly work: number;
  private readonly search: PathSearch;
  /** Per part of a send: the send, and the mean number of sends for one that arrives. */
  private readonly sendOf: number[] = [];
  private readonly tries: number[] = [];
  /** Per delivery: the send's common part, and its own part or -1. */
  private readonly common: number[] = [];
  private readonly own: number[] = [];
  private readonly shares: Shares;
  /** Per pair, the price of its last path. */
  private readonly paid: number[] = [];
  private readonly partPrices: Float64Array;
  private readonly hopPrices: Float64Array;

  constructor(
    readonly flow: Flow,
    private readonly sends: readonly Transmission[],
    private readonly market: Market,
  ) {
    const part = (send: number, chance: number): number => {
      this.sendOf.push(send);
      return this.tries.push(1 / chance) - 1;
    };
    sends.forEach(({ deliveries }, send) => {
      const heard = deliveries.reduce((some, x) => some + (1 - some) * x.reliability, 0);
      const common = part(send, heard);
      for (const { reliability } of deliveries) {
        this.common.push(common);
        this.own.push(reliability < heard ? part(send, reliability) : -1);
      }
    });
    this.search = new PathSearch(flow.source, sends);
    const even = flow.pairs.map(() => new Float64Array(this.tries.length).fill(1));
    this.shares = new Shares(even, this.sendOf);
    this.partPrices = new Float64Array(this.tries.length);
    this.hopPrices = new Float64Array(this.common.length);
    this.work = flow.pairs.length * (this.common.length + 30);
  }

  withRetries(): Demand {
    const { flow, sends, market, shares, paid } = this;
    const retried = flow.arcs.some((arc) => arc.reliability < 1 && arc.from !== flow.source);
    return retried ? new RetryDemand(flow, sends, market, shares.bySend(), [...paid]) : this;
  }

  respond(step: number): number {
    const { market, sends, sendOf, tries, partPrices, shares } = this;
    for (let part = 0; part < tries.length; part++) {
      partPrices[part] = market.priceOf(sends[sendOf[part]]) * tries[part];
    }
    const bought = this.flow.pairs.map((_, i) => this.buy(i));
    const fastest = bought.reduce((most, { rate }) => Math.max(most, rate), 0);
    let total = 0;
    bought.forEach(({ level, rate, parts }, i) => {
      total += level;
      for (const part of parts) {
        market.load(sends[sendOf[part]], shares.byPair[i][part] * rate * tries[part]);
        shares.grow(i, part, step, (rate * tries[part]) / fastest);
      }
    });
    shares.rescale();
    return total;
  }

  /** The best path of the flow's pair i, as the parts that it pays for. */
  private buy(i: number): { level: number; rate: number; parts: number[] } {
    const { market, common, own, hopPrices, partPrices, search } = this;
    const { index, destination } = this.flow.pairs[i];
    const shares = this.shares.byPair[i];
    for (let hop = 0; hop < hopPrices.length; hop++) {
      hopPrices[hop] = shares[common[hop]] * partPrices[common[hop]];
      if (own[hop] >= 0) hopPrices[hop] += shares[own[hop]] * partPrices[own[hop]];
    }
    const { cycle, path } = search
      .paths(destination, hopPrices)
      .map((path) => ({ path, cycle: market.cycle(index, path.hops, path.price) }))
      .reduce((a, b) => (b.cycle.level < a.cycle.level ? b : a));
    market.costs[index] = cycle.level - (cycle.rate * path.price) / market.weights[index];
    this.paid[i] = path.price;
    const parts: number[] = [];
    for (const hop of cycle.rate > 0 ? search.deliveries(path) : []) {
      parts.push(common[hop]);
      if (own[hop] >= 0) parts.push(own[hop]);
    }
    return { level: market.weights[index] * cycle.level, rate: cycle.rate, parts };
  }
}
