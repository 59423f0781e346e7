// Can a network's targets be met? Only a policy that meets them says yes, and only a bound says no.
import { checkKeys } from '../../support/checks';
import { InputError } from '../../support/errors';
import { lastChange } from '../../model/channels';
import type { Network } from '../../model/network';
import { announce } from '../../simulation/announce';
import { asFields, doubtsOf, type Warned, warningsIn } from '../../simulation/warnings';
import { type Certificate, ruleOutTargets } from '../bound/rule-out';
import { type PlanOptions, planSettings, type Settings } from './options';
import { checkSize, NO_LONG_RUN, planWith, withNoLongRun } from './plan';
import type { Plan } from './result';
import { hasTargets } from './targets';

type Evidence = 'policy' | 'method' | 'pairs' | 'schedule' | 'sends' | 'senders' | 'budgetsKept';

export interface Verdict extends Partial<Pick<Plan, Evidence>>, Warned {
  /** With `achievable` come a policy that meets the targets, its method, its costs and its sends. */
  verdict: NonNullable<Plan['verdict']>;
  /** The evidence, in a sentence. */
  reason: string;
  /** The proof of an `infeasible` verdict. */
  certificate?: Certificate;
}

/**
 * Whether some policy meets all the network's targets, within any budgets.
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
  const answer = await judge(network, settings);
  announce([answer]);
  return answer;
}

async function judge(network: Network, settings: Settings): Promise<Verdict> {
  if (lastChange(network.channels) > 0) {
    return { verdict: 'unknown', reason: NO_LONG_RUN, ...withNoLongRun({}) };
  }
  const certificate = await ruleOutTargets(network);
  if (certificate) {
    return { verdict: 'infeasible', reason: reasonFor(network, { certificate }), certificate };
  }
  const found = await planWith(network, settings, async () => undefined);
  const words = { reason: reasonFor(network, found), ...asFields(warningsIn(found)) };
  if (found.verdict !== 'achievable') return { verdict: 'unknown', ...words };
  const { policy, method, pairs, schedule, sends, senders, budgetsKept } = found;
  const spent = { sends, senders, ...(budgetsKept && { budgetsKept }) };
  return { verdict: 'achievable', ...words, policy, method, pairs, schedule, ...spent };
}

/** A plan's verdict in a sentence. */
export function reasonFor({ budgets }: Network, found: Partial<Plan>): string {
  const { verdict, method, slots, certificate } = found;
  const within = budgets ? ' within the budgets' : '';
  if (certificate) {
    const [bound, allowed] = apart(certificate.bound, certificate.allowed);
    return `under any policy${within} a weighted mean of the costs is at least ${bound}, and the targets allow ${allowed}`;
  }
  const [doubt] = doubtsOf(found).warnings ?? [];
  if (verdict !== 'achievable') {
    const open = `no policy was shown to meet the targets${within}, and no bound rules them out`;
    return doubt ? `${open}. The costs of the best policy found cannot be trusted: ${doubt}` : open;
  }
  const evidence = slots
    ? `with 95% confidence over ${slots.toLocaleString('en')} fresh slots`
    : 'by its exact costs';
  const rare = doubt ? ', and with room for events too rare for that run to count' : '';
  return `the planned policy (${method}) meets every target${within}, ${evidence}${rare}`;
}

/** Two different numbers, to six figures or as many more as it takes to tell them apart. */
function apart(a: number, b: number, figures: number = 6): number[] {
  const rounded = [a, b].map((x) => +x.toPrecision(figures));
  return rounded[0] === rounded[1] && a !== b ? apart(a, b, figures + 1) : rounded;
}
