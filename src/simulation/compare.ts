import type { Network } from '../model/network';
import type { Policy } from '../model/policy';
import { runTask, stepOf, within } from '../support/task';
import { announce, holdWarnings } from './announce';
import { type Result, type RunOptions, simulate } from './simulate';

export interface NamedResult extends Result {
  policy: string;
}

/**
 * Runs several policies on one network with the same seed. Results come in the order given.
 * @example await compare(network, { whittle: whittle(), 'max-weight': maxWeight() })
 */
export function compare(
  network: Network,
  policies: Record<string, Policy>,
  options: RunOptions = {},
): Promise<NamedResult[]> {
  return runTask('Comparing', async (task) => {
    const entries = Object.entries(policies);
    const results: NamedResult[] = [];
    for (const [i, [name, policy]] of entries.entries()) {
      const run = (): Promise<Result> => holdWarnings(() => simulate(network, policy, options));
      results.push({ policy: name, ...(await within(stepOf(task, i, entries.length, name), run)) });
    }
    announce(results.map((result) => ({ ...result, label: result.policy })));
    return results;
  });
}
