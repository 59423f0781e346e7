// Anderson's acceleration. Carrying chances forward until they settle can take millions of steps: a
// good policy keeps to one order of service, and only a rare run of losses changes it. A combination
// of the latest rounds removes those few slow modes.
const REMEMBERED = 10;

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
