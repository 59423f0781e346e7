// The long-run share of slots that a policy spends on each rung of the ladder.
//
// One pass carries a unit of chance up the ladder, until each part of it falls back to a lower rung.
// The next pass starts from where it fell. Once that no longer changes, the chance that passes
// through a rung is in proportion to the rung's share.
import { Accelerator } from './accelerator';
import type { Work } from './work';
import type { Ladder } from './ladder';

/** Each pass keeps a part of the chance in place, so that a period dies out. */
const MOVED = 0.7;
const PASSES_A_ROUND = 8;
/** Shares have settled when a round moves no more of them than this. */
const SETTLED = 1e-8;
/** A smaller chance is dropped, as arithmetic is slow near the smallest numbers. */
const LEAST_CHANCE = 1e-100;

export class Traffic {
  /** Per rung, its visits a slot, as of the last pass. */
  readonly shares: Float64Array;
  /** Per rung, the chance that the next pass starts there. */
  private fallen: Float64Array;
  private readonly moving: Float64Array;

  /** `rows` is the policy: per rung, the row of its action. It may change between passes. */
  constructor(
    readonly ladder: Ladder,
    private readonly rows: Int32Array,
  ) {
    this.shares = new Float64Array(rows.length);
    this.moving = new Float64Array(rows.length);
    this.fallen = new Float64Array(rows.length);
    this.fallen[ladder.rungOf[0]] = 1;
  }

  /** Returns its work. */
  pass(): number {
    const { rows, shares, fallen, moving } = this;
    const { starts, targets, chances, slots } = this.ladder;
    let [time, work] = [0, 2 * rows.length];
    moving.set(fallen);
    for (let rung = 0; rung < rows.length; rung++) {
      const chance = (shares[rung] = moving[rung]);
      moving[rung] = 0;
      if (Math.abs(chance) < LEAST_CHANCE) continue;
      const first = starts[rows[rung]];
      const end = starts[rows[rung] + 1];
      for (let i = first; i < end; i++) moving[targets[i]] += chances[i] * chance;
      time += chance * slots[rung];
      work += 4 + end - first;
    }
    for (let rung = 0; rung < rows.length; rung++) {
      const chance = fallen[rung] + MOVED * (moving[rung] - fallen[rung]);
      fallen[rung] = Math.abs(chance) < LEAST_CHANCE ? 0 : chance;
      shares[rung] /= time;
    }
    return work;
  }

  /** Makes the shares those of a policy that goes round and round these rungs. */
  circle(cycle: readonly number[]): void {
    const { shares, fallen, ladder } = this;
    const period = cycle.reduce((slots, rung) => slots + ladder.slots[rung], 0);
    shares.fill(0);
    for (const rung of cycle) shares[rung] = 1 / period;
    fallen.fill(0)[cycle[0]] = 1;
  }

  /** Makes the shares those of a policy that keeps to these rungs, with a `negligible` error in cost. */
  async settle(home: readonly number[], negligible: number, work: Work): Promise<void> {
    const { shares, ladder } = this;
    const accelerator = new Accelerator();
    const atHome = (values: Float64Array): Float64Array => {
      const part = new Float64Array(home.length);
      for (let i = 0; i < home.length; i++) part[i] = values[home[i]];
      return part;
    };
    let start = atHome(this.fallen);
    if (start.reduce((a, b) => a + b) < 0.5) start[0] += 1;
    for (;;) {
      this.fallen.fill(0);
      for (let i = 0; i < home.length; i++) this.fallen[home[i]] = start[i];
      work.spend(this.pass() + 60 * home.length);
      const before = atHome(shares);
      for (let pass = 1; pass < PASSES_A_ROUND; pass++) {
        if (work.spend(this.pass() + 100)) await work.pause();
      }
      const end = atHome(this.fallen);
      let [moved, cost] = [0, 0];
      for (let i = 0; i < home.length; i++) {
        const change = Math.abs(shares[home[i]] - before[i]);
        moved += change;
        cost += change * ladder.costs[home[i]];
        start[i] = end[i] - start[i];
      }
      if (moved < SETTLED && cost <= negligible) break;
      start = accelerator.next(end, start);
    }
    for (const rung of home) shares[rung] = Math.max(shares[rung], 0);
  }

  /** The rungs that have a share of the slots. */
  visited(): number[] {
    const { shares, ladder } = this;
    const found: number[] = [];
    for (let rung = 0; rung < shares.length; rung++) {
      if (shares[rung] > 0 && ladder.slots[rung] > 0) found.push(rung);
    }
    return found;
  }

  /** Moves the mass on these rungs one slot on. Only they are right in `next`. Returns its work. */
  step(rungs: readonly number[], mass: Float64Array, next: Float64Array): number {
    const { rows } = this;
    const { starts, targets, chances, slots } = this.ladder;
    const ends: number[] = [];
    let work = 0;
    const move = (from: number, chance: number): void => {
      for (let i = starts[rows[from]], end = starts[rows[from] + 1]; i < end; i++, work++) {
        if (slots[targets[i]] === 0 && next[targets[i]] === 0) ends.push(targets[i]);
        next[targets[i]] += chances[i] * chance;
      }
    };
    for (const rung of rungs) next[rung] = 0;
    for (const rung of rungs) if (mass[rung] > 0) move(rung, mass[rung]);
    for (const end of ends) {
      move(end, next[end]);
      next[end] = 0;
    }
    return work + 4 * rungs.length;
  }
}
