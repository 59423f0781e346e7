// Whittle's index, carried over to many hops. A cut is a set of nodes that a flow's updates must
// enter, and its age is that of its freshest. Say a send would take an update into a cut that is g
// slots older, and the update would reach a destination at age a. For that pair it is worth
//
//   weight·(g·f(a + g) - Σ_{j<g} f(a + j)),
//
// which is weight·w·g·(g + 1)/2 for the cost w·age, and on one reliable hop is Whittle's index.
import type { Pair } from '../../model/flows';
import type { Constants } from './constants';
import { type Curve, curveOf, isDeadline, slopeOf } from './curves';

/** A pair beyond a cut: the expected sends from the cut to it, and their variance with the cut's own. */
export interface Stake {
  pair: Pair;
  sends: number;
  variance: number;
}

/** The pairs beyond a cut that have one curved cost and one delay, and their summed weight. */
interface Bend {
  curve: Curve;
  delay: number;
  pairs: number[];
  weight: number;
}

/** Where a cut lies on its route. */
type Place = Pick<Cut, 'node' | 'buffer' | 'beyond' | 'length' | 'work'>;

/** By pair. One that is missing is 1. */
export type Weights = ArrayLike<number | undefined>;

/** A pair whose cost never rises still beats an empty slot. */
const RATHER_THAN_IDLE = 1e-100;
/** However good its links, an update may wait a slot for a rival, and a deadline must allow for that. */
const LEAST_VARIANCE = 0.3;

const NONE: never[] = [];

export class Cut {
  readonly node: number;
  readonly buffer: number;
  /** The cuts that it exists to feed. It is no older than the oldest of them. */
  readonly beyond: readonly Cut[];
  /**
   * The length of the step into it, and that of all the work that is left, the step included. As in
   * Gittins's index, an update's worth is spread over that work.
   */
  readonly length: number;
  readonly work: number;
  /** The buffer that has the cut's freshest update. */
  freshest: number;
  /** Under budgets, from its node on: the relays' charges, their slots, and all that their sends cost. */
  toll: number = 0;
  delay: number = 0;
  distance: number = 0;
  /** The weighted slope of the linear costs beyond it. */
  private slope = RATHER_THAN_IDLE;
  private readonly pairs: number[];
  private readonly slopes: number[];
  readonly bends: readonly Bend[];
  private readonly factor: number;

  constructor(place: Place, stakes: readonly Stake[], constants: Constants) {
    this.node = place.node;
    this.freshest = this.buffer = place.buffer;
    this.beyond = place.beyond;
    this.length = place.length;
    this.work = place.work;
    this.factor = constants.buffers?.[place.buffer] ?? 1;
    this.pairs = stakes.map(({ pair }) => pair.index);
    this.slopes = stakes.map(
      ({ pair: { cost } }) => cost.weight ?? constants.floor * slopeOf(cost),
    );
    const bends: Bend[] = [];
    for (const { pair, sends, variance } of stakes) {
      const { cost, index } = pair;
      if (cost.weight !== undefined) continue;
      const curve = curveOf(cost, Math.max(variance, isDeadline(cost) ? LEAST_VARIANCE : 0));
      const delay = Math.max(0, Math.round(sends - curve.meanDelay));
      const same = bends.find((bend) => bend.curve === curve && bend.delay === delay);
      if (same) same.pairs.push(index);
      else bends.push({ curve, delay, pairs: [index], weight: 0 });
    }
    this.bends = bends.length > 0 ? bends : NONE;
    this.reweigh(NONE);
  }

  /** Call after the cuts beyond have been refreshed. */
  refresh(ages: Int32Array): void {
    let oldest = -1;
    for (const { freshest } of this.beyond)
      if (oldest < 0 || ages[freshest] > ages[oldest]) oldest = freshest;
    this.freshest = oldest >= 0 && ages[oldest] < ages[this.buffer] ? oldest : this.buffer;
  }

  reweigh(weights: Weights): void {
    const { pairs, slopes } = this;
    let slope = RATHER_THAN_IDLE;
    for (let i = 0; i < pairs.length; i++) slope += (weights[pairs[i]] ?? 1) * slopes[i];
    this.slope = slope;
    for (const bend of this.bends) {
      bend.weight = 0;
      for (const pair of bend.pairs) bend.weight += weights[pair] ?? 1;
    }
  }

  /** The worth of getting an update of this age in, where the cut's own is `gap` slots older. */
  index(age: number, gap: number): number {
    let worth = (this.slope * gap * (gap + 1)) / 2;
    for (let i = 0; i < this.bends.length; i++) {
      const { curve, delay, weight } = this.bends[i];
      worth += weight * curve.index(age + 1 + delay, gap);
    }
    return this.factor * worth;
  }

  /** What it costs, over so many slots, to be `gap` slots older than an update of this age. */
  excess(age: number, gap: number, slots: number): number {
    let excess = this.slope * gap * slots;
    for (const { curve, delay, weight } of this.bends) {
      const fresh = age + 1 + delay;
      excess += weight * (curve.sum(fresh + gap, slots) - curve.sum(fresh, slots));
    }
    return this.factor * excess;
  }
}
