// Gradient descent, the paper's Algorithm 1. Run epochs of W slots, each from empty queues. After each:
//
//   if some pair's debt is above ε·W, raise the targets of those pairs by η;
//   otherwise lower every target by η.
//
// The paper stops after E epochs and says no more. Here the run is measured from there, over
// further epochs that keep the targets of the cheapest one in the second half.
import { checkInteger, checkKeys, checkPositive } from '../../support/checks';
import { LIMITS } from '../../support/limits';
import type { Network } from '../../model/network';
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
    return descent(network, await typicalCosts(network, setup), given);
  });
}

interface Epoch {
  targets: Float64Array;
  cost: number;
  /** Whether every debt ended below its threshold. */
  stable: boolean;
}

function descent(network: Network, typical: number[], given: GradientDescentOptions): Targets {
  const {
    epochs = network.transmissions.length > 500 ? 100 : 200,
    epochSlots = Math.max(500, Math.min(5 * roundLength(network), 5000)),
  } = given;
  const steps = typical.map((cost) => given.step ?? 0.025 * cost);
  const thresholds = typical.map((cost) => given.threshold ?? 0.02 * cost);
  const initial = given.initialTargets ?? typical.map((cost) => cost / 2);
  const values = Float64Array.from(perPair(network, initial, 'initialTargets'));
  const history: Epoch[] = [];
  const secondHalf = (): Epoch[] => history.slice(Math.floor(epochs / 2));
  let epochCost = 0;

  const endEpoch = (debts: Float64Array): void => {
    const unstable = thresholds.map((threshold, i) => debts[i] > threshold * epochSlots);
    const stable = !unstable.includes(true);
    history.push({ targets: values.slice(), cost: epochCost, stable });
    steps.forEach((step, i) => {
      if (stable) values[i] = Math.max(0, values[i] - step);
      else if (unstable[i]) values[i] += step;
    });
    epochCost = 0;
    if (history.length < epochs) return;
    values.set(secondHalf().reduce((a, b) => (b.cost < a.cost ? b : a)).targets);
  };
  return {
    values,
    // With all its parameters given it is Algorithm 1 as published, on the run's own channels.
    learnsFromSeed: [given.step, given.threshold, given.initialTargets].every(
      (x) => x !== undefined,
    ),
    learningSlots: () => (epochs - history.length) * epochSlots,
    update(debts, { slot, costs }) {
      const learning = history.length < epochs;
      let cost = epochCost;
      for (let i = 0, pairs = learning ? costs.length : 0; i < pairs; i++) cost += costs[i];
      epochCost = cost;
      if (slot % epochSlots > 0) return;
      if (learning) endEpoch(debts);
      debts.fill(0);
    },
    details() {
      // The targets have converged when they hover on the edge of stability, or can fall no further.
      const late = secondHalf();
      const atEdge = late.some(({ stable, targets }) => !stable || targets.every((x) => x === 0));
      return { epochs, epochSlots, converged: atEdge && late.some(({ stable }) => stable) };
    },
  };
}
