// The Markov chain that is left once each state's action is chosen.
import type { Process } from './process';

export class Chain {
  /** State s moves to `targets[i]` with `chances[i]`, for i from `starts[s]` to `starts[s + 1]`. */
  readonly starts: Int32Array;
  readonly targets: Int32Array;
  readonly chances: Float64Array;

  constructor({ menus, offsets, successors }: Process, choices: Int32Array) {
    const starts = (this.starts = new Int32Array(menus.length + 1));
    for (let state = 0; state < menus.length; state++) {
      const own = menus[state].starts;
      starts[state + 1] = starts[state] + own[choices[state] + 1] - own[choices[state]];
    }
    this.targets = new Int32Array(starts[menus.length]);
    this.chances = new Float64Array(starts[menus.length]);
    for (let state = 0; state < menus.length; state++) {
      let outcome = menus[state].starts[choices[state]];
      for (let i = starts[state]; i < starts[state + 1]; i++, outcome++) {
        this.targets[i] = successors[offsets[state] + outcome];
        this.chances[i] = menus[state].chances[outcome];
      }
    }
  }

  /** The states that can follow state 0, in the order found. */
  reachable(): number[] {
    const { starts, targets } = this;
    const seen = new Uint8Array(starts.length).fill(1, 0, 1);
    const found = [0];
    for (const state of found) {
      for (let i = starts[state]; i < starts[state + 1]; i++) {
        if (!seen[targets[i]]) found.push(targets[i]);
        seen[targets[i]] = 1;
      }
    }
    return found;
  }

  /** Moves the mass on `states` one slot on, into `next`, and returns the work. */
  push(states: readonly number[], mass: Float64Array, next: Float64Array): number {
    const { starts, targets, chances } = this;
    let work = 0;
    for (let k = 0; k < states.length; k++) next[states[k]] = 0;
    for (let k = 0; k < states.length; k++) {
      const state = states[k];
      const end = starts[state + 1];
      for (let i = starts[state]; i < end; i++) next[targets[i]] += chances[i] * mass[state];
      work += 4 + end - starts[state];
    }
    return work;
  }
}
