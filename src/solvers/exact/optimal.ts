import { NotApplicableError } from '../../support/errors';
import type { Network } from '../../model/network';
import type { Policy } from '../../model/policy';
import { withRecipe } from '../../support/recipe';
import { type Solution, solveOrRefuse } from './solve';

/** Each network is solved, or refused, once for all its runs. */
const known = new WeakMap<Network, Solution | NotApplicableError>();

/** The optimal policy of a small network, as `solve` finds it. */
export function optimal(): Policy {
  return withRecipe<Policy>('optimal', [], async (network, setup) => {
    const found = known.get(network) ?? (await solveOrRefuse(network));
    known.set(network, found);
    if (found instanceof NotApplicableError) throw found;
    return found.policy(network, setup);
  });
}
