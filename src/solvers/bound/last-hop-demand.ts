// A flow too large to price path by path. Each pair pays only for the hop into its destination,
// and its updates reach that hop's sender by a shortest path for nothing.
import type { Flow } from '../../model/flows';
import type { Transmission } from '../../model/network';
import { hopCount, shortestPaths } from '../../model/paths';
import type { Demand, Market } from './market';

interface LastHop {
  link: number;
  sender: number;
  delay: number;
  /** The sends that the pair pays for, per update. */
  sends: number;
}

export class LastHopDemand implements Demand {
  readonly method = 'last hops';
  readonly work: number = 0;
  /** By pair. */
  private readonly choices: Map<number, LastHop[]>;

  constructor(
    readonly flow: Flow,
    sends: readonly Transmission[],
    private readonly market: Market,
  ) {
    const { source, pairs, arcs } = flow;
    const paths = shortestPaths(arcs, source, hopCount);
    this.choices = new Map(pairs.map(({ index }) => [index, []]));
    for (const { sender, link, deliveries } of sends) {
      const payers = deliveries.filter(({ buffer }) => this.choices.has(buffer));
      const delay = paths.get(sender)!.distance + 1;
      for (const { buffer, reliability } of payers) {
        this.choices
          .get(buffer)!
          .push({ link, sender, delay, sends: 1 / reliability / payers.length });
        this.work += 10;
      }
    }
  }

  respond(): number {
    const { market } = this;
    let total = 0;
    for (const [pair, choices] of this.choices) {
      const priceOf = (hop: LastHop): number => market.priceOf(hop) * hop.sends;
      const { hop, cycle } = choices
        .map((hop) => ({ hop, cycle: market.cycle(pair, hop.delay, priceOf(hop)) }))
        .reduce((a, b) => (b.cycle.level < a.cycle.level ? b : a));
      market.costs[pair] = cycle.level - (cycle.rate * priceOf(hop)) / market.weights[pair];
      market.load(hop, cycle.rate * hop.sends);
      total += market.weights[pair] * cycle.level;
    }
    return total;
  }
}
