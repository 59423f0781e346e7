// Whittle's index, carried over to many hops. A cut is a set of nodes that a flow's updates must
// enter, and its age is that of its freshest. Say a send would take an update into a cut that is g
// slots older, and the update would reach a destination at age a. For that pair it is worth
//
//   weight·(g·f(a + g) - Σ_{j<g} f(a + j)),
//
// which is weight·w·g·(g + 1)/2 for the cost w·age, and on one reliable hop is Whittle's index.
import type { Pair } from '../../model/flows';
import type { Transmission } from '../../model/network';
import type { Constants } from './constants';
import { type Curve, curveOf, slopeOf } from './curves';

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

/** A send, and the cuts that it may enter. */
export interface Way {
  send: Transmission;
  /** The sender's buffer. */
  sender: number;
  cuts: Cut[];
  /** Per cut, the direction by which its own buffer hears the send, or -1. */
  directions: number[];
  /** Where its index is written. */
  position: number;
  /** The expected sends from the source to the sender. An update older than that is late. */
  travel: number;
  /** Where the send leaves the route: the route's own link, and the sends that this one saves. */
  detour?: { direction: number; reliability: number; progress: number };
}

/** A flow's cuts, each after those beyond it, and its ways into them. */
export interface Route {
  cuts: Cut[];
  ways: Way[];
}

/** A pair whose cost never rises still beats an empty slot. */
const RATHER_THAN_IDLE = 1e-100;

const NONE: never[] = [];

export class Cut {
  /** The buffer that has the cut's freshest update. */
  freshest: number;
  /** The weighted slope of the linear costs beyond it. */
  private slope = RATHER_THAN_IDLE;
  private readonly pairs: number[];
  private readonly slopes: number[];
  readonly bends: readonly Bend[];
  /** The cuts that it lies beyond, and the ways that a delivery to it changes. A scoreboard fills these. */
  behind: Cut[] = NONE;
  touched: Way[] = NONE;
  private readonly share: number;

  /**
   * It holds `buffer`, and is no older than the oldest cut `beyond` it, which it exists to feed.
   * `share` is the part of the remaining sends that entering it does: as in Gittins's index, an
   * update's worth is spread over the work that is left.
   */
  constructor(
    readonly buffer: number,
    readonly beyond: readonly Cut[],
    share: number,
    stakes: readonly Stake[],
    constants: Constants,
  ) {
    this.freshest = buffer;
    this.share = share * (constants.buffers?.[buffer] ?? 1);
    this.pairs = stakes.map(({ pair }) => pair.index);
    this.slopes = stakes.map(
      ({ pair: { cost } }) => cost.weight ?? constants.floor * slopeOf(cost),
    );
    const bends: Bend[] = [];
    for (const { pair, sends, variance } of stakes) {
      if (pair.cost.weight !== undefined) continue;
      const curve = curveOf(pair.cost, variance);
      const delay = Math.max(0, Math.round(sends - curve.meanDelay));
      const same = bends.find((bend) => bend.curve === curve && bend.delay === delay);
      if (same) same.pairs.push(pair.index);
      else bends.push({ curve, delay, pairs: [pair.index], weight: 0.5 });
    }
    this.bends = bends.length > 0 ? bends : NONE;
  }

  /** Call after the cuts beyond have been refreshed. */
  refresh(ages: Int32Array): void {
    let oldest = -1;
    for (const { freshest } of this.beyond)
      if (oldest < 0 || ages[freshest] > ages[oldest]) oldest = freshest;
    this.freshest = oldest >= 0 && ages[oldest] < ages[this.buffer] ? oldest : this.buffer;
  }

  /** Takes each pair's weight from this list. */
  reweigh(weights: Float64Array): void {
    const { pairs, slopes } = this;
    let slope = RATHER_THAN_IDLE;
    for (let i = 0; i < pairs.length; i++) slope += weights[pairs[i]] * slopes[i];
    this.slope = slope;
    for (const bend of this.bends) {
      bend.weight = 0;
      for (const pair of bend.pairs) bend.weight += weights[pair];
    }
  }

  /** The worth of getting an update of this age in, where the cut's own is `gap` slots older. */
  index(age: number, gap: number): number {
    let worth = (this.slope * gap * (gap + 1)) / 2;
    for (let i = 0; i < this.bends.length; i++) {
      const { curve, delay, weight } = this.bends[i];
      worth += weight * curve.index(age + 1 + delay, gap);
    }
    return this.share * worth;
  }
}
