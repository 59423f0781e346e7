// The bound by prices. Give each limit of the interference rule a price, and let every flow buy
// its updates as if it were alone. For any prices,
//
//   optimum ≥ Σ_pairs level - Σ_limits price,
//
// since a real policy never pays more than the limits' prices in a slot. The right side is concave
// in the prices. They climb it: one rises while its limit is overloaded, and falls otherwise.
import type { Network } from '../../model/network';
import { stepOf, type Task } from '../../support/task';
import { sum } from '../../simulation/statistics';
import { type Limit, limitsOf } from './capacity';
import { demandsOf } from './demands';
import { type Demand, Market } from './market';

/** The work of all rounds. One unit is about one hop priced for one pair. */
const WORK = 1e8;
const FEWEST_ROUNDS = 30;
const MOST_ROUNDS = 1000;
/** A price moves by step × (load - 1) of itself, and the step shrinks evenly from round to round. */
const FIRST_STEP = 1;
const LAST_STEP = 0.005;

/** Sees a round's bound and step, and returns true to end the climb. */
type Visitor = (bound: number, step: number) => boolean;

export class Prices {
  readonly market: Market;
  /** The weakest of the flows' methods. */
  readonly method: Demand['method'];
  private readonly limits: Limit[];
  private readonly demands: Demand[];
  /** Per limit: its price, and its load as a share of what it allows. */
  private readonly prices: Float64Array;
  private readonly loads: Float64Array;
  /** No price falls below this, so that any can grow back. */
  private readonly floor: number;

  /**
   * The ways to price a best case. Floods are tighter than paths at their best bids, but those are
   * hard to find where a flow's costs differ widely, so both get a climb.
   */
  static of(network: Network): Prices[] {
    const tightest = new Prices(network, true);
    const flooded = tightest.demands.some(({ method }) => method === 'floods');
    return flooded ? [new Prices(network, false), tightest] : [tightest];
  }

  private constructor(network: Network, floods: boolean) {
    this.market = new Market(network);
    this.limits = limitsOf(network);
    this.demands = demandsOf(network, this.market, floods);
    const used = new Set(this.demands.map(({ method }) => method));
    this.method = (['last hops', 'paths', 'floods'] as const).find((x) => used.has(x)) ?? 'paths';
    const first = (sum(network.pairs.map(({ cost }) => cost.at(2))) || 1) / this.limits.length;
    this.prices = new Float64Array(this.limits.length).fill(first);
    this.loads = new Float64Array(this.limits.length);
    this.floor = 1e-15 * first;
  }

  /** Floors only lower the demand, so their climb starts where the one without them ends. */
  async climb(task: Task, visit: Visitor): Promise<void> {
    const { market } = this;
    const climbs = market.floors.size > 0 ? 2 : 1;
    await this.findScale(stepOf(task, 0, climbs));
    if ((await this.ascend(stepOf(task, 0, climbs), visit, FIRST_STEP)) || climbs === 1) return;
    market.useFloors();
    if (!visit(market.least(), 0))
      await this.ascend(stepOf(task, 1, climbs), visit, FIRST_STEP / 2);
  }

  /** Says whether the visitor ended it. */
  private async ascend(task: Task, visit: Visitor, first: number): Promise<boolean> {
    const { demands, limits, prices, loads } = this;
    const work = sum(demands.map((x) => x.work)) + sum(limits.map((x) => x.links.length)) / 4;
    const rounds = Math.max(FEWEST_ROUNDS, Math.min(MOST_ROUNDS, Math.floor(WORK / work)));
    for (let round = 0; round < rounds; round++) {
      const step = first * (LAST_STEP / first) ** (round / rounds);
      if (visit(this.respond(step), step)) return true;
      for (let i = 0; i < prices.length; i++) {
        prices[i] = Math.max(prices[i] * Math.exp(step * Math.min(loads[i] - 1, 1.5)), this.floor);
      }
      await task.pause(round / rounds);
    }
    return false;
  }

  /** Scales all prices alike until the limits are about full. Rates go as 1/√price. */
  private async findScale(task: Task): Promise<void> {
    for (let round = 0, last = 1; round < FEWEST_ROUNDS / 3; round++) {
      this.respond(0);
      const load = sum([...this.loads]) / this.loads.length;
      const factor = Math.min(Math.max(load ** 2, 1 / 16), 1e4);
      if (Math.abs(load - 1) < 0.2 || (factor - 1) * (last - 1) < 0) return;
      last = factor;
      this.prices.forEach((_, i) => (this.prices[i] *= factor));
      await task.pause(0);
    }
  }

  /** The bound at the present prices. */
  private respond(step: number): number {
    const { market, limits, prices, loads } = this;
    market.prices.fill(0);
    market.loads.fill(0);
    let bound = market.lost();
    limits.forEach(({ links, most }, i) => {
      for (const link of links) market.prices[link] += prices[i] / most;
      bound -= prices[i];
    });
    for (const demand of this.demands) bound += demand.respond(step);
    limits.forEach(({ links, most }, i) => {
      loads[i] = links.reduce((load, link) => load + market.loads[link], 0) / most;
    });
    return bound;
  }
}
