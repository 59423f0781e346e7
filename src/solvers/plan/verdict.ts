// Can a network's targets be met? Only a policy that meets them says yes, and only a bound says no.
import { checkKeys } from '../../support/checks';
import { InputError } from '../../support/errors';
import { lastChange } from '../../model/channels';
import type { Network } from '../../model/network';
import { type Certificate, ruleOutTargets } from '../bound/rule-out';
import { type PlanOptions, planSettings } from './options';
import { checkSize, NO_LONG_RUN, planWith } from './plan';
import type { Plan } from './result';
import { hasTargets } from './targets';

export interface Verdict extends Partial<Pick<Plan, 'policy' | 'method' | 'pairs' | 'schedule'>> {
  /** With `achievable` come a policy that meets the targets, its method and its pairs' costs. */
  verdict: NonNullable<Plan['verdict']>;
  /** The evidence, in a sentence. */
  reason: string;
  /** The proof of an `infeasible` verdict. */
  certificate?: Certificate;
}

/**
 * Whether some policy meets all the network's targets.
 * @example const { reason, policy } = await verdict(loadScenario('factory.json'))
 */
export async function verdict(
  network: Network,
  options: Omit<PlanOptions, 'meetTargets'> = {},
): Promise<Verdict> {
  checkSize(network);
  checkKeys(options, ['seed', 'effort', 'exact']);
  const settings = planSettings(options);
  if (!hasTargets(network)) {
    throw new InputError('there are no targets to judge; give a flow a "target"', ['flows']);
  }
  if (lastChange(network.channels) > 0) return { verdict: 'unknown', reason: NO_LONG_RUN };
  const certificate = await ruleOutTargets(network);
  if (certificate)
    return { verdict: 'infeasible', reason: reasonFor({ certificate }), certificate };
  const found = await planWith(network, settings, async () => undefined);
  if (found.verdict !== 'achievable') return { verdict: 'unknown', reason: reasonFor(found) };
  const { policy, method, pairs, schedule } = found;
  return { verdict: 'achievable', reason: reasonFor(found), policy, method, pairs, schedule };
}

export function reasonFor({ verdict, method, slots, certificate }: Partial<Plan>): string {
  if (certificate) {
    const [bound, allowed] = [certificate.bound, certificate.allowed].map((x) => +x.toPrecision(6));
    return `under any policy a weighted mean of the costs is at least ${bound}, and the targets allow ${allowed}`;
  }
  if (verdict !== 'achievable')
    return 'no policy was shown to meet the targets, and no bound rules them out';
  const evidence = slots
    ? `with 95% confidence over ${slots.toLocaleString('en')} fresh slots`
    : 'by its exact costs';
  return `the planned policy (${method}) meets every target, ${evidence}`;
}
