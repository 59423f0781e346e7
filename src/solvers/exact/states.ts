// The states of the dynamic program. A state is every buffer's age and, where arrivals or links
// change, the slot's setting. The ages have two changes:
//
//   - an age above its flow's cap counts as the cap;
//   - a relay or source older than all its flow's destinations counts as the oldest of them, since
//     what it holds is of no use either way.
//
// Both commute with the slot's rule, so the next state depends only on the state and the arrivals.
import type { Network } from '../../model/network';

export const LARGEST_CAP = 0xffff;

/** Numbers the states in the order that they are added. */
export class States {
  count: number = 0;
  private readonly width: number;
  private readonly ageCount: number;
  private readonly pairCount: number;
  private readonly flowOf: Int32Array;
  private readonly capOf: Int32Array;
  private readonly oldest: Int32Array;
  private readonly key: Int32Array;
  private rows: Uint16Array;
  /** An open-addressed hash table of state numbers, with -1 for an empty place. */
  private table = new Int32Array(1024).fill(-1);

  constructor(
    { buffers, pairs, flows, dynamic }: Network,
    readonly caps: readonly number[],
  ) {
    this.ageCount = buffers.length;
    this.width = buffers.length + +dynamic;
    this.pairCount = pairs.length;
    this.flowOf = Int32Array.from(buffers, ({ flow }) => flow);
    this.capOf = this.flowOf.map((flow) => caps[flow]);
    this.oldest = new Int32Array(flows.length);
    this.key = new Int32Array(this.width);
    this.rows = new Uint16Array((this.table.length / 2) * this.width);
  }

  age(state: number, buffer: number): number {
    return this.rows[state * this.width + buffer];
  }

  setting(state: number): number {
    return this.width > this.ageCount ? this.age(state, this.ageCount) : 0;
  }

  /** The state of these ages, or -1 if it was never added. */
  find(ages: Int32Array, setting: number): number {
    this.reduce(ages, setting);
    return this.table[this.place()];
  }

  /** The state of these ages, added if it is new. */
  add(ages: Int32Array, setting: number): number {
    if (2 * this.count === this.table.length) this.grow();
    this.reduce(ages, setting);
    const place = this.place();
    if (this.table[place] < 0) {
      this.rows.set(this.key, this.count * this.width);
      this.table[place] = this.count++;
    }
    return this.table[place];
  }

  private reduce(ages: Int32Array, setting: number): void {
    const { key, oldest, flowOf, capOf, pairCount, ageCount } = this;
    if (this.width > ageCount) key[ageCount] = setting;
    for (let pair = 0; pair < pairCount; pair++) key[pair] = Math.min(ages[pair], capOf[pair]);
    if (pairCount === ageCount) return;
    for (let flow = 0; flow < oldest.length; flow++) oldest[flow] = 0;
    for (let i = 0; i < pairCount; i++) oldest[flowOf[i]] = Math.max(oldest[flowOf[i]], key[i]);
    for (let i = pairCount; i < ageCount; i++) key[i] = Math.min(ages[i], oldest[flowOf[i]]);
  }

  /** Where `key` is in the table, or where it would go. */
  private place(): number {
    const { key, table, rows, width } = this;
    let hash = 0;
    for (let i = 0; i < width; i++) hash = Math.imul(hash ^ key[i], 0x9e3779b1) ^ (hash >>> 15);
    for (let place = hash ^ (hash >>> 16); ; place++) {
      const state = table[(place &= table.length - 1)];
      if (state < 0) return place;
      let same = 0;
      while (same < width && rows[state * width + same] === key[same]) same++;
      if (same === width) return place;
    }
  }

  private grow(): void {
    const rows = new Uint16Array(2 * this.rows.length);
    rows.set(this.rows);
    this.rows = rows;
    this.table = new Int32Array(2 * this.table.length).fill(-1);
    for (let state = 0; state < this.count; state++) {
      for (let i = 0; i < this.width; i++) this.key[i] = this.age(state, i);
      this.table[this.place()] = state;
    }
  }
}
