/**
 * Finds a repeated state by Brent's method: keep one snapshot, renewed at ever longer intervals,
 * and compare each new state with it.
 */
export class CycleFinder {
  /** The number of slots between two equal states; 0 until one is found. */
  period: number = 0;
  private readonly snapshot: Float64Array[];
  private since = 0;
  private interval = 16;

  /** `state` is a list of arrays that their owners update in place. */
  constructor(private readonly state: readonly (Float64Array | Int32Array)[]) {
    this.snapshot = state.map((values) => Float64Array.from(values));
  }

  /** Call after each slot. Says whether the state has repeated. */
  repeats(): boolean {
    this.since++;
    if (this.period === 0 && this.unchanged()) this.period = this.since;
    if (this.since === this.interval) {
      this.state.forEach((values, i) => this.snapshot[i].set(values));
      this.since = 0;
      this.interval = Math.ceil(this.interval * 1.5);
    }
    return this.period > 0;
  }

  private unchanged(): boolean {
    for (let i = 0; i < this.state.length; i++) {
      const now = this.state[i];
      const then = this.snapshot[i];
      for (let j = 0; j < now.length; j++) if (now[j] !== then[j]) return false;
    }
    return true;
  }
}
