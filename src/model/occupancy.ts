import type { Link } from './graph';
import type { Interference } from './interference';

/** The links taken in one slot, for building or checking an action one link at a time. */
export class Occupancy {
  private readonly interference: Interference;
  /** A link is blocked while its mark equals `slot`, so that clearing takes no time. */
  private readonly marks: Float64Array;
  private slot = 1;
  private taken = 0;
  /** Under `sets`: the sets that hold each link, and how many taken links each set holds. */
  private readonly setsOf: number[][];
  private readonly held: Int32Array;

  constructor({ interference, links }: { interference: Interference; links: readonly Link[] }) {
    const sets = interference.kind === 'sets' ? interference.sets : [];
    this.interference = interference;
    this.marks = new Float64Array(links.length);
    this.setsOf = links.map(() => []);
    this.held = new Int32Array(sets.length);
    sets.forEach((set, i) => set.forEach((link) => this.setsOf[link].push(i)));
  }

  clear(): void {
    this.slot++;
    this.taken = 0;
    if (this.held.length > 0) this.held.fill(0);
  }

  fits(link: number): boolean {
    const { interference, taken } = this;
    if (this.marks[link] === this.slot) return false;
    if (interference.kind === 'one') return taken === 0;
    if (interference.kind === 'count') return taken < interference.most;
    return interference.kind === 'pairs' || this.setsOf[link].some((s) => this.held[s] === taken);
  }

  /** Takes the link if it fits, and says whether it did. */
  take(link: number): boolean {
    if (!this.fits(link)) return false;
    this.force(link);
    return true;
  }

  /** Takes the link even if it does not fit, as a send that collides does. */
  force(link: number): void {
    this.taken++;
    this.marks[link] = this.slot;
    for (const set of this.setsOf[link]) this.held[set]++;
    if (this.interference.kind === 'pairs') {
      const conflicts = this.interference.conflictsOf(link);
      for (let i = 0; i < conflicts.length; i++) this.marks[conflicts[i]] = this.slot;
    }
  }
}
