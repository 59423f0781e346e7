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
import type { Network } from '../../model/network';
import type { Layout } from './layout';

export class Drift {
  private readonly table: CostTable;
  private readonly firstQueue: Int32Array;
  /** Each row: a transmission, its sender's buffer, and the pair whose destination it reaches. */
  private readonly arrivals: Int32Array;
  private readonly reliabilities: Float64Array;
  /** Each row: a transmission, its sender's buffer, a pair, and the sender's queue for the pair. */
  private readonly credits: Int32Array;
  private readonly chances: Float64Array;
  private readonly delays: Float64Array;

  constructor(
    network: Network,
    layout: Layout,
    private readonly debts: Float64Array,
    private readonly targets: Float64Array,
    private readonly exact: boolean,
  ) {
    const { transmissions, pairs } = network;
    const arrivals = transmissions.flatMap(({ index, senderBuffer, deliveries }) =>
      deliveries
        .filter(({ buffer }) => buffer < pairs.length)
        .map(({ buffer, reliability }) => ({ row: [index, senderBuffer, buffer], reliability })),
    );
    const credits = transmissions.flatMap(({ index, deliveries }) => {
      let uncredited = 1;
      return layout.forwards[index].flatMap((forward, i, all) => {
        const { queue, pair, senderBuffer, delay } = forward;
        if (all[i - 1]?.queue !== queue) uncredited = 1;
        // A delivery to the destination itself already counts for every queue of the pair.
        const direct = deliveries.find((d) => d.index === forward.delivery && d.buffer === pair);
        const chance = uncredited * forward.chance - (direct?.reliability ?? 0);
        uncredited *= 1 - forward.chance;
        return chance > 0 ? { row: [index, senderBuffer, pair, queue], chance, delay } : [];
      });
    });
    this.table = network.costs;
    this.firstQueue = layout.firstQueue;
    this.arrivals = Int32Array.from(arrivals.flatMap(({ row }) => row));
    this.reliabilities = Float64Array.from(arrivals, ({ reliability }) => reliability);
    this.credits = Int32Array.from(credits.flatMap(({ row }) => row));
    this.chances = Float64Array.from(credits, ({ chance }) => chance);
    this.delays = Float64Array.from(credits, ({ delay }) => delay);
  }

  /** Fills in the saving of each transmission, were it sent alone. */
  weigh(ages: Int32Array, savings: Float64Array): void {
    const { arrivals, reliabilities, credits, chances, delays, table, firstQueue } = this;
    for (let i = 0; i < savings.length; i++) savings[i] = 0;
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
    for (let i = 0, row = 0; i < chances.length; i++, row += 4) {
      const pair = credits[row + 2];
      const waiting = table.at(pair, ages[pair] + 1);
      const fresh = table.between(pair, Math.min(ages[credits[row + 1]], ages[pair]) + delays[i]);
      savings[credits[row]] += chances[i] * this.saved(credits[row + 3], pair, waiting, fresh);
    }
  }

  /** What one of a pair's queues saves by taking the cost `fresh` in place of `waiting`. */
  saved(queue: number, pair: number, waiting: number, fresh: number): number {
    if (!this.exact) return this.debts[queue] * (waiting - fresh);
    const owed = this.debts[queue] - this.targets[pair];
    const idle = owed + waiting;
    const served = owed + fresh;
    // x·(x + |x|)/2 is ([x]⁺)², without a branch.
    return (idle * (idle + Math.abs(idle)) - served * (served + Math.abs(served))) * 0.5;
  }
}
