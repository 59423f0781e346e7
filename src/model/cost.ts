// The cost f(age) of a source-destination pair: never negative, never decreasing, bounded by D.
import { asWritten } from '../support/as-written';
import { InputError, type KeyPath, quote } from '../support/errors';
import { watch } from './edits';
import { parseExpression } from './expression';
import { checkLimit, LIMITS } from '../support/limits';
import type { CostSpec } from './spec';

/** The paper's bound D. A larger cost saturates here, and the result says so. */
export const COST_BOUND = 1e15;

export interface Cost {
  /** The expression, or the function's source text. */
  readonly label: string;
  /** w where the cost is w·age plus a constant; otherwise undefined. */
  readonly weight: number | undefined;
  at(age: number): number;
}

/** Every age to 512, then steps of 5% up to the longest run. */
const SAMPLE_AGES = Array.from({ length: 512 }, (_, i) => i + 1);
for (let age = 538; age < LIMITS.slots; age = Math.ceil(age * 1.05)) SAMPLE_AGES.push(age);

export function compileCost(spec: CostSpec, path: KeyPath = []): Cost {
  const label = asWritten(String(spec));
  const fail = (reason: string): never => {
    throw new InputError(`the cost ${quote(label)} ${reason}`, path);
  };
  const formula = formulaOf(spec, path, fail);
  const at = (age: number): number => {
    const value = +formula(age); // a comparison such as `age >= 20` counts as 0 or 1
    if (Number.isNaN(value)) fail(`is not a number at age ${age}`);
    return Math.min(value, COST_BOUND);
  };

  const values: number[] = [];
  for (const age of SAMPLE_AGES) {
    const [before, value] = [values.at(-1) ?? -Infinity, at(age)];
    if (value < before - 1e-12 * Math.abs(before)) {
      fail(`decreases from ${before} to ${value} at age ${age}; a cost must never decrease`);
    }
    values.push(value);
    if (value === COST_BOUND) break;
  }
  if (values[0] < 0) fail('is negative at age 1; add a constant to make it 0 or more');

  const weight = at(2) - at(1);
  const onLine = (value: number, i: number): boolean =>
    Math.abs(Math.min(values[0] + weight * (SAMPLE_AGES[i] - 1), COST_BOUND) - value) <=
    1e-9 * value;
  const cost = { label, at, weight: values.every(onLine) ? weight : undefined };
  // Roots, so that large costs do not hide a change in small ones.
  const fingerprint = (): number =>
    values.reduce((sum, _, i) => sum + Math.sqrt(at(SAMPLE_AGES[i])), 0);
  if (typeof spec === 'function') watch(cost, 'cost', spec, fingerprint);
  return cost;
}

function formulaOf(
  spec: CostSpec,
  path: KeyPath,
  fail: (reason: string) => never,
): (age: number) => number {
  if (typeof spec === 'function') return spec;
  if (typeof spec !== 'string') fail('must be an expression such as "2*age", or a function');
  checkLimit(spec.length, LIMITS.costCharacters, 'characters in a cost', path);
  try {
    return parseExpression(spec);
  } catch (error) {
    return fail(`is malformed: ${(error as Error).message}`);
  }
}

/** All pairs' costs in one flat array, for the slot loop: a row for each, or one if all are alike. */
export class CostTable {
  private readonly size: number;
  private readonly stride: number;
  private readonly values: Float64Array;
  /** Multiplying is quicker than looking up, where every cost is `age`, or every one is `w*age`. */
  private readonly plain: boolean;
  private readonly weights: Float64Array | undefined;

  constructor(private readonly costs: readonly Cost[]) {
    const weighted =
      costs.every(({ label }) => /^([\d.]+\*)?age$/.test(label)) &&
      costs.every((cost) => cost.at(2 ** 31) < COST_BOUND);
    this.plain = costs.every(({ label }) => label === 'age');
    this.weights = weighted ? Float64Array.from(costs, (cost) => cost.at(1)) : undefined;
    const rows = costs.every((cost) => cost === costs[0]) ? [costs[0]] : costs;
    const wanted = Math.min(512 + 8 * costs.length, 2 ** 21 / rows.length);
    const size = (this.size = Math.floor(wanted) | 1); // odd, so rows fall in different cache sets
    this.stride = rows.length > 1 ? size : 0;
    this.values = new Float64Array(rows.length * size);
    const starts = new Map<Cost, number>();
    rows.forEach((cost, row) => {
      const known = starts.get(cost);
      if (known !== undefined) return this.values.copyWithin(row * size, known, known + size);
      for (let age = 1; age < size; age++) this.values[row * size + age] = cost.at(age);
      starts.set(cost, row * size);
    });
  }

  /** The pair's cost at a whole age of 1 or more. */
  at(pair: number, age: number): number {
    if (this.plain) return age;
    if (this.weights !== undefined) return this.weights[pair] * age;
    if (age >= this.size) return +this.costs[pair].at(age);
    return this.values[(Math.imul(pair, this.stride) + age) | 0];
  }

  /** The same at any age of 1 or more, linear between whole ages. */
  between(pair: number, age: number): number {
    if (this.plain) return age;
    const whole = age | 0;
    const low = this.at(pair, whole);
    return age === whole ? low : low + (age - whole) * (this.at(pair, whole + 1) - low);
  }
}
