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
import type { Flow } from '../../model/flows';
import { type Arc, directionOf } from '../../model/graph';
import type { Network } from '../../model/network';
import { hopCount, shortestPaths } from '../../model/paths';
import { sum } from '../../simulation/statistics';

/** A table ends where the chance of a greater age is below this. */
const RARE = 1e-13;

/** A wait lasts k ≥ 1 slots or more with a chance of at least first·later^(k-1). */
type Wait = readonly [first: number, later: number];

export class Floor {
  /** The mean of f(floor). */
  readonly mean: number;
  /** Per age from `hops` on: the chance of a lower floor, and that part of the mean. */
  private readonly below = [0];
  private readonly paid = [0];

  /** `period` is that of periodic arrivals, or 1. Ages past `most` of them count as the last. */
  constructor(
    private readonly cost: Cost,
    private readonly hops: number,
    period: number,
    waits: readonly Wait[],
    most: number,
  ) {
    const { below, paid } = this;
    const start = new Array<number>(Math.min(period, most)).fill(1 / period);
    waits
      .reduce((chances, wait) => delayed(chances, wait, most), start)
      .forEach((chance, i) => {
        below.push(below[i] + chance);
        paid.push(paid[i] + chance * cost.at(hops + i));
      });
    const age = hops + (period - 1) / 2 + sum(waits.map(([first, later]) => first / (1 - later)));
    const linear = cost.weight !== undefined && cost.at(100 * age) < COST_BOUND;
    // Mass is missing from a table that was cut short, and otherwise only by a rare amount.
    const rest =
      below.length > most ? Math.max(1 - below[most] - 1e-9, 0) * cost.at(hops + most) : 0;
    this.mean = linear ? cost.at(1) + cost.weight! * (age - 1) : paid.at(-1)! + rest;
  }

  /** At most E max(level, f(floor)), and the chance that the level is the larger. */
  raise(level: number): { level: number; share: number } {
    let [low, high] = [0, this.below.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.cost.at(this.hops + middle) <= level) low = middle + 1;
      else high = middle;
    }
    const raised = level * this.below[low] + this.mean - this.paid[low];
    return raised > level ? { level: raised, share: this.below[low] } : { level, share: 1 };
  }
}

/** By pair, for the flows that wait for arrivals or for Markov links. */
export function floorsOf(network: Network, most: number): Map<number, Floor> {
  const floors = new Map<number, Floor>();
  const outages: Wait[] = [];
  for (const channel of network.channels) {
    // A chain that never moves, or always does, has no bursts.
    if (channel.kind !== 'markov' || Number.isInteger(channel.toBad * channel.toGood)) continue;
    for (const direction of channel.directions) outages[direction] = outageOf(channel);
  }
  const outage = (arc: Arc): Wait | undefined => outages[directionOf(network.links, arc)];
  const either = ([first, later]: Wait = [1, 1], arc: Arc, late = false): Wait => {
    const own = outage(arc) ?? [1 - arc.reliability, 1 - arc.reliability];
    // An arc from a node that is no nearer the source helps a slot later, at the soonest.
    return late ? [first, later * Math.min(...own)] : [first * own[0], later * own[1]];
  };

  const known = new Map<Cost, Map<string, Floor>>();
  const addFloors = ({ source, pairs, arcs, arrivals }: Flow): void => {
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
    for (const { index, destination, cost } of pairs) {
      const hops = hopsTo(destination);
      const waits: Wait[] = [...layers.slice(0, hops - 1), into[destination], [none, none]];
      const [key, alike] = [`${period} ${waits}`, known.get(cost) ?? new Map<string, Floor>()];
      if (!alike.has(key)) alike.set(key, new Floor(cost, hops, period, waits, most));
      known.set(cost, alike);
      floors.set(index, alike.get(key)!);
    }
  };
  for (const flow of network.flows) if (flow.arrivals || flow.arcs.some(outage)) addFloors(flow);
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

/** The chances of an age after one more wait. */
function delayed(chances: readonly number[], [first, later]: Wait, most: number): number[] {
  const after: number[] = [];
  for (let i = 0, waiting = 0; i < chances.length || (waiting > RARE && i < most); i++) {
    const chance = chances[i] ?? 0;
    after.push(chance * (1 - first) + waiting * (1 - later));
    waiting = chance * first + waiting * later;
  }
  return after;
}
