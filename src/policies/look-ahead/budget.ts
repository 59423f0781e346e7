// A budget is kept by a price: a node makes only the sends whose index is above it. With the node's
// balance, which is what it has sent less what it has been allowed,
//
//   place = (balance + reserve) / room,   price = scale·exp(place + place³).
//
// A place of 1 stops the node, and savings past -1 are forgotten, so the price is steep near both.
// Indices differ by many powers of ten from one network to the next, so the scale is learned: it
// moves until the place stays near 0.

/**
 * The room is this share of all that the node has been allowed, so the price grows ever steadier. It
 * is never less than the reserve, and it has half a send more each way, so that one send fits.
 */
const ROOM = 0.01;
/**
 * A stop in the middle of retries is dear, so a node that loses sends first saves some: this share of
 * what it is allowed, up to so many times its losses for each delivery. With a default warm-up,
 * all that it can then overspend is within one send of the 2% by which a run may end over its budget.
 */
const RESERVE = { share: 0.09, sends: 15 };
/** How fast the scale follows the place. Faster, it would overshoot and swing. */
const PACE = 0.1;
/** At this place the scale is plainly too low, and jumps to a share of a send's index. */
const JUMP = { place: 0.5, share: 0.1 };

export class Budget {
  /** For traces: the paper's debt, [debt + sends - budget]⁺. */
  debt: number = 0;
  price: number = 0;
  /** Whether the node may send at all in the next slot. */
  open: boolean = true;
  private balance = 0;
  private allowed = 0;
  private lost = 0;
  private arrived = 1;
  private reserve = 0;
  private room = 0.5;
  private scale = 0;

  private constructor(private readonly budget: number) {}

  /** A node with no budget needs no price, and neither does one that may never send. */
  static of(budget: number = Infinity): Budget | undefined {
    return budget > 0 && budget < Infinity ? new Budget(budget) : undefined;
  }

  /** Counts a send, whose index was this much above its price. */
  spend(surplus: number, arrived: boolean): void {
    this.debt++;
    if (arrived) this.arrived++;
    else this.lost++;
    if (++this.balance + this.reserve < JUMP.place * this.room) return;
    this.scale = Math.max(this.scale, JUMP.share * surplus);
  }

  endSlot(): void {
    const { budget } = this;
    const allowed = (this.allowed += budget);
    const wanted = Math.min(RESERVE.share * allowed, (RESERVE.sends * this.lost) / this.arrived);
    const reserve = (this.reserve = Math.max(this.reserve, wanted));
    const room = (this.room = 0.5 + Math.max(reserve, ROOM * allowed));
    this.debt = Math.max(0, this.debt - budget);
    this.balance = Math.max(-room - reserve, this.balance - budget);
    const place = (this.balance + reserve) / room;
    const push = place + place * place * place;
    this.scale *= Math.exp((PACE * push * budget) / Math.max(room, budget));
    this.price = this.scale * Math.exp(push);
    this.open = this.balance + reserve + 1 - budget <= room;
  }
}
