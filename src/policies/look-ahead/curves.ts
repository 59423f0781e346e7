// A cost that is not linear, as the index sees it: averaged over a geometric further delay, so that
// a deadline is felt before it is reached. This is the series in Whittle's index for a lossy link.
import { type Cost, COST_BOUND } from '../../model/cost';
import { LIMITS } from '../../support/limits';

/** Older ages count as this one, so that a starved pair does not fill the memory. */
const OLDEST = 2 ** 16;

export class Curve {
  /** The averaged cost at each age, and its running sum. */
  private values = new Float64Array(0);
  private sums = new Float64Array(0);
  /** The chance that the delay goes on for one more slot. */
  private readonly later: number;

  constructor(
    private readonly cost: Cost,
    readonly meanDelay: number,
  ) {
    // The delay's tail must be lighter than the cost's growth, or the average is infinite.
    let growth = Infinity;
    for (let age = 4; age < 200 && cost.at(age + 1) < COST_BOUND; age *= 2) {
      if (cost.at(age) > 0) growth = Math.min(growth, cost.at(age + 1) / cost.at(age));
    }
    this.later = meanDelay / (1 + meanDelay) / (growth < Infinity ? growth : 1);
  }

  /** g·f(a + g) - Σ_{j<g} f(a + j) */
  index(a: number, g: number): number {
    const passed = this.sum(a, g);
    const stale = Math.min(a + g, OLDEST);
    return Math.max(0, (stale - Math.min(a, OLDEST)) * this.values[stale] - passed);
  }

  /** Σ_{j<n} f(a + j) */
  sum(a: number, n: number): number {
    if (a + n >= this.values.length && this.values.length <= OLDEST) this.tabulate(a + n);
    return this.sums[Math.min(a + n, OLDEST) - 1] - this.sums[Math.min(a, OLDEST) - 1];
  }

  private tabulate(age: number): void {
    const { cost, later } = this;
    const size = Math.min(OLDEST + 1, 2 * age + 32);
    const [values, sums] = [new Float64Array(size), new Float64Array(size)];
    const beyond = size + Math.ceil(30 / (1 - later));
    for (let a = beyond, value = cost.at(a); a > 0; a--) {
      value = (1 - later) * cost.at(a) + later * value;
      if (a < size) values[a] = value;
    }
    for (let a = 1; a < size; a++) sums[a] = sums[a - 1] + values[a];
    [this.values, this.sums] = [values, sums];
  }
}

/** Curves are this many to each e-fold of 1 + the mean delay: fine enough to tell 97% from 100%. */
const STEPS = 32;
const curves = new WeakMap<Cost, Curve[]>();

/** The curve whose delay has about this variance. All the cuts that ask for it share one. */
export function curveOf(cost: Cost, variance: number): Curve {
  const step = Math.round(STEPS * Math.log1p(Math.sqrt(0.25 + variance) - 0.5));
  if (!curves.has(cost)) curves.set(cost, []);
  return (curves.get(cost)![step] ??= new Curve(cost, Math.expm1(step / STEPS)));
}

/** The first age at which a cost is above this level, to within a tenth. */
export function ageAbove(cost: Cost, level: number): number {
  let age = 2;
  while (age < LIMITS.slots && cost.at(age) <= level) age = Math.ceil(age * 1.1);
  return age;
}

const rises = new WeakMap<Cost, number>();

/** The age at which a cost first rises: for a missed deadline, the deadline. */
function riseOf(cost: Cost): number {
  if (!rises.has(cost)) rises.set(cost, ageAbove(cost, cost.at(1)));
  return rises.get(cost)!;
}

/** Whether the cost stays flat for a while before it rises. */
export function isDeadline(cost: Cost): boolean {
  return riseOf(cost) > 2;
}

/** A linear cost's weight, or else its slope from age 0 to its first rise. */
export function slopeOf(cost: Cost): number {
  return cost.weight ?? (cost.at(riseOf(cost)) - cost.at(1)) / riseOf(cost);
}
