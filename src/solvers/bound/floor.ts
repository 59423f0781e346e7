// A pair's floor: an age that it could not get below even if every link sent in every slot.
//
// Look back from any slot. An update came over one of the links into the destination, before that
// it crossed from each hop count to the next, and before that it arrived at the source. The waits
// for these are independent, and the floor is their sum. Any policy's cost then splits in two:
//
//   E f(age) = E min(f, g) + E (f - g)⁺ ≥ (the bound at level g without loss) + E (f(floor) - g)⁺.
//
// So a level g counts as E max(g, f(floor)).
import type { Channel } from '../../model/channels';
import { COST_BOUND, type Cost } from '../../model/cost';
import { type Arc, directionOf } from '../../model/graph';
import type { Network } from '../../model/network';
import { hopCount, shortestPaths } from '../../model/paths';
import type { Cycle } from './renewal';

/** A table ends where the chance of a greater age is below this. */
const RARE = 1e-13;

/** A wait lasts k ≥ 1 slots or more with a chance of at least first·later^(k-1). */
type Wait = readonly [first: number, later: number];

/** A sum of waits: its mean, and the chances of 0, 1, 2 and so on. */
interface Delay {
  readonly mean: number;
  readonly chances: readonly number[];
}

export class Floor {
  /** The mean of f(floor). */
  readonly mean: number;
  /** Per age from `hops` on: the chance of a lower floor, and that part of the mean. */
  private readonly below: Float64Array;
  private readonly paid: Float64Array;

  constructor(
    private readonly cost: Cost,
    private readonly hops: number,
    { mean, chances }: Delay,
  ) {
    const below = (this.below = new Float64Array(chances.length + 1));
    const paid = (this.paid = new Float64Array(chances.length + 1));
    chances.forEach((chance, i) => {
      below[i + 1] = below[i] + chance;
      paid[i + 1] = paid[i] + chance * cost.at(hops + i);
    });
    // What a table lacks beyond rounding and rare ages is past its end.
    const rest = Math.max(1 - below.at(-1)! - 1e-8, 0) * cost.at(hops + chances.length);
    const linear =
      cost.weight !== undefined && cost.weight * 100 * (hops + mean) + cost.at(1) < COST_BOUND;
    this.mean = linear ? cost.at(hops) + cost.weight! * mean : paid.at(-1)! + rest;
  }

  /** Raises a cycle's level toward E max(level, f(floor)), and thins its rate to match. */
  raise(cycle: Cycle): Cycle {
    const { level, rate, threshold } = cycle;
    let [low, high] = [0, this.below.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.cost.at(this.hops + middle) <= level) low = middle + 1;
      else high = middle;
    }
    const share = Math.max(this.below[low], 1e-100); // it is divided by
    const raised = level * this.below[low] + this.mean - this.paid[low];
    if (raised <= level) return cycle;
    return { level: raised, rate: rate * share, threshold, base: level, share };
  }
}

/** By pair, each with a table of at most `most` ages. The network is a best case. */
export function floorsOf(network: Network, most: number): Map<number, Floor> {
  const floors = new Map<number, Floor>();
  const outages: Wait[] = [];
  for (const channel of network.channels) {
    // A chain that never moves, or always does, has no bursts.
    if (channel.kind !== 'markov' || Number.isInteger(channel.toBad * channel.toGood)) continue;
    for (const direction of channel.directions) outages[direction] = outageOf(channel);
  }
  const either = ([first, later]: Wait = [1, 1], arc: Arc, late = false): Wait => {
    const own = outages[directionOf(network.links, arc)] ?? [
      1 - arc.reliability,
      1 - arc.reliability,
    ];
    // An arc from a node that is no nearer the source helps a slot later, at the soonest.
    return late ? [first, later * Math.min(...own)] : [first * own[0], later * own[1]];
  };

  for (const { source, pairs, arcs, arrivals } of network.flows) {
    const paths = shortestPaths(arcs, source, hopCount);
    const hopsTo = (node: number): number => paths.get(node)!.distance;
    const [layers, into]: Wait[][] = [[], []];
    for (const arc of arcs) {
      const layer = hopsTo(arc.from);
      if (hopsTo(arc.to) > layer) layers[layer] = either(layers[layer], arc);
      into[arc.to] = either(into[arc.to], arc, hopsTo(arc.to) <= layer);
    }
    const none = arrivals?.kind === 'bernoulli' ? 1 - arrivals.rate : 0;
    const period = arrivals?.kind === 'periodic' ? arrivals.every : 1;
    const even = new Array<number>(Math.min(period, most)).fill(1 / period);
    let delay = delayed({ mean: (period - 1) / 2, chances: even }, [none, none], most);
    let hops = 1;
    const nearestFirst = pairs.toSorted((a, b) => hopsTo(a.destination) - hopsTo(b.destination));
    for (const { index, destination, cost } of nearestFirst) {
      for (; hops < hopsTo(destination); hops++) delay = delayed(delay, layers[hops - 1], most);
      floors.set(index, new Floor(cost, hops, delayed(delay, into[destination], most)));
    }
  }
  return floors;
}

/** The chance of k failures running is a·large^(k-1) + b·small^(k-1), by the chain's eigenvalues. */
function outageOf({ good, bad, toBad, toGood }: Channel & { kind: 'markov' }): Wait {
  const [lostIfGood, lostIfBad] = [1 - good, 1 - bad];
  const trace = lostIfGood * (1 - toBad) + lostIfBad * (1 - toGood);
  const determinant = lostIfGood * lostIfBad * (1 - toBad - toGood);
  const large = (trace + Math.sqrt(Math.max(trace ** 2 - 4 * determinant, 0))) / 2;
  const small = trace - large;
  const one = (toGood * lostIfGood + toBad * lostIfBad) / (toBad + toGood);
  const two = trace * one - determinant;
  if (large - small < 1e-6) return [one, Math.min(lostIfGood, lostIfBad)];
  return [Math.max(Math.min(one, two / large, (two - small * one) / (large - small)), 0), large];
}

function delayed({ mean, chances }: Delay, [first, later]: Wait, most: number): Delay {
  const after: number[] = [];
  for (let i = 0, waiting = 0; i < chances.length || (waiting > RARE && i < most); i++) {
    const chance = i < chances.length ? chances[i] : 0;
    after.push(chance * (1 - first) + waiting * (1 - later));
    waiting = chance * first + waiting * later;
  }
  return { mean: mean + first / (1 - later), chances: after };
}
