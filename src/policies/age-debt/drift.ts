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
import { type Network, toldReliabilities } from '../../model/network';
import { Steps } from '../../support/steps';
import type { Forward, Layout } from './layout';
import type { DebtQueues } from './queues';

/** A forward, with the chance that it sets its queue's cost when its transmission is sent alone. */
interface Credit {
  readonly transmission: number;
  readonly forward: Forward;
  chance: number;
}

export class Drift {
  /** What is known of each direction of each link. */
  readonly known: Float64Array;
  /** Per forward, what its queue saves if it counts, as last weighed. */
  readonly forwardSavings: Float64Array;
  private readonly table: CostTable;
  private readonly debts: Float64Array;
  private readonly firstQueue: Int32Array;
  /** Rows of three: a transmission, its sender's buffer, and a pair whose destination it reaches. */
  private readonly arrivals: Int32Array;
  private readonly directions: Int32Array;
  private readonly reliabilities: Float64Array;
  private readonly credits: Credit[];
  private readonly steps: Steps<Int32Array, Float64Array>;

  constructor(
    network: Network,
    readonly layout: Layout,
    readonly queues: DebtQueues,
    private readonly targets: Float64Array,
    private readonly exact: boolean,
  ) {
    const { transmissions, pairs, costs } = network;
    const arrivals = transmissions.flatMap(({ index, senderBuffer, deliveries }) =>
      deliveries
        .filter(({ buffer }) => buffer < pairs.length && !layout.detours[index])
        .map(({ buffer, direction }) => ({ row: [index, senderBuffer, buffer], direction })),
    );
    this.table = costs;
    this.debts = queues.debts;
    this.firstQueue = layout.firstQueue;
    this.arrivals = Int32Array.from(arrivals.flatMap(({ row }) => row));
    this.directions = Int32Array.from(arrivals, ({ direction }) => direction);
    this.reliabilities = new Float64Array(arrivals.length);
    this.credits = layout.forwards.flatMap((list, transmission) =>
      list.map((forward) => ({ transmission, forward, chance: 0 })),
    );
    this.forwardSavings = new Float64Array(this.credits.length);
    // With no helpers, the pairs' own queues are all that there are.
    const direct = this.debts.length === pairs.length;
    const steps = direct ? [this.weighDirect] : [this.weighArrivals, this.weighForwards];
    this.steps = new Steps(this, steps, arrivals.length + this.credits.length);
    this.known = toldReliabilities(network);
    this.tell(this.known);
  }

  /** Takes these as the links' reliabilities from now on. */
  tell(reliabilities: Float64Array): void {
    const { directions, credits, known } = this;
    known.set(reliabilities);
    for (let i = 0; i < directions.length; i++) this.reliabilities[i] = known[directions[i]];
    let open = 1; // the chance that no earlier forward for the same queue has counted
    for (let i = 0; i < credits.length; i++) {
      const { transmission, forward } = credits[i];
      const before = credits[i - 1];
      if (before?.transmission !== transmission || before.forward.queue !== forward.queue) open = 1;
      // An arrival at the destination itself is already weighed for every queue of the pair.
      const weighed = forward.receiverBuffer === forward.pair ? known[forward.direction] : 0;
      credits[i].chance = Math.max(0, open * this.chanceOf(forward) - weighed);
      open *= 1 - this.chanceOf(forward);
    }
  }

  /** The chance that a forward counts: 1 as published, and the link's reliability when loss-aware. */
  chanceOf({ direction }: Forward): number {
    return this.queues.lossAware ? this.known[direction] : 1;
  }

  /** Fills in the saving of each transmission, were it sent alone. */
  weigh(ages: Int32Array, savings: Float64Array): void {
    this.steps.run(ages, savings);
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

  /** An update that reaches a destination lowers the pair's own queue and, by Case 2, its helpers'. */
  private weighArrivals(ages: Int32Array, savings: Float64Array): void {
    const { arrivals, reliabilities, table, firstQueue } = this;
    for (let i = 0; i < savings.length; i++) savings[i] = 0;
    for (let i = 0, row = 0; i < reliabilities.length; i++, row += 3) {
      const sent = ages[arrivals[row + 1]];
      const pair = arrivals[row + 2];
      const age = ages[pair];
      if (sent >= age) continue;
      const waiting = table.at(pair, age + 1);
      const fresh = table.at(pair, sent + 1);
      let saving = this.saved(pair, pair, waiting, fresh);
      for (let queue = firstQueue[pair]; queue < firstQueue[pair + 1]; queue++) {
        saving += this.saved(queue, pair, waiting, fresh);
      }
      savings[arrivals[row]] += reliabilities[i] * saving;
    }
  }

  /** The same with no helpers. An update that is no fresher saves 0, which is quicker to add than to skip. */
  private weighDirect(ages: Int32Array, savings: Float64Array): void {
    const { arrivals, reliabilities, table } = this;
    for (let i = 0; i < savings.length; i++) savings[i] = 0;
    for (let i = 0, row = 0; i < reliabilities.length; i++, row += 3) {
      const pair = arrivals[row + 2];
      const next = ages[pair] + 1;
      const gain = (next - 1 - ages[arrivals[row + 1]]) | 0;
      const fresh = table.at(pair, next - (gain & ~(gain >> 31)));
      savings[arrivals[row]] +=
        reliabilities[i] * this.saved(pair, pair, table.at(pair, next), fresh);
    }
  }

  /** A forward changes its sender's queue, by Case 1. */
  private weighForwards(ages: Int32Array, savings: Float64Array): void {
    const { credits, table, queues } = this;
    for (let i = 0; i < credits.length; i++) {
      const { transmission, forward, chance } = credits[i];
      const { queue, pair } = forward;
      const waiting = table.at(pair, ages[pair] + 1);
      const saving = this.saved(queue, pair, waiting, queues.forwardCost(forward, ages));
      this.forwardSavings[forward.index] = saving;
      savings[transmission] += chance * saving;
    }
  }
}
