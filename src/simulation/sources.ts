// The sources whose updates arrive only now and then. A source's age is that of the update that
// it would send. With none to send, it is as old as a node that has never heard anything.
import type { Arrivals } from '../model/arrivals';
import type { Random } from '../support/random';

export class Source {
  /** Whether an update arrived in this slot. */
  fresh: boolean = false;
  /** Under `fifo`: the updates that wait, those that have come, and the last slot with none. */
  backlog: number = 0;
  count: number = 0;
  lastEmpty: number;
  private readonly arrives: (slot: number) => boolean;
  /** A queue is the same arrivals read with a lag, so it takes no memory however long it is. */
  private readonly arrived: ((slot: number) => boolean) | undefined;
  private lagging: number;
  private holding = false;

  /** `stream` gives the same numbers each time that it is called. */
  constructor(
    private readonly arrivals: Arrivals,
    readonly buffer: number,
    stream: () => Random,
    firstSlot: number,
  ) {
    this.arrives = arrivals.start(stream());
    this.arrived = arrivals.queue === 'fifo' ? arrivals.start(stream()) : undefined;
    this.lagging = this.lastEmpty = firstSlot;
  }

  beginSlot(slot: number, ages: Int32Array): void {
    this.fresh = Boolean(this.arrives(slot));
    if (this.arrived) ages[this.buffer] = slot - this.oldest(this.arrived, slot);
    else if (this.fresh) ages[this.buffer] = 0;
    else if (this.arrivals.queue === 'none') ages[this.buffer] = slot + 1;
  }

  /** Some receiver has got what this source sent. */
  delivered(): void {
    if (!this.holding) return;
    this.holding = false;
    this.backlog--;
  }

  /** The slot in which the head of the queue arrived, or -1. */
  private oldest(arrived: (slot: number) => boolean, slot: number): number {
    this.backlog += +this.fresh;
    this.count += +this.fresh;
    while (!this.holding && this.lagging <= slot) this.holding = Boolean(arrived(this.lagging++));
    if (this.holding) return this.lagging - 1;
    this.lastEmpty = slot;
    return -1;
  }
}
