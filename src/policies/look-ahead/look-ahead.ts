// Look-ahead as a user asks for it. scheduler.ts has the rule, and play-out.ts the one for stars with deadlines.
import type { Policy } from '../../model/policy';
import { checkKeys } from '../../support/checks';
import { withRecipe } from '../../support/recipe';
import { optionalTargets, type TargetRule } from '../targets/targets';
import { CONSTANTS } from './constants';
import { playingOut } from './play-out';
import { LookAhead } from './scheduler';

export interface LookAheadOptions {
  /** One average cost per pair, one for all pairs, or `costsOf(policy)`. Default: the network's own. */
  targets?: number | readonly (number | undefined)[] | TargetRule;
}

/**
 * Keeps the network's budgets first, meets the targets second, and keeps the total low third.
 * @example await simulate(network, lookAhead({ targets: [4, 6] }))
 */
export function lookAhead(options: LookAheadOptions = {}): Policy {
  checkKeys(options, ['targets']);
  const { targets } = options;
  return withRecipe<Policy>('lookAhead', [{ ...options }], async (network, setup) => {
    const aims = await optionalTargets(targets, network, setup);
    return playingOut(network, new LookAhead(network, aims, CONSTANTS));
  });
}
