// Whether a run met its targets and kept its budgets.
import { BUDGET_TOLERANCE } from '../../model/budgets';
import { type Network, pairName } from '../../model/network';
import { largest } from '../statistics';
import type { Warning } from '../warnings';
import { figure } from './words';

/** A debt need not be 0 when a run ends, so a target is met if the cost is no more than this share over. */
export const TARGET_TOLERANCE = 0.02;

export interface Goals {
  /** Where there are fixed targets: whether no pair's cost is more than 2% over its own. */
  targetsMet?: boolean;
  /** The largest cost ÷ target. It is Infinity if a target of 0 was missed. */
  targetRatio?: number;
  /** Where the network has budgets: whether no node sent more than 2% over its own. */
  budgetsKept?: boolean;
}

type Judged = Goals & { warning?: Warning };

/** The policy's own fixed targets if it has any, or else the network's. Infinity means none. */
export function targetsOf(network: Network, own: readonly number[] | undefined): number[] {
  return network.pairs.map(({ index, target }) => (own ? own[index] : target) ?? Infinity);
}

export function judgeTargets(
  network: Network,
  targets: readonly number[],
  costs: readonly number[],
): Judged {
  if (!targets.some(Number.isFinite)) return {};
  const { over, worst, ratio } = compareWith(targets, costs, TARGET_TOLERANCE);
  if (over === 0) return { targetsMet: true, targetRatio: ratio };
  const text =
    `${over === 1 ? 'a target was' : `${over} targets were`} missed: ` +
    `${pairName(network, network.pairs[worst])} costs ${figure(costs[worst])}, against ` +
    `${figure(targets[worst])}. ${over === 1 ? '' : 'That is the worst of them. '}` +
    `Try another policy, or looser targets if no policy meets these`;
  return { targetsMet: false, targetRatio: ratio, warning: { kind: 'missed-target', text } };
}

export function judgeBudgets({ budgets, nodes }: Network, sends: readonly number[]): Judged {
  if (!budgets) return {};
  const { over, worst } = compareWith(budgets, sends, BUDGET_TOLERANCE);
  if (over === 0) return { budgetsKept: true };
  const text =
    `${over === 1 ? 'a budget was' : `${over} budgets were`} broken: node ${nodes[worst]} ` +
    `averages ${figure(sends[worst])} sends per slot, against ${figure(budgets[worst])}. Most ` +
    `policies ignore budgets. Use one that keeps them, such as lookAhead(), in a long enough run`;
  return { budgetsKept: false, warning: { kind: 'broken-budget', text } };
}

/** How many values are over their limits, and the one that is furthest over. */
function compareWith(
  limits: readonly number[],
  values: readonly number[],
  tolerance: number,
): { over: number; worst: number; ratio: number } {
  const ratios = limits.map((limit, i) => (values[i] === limit ? 1 : values[i] / limit));
  const worst = ratios.indexOf(largest(ratios, (ratio) => ratio));
  const over = limits.filter((limit, i) => values[i] > (1 + tolerance) * limit).length;
  return { over, worst, ratio: ratios[worst] };
}
