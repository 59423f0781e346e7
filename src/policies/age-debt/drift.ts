// The expected drift of L = Σ Q², measured as what an action saves against an idle slot:
//
//   saving(action) = E[L(t + 1) | idle] - E[L(t + 1) | action].
//
// The action of least drift has the largest saving, and only the queues that it touches count.
// A queue that takes the cost `fresh` in place of `waiting` = f(A + 1) saves
//
//   exact drift   ([Q + waiting - α]⁺)² - ([Q + fresh - α]⁺)²
//   Lemma 2       Q·(waiting - fresh)
import type { CostTable } from '../../model/cost';
import type { Network, Transmission } from '../../model/network';
import type { Forward, Layout } from './layout';
import type { DebtQueues } from './queues';

/** A forward, with the chance that it sets its queue's cost when its transmission is sent alone. */
interface Credit {
  readonly transmission: number;
  readonly forward: Forward;
  readonly chance: number;
}

export class Drift {
  private readonly table: CostTable;
  private readonly debts: Float64Array;
  private readonly firstQueue: Int32Array;
  /** Rows of three: a transmission, its sender's buffer, and a pair whose destination it reaches. */
  private readonly arrivals: Int32Array;
  private readonly reliabilities: Float64Array;
  private readonly credits: Credit[];

  constructor(
    { transmissions, pairs, costs }: Network,
    readonly layout: Layout,
    readonly queues: DebtQueues,
    private readonly targets: Float64Array,
    private readonly exact: boolean,
  ) {
    const arrivals = transmissions.flatMap(({ index, senderBuffer, deliveries }) =>
      deliveries
        .filter(({ buffer }) => buffer < pairs.length && !layout.detours[index])
        .map(({ buffer, reliability }) => ({ row: [index, senderBuffer, buffer], reliability })),
    );
    this.table = costs;
    this.debts = queues.debts;
    this.firstQueue = layout.firstQueue;
    this.arrivals = Int32Array.from(arrivals.flatMap(({ row }) => row));
    this.reliabilities = Float64Array.from(arrivals, ({ reliability }) => reliability);
    this.credits = transmissions.flatMap((one) => creditsOf(one, layout.forwards[one.index]));
  }

  /** Fills in the saving of each transmission, were it sent alone. */
  weigh(ages: Int32Array, savings: Float64Array): void {
    for (let i = 0; i < savings.length; i++) savings[i] = 0;
    this.weighArrivals(ages, savings);
    if (this.credits.length > 0) this.weighForwards(ages, savings);
  }

  /** What one of a pair's queues saves by taking the cost `fresh` in place of `waiting`. */
  saved(queue: number, pair: number, waiting: number, fresh: number): number {
    if (this.exact === false) return this.debts[queue] * (waiting - fresh);
    const owed = this.debts[queue] - this.targets[pair];
    const idle = owed + waiting;
    const served = owed + fresh;
    // x·(x + |x|)/2 is ([x]⁺)², without a branch.
    return (idle * (idle + Math.abs(idle)) - served * (served + Math.abs(served))) * 0.5;
  }

  /** An update that reaches a destination lowers the pair's own queue and, by Case 2, its helpers'. */
  private weighArrivals(ages: Int32Array, savings: Float64Array): void {
    const { arrivals, reliabilities, table, firstQueue } = this;
    for (let i = 0, row = 0; i < reliabilities.length; i++, row += 3) {
      const sent = ages[arrivals[row + 1]];
      const pair = arrivals[row + 2];
      if (sent >= ages[pair]) continue;
      const waiting = table.at(pair, ages[pair] + 1);
      const fresh = table.at(pair, sent + 1);
      let saving = this.saved(pair, pair, waiting, fresh);
      for (let queue = firstQueue[pair]; queue < firstQueue[pair + 1]; queue++) {
        saving += this.saved(queue, pair, waiting, fresh);
      }
      savings[arrivals[row]] += reliabilities[i] * saving;
    }
  }

  /** A forward changes its sender's queue, by Case 1. */
  private weighForwards(ages: Int32Array, savings: Float64Array): void {
    const { credits, table, queues } = this;
    for (let i = 0; i < credits.length; i++) {
      const { transmission, forward, chance } = credits[i];
      const { queue, pair } = forward;
      const waiting = table.at(pair, ages[pair] + 1);
      savings[transmission] +=
        chance * this.saved(queue, pair, waiting, queues.forwardCost(forward, ages));
    }
  }
}

function creditsOf({ index, deliveries }: Transmission, forwards: readonly Forward[]): Credit[] {
  let open = 1; // the chance that no earlier forward for the same queue has counted
  return forwards.flatMap((forward, i) => {
    if (forwards[i - 1]?.queue !== forward.queue) open = 1;
    // An arrival at the destination itself is already weighed for every queue of the pair.
    const direct = deliveries.find(
      (d) => d.index === forward.delivery && d.buffer === forward.pair,
    );
    const chance = open * forward.chance - (direct?.reliability ?? 0);
    open *= 1 - forward.chance;
    return chance > 0 ? { transmission: index, forward, chance } : [];
  });
}
