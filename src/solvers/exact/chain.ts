// The Markov chain that is left once each state's action is chosen.
import type { Moves, Process } from './process';

export class Chain implements Moves {
  readonly starts: Int32Array;
  readonly targets: Int32Array;
  readonly chances: Float64Array;
  /** Where the process has draws, the targets are ends of slots, and this is their mass. */
  private readonly draws: Moves | undefined;
  private ending: Float64Array | undefined;

  constructor({ menus, offsets, successors, draws }: Process, choices: ArrayLike<number>) {
    const starts = (this.starts = new Int32Array(menus.length + 1));
    for (let state = 0; state < menus.length; state++) {
      const own = menus[state].starts;
      starts[state + 1] = starts[state] + own[choices[state] + 1] - own[choices[state]];
    }
    this.draws = draws;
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

  /** Visits each state that can follow this one. */
  forNext(state: number, visit: (next: number) => void): void {
    const { draws } = this;
    forTargets(this, state, draws ? (end) => forTargets(draws, end, visit) : visit);
  }

  /** The states that can follow state 0, in the order found. */
  reachable(): number[] {
    const seen = new Uint8Array(this.starts.length).fill(1, 0, 1);
    const found = [0];
    const add = (state: number): void => {
      if (!seen[state]) found.push(state);
      seen[state] = 1;
    };
    for (const state of found) this.forNext(state, add);
    return found;
  }

  /** Moves the mass on `states` one slot on, into `next`, and returns the work. */
  push(states: readonly number[], mass: Float64Array, next: Float64Array): number {
    const { starts, targets, chances, draws } = this;
    const into = draws ? (this.ending ??= new Float64Array(draws.starts.length)) : next;
    let work = 0;
    for (let k = 0; k < states.length; k++) next[states[k]] = 0;
    for (let k = 0; k < states.length; k++) {
      const state = states[k];
      const end = starts[state + 1];
      for (let i = starts[state]; i < end; i++) into[targets[i]] += chances[i] * mass[state];
      work += 4 + end - starts[state];
    }
    return draws ? work + drain(draws, into, next) : work;
  }
}

function forTargets({ starts, targets }: Moves, from: number, visit: (to: number) => void): void {
  for (let i = starts[from]; i < starts[from + 1]; i++) visit(targets[i]);
}

/** Moves all of `mass` into `next`, and returns the work. */
function drain(
  { starts, targets, chances }: Moves,
  mass: Float64Array,
  next: Float64Array,
): number {
  let work = mass.length / 2;
  for (let from = 0; from < mass.length; from++) {
    if (mass[from] === 0) continue;
    const end = starts[from + 1];
    for (let i = starts[from]; i < end; i++) next[targets[i]] += chances[i] * mass[from];
    mass[from] = 0;
    work += (end - starts[from]) / 2;
  }
  return work;
}
