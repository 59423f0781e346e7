import type { Network } from '../model/network';
import type { Policy, Scheduler, Setup } from '../model/policy';
import { InputError } from '../support/errors';
import { recipeOf } from '../support/recipe';

/**
 * Whatever a policy measures or learns before its run uses this one seed, so runs with different
 * seeds measure the same policy, and their intervals leave no noise out.
 */
export const SETUP_SEED = 1;

/** Calls the policy, and says what to write if it was something else. */
export async function setUp(policy: Policy, network: Network, setup: Setup): Promise<Scheduler> {
  const uncalled = (): InputError =>
    new InputError(`call the function to get its policy: write ${policy.name || 'maxWeight'}()`);
  let made;
  try {
    made = await policy(network, setup);
  } catch (error) {
    // A function that makes policies has taken the network for its options.
    const asOptions = error instanceof InputError && error.path[0] === Object.keys(network)[0];
    throw asOptions ? uncalled() : error;
  }
  if (recipeOf(made)) throw uncalled();
  const scheduler = typeof made === 'function' ? { decide: made } : made;
  if (typeof scheduler?.decide === 'function') return scheduler;
  const rule = recipeOf(policy)?.factory;
  throw new InputError(
    rule
      ? `${rule}() gives targets, not a policy: write ageDebt({ targets: ${rule}(…) })`
      : 'a policy must have the form (network) => (state) => transmissions',
  );
}
