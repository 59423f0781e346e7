// Whether a policy's debts had settled. Until they have, it is not yet the policy that it will become.
import { pairName } from '../../model/network';
import { mean, sum } from '../statistics';
import type { Warning } from '../warnings';
import { marginOf, type Run, SLIGHT } from './run';
import { andOthers, percent } from './words';

/**
 * A debt that grows by g a slot puts its pair's cost g over what the policy is steering it to. If the
 * interval does not allow for g, the cost may yet move by more than it says.
 */
export function growingDebts(run: Run): Warning | undefined {
  const { network, replications, pairs } = run;
  const [{ debtGrowth, targets }] = replications;
  if (!debtGrowth) return;
  const growth = (pair: number): number => mean(replications.map((x) => x.debtGrowth![pair]));
  const growing = network.pairs.filter(({ index }) => {
    const { cost } = pairs[index];
    const over = Math.min(growth(index), cost - (targets?.[index] ?? 0));
    return over > Math.max(SLIGHT * cost, marginOf(pairs[index]));
  });
  if (growing.length === 0) return;
  const text =
    `the policy had not settled, so the costs may change in a longer run: the debt of ` +
    `${pairName(network, growing[0])}${andOthers(growing.length)}, which steers it, was still ` +
    `growing. Lengthen the warmup${targets ? '' : ', or give flow control a smaller v'}`;
  return { kind: 'unsettled', text };
}

/** The same for budgets: sends that are still owed for have lowered the total. */
export function owedSends({ network, replications, sends, total }: Run): Warning | undefined {
  const { budgets } = network;
  if (!budgets || !replications[0].keepsBudgets) return;
  const share = sum(sends.map((x, node) => Math.max(0, x - budgets[node]))) / sum(sends);
  if (!(share > Math.max(SLIGHT, marginOf(total) / total.cost))) return;
  const text =
    `the total is too low, as ${percent(share)} of the sends were over budget and the run ended ` +
    `before the policy made up for them. Lengthen the warmup and the slots`;
  return { kind: 'unsettled', text };
}
