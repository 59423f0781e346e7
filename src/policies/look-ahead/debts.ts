// The paper's debts, as weights. A pair with the target α has
//
//   debt ← [debt + cost - α]⁺,   weight = exp(debt / unit),
//
// so a pair that meets its target, or has none, has the weight 1, and the total is minimised.
import type { Pair } from '../../model/flows';
import { ageAbove, slopeOf } from './curves';

/**
 * No weighted cost is steeper than this many times the steepest plain one. A share of the slots goes
 * with the root of a weight, so even a pair with no target keeps about a fiftieth.
 */
const STEEPEST = 2500;

/**
 * A unit of debt is what the target allows in so many slots and so many ages at the target, and a few
 * of the cost's steps. So one wait, or one missed deadline, moves a weight only a little.
 */
const UNIT = { slots: 50, ages: 5, steps: 3 };
/** A run may end in debt by a few missed deadlines, so a rare one is aimed at by this chance under. */
const RESERVE = 1e-4;

export class Debts {
  readonly debts: Float64Array;
  readonly weights: Float64Array;
  /** The largest debt, in its units. */
  largest: number = 0;
  private readonly aims: Float64Array;
  private readonly units: Float64Array;
  /** The log of each pair's largest weight. */
  private readonly ceilings: Float64Array;

  /** A pair with no target has an infinite one. `rivals` are all the pairs that want slots. */
  constructor(pairs: readonly Pair[], targets: Float64Array, rivals: readonly Pair[] = pairs) {
    this.debts = new Float64Array(pairs.length);
    this.weights = new Float64Array(pairs.length).fill(1);
    [this.units, this.aims] = [targets.slice(), targets.slice()];
    for (const [index, { cost }] of pairs.entries()) {
      if (targets[index] === Infinity) continue;
      const age = ageAbove(cost, targets[index]);
      const step = cost.at(age) - cost.at(Math.floor(age / 1.1));
      this.units[index] = targets[index] * (UNIT.slots + UNIT.ages * age) + UNIT.steps * step || 1;
      this.aims[index] -= Math.min(RESERVE * step, targets[index] / 5);
    }
    const slopes = pairs.map(({ cost }) => slopeOf(cost));
    const steepest = rivals.reduce((most, { cost }) => Math.max(most, slopeOf(cost)), 0);
    this.ceilings = Float64Array.from(slopes, (slope) =>
      Math.log(STEEPEST * (slope > 0 ? steepest / slope : 1)),
    );
  }

  update(costs: ArrayLike<number>): void {
    const { debts, aims, units, weights, ceilings } = this;
    let [largest, over] = [0, 0];
    for (let i = 0; i < debts.length; i++) {
      debts[i] = Math.max(0, debts[i] + costs[i] - aims[i]);
      largest = Math.max(largest, debts[i] / units[i]);
      over = Math.max(over, debts[i] / units[i] - ceilings[i]);
    }
    this.largest = largest;
    // Past a ceiling all the weights fall together, so the pairs in debt still share the excess.
    for (let i = 0; i < debts.length; i++)
      weights[i] = Math.exp(Math.max(0, debts[i] / units[i] - over));
  }
}
