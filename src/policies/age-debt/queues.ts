// The debt queues and how a slot changes them. With α the pair's target and [x]⁺ = max(0, x):
//
//   a destination j     Q   ← [Q   + f(A_j(t + 1))        - α]⁺
//   Case 1, i forwards  Q^i ← [Q^i + f(min(A_i, A_j) + h) - α]⁺
//   Case 2, otherwise   Q^i ← [Q^i + f(A_j(t + 1))        - α]⁺
//
// Case 1 credits a forward even when its receiver r already holds that update. With `netCredit`
// it takes f(A_j + 1 - d) instead, where d = [min(A_r, A_j) - A_i]⁺ is what the receiver gains.
// On the last hop the two agree.
import type { CostTable } from '../../model/cost';
import type { Action, Network } from '../../model/network';
import type { State } from '../../model/policy';
import type { Targets } from '../targets/targets';
import { byDelay, type Forward, type Layout } from './layout';

export class DebtQueues {
  readonly debts: Float64Array;
  private readonly table: CostTable;
  readonly lossAware: boolean;
  private readonly netCredit: boolean;
  /** Case 1's cost for each forward of the slot's action, in order. */
  private readonly offers: Float64Array;
  /** Per queue, the forward that counted in this slot, and its cost. */
  private readonly counted: (Forward | undefined)[];
  private readonly charges: Float64Array;

  constructor(
    network: Network,
    private readonly layout: Layout,
    rule: { lossAware: boolean; netCredit: boolean },
  ) {
    const length = layout.firstQueue[network.pairs.length];
    this.debts = new Float64Array(length);
    this.table = network.costs;
    this.lossAware = rule.lossAware;
    this.netCredit = rule.netCredit;
    this.offers = new Float64Array(layout.forwards.reduce((sum, list) => sum + list.length, 0));
    this.counted = Array.from({ length }, () => undefined);
    this.charges = new Float64Array(length);
  }

  /** What Case 1 adds to the sender's queue, by the ages at the start of the slot. */
  forwardCost({ pair, senderBuffer, receiverBuffer, delay }: Forward, ages: Int32Array): number {
    const sent = Math.min(ages[senderBuffer], ages[pair]);
    if (!this.netCredit) return this.table.between(pair, sent + delay);
    const gained = Math.max(0, Math.min(ages[receiverBuffer], ages[pair]) - sent);
    return this.table.at(pair, ages[pair] + 1 - gained);
  }

  beforeSlot(action: Action, ages: Int32Array): void {
    for (let i = 0, next = 0; i < action.length; i++) {
      const forwards = this.layout.forwards[action[i].index];
      for (let f = 0; f < forwards.length; f++)
        this.offers[next++] = this.forwardCost(forwards[f], ages);
    }
  }

  afterSlot(action: Action, { costs, arrived }: State, source: Targets): void {
    const { debts } = this;
    const targets = source.values;
    if (debts.length > costs.length) {
      this.countForwards(action, arrived);
      this.updateHelpers(costs, targets);
    }
    const moving = source.next !== undefined;
    for (let pair = 0, pairs = costs.length; pair < pairs; pair++) {
      const debt = positive(debts[pair] + costs[pair] - targets[pair]);
      debts[pair] = debt;
      if (moving) targets[pair] = source.next!(pair, debt);
    }
  }

  private countForwards(action: Action, arrived: Uint8Array): void {
    const { counted } = this;
    for (let i = 0, next = 0; i < action.length; i++) {
      const forwards = this.layout.forwards[action[i].index];
      for (let f = 0; f < forwards.length; f++, next++) {
        const forward = forwards[f];
        const rival = counted[forward.queue];
        if (this.lossAware && !arrived[forward.delivery]) continue;
        if (rival !== undefined && byDelay(rival, forward) < 0) continue;
        counted[forward.queue] = forward;
        this.charges[forward.queue] = this.offers[next];
      }
    }
  }

  private updateHelpers(costs: Float64Array, targets: Float64Array): void {
    const { debts, counted, charges } = this;
    const { firstQueue } = this.layout;
    for (let pair = 0, pairs = costs.length; pair < pairs; pair++) {
      for (let queue = firstQueue[pair]; queue < firstQueue[pair + 1]; queue++) {
        let cost = costs[pair];
        if (counted[queue] !== undefined) {
          cost = charges[queue];
          counted[queue] = undefined;
        }
        debts[queue] = positive(debts[queue] + cost - targets[pair]);
      }
    }
  }
}

/** [x]⁺, without a branch: its outcome is too random for the processor to predict. */
function positive(x: number): number {
  return (x + Math.abs(x)) * 0.5;
}
