// One pair on its own, paying a price for each fresh update that reaches its destination.
//
// An update arrives with some age, its delay. The pair lets the age grow to a threshold H and then
// asks for the next, which comes with a chance of at most q in each slot. Its average is
//
//   level = min over H of  (price + Σ_{a=delay..H} f(a) + Σ_{k≥1} (1 - q)^k·f(H + k))
//                          / (H - delay + 1/q).
//
// The numerator's steps grow with H, so bisection finds the best threshold.
import { COST_BOUND, type Cost } from '../../model/cost';

/** The best way to use updates of one delay and price. */
export interface Cycle {
  /** The average of cost and price together. */
  level: number;
  /** Updates per slot. 0 if none is worth its price. */
  rate: number;
  /** H. */
  threshold: number;
  /** Where a floor has raised the level: what it was, and the share of the slots that it covers. */
  base?: number;
  share?: number;
}

export class Renewal {
  /** Per age H: Σ_{a≤H} f(a), and the same with the sum for the wait after H. */
  private sums: number[] = [];
  private sumsWithWait: number[] = [];
  /** The oldest age looked at so far. Beyond `oldest`, the cost counts as constant. */
  private horizon = 0;
  /** The mean number of slots that an update keeps the pair waiting, (1 - q)/q. */
  private readonly wait: number;
  /** Set where the sums have a closed form. */
  private readonly weight: number | undefined;
  private readonly first: number;

  constructor(
    private readonly cost: Cost,
    private readonly chance: number,
    private readonly oldest: number,
  ) {
    this.wait = (1 - chance) / chance;
    this.first = cost.at(1);
    if (cost.weight !== undefined && cost.at(2 ** 24 / chance) < COST_BOUND) {
      [this.weight, this.oldest, this.horizon] = [cost.weight, 2 ** 24, 2 ** 24];
    }
  }

  best(delay: number, price: number): Cycle {
    delay = Math.min(delay, this.oldest - 1);
    this.reach(delay);
    const paid = price - this.sumTo(delay - 1);
    const base = 1 - delay + this.wait;
    const improves = (age: number): boolean => {
      const total = this.withWait(age);
      return (this.withWait(age + 1) - total) * (base + age) < paid + total;
    };
    let [low, high] = [delay, delay];
    for (; improves(high); this.reach(high)) {
      if (high === this.oldest - 1) {
        return { level: this.cost.at(this.oldest), rate: 0, threshold: high };
      }
      [low, high] = [high + 1, Math.min(2 * high, this.oldest - 1)];
    }
    while (low < high) {
      const middle = (low + high) >> 1;
      if (improves(middle)) low = middle + 1;
      else high = middle;
    }
    return {
      level: (paid + this.withWait(low)) / (base + low),
      rate: 1 / (base + low),
      threshold: low,
    };
  }

  /** The mean slots from an arrival of this age to the next, in this cycle. */
  slots({ threshold }: Cycle, age: number): number {
    return Math.max(threshold - age, 0) + 1 + this.wait;
  }

  /** The sum of level - cost over those slots: the most that the arrival is worth. */
  worth(cycle: Cycle, age: number): number {
    this.reach(age);
    const cost = this.withWait(Math.max(cycle.threshold, age)) - this.sumTo(age - 1);
    return (cycle.base ?? cycle.level) * this.slots(cycle, age) - cost;
  }

  private sumTo(age: number): number {
    const { weight } = this;
    return weight === undefined ? this.sums[age] : age * (this.first + (weight * (age - 1)) / 2);
  }

  private withWait(age: number): number {
    const { weight, wait } = this;
    if (weight === undefined) return this.sumsWithWait[age];
    return this.sumTo(age) + wait * (this.first + weight * (age + wait));
  }

  /** Tabulates the sums past `age`. */
  private reach(age: number): void {
    if (age < this.horizon) return;
    const { cost, chance } = this;
    this.horizon = Math.min(2 * age + 32, this.oldest);
    const end = Math.min(this.horizon + Math.ceil(100 * this.wait), this.oldest);
    const costs = Array.from({ length: end + 1 }, (_, a) => (a === 0 ? 0 : cost.at(a)));
    let sum = 0;
    this.sums = costs.map((value) => (sum += value));
    this.sumsWithWait = this.sums.slice();
    for (let a = end, waiting = this.wait * costs[end]; a >= 1; a--) {
      this.sumsWithWait[a] += waiting;
      waiting = (1 - chance) * (costs[a] + waiting);
    }
  }
}
