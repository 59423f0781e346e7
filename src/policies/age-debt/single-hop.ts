// The paper's single-hop case: one source sends in each slot, straight to its destination, and
// there are no other queues. The action of least exact drift is the source i with the largest
//
//   p_i·(([Q_i + f_i(A_i + 1) - α_i]⁺)² - ([Q_i + f_i(1) - α_i]⁺)²),
//
// and a tie goes to the oldest. Enumeration picks the same source; this finds it in one pass.
import type { CostTable } from '../../model/cost';
import type { Action, Network } from '../../model/network';
import type { Chooser } from './enumeration';

/** Costs rise with age, so no saving is negative, and the first source always beats this. */
const BELOW_ANY_SAVING = -0.5;

export class SingleHop implements Chooser {
  readonly choice = 'exact';
  private readonly table: CostTable;
  private readonly actions: Action[];
  private readonly reliabilities: Float64Array;
  private readonly freshCosts: Float64Array;

  /** Whether transmission i is all that there is of pair i, is sent alone, and never changes. */
  static fits({ interference, transmissions, flows, pairs, dynamic }: Network): boolean {
    const counts = [transmissions.length, pairs.length];
    const direct = transmissions.every(({ index, deliveries }) => {
      return deliveries.length === 1 && deliveries[0].buffer === index;
    });
    return (
      interference.kind === 'one' && !dynamic && direct && counts.every((x) => x === flows.length)
    );
  }

  constructor(
    { transmissions, pairs, costs }: Network,
    private readonly debts: Float64Array,
    private readonly targets: Float64Array,
  ) {
    this.table = costs;
    this.actions = transmissions.map((one) => [one]);
    this.reliabilities = Float64Array.from(transmissions, (one) => one.deliveries[0].reliability);
    this.freshCosts = Float64Array.from(pairs, ({ cost }) => cost.at(1));
  }

  choose(ages: Int32Array): Action {
    const { table, debts, targets, reliabilities, freshCosts } = this;
    let best = 0;
    let most = BELOW_ANY_SAVING;
    for (let i = 0, sources = reliabilities.length; i < sources; i++) {
      const owed = debts[i] - targets[i];
      const idle = owed + table.at(i, ages[i] + 1);
      const served = owed + freshCosts[i];
      // x·(x + |x|) is twice ([x]⁺)², without a branch.
      const squares = idle * (idle + Math.abs(idle)) - served * (served + Math.abs(served));
      const saving = reliabilities[i] * squares;
      if (saving < most || (saving === most && ages[i] <= ages[best])) continue;
      best = i;
      most = saving;
    }
    return this.actions[best];
  }
}
