// Random changes to a periodic schedule. Each keeps every slot free of conflicts.
import type { Network, Transmission } from '../../../model/network';
import { Occupancy } from '../../../model/occupancy';
import type { Random } from '../../../support/random';
import type { Slots } from './cost';

type Slot = readonly number[];
/** Changes a copy of the schedule, at or around slot `at`. */
type Move = (slots: Slot[], at: number) => void;

/** The chance of a further move in one step, which lets a search cross a worse schedule. */
const ANOTHER_MOVE = 0.2;
/** A send or a slot mostly moves up to this far, which keeps the order of its hops; else anywhere. */
const NEAR = 4;
const FAR_MOVE = 0.25;

export class Moves {
  private readonly occupancy: Occupancy;
  private readonly transmissions: readonly Transmission[];
  private readonly ofFlow: Transmission[][];
  /** Per buffer, the transmissions that it feeds and those that fill it. */
  private readonly outOf: number[][];
  private readonly into: number[][];
  private readonly moves: Move[];
  private readonly oneAtATime: boolean;

  constructor(
    network: Network,
    private readonly random: Random,
  ) {
    const { transmissions, flows, buffers } = network;
    this.occupancy = new Occupancy(network);
    this.transmissions = transmissions;
    this.ofFlow = flows.map(() => []);
    this.outOf = buffers.map(() => []);
    this.into = buffers.map(() => []);
    for (const transmission of transmissions) {
      this.ofFlow[transmission.flow].push(transmission);
      this.outOf[transmission.senderBuffer]?.push(transmission.index);
      for (const { buffer } of transmission.deliveries) this.into[buffer].push(transmission.index);
    }
    this.oneAtATime = network.interference.kind === 'one';
    const always = [this.replace, this.insertSlot, this.deleteSlot, this.moveSlot, this.swapSlots];
    // A move that is listed twice is made twice as often.
    const floods = [this.moveFlood, this.moveFlood, this.repeatFlood, this.deleteFlood];
    const sends = [this.shift, this.shift, this.shift, this.add, this.add, this.remove];
    // Without budgets, a send always beats an idle slot.
    const rests = network.budgets ? [this.remove, this.insertIdleSlot] : [];
    this.moves = [...always, ...(this.oneAtATime ? floods : sends), ...rests];
  }

  /** One move, and now and then several. */
  neighbour(slots: Slots): Slots {
    const next = slots.slice();
    do this.pick(this.moves).call(this, next, this.below(next.length));
    while (next.length > 0 && this.random() < ANOTHER_MOVE);
    return next.length > 0 ? next : slots;
  }

  /** The schedule with idle slots spread evenly through it, so that it has at least this period. */
  stretched(slots: Slots, period: number): Slots {
    if (slots.length >= period) return slots;
    const next = new Array<Slot>(period).fill([]);
    const offset = this.random();
    slots.forEach((slot, i) => (next[Math.floor(((i + offset) * period) / slots.length)] = slot));
    return next;
  }

  private replace(slots: Slot[], at: number): void {
    const old = this.pick(slots[at]);
    slots[at] = this.including(without(slots[at], old), this.relative(old));
  }

  private add(slots: Slot[], at: number): void {
    const to = wrap(at + this.below(3) - 1, slots);
    slots[to] = this.including(slots[to], this.relative(this.pick(slots[at])));
  }

  private remove(slots: Slot[], at: number): void {
    slots[at] = without(slots[at], this.pick(slots[at]));
  }

  private insertSlot(slots: Slot[], at: number): void {
    const copied = !this.oneAtATime && this.random() < 0.5;
    const slot = copied ? this.pick(slots) : [this.relative(this.pick(slots[at]))];
    slots.splice(at + this.below(2), 0, slot);
  }

  private insertIdleSlot(slots: Slot[], at: number): void {
    slots.splice(at, 0, []);
  }

