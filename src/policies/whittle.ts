// Whittle's index (Tripathi and Modiano 2019): serve the source with the largest
//
//   W(A) = p²·A·Σ_{k≥1} f(A + k)·(1 - p)^(k-1)  -  p·Σ_{j≤A} f(j).
//
// On a reliable link that is A·f(A + 1) - Σ_{j≤A} f(j); for f = w·A, p·w·A·(A + (2 - p)/p) / 2.
// A link that is seen to change scales the index by its present reliability over its mean.
import { type Cost, COST_BOUND } from '../model/cost';
import { NotApplicableError, quote } from '../support/errors';
import type { Policy } from '../model/policy';
import { withRecipe } from '../support/recipe';
import { byWeights, RATHER_THAN_IDLE } from './index-policy';
import { arrivalsIndex } from './whittle-arrivals';
import { directLinks } from './requirements';

/** The Whittle index baseline, for single-hop networks with any costs. */
export function whittle(): Policy {
  return withRecipe('whittle', [], (network) => {
    const links = directLinks(network, 'whittle');
    const indices = network.pairs.map(({ cost, flow }, i) => {
      const { arrivals } = network.flows[flow];
      const p = links[i].reliability;
      return arrivals ? arrivalsIndex(cost, p, arrivals) : new WhittleIndex(cost, p);
    });
    return byWeights(network, ({ ages, reliabilities }, weights) => {
      for (let i = 0; i < links.length; i++) {
        const { transmission, source, direction, reliability } = links[i];
        if (ages[source] >= ages[i]) continue;
        const index = indices[i].at(ages[i], ages[source]) + RATHER_THAN_IDLE * ages[i];
        weights[transmission] += index * (reliabilities[direction] / reliability);
      }
    });
  });
}

/** Older ages share this age's index, so that a starved source does not fill the memory. */
const OLDEST_TABULATED = 100_000;

export class WhittleIndex {
  private readonly values: number[] = [0];
  private costsSoFar = 0;

  constructor(
    private readonly cost: Cost,
    private readonly p: number,
  ) {
    if (!this.converges()) {
      const reason = `the cost ${quote(cost.label)} grows too fast for a reliability of ${p}`;
      throw new NotApplicableError(`the Whittle index diverges: ${reason}`);
    }
  }

  at(age: number): number {
    const { p, values, cost } = this;
    if (cost.weight !== undefined) return (p * cost.weight * age * (age + (2 - p) / p)) / 2;
    for (let a = values.length; a <= age && a <= OLDEST_TABULATED; a++) {
      this.costsSoFar += cost.at(a);
      values.push(Math.max(0, p * p * a * this.series(a) - p * this.costsSoFar));
    }
    return values[Math.min(age, OLDEST_TABULATED)];
  }

  /** Σ_{k≥1} f(age + k)·(1 - p)^(k-1) */
  private series(age: number): number {
    let sum = 0;
    for (let k = 1, lost = 1; lost > 1e-30; k++, lost *= 1 - this.p) {
      sum += this.cost.at(age + k) * lost;
    }
    return sum;
  }

  /** Whether the series' terms are shrinking when the cost reaches its bound. */
  private converges(): boolean {
    const { cost, p } = this;
    for (let age = 2, lost = 1 - p; lost > 1e-30; age++, lost *= 1 - p) {
      if (cost.at(age + 1) < COST_BOUND) continue;
      return (
        cost.at(age) * (1 - p) < cost.at(age - 1) * (1 - 1e-9) || cost.at(age) === cost.at(age - 1)
      );
    }
    return true;
  }
}
