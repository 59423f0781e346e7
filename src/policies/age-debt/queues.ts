// The debt queues and how a slot changes them. With α the pair's target and [x]⁺ = max(0, x):
//
//   a destination      Q   ← [Q   + f(A_j(t + 1))         - α]⁺
//   Case 1, i forwards Q^i ← [Q^i + f(min(A_i, A_j) + h)  - α]⁺
//   Case 2, otherwise  Q^i ← [Q^i + f(A_j(t + 1))         - α]⁺
import type { CostTable } from '../../model/cost';
import type { Action, Network } from '../../model/network';
import type { State } from '../../model/policy';
import type { Layout } from './layout';

export class DebtQueues {
  readonly debts: Float64Array;
  private readonly table: CostTable;
  /** Per delivery's forward, and then per queue: Case 1's cost in this slot. */
  private readonly offered: Float64Array;
  private readonly charged: Float64Array;

  constructor(
    network: Network,
    private readonly layout: Layout,
    private readonly lossAware: boolean,
  ) {
    const queues = layout.firstQueue[network.pairs.length];
    this.table = network.costs;
    this.debts = new Float64Array(queues);
    this.offered = new Float64Array(layout.forwards.reduce((sum, list) => sum + list.length, 0));
    this.charged = new Float64Array(queues).fill(Infinity);
  }

  /** Case 1 needs the ages from before the slot. */
  beforeSlot(action: Action, ages: Int32Array): void {
    const { layout, offered, table } = this;
    for (let i = 0, next = 0; i < action.length; i++) {
      const forwards = layout.forwards[action[i].index];
      for (let f = 0; f < forwards.length; f++) {
        const { pair, senderBuffer, delay } = forwards[f];
        offered[next++] = table.between(pair, Math.min(ages[senderBuffer], ages[pair]) + delay);
      }
    }
  }

  afterSlot(action: Action, { costs, arrived }: State, targets: Float64Array): void {
    const { debts, charged, offered, layout } = this;
    for (let pair = 0; pair < costs.length; pair++) {
      debts[pair] = positive(debts[pair] + costs[pair] - targets[pair]);
    }
    if (debts.length === costs.length) return;

    for (let i = 0, next = 0; i < action.length; i++) {
      const forwards = layout.forwards[action[i].index];
      for (let f = 0; f < forwards.length; f++, next++) {
        const { queue, delivery } = forwards[f];
        if (this.lossAware && !arrived[delivery]) continue;
        if (offered[next] < charged[queue]) charged[queue] = offered[next];
      }
    }
    const { firstQueue } = layout;
    for (let pair = 0; pair < costs.length; pair++) {
      for (let queue = firstQueue[pair]; queue < firstQueue[pair + 1]; queue++) {
        const cost = charged[queue] < Infinity ? charged[queue] : costs[pair];
        debts[queue] = positive(debts[queue] + cost - targets[pair]);
        charged[queue] = Infinity;
      }
    }
  }
}

/** [x]⁺, without a branch: its outcome is too random for the processor to predict. */
function positive(x: number): number {
  return (x + Math.abs(x)) * 0.5;
}
