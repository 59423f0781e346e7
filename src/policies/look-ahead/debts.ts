// The paper's debts, as weights. A pair with the target α has
//
//   debt ← [debt + cost - α]⁺,   weight = exp(debt / unit),
//
// so a pair that meets its target, or has none, has the weight 1, and the total is minimised.
// Targets that cannot be met would raise weights without end. So no weight falls so far behind the
// heaviest that its pair would wait for longer than about `PATIENCE` turns of all the others.
import { type Cost, COST_BOUND } from '../../model/cost';
import type { Pair } from '../../model/flows';
import { ageAbove, slopeOf } from './curves';

/** Pairs with no target then keep a fiftieth of the slots between them: the 2% by which one is met. */
const PATIENCE = 50;

/**
 * A unit of debt is what the target allows in so many slots and so many ages at the target, and at least so
 * many of the cost's steps. So one wait, or one missed deadline, moves a weight only a little.
 */
const UNIT = { slots: 50, ages: 5, steps: 10 };
/** A run may end in debt by a few missed deadlines, so a rare one is aimed at by this chance under. */
const RESERVE = 1e-4;
/** A pair that is still this old, whatever its weight, cannot be helped. Its debt then counts for nothing. */
const HOPELESS = { slots: 100, ages: 10 };

export class Debts {
  readonly debts: Float64Array;
  readonly weights: Float64Array;
  /** The largest debt, in its units. */
  largest: number = 0;
  private readonly aims: Float64Array;
  private readonly units: Float64Array;
  private readonly hopeless: Float64Array;
  /** Logs: of each pair's index after one slot and after the longest wait, and the largest of those. */
  private readonly slopes: Float64Array;
  private readonly reaches: Float64Array;
  private readonly ceiling: number;

  /** A pair with no target has an infinite one. `rivals` are all the pairs that want slots. */
  constructor(pairs: readonly Pair[], targets: Float64Array, rivals: readonly Pair[] = pairs) {
    const wait = PATIENCE * Math.max(1, rivals.length - 1);
    this.debts = new Float64Array(pairs.length);
    this.weights = new Float64Array(pairs.length).fill(1);
    [this.units, this.aims, this.hopeless] = [targets.slice(), targets.slice(), targets.slice()];
    for (const [index, { cost }] of pairs.entries()) {
      if (targets[index] === Infinity) continue;
      const age = ageAbove(cost, targets[index]);
      const step = cost.at(age) - cost.at(Math.floor(age / 1.1));
      const allowed = targets[index] * (UNIT.slots + UNIT.ages * age);
      this.units[index] = Math.max(allowed, UNIT.steps * step) || 1;
      this.aims[index] -= Math.min(RESERVE * step, targets[index] / 5);
      this.hopeless[index] = HOPELESS.slots + HOPELESS.ages * age + wait;
    }
    const costs = new Set(rivals.map(({ cost }) => cost));
    const reaches = new Map([...costs].map((cost) => [cost, Math.log(indexAfter(cost, wait))]));
    this.slopes = Float64Array.from(pairs, ({ cost }) => Math.log(slopeOf(cost) || 1));
    this.reaches = Float64Array.from(pairs, ({ cost }) => reaches.get(cost)!);
    this.ceiling = [...reaches.values()].reduce((a, b) => Math.max(a, b));
  }

  update(costs: ArrayLike<number>, ages: ArrayLike<number>): void {
    const { debts, aims, units, weights, slopes, reaches, hopeless } = this;
    let [largest, heaviest] = [0, -Infinity];
    for (let i = 0; i < debts.length; i++) {
      debts[i] = Math.max(0, debts[i] + costs[i] - aims[i]);
      const log = (weights[i] = ages[i] > hopeless[i] ? 0 : debts[i] / units[i]);
      largest = Math.max(largest, log);
      if (log > 0) heaviest = Math.max(heaviest, log + slopes[i]);
    }
    this.largest = largest;
    // Past the ceiling all the weights fall together, so the pairs in debt still share the excess.
    const over = Math.max(0, heaviest - this.ceiling);
    for (let i = 0; i < debts.length; i++) {
      const least = Math.min(largest, heaviest - reaches[i]);
      weights[i] = Math.exp(Math.max(0, Math.max(weights[i], least) - over));
    }
  }
}

/** About the index of a pair that has waited so long, or until its cost has nearly reached its bound. */
function indexAfter(cost: Cost, wait: number): number {
  const age = Math.min(wait, ageAbove(cost, COST_BOUND / 1000));
  const rise = cost.at(age) - cost.at(Math.ceil(age / 2));
  return Math.max(age * rise, ((slopeOf(cost) || 1) * wait * wait) / 2);
}
