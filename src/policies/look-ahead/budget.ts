// A budget is one more debt. A node that may make `budget` sends a slot has
//
//   debt ← [debt + sends - budget]⁺,   price = scale·(exp(debt / unit) - 1),
//
// and makes only the sends whose index is above the price. Indices differ by many powers of ten from
// one network to the next, so the scale is learned: it moves until the debt stays near one unit.

/**
 * A node stops sending while its debt is at this limit: one send, and a share of all that it has
 * been allowed so far. The share is under the 2% by which a run may end over its budget.
 */
const LIMIT = { sends: 1, share: 0.013 };
/** The limit is this many units, so that the price has risen steeply before a node is stopped. */
const UNITS_TO_LIMIT = 2;
/** The most sends in a unit. A larger one steadies the price no further, and only slows it. */
const LARGEST_UNIT = 30;
/** How fast the scale follows the debt. Faster, it would overshoot and swing. */
const PACE = 0.25;
/** With so many units of debt the scale is plainly too low, and jumps to a share of a send's index. */
const JUMP = { units: 1.5, share: 0.1 };
/** Part of a send is counted in advance. Else a node with no debt would spend it on anything at all. */
const ADVANCE = 0.25;

export class Budget {
  debt: number = 0;
  price: number = 0;
  /** Whether the node may send at all in the next slot. */
  open: boolean = true;
  private limit = LIMIT.sends;
  private unit = LIMIT.sends / UNITS_TO_LIMIT;
  private scale = 0;

  private constructor(private readonly budget: number) {}

  /** A node with no budget needs no debt, and neither does one that may never send. */
  static of(budget: number = Infinity): Budget | undefined {
    return budget > 0 && budget < Infinity ? new Budget(budget) : undefined;
  }

  /** Counts a send, whose index was this much above its price. */
  spend(surplus: number): void {
    if (++this.debt < JUMP.units * this.unit) return;
    this.scale = Math.max(this.scale, JUMP.share * surplus);
  }

  endSlot(): void {
    const { budget } = this;
    this.debt = Math.max(0, this.debt - budget);
    this.limit += LIMIT.share * budget;
    this.unit = Math.min(LARGEST_UNIT, this.limit / UNITS_TO_LIMIT);
    const units = this.debt / this.unit;
    this.scale *= Math.exp((PACE * (units - 1) * budget) / Math.max(this.unit, budget));
    this.price = this.scale * Math.expm1(units + ADVANCE / this.unit);
    this.open = this.debt + 1 - budget <= this.limit;
  }
}