  private deleteSlot(slots: Slot[], at: number): void {
    slots.splice(at, 1);
  }

  private moveSlot(slots: Slot[], at: number): void {
    const to = this.near(at, slots);
    slots.splice(to, 0, slots.splice(at, 1)[0]);
  }

  private swapSlots(slots: Slot[], at: number): void {
    const to = this.near(at, slots);
    [slots[at], slots[to]] = [slots[to], slots[at]];
  }

  /** Moves one send to another slot. The sends that it displaces take its old place if they fit. */
  private shift(slots: Slot[], at: number): void {
    if (slots[at].length === 0) return;
    const [send, to] = [this.pick(slots[at]), this.near(at, slots)];
    const before = slots[to];
    slots[at] = without(slots[at], send);
    slots[to] = this.including(before, send);
    const displaced = before.filter((other) => !slots[to].includes(other));
    if (displaced.length > 0) slots[at] = this.fitting([...slots[at], ...displaced]);
  }

  private moveFlood(slots: Slot[], at: number): void {
    this.insertFlood(slots, slots.splice(...this.floodAt(slots, at)));
  }

  private repeatFlood(slots: Slot[], at: number): void {
    const [start, length] = this.floodAt(slots, at);
    this.insertFlood(slots, slots.slice(start, start + length));
  }

  private deleteFlood(slots: Slot[], at: number): void {
    slots.splice(...this.floodAt(slots, at));
  }

  private insertFlood(slots: Slot[], flood: Slot[]): void {
    const at = slots.length > 0 ? this.floodAt(slots, this.below(slots.length))[0] : 0;
    slots.splice(at, 0, ...flood);
  }

  /** The start and length of the run of slots around `at` that carries one update onward. */
  private floodAt(slots: Slots, at: number): [start: number, length: number] {
    const continues = (s: number): boolean => {
      if (s === 0 || s === slots.length || !slots[s].length || !slots[s - 1].length) return false;
      const { flow, senderBuffer } = this.transmissions[slots[s][0]];
      const relayed = senderBuffer < this.into.length;
      return relayed && flow === this.transmissions[slots[s - 1][0]].flow;
    };
    let [start, end] = [at, at + 1];
    while (continues(start)) start--;
    while (continues(end)) end++;
    return [start, end - start];
  }

  /** A send that might stand beside this one: its next hop, its last, a rival, or any other. */
  private relative(send: number | undefined): number {
    const any = this.below(this.transmissions.length);
    if (send === undefined) return any;
    const { senderBuffer, deliveries, flow } = this.transmissions[send];
    const { buffer } = this.pick(deliveries);
    const kind = this.below(5);
    if (kind === 0) return any;
    if (kind === 1) return this.pick(this.ofFlow[flow]).index;
    if (kind === 2) return this.pick(this.into[senderBuffer] ?? []) ?? send;
    return this.pick((kind === 3 ? this.outOf : this.into)[buffer]) ?? any;
  }

  /** The slot with this send, less whatever is in conflict with it. */
  private including(slot: Slot, send: number): Slot {
    return this.oneAtATime ? [send] : this.fitting([send, ...slot]);
  }

  private fitting(sends: Slot): Slot {
    this.occupancy.clear();
    return sends.filter((send) => this.occupancy.take(this.transmissions[send].link));
  }

  private near(at: number, slots: Slots): number {
    if (this.random() < FAR_MOVE) return this.below(slots.length);
    return wrap(
      at + (this.random() < 0.5 ? 1 : -1) * (1 + this.below(1 + this.below(NEAR))),
      slots,
    );
  }

  private pick<T>(list: readonly T[]): T {
    return list[this.below(list.length)];
  }

  private below(count: number): number {
    return Math.floor(this.random() * count);
  }
}

function without(slot: Slot, send: number): Slot {
  return slot.filter((other) => other !== send);
}

function wrap(at: number, slots: Slots): number {
  return (at + NEAR * slots.length) % slots.length;
}
