// A heavy set of links with no two in conflict, where there are too many sets to try them all.
//
// Take links greedily, heaviest first. Then force each of the heaviest links left out into the
// set, drop its conflicts, refill the gap, and keep the change if the set got heavier.

const LOW_WORD = new Uint32Array(Float64Array.of(1).buffer).indexOf(0);

export class IndependentSetSearch {
  readonly exact = false;
  private readonly chosen: Uint8Array;
  /** Per link, how many chosen links are in conflict with it. */
  private readonly blockers: Int32Array;
  private readonly keys: Float64Array;
  private readonly dropped: number[] = [];
  private readonly added: number[] = [];

  constructor(
    linkCount: number,
    private readonly links: readonly number[],
    private readonly conflictsOf: (link: number) => Int32Array,
  ) {
    this.chosen = new Uint8Array(linkCount);
    this.blockers = new Int32Array(linkCount);
    this.keys = new Float64Array(links.length);
  }

  heaviest(weights: Float64Array): number[] {
    const { chosen, blockers } = this;
    const order = this.links.filter((link) => weights[link] > 0);
    order.sort((a, b) => weights[b] - weights[a]);
    chosen.fill(0);
    blockers.fill(0);
    let tries = 12;
    for (const link of order) {
      if (blockers[link] > 0) continue;
      this.change(link, 1);
      tries += 2;
    }
    for (const link of order) {
      if (chosen[link]) continue;
      if (tries-- === 0) break;
      this.tryForcing(link, weights);
    }
    return order.filter((link) => chosen[link]);
  }

  greedy(weights: Float64Array): number[] {
    const { links, keys, blockers } = this;
    // With each link's number in the low bits of its weight, the numbers sort with no comparator.
    const words = new Uint32Array(keys.buffer);
    let count = 0;
    for (let i = 0; i < links.length; i++) {
      if (!(weights[links[i]] > 0)) continue;
      keys[count] = -weights[links[i]];
      words[2 * count++ + LOW_WORD] = links[i];
    }
    keys.subarray(0, count).sort();
    blockers.fill(0);
    const taken: number[] = [];
    for (let i = 0; i < count; i++) {
      const link = words[2 * i + LOW_WORD];
      if (blockers[link] > 0) continue;
      const conflicts = this.conflictsOf(link);
      for (let c = 0; c < conflicts.length; c++) blockers[conflicts[c]] = 1;
      taken.push(link);
    }
    return taken;
  }

  private tryForcing(forced: number, weights: Float64Array): void {
    const { dropped, added } = this;
    dropped.length = added.length = 0;
    const conflicts = this.conflictsOf(forced);
    let gain = 0;
    for (let i = 0; i < conflicts.length; i++) {
      if (!this.chosen[conflicts[i]]) continue;
      dropped.push(conflicts[i]);
      gain -= weights[conflicts[i]];
      this.change(conflicts[i], -1);
    }
    for (let link = forced; link >= 0; link = this.heaviestFreed(weights)) {
      added.push(link);
      gain += weights[link];
      this.change(link, 1);
    }
    if (gain > 0) return;
    for (const link of added) this.change(link, -1);
    for (const link of dropped) this.change(link, 1);
  }

  /** The heaviest link that only the dropped links blocked, or -1. */
  private heaviestFreed(weights: Float64Array): number {
    const { blockers } = this;
    let best = -1;
    let most = 0;
    for (const link of this.dropped) {
      const conflicts = this.conflictsOf(link);
      for (let i = 0; i < conflicts.length; i++) {
        if (blockers[conflicts[i]] > 0 || !(weights[conflicts[i]] > most)) continue;
        best = conflicts[i];
        most = weights[best];
      }
    }
    return best;
  }

  private change(link: number, step: 1 | -1): void {
    const { blockers } = this;
    const conflicts = this.conflictsOf(link);
    this.chosen[link] += step;
    for (let i = 0; i < conflicts.length; i++) blockers[conflicts[i]] += step;
  }
}
