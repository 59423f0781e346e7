// The bound by prices. Give each limit of the interference rule and each budget a price, and let
// every flow buy its updates as if it were alone. For any prices,
//
//   optimum ≥ Σ_pairs level - Σ_limits price,
//
// since a real policy never pays more than the limits' prices in a slot, on average. The right side
// is concave in the prices. They climb it: one rises while its limit is overloaded, and falls
// otherwise.
import { LIMITS } from '../../support/limits';
import type { Network } from '../../model/network';
import { stepOf, type Task } from '../../support/task';
import { sum } from '../../simulation/statistics';
import { budgetLimits, type Limit, limitsOf } from './capacity';
import { demandsOf } from './demands';
import { type Demand, Market } from './market';

/** The work of all rounds. One unit is about one hop priced for one pair. */
const WORK = 1e8;
const FEWEST_ROUNDS = 30;
const MOST_ROUNDS = 1000;
/** A price moves by step × (load - 1) of itself, and the step shrinks evenly from round to round. */
const FIRST_STEP = 1;
const LAST_STEP = 0.005;
/** Past this excess a price moves in proportion to its load, so that it finds its scale in a few rounds. */
const MOST_EXCESS = 1.5;
/** The climb with retries starts near its top. */
const RETRY_ROUNDS = 80;
const RETRY_STEP = 0.3;
/** Without arrivals or changing links, floors get a climb if they alone give this much of the bound. */
const NEAR = 0.75;

/** Sees a round's bound, or -Infinity if it has none, and its step, and returns true to end the climb. */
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
  private readonly lowest: number;

  /**
   * The ways to price a best case. Floods are tighter than paths at their best bids, but those are
   * hard to find where a flow's costs differ widely, so both get a climb. Floods on only a few of
   * the pairs are not worth theirs.
   */
  static of(network: Network): Prices[] {
    const tightest = new Prices(network, true);
    const flooded = sum(
      tightest.demands.map((x) => (x.method === 'floods' ? x.flow.pairs.length : 0)),
    );
    if (flooded === 0) return [tightest];
    const plain = new Prices(network, false);
    return flooded < network.pairs.length / 3 ? [plain] : [plain, tightest];
  }

  private constructor(
    private readonly network: Network,
    floods: boolean,
  ) {
    this.market = new Market(network);
    this.limits = [...limitsOf(network), ...budgetLimits(network)];
    this.demands = demandsOf(network, this.market, floods);
    const used = new Set(this.demands.map(({ method }) => method));
    this.method = (['last hops', 'paths', 'floods'] as const).find((x) => used.has(x)) ?? 'paths';
    const first = firstRise(network) / this.limits.length;
    this.prices = new Float64Array(this.limits.length).fill(first);
    this.loads = new Float64Array(this.limits.length);
    this.lowest = 1e-15 * first;
  }

  /** Floors only lower the demand, so their climb starts where the one without them ends. */
  async climb(task: Task, visit: Visitor): Promise<void> {
    const { market, network, demands } = this;
    const [plain, floored] = network.dynamic ? [0, 1].map((i) => stepOf(task, i, 2)) : [task, task];
    let last = 0;
    if (await this.ascend(plain, FIRST_STEP, (bound, step) => visit((last = bound), step))) return;
    // Where only loss makes a floor, it counts if few updates wait for each other.
    const mayCount = !network.reliable && demands.every(({ method }) => method === 'paths');
    if (!network.dynamic && !mayCount) return;
    const least = market.useFloors();
    if (visit(least, 0) || (!network.dynamic && least < NEAR * last)) return;
    await this.ascend(floored, FIRST_STEP / 2, visit);
  }

  /** Climbs, and goes on with retries counted if the work allows. Says whether the visitor ended it. */
  private async ascend(task: Task, first: number, visit: Visitor): Promise<boolean> {
    const { demands } = this;
    const rounds = Math.max(FEWEST_ROUNDS, Math.min(MOST_ROUNDS, this.affordable(demands)));
    if (await this.run(stepOf(task, 0, 2), demands, rounds, first, visit)) return true;
    const retried = demands.map((demand) => demand.withRetries?.() ?? demand);
    const more = Math.min(RETRY_ROUNDS, this.affordable(retried));
    if (more < FEWEST_ROUNDS || retried.every((demand, i) => demand === demands[i])) return false;
    if (await this.run(stepOf(task, 1, 2), retried, more, RETRY_STEP, visit)) return true;
    return visit(this.respond(retried, 0), 0);
  }

  private affordable(demands: Demand[]): number {
    const limits = sum(this.limits.map(({ meters }) => meters.length)) / 4;
    return Math.floor(WORK / (sum(demands.map(({ work }) => work)) + limits));
  }

  private async run(
    task: Task,
    demands: Demand[],
    rounds: number,
    first: number,
    visit: Visitor,
  ): Promise<boolean> {
    const { prices, loads, lowest } = this;
    for (let round = 0; round < rounds; round++) {
      const step = first * (LAST_STEP / first) ** (round / rounds);
      if (visit(this.respond(demands, step), step)) return true;
      for (let i = 0; i < prices.length; i++) {
        const excess = Math.min(loads[i] - 1, Math.max(MOST_EXCESS, Math.log(loads[i])));
        prices[i] = Math.max(prices[i] * Math.exp(step * excess), lowest);
      }
      await task.pause(round / rounds);
    }
    return false;
  }

  /** The bound at the present prices. */
  private respond(demands: Demand[], step: number): number {
    const { market, limits, prices, loads } = this;
    market.prices.fill(0);
    market.loads.fill(0);
    let bound = market.lost();
    limits.forEach(({ meters, most }, i) => {
      for (const meter of meters) market.prices[meter] += prices[i] / most;
      bound -= prices[i];
    });
    for (const demand of demands) bound += demand.respond(step);
    limits.forEach(({ meters, most }, i) => {
      loads[i] = meters.reduce((load, meter) => load + market.loads[meter], 0) / most;
    });
    return bound;
  }
}

/** How much the costs rise at first. Prices start from it, so that the bound scales with the costs. */
function firstRise({ pairs }: Network): number {
  for (let age = 2; age < LIMITS.slots; age *= 2) {
    const rise = sum(pairs.map(({ cost }) => cost.at(age) - cost.at(1)));
    if (rise > 0) return rise;
  }
  return 1;
}
