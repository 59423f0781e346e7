// Budgets in the search. They come before everything else, so a policy that breaks one never wins.
import type { Network } from '../../model/network';
import type { SenderResult } from '../../simulation/result';
import { sum } from '../../simulation/statistics';
import { ROUNDING } from '../rounding';
import type { Slots } from './schedule/cost';

type Spending = readonly Omit<SenderResult, 'node'>[];

/** Ages fall in proportion to the sends, so a squared age falls with this power of them. */
const WORTH_OF_SENDS = 2;

/**
 * A policy that keeps its budgets in the long run may still end a run in debt. Its costs are
 * multiplied by this, so that the sends that it borrowed gain it nothing.
 */
export function interestOn(senders: Spending): number {
  const budgeted = senders.filter(({ budget = Infinity }) => budget < Infinity);
  const borrowed = sum(budgeted.map(({ sends, budget }) => Math.max(0, sends - budget!)));
  if (borrowed === 0) return 1;
  return (1 + borrowed / sum(budgeted.map(({ sends }) => sends))) ** WORTH_OF_SENDS;
}

/** From each node's count of sends in so many slots. */
export function spending({ budgets }: Network, counts: Float64Array, slots: number): Spending {
  return budgets?.map((budget, node) => ({ budget, sends: counts[node] / slots })) ?? [];
}

/** The fewest slots over which a schedule's sends can be spread within the budgets. */
export function shortestPeriod({ budgets, transmissions }: Network, slots: Slots): number {
  if (!budgets) return 0;
  const counts = new Int32Array(budgets.length);
  let period = 0;
  for (const slot of slots) {
    for (const send of slot) {
      const { sender } = transmissions[send];
      period = Math.max(period, ++counts[sender] / budgets[sender]);
    }
  }
  return Math.ceil(period / (1 + ROUNDING));
}
