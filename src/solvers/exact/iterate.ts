// The best policy when each node pays a price for each send, by modified policy iteration. With
//
//   (Th)(s) = cost(s) + min over actions of (the action's price + E[h(next state)]),
//
// any h brackets the least average of cost and prices: min (Th - h) ≤ optimum ≤ max (Th - h).
// Between two minimisations, passes down the ladder move h toward the solution of Th - h = g for the
// chosen actions. Their average g is the mean of Th - h over the states that they visit.
import { sum } from '../../simulation/statistics';
import { dot } from './accelerator';
import type { Work } from './work';
import type { Ladder } from './ladder';
import { Traffic } from './traffic';

/** Moving h only part of the way makes it settle on periodic schedules too. */
const STEP = 0.7;
/** The passes between two minimisations, at first. */
const TRAFFIC_PASSES = 3;
const VALUE_PASSES = 5;
/** Each setback adds this share of them. */
const MORE_CARE = 1 / 3;
/** Th - h is a difference of large numbers where a cost is huge. This share of h is rounding. */
const ROUNDING = 1e-14;

export class PricedIteration {
  /** Per rung, the row of its best action. */
  readonly rows: Int32Array;
  readonly traffic: Traffic;
  /** h. It is kept from one set of prices to the next, as a first guess. */
  private readonly values: Float64Array;
  private readonly passed: Float64Array;
  private readonly fresh: Float64Array;
  /** Th - h. */
  private readonly gains: Float64Array;
  /** Per action, the price of its sends. */
  private readonly charges: Float64Array;

  constructor(
    readonly ladder: Ladder,
    private readonly work: Work,
  ) {
    const rungs = ladder.costs.length;
    this.rows = ladder.firstRow.slice(0, rungs);
    this.traffic = new Traffic(ladder, this.rows);
    this.values = new Float64Array(rungs);
    this.passed = new Float64Array(rungs);
    this.fresh = new Float64Array(rungs);
    this.gains = new Float64Array(rungs);
    this.charges = new Float64Array(ladder.actions.length);
  }

  /** Iterates until the bracket is no wider than `width` allows at its lower end, and returns that end. */
  async narrow(prices: readonly number[], width: (low: number) => number): Promise<number> {
    const { ladder, work, traffic, gains } = this;
    ladder.actions.forEach(
      (sends, i) => (this.charges[i] = sum(sends.map((x) => prices[x.sender]))),
    );
    for (let care = 1, narrowest = Infinity; ;) {
      const [low, high] = this.minimise();
      const steps = ladder.chances.length + 3 * ladder.actionOf.length + 8 * gains.length + 1000;
      if (work.spend(steps)) await work.pause();
      if (high - low <= width(low)) return low;
      // Rough values can send the actions round in circles, so a setback earns more passes.
      if (high - low >= narrowest) care += MORE_CARE;
      narrowest = high - low;
      for (let i = 0; i < care * TRAFFIC_PASSES; i++)
        if (work.spend(traffic.pass())) await work.pause();
      const average = dot(traffic.shares, gains);
      for (let i = 0; i < care * VALUE_PASSES; i++)
        if (work.spend(this.pass(average))) await work.pause();
    }
  }

  /** An action's price, and the mean of h after it. The best action has the least. */
  outlook(row: number, values: Float64Array = this.values): number {
    const { starts, targets, chances, actionOf } = this.ladder;
    const end = starts[row + 1];
    let mean = this.charges[actionOf[row]];
    for (let i = starts[row]; i < end; i++) mean += chances[i] * values[targets[i]];
    return mean;
  }

  private minimise(): [low: number, high: number] {
    const { values, gains, rows } = this;
    const { costs, slots, firstRow } = this.ladder;
    for (let rung = 0; rung < rows.length; rung++) {
      if (slots[rung] === 0) values[rung] = this.outlook(rows[rung]);
    }
    let low = Infinity;
    let high = -Infinity;
    for (let rung = 0; rung < rows.length; rung++) {
      if (slots[rung] === 0) continue;
      let least = Infinity;
      for (let row = firstRow[rung]; row < firstRow[rung + 1]; row++) {
        const outlook = this.outlook(row);
        if (outlook < least) {
          least = outlook;
          rows[rung] = row;
        }
      }
      gains[rung] = costs[rung] + least - values[rung];
      const rounding = ROUNDING * Math.abs(values[rung]);
      low = Math.min(low, gains[rung] + rounding);
      high = Math.max(high, gains[rung] - rounding);
    }
    return [low, high];
  }

  /**
   * Rungs of one height do not see each other's new values. That keeps alike sources' values alike,
   * where a difference would take very long to die out. Keeps the first state's value at 0, and
   * returns its work.
   */
  private pass(average: number): number {
    const { values, passed, fresh, rows } = this;
    const { heights, costs, slots, rungOf, chances, actionOf } = this.ladder;
    passed.set(values);
    for (let rung = rows.length - 1, done = rung; rung >= 0; rung--) {
      fresh[rung] = costs[rung] - average * slots[rung] + this.outlook(rows[rung], passed);
      if (rung > 0 && heights[rung - 1] === heights[rung]) continue;
      for (; done >= rung; done--) passed[done] = fresh[done];
    }
    const shift = passed[rungOf[0]];
    for (let rung = 0; rung < rows.length; rung++) {
      values[rung] += STEP * (passed[rung] - shift - values[rung]);
    }
    return rows.length * (6 + chances.length / actionOf.length);
  }
}
