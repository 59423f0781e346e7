// Gradient descent, the paper's Algorithm 1. Run epochs of W slots, each from empty queues. After each:
//
//   if some pair's debt is above ε·W, raise the targets of those pairs by η;
//   otherwise lower every target by η.
//
// The paper stops after E epochs and says no more. Here the run is measured from there, over
// further epochs that keep the targets of the cheapest one in the second half.
import { checkInteger, checkKeys, checkPositive } from '../../support/checks';
import { LIMITS } from '../../support/limits';
import type { Details, State } from '../../model/policy';
import { withRecipe } from '../../support/recipe';
import { roundLength, typicalCosts } from './scale';
import { perPair, type TargetRule, type Targets } from './targets';

export interface GradientDescentOptions {
  /** W, the slots in an epoch. Default: 500, and more on large networks. */
  epochSlots?: number;
  /** E, the number of epochs. Default 200, and 100 on large networks. */
  epochs?: number;
  /** η, the step. Default: 2.5% of each pair's typical cost. */
  step?: number;
  /** ε, the growth of debt per slot that counts as unstable. Default: 2% of that cost. */
  threshold?: number;
  /** The first targets: one for all pairs, or one for each. Default: half the typical costs. */
  initialTargets?: number | readonly number[];
}

export const GRADIENT_DESCENT_OPTIONS: readonly string[] = [
  'epochSlots',
  'epochs',
  'step',
  'threshold',
  'initialTargets',
];

/**
 * Targets learned before the run is measured. `result.details.converged` says whether they settled.
 * @example ageDebt({ targets: gradientDescent({ epochs: 200 }) })
 */
export function gradientDescent(options: GradientDescentOptions = {}): TargetRule {
  checkKeys(options, GRADIENT_DESCENT_OPTIONS);
  const given = { ...options };
  const { step, threshold, epochs } = given;
  if (epochs !== undefined) checkInteger(epochs, ['epochs'], 1, LIMITS.slots);
  if (given.epochSlots !== undefined) {
    checkInteger(given.epochSlots, ['epochSlots'], 1, Math.floor(LIMITS.slots / (epochs ?? 200)));
  }
  if (step !== undefined) checkPositive(step, ['step']);
  if (threshold !== undefined) checkPositive(threshold, ['threshold']);

  return withRecipe<TargetRule>('gradientDescent', [given], async (network, setup) => {
    // With all its parameters given it is Algorithm 1 as published, on the run's own channels.
    const learnsFromSeed = [step, threshold, given.initialTargets].every((x) => x !== undefined);
    const typical = await typicalCosts(network, setup);
    return new GradientDescent(
      {
        epochs: epochs ?? (network.transmissions.length > 500 ? 100 : 200),
        epochSlots: given.epochSlots ?? Math.max(500, Math.min(5 * roundLength(network), 5000)),
        steps: typical.map((cost) => step ?? 0.025 * cost),
        thresholds: typical.map((cost) => threshold ?? 0.02 * cost),
        initial: perPair(
          network,
          given.initialTargets ?? typical.map((x) => x / 2),
          'initialTargets',
        ),
      },
      learnsFromSeed,
    );
  });
}

interface Settings {
  epochs: number;
  epochSlots: number;
  steps: number[];
  thresholds: number[];
  initial: number[];
}

interface Epoch {
  targets: Float64Array;
  cost: number;
  /** Whether every debt ended below its threshold. */
  stable: boolean;
}

class GradientDescent implements Targets {
  readonly values: Float64Array;
  private readonly history: Epoch[] = [];
  private cost = 0;

  constructor(
    private readonly settings: Settings,
    readonly learnsFromSeed: boolean,
  ) {
    this.values = Float64Array.from(settings.initial);
  }

  learningSlots(): number {
    return (this.settings.epochs - this.history.length) * this.settings.epochSlots;
  }

  update(debts: Float64Array, { slot, costs }: State): void {
    const { history, settings } = this;
    const learning = history.length < settings.epochs;
    let { cost } = this;
    for (let i = 0, pairs = learning ? costs.length : 0; i < pairs; i++) cost += costs[i];
    this.cost = cost;
    if (slot % settings.epochSlots > 0) return;
    if (learning) this.endEpoch(debts);
    debts.fill(0);
  }

  private endEpoch(debts: Float64Array): void {
    const { values, history } = this;
    const { epochs, epochSlots, steps, thresholds } = this.settings;
    const unstable = thresholds.map((threshold, i) => debts[i] > threshold * epochSlots);
    const stable = !unstable.includes(true);
    history.push({ targets: values.slice(), cost: this.cost, stable });
    steps.forEach((step, i) => {
      if (stable) values[i] = Math.max(0, values[i] - step);
      else if (unstable[i]) values[i] += step;
    });
    this.cost = 0;
    if (history.length < epochs) return;
    values.set(this.secondHalf().reduce((a, b) => (b.cost < a.cost ? b : a)).targets);
  }

  private secondHalf(): Epoch[] {
    return this.history.slice(Math.floor(this.settings.epochs / 2));
  }

  /** The targets have converged when they hover on the edge of stability, or can fall no further. */
  details(): Details {
    const { epochs, epochSlots } = this.settings;
    const late = this.secondHalf();
    const atEdge = ({ stable, targets }: Epoch): boolean =>
      !stable || targets.every((x) => x === 0);
    return {
      epochs,
      epochSlots,
      converged: late.some(({ stable }) => stable) && late.some(atEdge),
    };
  }
}
