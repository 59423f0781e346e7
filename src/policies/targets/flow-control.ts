// Flow control, the paper's Algorithm 2. After each slot, each pair's target becomes
//
//   α = maxTarget if its debt is above V, and minTarget otherwise.
import { checkKeys, checkNumber, checkPositive } from '../../support/checks';
import { InputError } from '../../support/errors';
import { withRecipe } from '../../support/recipe';
import { reachableTarget, typicalCosts } from './scale';
import type { TargetRule } from './targets';

export interface FlowControlOptions {
  /** V, the debt above which a pair's target is raised. Default: 5 times the largest typical cost. */
  v?: number;
  /** The raised target. Default: about 1.5 times that cost; scale.ts has the rule. */
  maxTarget?: number;
  /** The lowered target. Default: the paper's 1, or the pair's cost at age 1 if that is less. */
  minTarget?: number;
}

export const FLOW_CONTROL_OPTIONS: readonly string[] = ['v', 'maxTarget', 'minTarget'];

/**
 * Targets that switch between low and high with the debt. `result.details` has the parameters used.
 * @example ageDebt({ targets: flowControl({ v: 100, maxTarget: 50 }) })
 */
export function flowControl(options: FlowControlOptions = {}): TargetRule {
  checkKeys(options, FLOW_CONTROL_OPTIONS);
  const given = { ...options };
  if (given.v !== undefined) checkPositive(given.v, ['v']);
  if (given.maxTarget !== undefined) checkPositive(given.maxTarget, ['maxTarget']);
  if (given.minTarget !== undefined) checkNumber(given.minTarget, ['minTarget']);

  return withRecipe<TargetRule>('flowControl', [given], async (network, setup) => {
    const complete = given.v !== undefined && given.maxTarget !== undefined;
    const typical = complete ? [] : await typicalCosts(network, setup);
    const v = given.v ?? 5 * typical.reduce((a, b) => Math.max(a, b));
    const maxTarget =
      given.maxTarget ?? Math.max(reachableTarget(network, typical), given.minTarget ?? 0);
    const lows = network.pairs.map(({ cost }) => given.minTarget ?? Math.min(1, cost.at(1)));
    const above = lows.find((low) => low > maxTarget + 1e-9);
    if (above !== undefined) {
      throw new InputError(`${maxTarget} is below the lowered target, ${above}`, ['maxTarget']);
    }
    // Looking a target up is quicker than a branch that is this random.
    const levels = Float64Array.from(lows.flatMap((low) => [low, maxTarget]));
    return {
      values: Float64Array.from(lows),
      deterministic: true,
      next: (pair, debt) => levels[2 * pair + +(debt > v)],
      details: () => ({ v, maxTarget }),
    };
  });
}
