// Relative value iteration (Puterman, Markov Decision Processes, chapter 8). With
//
//   (Th)(s) = cost(s) + min over actions of E[h(next state)],
//
// any h brackets the least average cost: min (Th - h) ≤ optimum ≤ max (Th - h). Moving h only part
// of the way to Th makes the bracket close on periodic schedules too. Between two minimisations
// come several cheaper steps that keep the actions fixed.
import type { Work } from './work';
import { Chain } from './chain';
import type { Moves, Process } from './process';

const STEP = 0.7;
const FIXED_STEPS = 12;
/** Th - h is a difference of large numbers where a cost is huge. This share of h is rounding. */
const ROUNDING = 1e-14;

export class ValueIteration {
  /** Per state, the best action in its menu. */
  readonly choices: Int32Array;
  /** The bracket on the process's least average cost. */
  low: number = 0;
  high: number = Infinity;
  private readonly values: Float64Array;
  /** The mean of h after each successor. Without draws it is h itself. */
  private readonly ahead: Float64Array;
  /** Th - h. */
  private readonly gains: Float64Array;

  constructor(
    private readonly process: Process,
    private readonly work: Work,
  ) {
    this.choices = new Int32Array(process.costs.length);
    this.values = new Float64Array(process.costs.length);
    this.ahead = process.draws ? new Float64Array(process.draws.starts.length - 1) : this.values;
    this.gains = new Float64Array(process.costs.length);
  }

  /** Iterates until the bracket is no wider than `width` allows at its lower end. */
  async narrow(width: (low: number) => number): Promise<void> {
    const { process, work, choices } = this;
    const drawing = process.draws?.chances.length ?? 0;
    while (this.high - this.low > width(this.low)) {
      const chain = new Chain(process, choices);
      for (let i = 0; i < FIXED_STEPS && this.high < Infinity; i++) {
        this.move();
        this.follow(chain);
        if (work.spend(chain.targets.length + drawing + 3 * choices.length)) await work.pause();
      }
      this.move();
      this.minimise();
      const steps = 2 * process.offsets[choices.length] + 16 * choices.length + drawing + 1000;
      if (work.spend(steps)) await work.pause();
    }
  }

  private minimise(): void {
    const { values, ahead, gains, choices } = this;
    const { menus, offsets, successors, costs } = this.process;
    let low = Infinity;
    let high = -Infinity;
    for (let state = 0; state < values.length; state++) {
      const { starts, chances } = menus[state];
      const offset = offsets[state];
      let least = Infinity;
      for (let action = 0, outcome = 0; outcome < chances.length; action++) {
        let mean = 0;
        for (const end = starts[action + 1]; outcome < end; outcome++) {
          mean += chances[outcome] * ahead[successors[offset + outcome]];
        }
        if (mean < least) {
          least = mean;
          choices[state] = action;
        }
      }
      gains[state] = costs[state] + least - values[state];
      const rounding = ROUNDING * Math.abs(values[state]);
      low = Math.min(low, gains[state] + rounding);
      high = Math.max(high, gains[state] - rounding);
    }
    this.low = low;
    this.high = high;
  }

  private follow({ starts, targets, chances }: Moves): void {
    const { values, ahead, gains } = this;
    const { costs } = this.process;
    for (let state = 0, i = 0; state < values.length; state++) {
      let mean = 0;
      for (const end = starts[state + 1]; i < end; i++) mean += chances[i] * ahead[targets[i]];
      gains[state] = costs[state] + mean - values[state];
    }
  }

  /** Shifts h by a constant in each phase, to even out Th - h. Steps alone would take period² long. */
  private levelPhases(): void {
    const { values, gains } = this;
    const { phases } = this.process;
    const mean = phases.reduce((total, [first]) => total + gains[first], 0) / phases.length;
    let shift = 0;
    for (const states of phases) {
      const lack = mean - gains[states[0]];
      for (const state of states) {
        values[state] += shift;
        gains[state] += lack;
      }
      shift += lack;
    }
  }

  /** Keeps state 0's value near 0. */
  private move(): void {
    const { values, gains } = this;
    this.levelPhases();
    for (let state = 0; state < values.length; state++) {
      values[state] += STEP * (gains[state] - gains[0]);
    }
    if (this.process.draws) this.lookAhead(this.process.draws);
  }

  private lookAhead({ starts, targets, chances }: Moves): void {
    const { values, ahead } = this;
    for (let row = 0, i = 0; row < ahead.length; row++) {
      let mean = 0;
      for (const end = starts[row + 1]; i < end; i++) mean += chances[i] * values[targets[i]];
      ahead[row] = mean;
    }
  }
}
