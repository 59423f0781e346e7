// The exact long-run cost of a periodic schedule on a reliable network.
//
// Follow each buffer's stamp, the slot in which its update left the source. Between two arrivals a
// pair's age climbs one by one, so its cost is a difference of the running sums F(a) = Σ_{j≤a} f(j).
// An earlier period can only bring older updates, so a stamp is final once it exists: when a period
// has reached no new buffer, every later one repeats it.
import { type Cost, COST_BOUND } from '../../../model/cost';
import { LIMITS } from '../../../support/limits';
import type { Action, Network } from '../../../model/network';

/** Per slot, the positions in `network.transmissions` of what it sends. Never changed in place. */
export type Slots = readonly (readonly number[])[];

export function slotsOf(actions: readonly Action[]): Slots {
  return actions.map((action) => action.map(({ index }) => index));
}

const NEVER = -(2 ** 30);

export class ScheduleCost {
  /** Each pair's average cost under the last schedule given. */
  readonly costs: number[];
  /** The steps taken so far. */
  steps: number = 0;
  private readonly senders: Int32Array;
  /** Transmission t reaches `receivers[first[t]]` up to `receivers[first[t + 1]]`. */
  private readonly first: Int32Array;
  private readonly receivers: Int32Array;
  private readonly stamps: Int32Array;
  /** Per pair, the slot up to which its cost has been counted. */
  private readonly counted: Int32Array;
  private readonly sent: Int32Array;
  private readonly sums: Float64Array[];
  /** Per pair, its cost if it is never served: Infinity, unless it levels off as a deadline does. */
  private readonly starved: number[];

  /** A schedule that takes more than `longest` slots to settle is refused. */
  constructor(
    { transmissions, buffers, pairs, links }: Network,
    private readonly longest: number,
  ) {
    const deliveries = transmissions.flatMap((transmission) => transmission.deliveries);
    this.senders = Int32Array.from(transmissions, ({ senderBuffer }) => senderBuffer);
    this.first = Int32Array.from([...transmissions.map((t) => t.deliveries[0].index), 0]);
    this.first[transmissions.length] = deliveries.length;
    this.receivers = Int32Array.from(deliveries, ({ buffer }) => buffer);
    this.stamps = new Int32Array(buffers.length + 1);
    this.counted = new Int32Array(pairs.length);
    this.costs = pairs.map(() => 0);
    this.sent = new Int32Array(links.length);
    const tables = new Map<Cost, Float64Array>();
    this.sums = pairs.map(({ cost }) => {
      if (!tables.has(cost)) tables.set(cost, runningSums(cost, longest));
      return tables.get(cost)!;
    });
    this.starved = pairs.map(({ cost }) => {
      const last = cost.at(LIMITS.slots);
      return last < COST_BOUND && last === cost.at(longest) ? last : Infinity;
    });
  }

  /** Fills `costs`. False if one of them is infinite or the schedule is refused. */
  evaluate(slots: Slots): boolean {
    const { stamps, counted, costs, sums } = this;
    const period = slots.length;
    for (let b = 0; b < stamps.length; b++) stamps[b] = NEVER;
    for (let start = 0, end = period; end <= this.longest; start = end, end += period) {
      for (let pair = 0; pair < costs.length; pair++) {
        costs[pair] = 0;
        counted[pair] = start;
      }
      if (this.play(slots, start) > 0) continue;
      for (let pair = 0; pair < costs.length; pair++) {
        const stamp = stamps[pair];
        if (stamp === NEVER) costs[pair] = this.starved[pair];
        else
          costs[pair] =
            (costs[pair] + sums[pair][end - stamp] - sums[pair][counted[pair] - stamp]) / period;
        if (costs[pair] === Infinity) return false;
      }
      return true;
    }
    return false;
  }

  /** Plays one period, and returns how many buffers it reached for the first time. */
  private play(slots: Slots, start: number): number {
    const { stamps, counted, costs, sums, senders, first, receivers, sent } = this;
    let reached = 0;
    let steps = stamps.length;
    for (let s = 0; s < slots.length; s++) {
      const slot = slots[s];
      const now = (stamps[stamps.length - 1] = start + s);
      for (let i = 0; i < slot.length; i++) sent[i] = stamps[senders[slot[i]]];
      for (let i = 0; i < slot.length; i++) {
        const end = first[slot[i] + 1];
        steps += 2 + end - first[slot[i]];
        for (let d = first[slot[i]]; d < end; d++) {
          const buffer = receivers[d];
          const held = stamps[buffer];
          if (sent[i] <= held) continue;
          stamps[buffer] = sent[i];
          if (held === NEVER) reached++;
          else if (start > 0 && buffer < costs.length) {
            costs[buffer] += sums[buffer][now - held] - sums[buffer][counted[buffer] - held];
            counted[buffer] = now;
          }
        }
      }
    }
    this.steps += steps;
    return reached;
  }
}

function runningSums(cost: Cost, oldest: number): Float64Array {
  const sums = new Float64Array(oldest + 1);
  for (let age = 1; age < sums.length; age++) sums[age] = sums[age - 1] + cost.at(age);
  return sums;
}
