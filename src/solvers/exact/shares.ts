// The long-run share of slots that a chain spends in each state, starting from state 0.
//
// Power iteration alone can take millions of steps: a good policy keeps to one order of service,
// and only a rare run of losses changes it. Anderson's acceleration removes those few slow modes.
import type { Work } from './work';
import type { Chain } from './chain';
import type { Process } from './process';

const STEPS_A_ROUND = 16;
/** Each step keeps a part of the mass in place, so that a period dies out. */
const MOVED = 0.7;
const REMEMBERED = 10;

/** Without chance the chain is one path that ends in a cycle. */
export function cycleShares(chain: Chain, path: readonly number[]): Float64Array {
  let cycle = path;
  chain.forNext(path.at(-1)!, (next) => (cycle = path.slice(path.indexOf(next))));
  const shares = new Float64Array(chain.starts.length - 1);
  for (const state of cycle) shares[state] = 1 / cycle.length;
  return shares;
}

/** Stops when a round moves almost no mass, and a `negligible` cost. */
export async function longRunShares(
  chain: Chain,
  visited: readonly number[],
  { costs, phases }: Process,
  negligible: number,
  work: Work,
): Promise<Float64Array> {
  const next = new Float64Array(costs.length);
  const accelerator = new Accelerator();
  let shares: Float64Array = new Float64Array(costs.length).fill(1, 0, 1);
  // The mass starts evenly spread over the period of the arrivals, and then stays so.
  const mass = shares.map((share) => share / Math.max(phases.length, 1));
  shares.set(mass);
  for (let phase = 1; phase < phases.length; phase++) {
    if (work.spend(3 * chain.push(visited, mass, next))) await work.pause();
    mass.set(next);
    addTo(shares, 1, mass);
  }
  for (;;) {
    const after = shares.slice();
    for (let step = 0; step < STEPS_A_ROUND; step++) {
      if (work.spend(2 * chain.push(visited, after, next) + 100)) await work.pause();
      for (const state of visited) after[state] += MOVED * (next[state] - after[state]);
    }
    const change = addTo(after.slice(), -1, shares);
    const moved = change.map(Math.abs);
    if (moved.reduce((a, b) => a + b) < 1e-8 && dot(moved, costs) <= negligible) {
      return after.map((share) => Math.max(share, 0));
    }
    work.spend(4 * REMEMBERED * costs.length);
    shares = accelerator.next(after, change);
  }
}

/** Combines the latest rounds so that their combined change is least. */
export class Accelerator {
  private last: [point: Float64Array, change: Float64Array] | undefined;
  /** Differences between rounds, scaled and combined so that their changes are orthonormal. */
  private basis: [point: Float64Array, change: Float64Array][] = [];

  next(point: Float64Array, change: Float64Array): Float64Array {
    if (this.basis.length === REMEMBERED) this.basis = [];
    if (this.last) {
      const step = addTo(point.slice(), -1, this.last[0]);
      const turn = addTo(change.slice(), -1, this.last[1]);
      this.reduce(step, turn);
      const size = Math.sqrt(dot(turn, turn));
      if (size > 1e-14) this.basis.push([step.map((x) => x / size), turn.map((x) => x / size)]);
    }
    this.last = [point, change];
    return this.reduce(point.slice(), change.slice());
  }

  /** Takes the basis's part out of `change`, and the same combination out of `point`. */
  private reduce(point: Float64Array, change: Float64Array): Float64Array {
    for (const [step, turn] of this.basis) {
      const part = dot(change, turn);
      addTo(point, -part, step);
      addTo(change, -part, turn);
    }
    return point;
  }
}

function addTo(target: Float64Array, factor: number, other: Float64Array): Float64Array {
  for (let i = 0; i < target.length; i++) target[i] += factor * other[i];
  return target;
}

export function dot(x: Float64Array, y: Float64Array): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i] * y[i];
  return total;
}
