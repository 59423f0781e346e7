import type { Network } from '../../model/network';
import type { Policy } from '../../model/policy';
import { withRecipe } from '../../support/recipe';
import { setUp } from '../../policies/set-up';
import { type PlanOptions, planSettings } from './options';
import { plan } from './plan';
import type { Plan } from './result';

/** A network is planned once for each seed and set of options, however many runs follow. */
const known = new WeakMap<Network, Map<string, Plan>>();

/** The policy that `plan` finds with its own `seed`, whatever the run's. `result.details` has its method. */
export function planned(options: PlanOptions = {}): Policy {
  const settings = planSettings(options);
  return withRecipe<Policy>('planned', [{ ...options }], async (network, setup) => {
    const key = JSON.stringify(settings);
    const plans = known.get(network) ?? new Map<string, Plan>();
    const found = plans.get(key) ?? (await plan(network, settings));
    known.set(network, plans.set(key, found));

    const { policy, method, lowerBound, verdict } = found;
    const scheduler = await setUp(policy, network, setup);
    const details = { method, lowerBound, ...(verdict && { verdict }) };
    return Object.assign(scheduler, { details: () => details });
  });
}
