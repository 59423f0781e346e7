// What a send costs where nodes have budgets, for choosing between relays. It has three parts: the
// node's price (budget.ts), the worth of the slot that it takes, and a share of a budget that may
// be slack now but would not be if routes moved to it. Without the last, routes swing to and fro.
import type { Action, Transmission } from '../../model/network';
import { Budget } from './budget';
import { changedMuch } from './constants';

/** Means are over about this many slots, or sends. */
const MEMORY = 500;
/** A send also takes time, so it costs at least this share of the mean price paid. */
const DELAY = 0.02;
/** The weight of the third part. More would turn routes from a good relay whose budget is ample. */
const SWING = 0.4;

export class Prices {
  /** By node. */
  readonly debts: Float64Array;
  /** The price of one send, and that with all else that a send uses up, by which ways are compared. */
  readonly prices: Float64Array;
  readonly costs: Float64Array;
  /** The nodes that may not send in this slot. */
  readonly stopped: Set<number> = new Set();
  /** The cost of each node's sends over that of a slot, as the routes were chosen by. */
  routed: Float64Array;
  private readonly meanCosts: Float64Array;
  private readonly owed: (Budget | undefined)[];
  /** Means: of the least surplus that won a slot, of the price paid, and of that times the budget. */
  private surplus = 0;
  private paid = 0;
  private spent = 0;

  constructor(private readonly budgets: readonly number[]) {
    const each = (value: number): Float64Array => new Float64Array(budgets.length).fill(value);
    [this.debts, this.prices, this.meanCosts] = [each(0), each(0), each(0)];
    [this.costs, this.routed] = [each(1), each(1)];
    this.owed = budgets.map(Budget.of);
  }

  /** `surplusOf` gives by how much a transmission's index was above its price. */
  endSlot(action: Action, arrived: Uint8Array, surplusOf: (send: Transmission) => number): void {
    const { prices, owed, budgets } = this;
    let least = action.length > 0 ? Infinity : 0;
    for (const send of action) {
      const [{ sender }, surplus] = [send, surplusOf(send)];
      const heard = send.deliveries.some(({ index }) => arrived[index]);
      owed[sender]?.spend(surplus, heard);
      least = Math.min(least, surplus);
      this.paid += (prices[sender] - this.paid) / MEMORY;
      this.spent += ((owed[sender] ? prices[sender] * budgets[sender] : 0) - this.spent) / MEMORY;
    }
    this.surplus += (least - this.surplus) / MEMORY;

    const slot = this.surplus + DELAY * this.paid || 1;
    for (let node = 0; node < owed.length; node++) {
      const budget = owed[node];
      if (budget) this.settle(node, budget);
      this.costs[node] = budget ? slot + budget.price + (SWING * this.spent) / budgets[node] : slot;
      this.meanCosts[node] += (this.costs[node] - this.meanCosts[node]) / MEMORY;
    }
  }

  /** Brings `routed` up to date if some node has become much dearer or cheaper, and says whether it did. */
  review(): boolean {
    const cheapest = this.meanCosts.reduce((a, b) => Math.min(a, b));
    if (cheapest === 0) return false;
    const costs = this.meanCosts.map((cost) => cost / cheapest);
    const changed = costs.some((cost, node) => changedMuch(cost, this.routed[node]));
    if (changed) this.routed = costs;
    return changed;
  }

  private settle(node: number, budget: Budget): void {
    budget.endSlot();
    this.debts[node] = budget.debt;
    this.prices[node] = budget.price;
    if (!budget.open) this.stopped.add(node);
    else if (this.stopped.size > 0) this.stopped.delete(node);
  }
}
