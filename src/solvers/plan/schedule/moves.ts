// Random changes to a periodic schedule. Each keeps every slot free of conflicts.
import type { Action, Network, Transmission } from '../../../model/network';
import { Occupancy } from '../../../model/occupancy';
import type { Random } from '../../../support/random';
import type { Slots } from './cost';

/** Changes a copy of the schedule, at or around slot `at`. */
type Move = (slots: Action[], at: number) => void;

/** The chance of a further move in one step, which lets a search cross a worse schedule. */
const ANOTHER_MOVE = 0.2;
/** A slot mostly moves up to this far, which keeps the order of its hops; else anywhere. */
const NEAR = 4;
const FAR_MOVE = 0.25;

export class Moves {
  private readonly occupancy: Occupancy;
  private readonly transmissions: readonly Transmission[];
  private readonly ofFlow: Transmission[][];
  /** Per buffer, the transmissions that it feeds and those that fill it. */
  private readonly outOf: Transmission[][];
  private readonly into: Transmission[][];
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
      this.outOf[transmission.senderBuffer]?.push(transmission);
      for (const { buffer } of transmission.deliveries) this.into[buffer].push(transmission);
    }
    this.oneAtATime = network.interference.kind === 'one';
    const always = [this.replace, this.insertSlot, this.deleteSlot, this.moveSlot];
    // A move that is listed twice is made twice as often.
    const sends = this.oneAtATime ? [] : [this.add, this.add, this.remove];
    // Without budgets, a send always beats an idle slot.
    const rests = network.budgets ? [this.remove, this.insertIdleSlot] : [];
    this.moves = [...always, ...sends, ...rests];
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
    const next = new Array<Action>(period).fill([]);
    const offset = this.random();
    slots.forEach((slot, i) => (next[Math.floor(((i + offset) * period) / slots.length)] = slot));
    return next;
  }

  private replace(slots: Action[], at: number): void {
    const old = this.pick(slots[at]);
    slots[at] = this.including(without(slots[at], old), this.relative(old));
  }

  private add(slots: Action[], at: number): void {
    const to = wrap(at + this.below(3) - 1, slots);
    slots[to] = this.including(slots[to], this.relative(this.pick(slots[at])));
  }

  private remove(slots: Action[], at: number): void {
    slots[at] = without(slots[at], this.pick(slots[at]));
  }

  private insertSlot(slots: Action[], at: number): void {
    const copied = !this.oneAtATime && this.random() < 0.5;
    const slot = copied ? this.pick(slots) : [this.relative(this.pick(slots[at]))];
    slots.splice(at + this.below(2), 0, slot);
  }

  private insertIdleSlot(slots: Action[], at: number): void {
    slots.splice(at, 0, []);
  }

  private deleteSlot(slots: Action[], at: number): void {
    slots.splice(at, 1);
  }

  private moveSlot(slots: Action[], at: number): void {
    const step = (this.random() < 0.5 ? 1 : -1) * (1 + this.below(1 + this.below(NEAR)));
    const to = this.random() < FAR_MOVE ? this.below(slots.length) : wrap(at + step, slots);
    slots.splice(to, 0, slots.splice(at, 1)[0]);
  }

  /** A send that might stand beside this one: its next hop, its last, a rival, or any other. */
  private relative(send: Transmission | undefined): Transmission {
    const any = this.pick(this.transmissions);
    if (send === undefined) return any;
    const { senderBuffer, deliveries, flow } = send;
    const { buffer } = this.pick(deliveries);
    const kind = this.below(5);
    if (kind === 0) return any;
    if (kind === 1) return this.pick(this.ofFlow[flow]);
    if (kind === 2) return this.pick(this.into[senderBuffer] ?? []) ?? send;
    return this.pick((kind === 3 ? this.outOf : this.into)[buffer]) ?? any;
  }

  /** The slot with this send, less whatever is in conflict with it. */
  private including(slot: Action, send: Transmission): Action {
    if (this.oneAtATime) return [send];
    this.occupancy.clear();
    return [send, ...slot].filter(({ link }) => this.occupancy.take(link));
  }

  private pick<T>(list: readonly T[]): T {
    return list[this.below(list.length)];
  }

  private below(count: number): number {
    return Math.floor(this.random() * count);
  }
}

function without(slot: Action, send: Transmission): Action {
  return slot.filter((other) => other !== send);
}

function wrap(at: number, slots: Slots): number {
  return (at + NEAR * slots.length) % slots.length;
}
