// A cost that is not linear, as the index rule sees it: averaged over a geometric further delay, so
// that a deadline is felt before it is reached.
import { COST_BOUND } from '../../../model/cost';
import { LIMITS } from '../../../support/limits';

export interface Curve {
  /** The averaged cost at each age, and its running sum. */
  readonly values: Float64Array;
  readonly sums: Float64Array;
  /** The slope from age 0 to the cost's first rise. */
  readonly slope: number;
}

export function curveOf(costAt: (age: number) => number, size: number, delay: number): Curve {
  // The delay's tail must be lighter than the cost's growth, or the average is infinite.
  let growth = Infinity;
  for (let age = 4; age < 24 && costAt(age + 1) < COST_BOUND; age++) {
    if (costAt(age) > 0) growth = Math.min(growth, costAt(age + 1) / costAt(age));
  }
  const later = delay / (1 + delay) / (growth < Infinity ? growth : 1);
  const values = new Float64Array(size);
  values[size - 1] = costAt(size - 1);
  for (let age = size - 2; age > 0; age--) {
    values[age] = (1 - later) * costAt(age) + later * values[age + 1];
  }
  const sums = new Float64Array(size);
  for (let age = 1; age < size; age++) sums[age] = sums[age - 1] + values[age];
  let rise = 2;
  while (rise < LIMITS.slots && costAt(rise) === costAt(1)) rise = Math.ceil(rise * 1.1);
  return { values, sums, slope: (costAt(rise) - costAt(1)) / rise };
}
