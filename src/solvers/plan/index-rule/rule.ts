// Whittle's index, carried over to many hops. Say a send would take an update across a cut whose
// own freshest is g slots older, and the update would reach a destination at age a. Its value is
//
//   g·f(a + g) - Σ_{j≤g} f(a + j)  +  lead·(f(a + g) - f(a)),
//
// which for a linear cost, one reliable hop and a lead of 1 is Whittle's. A send's weight sums this
// over the cuts that it may cross, and each slot takes the action of most weight.
import type { Cost } from '../../../model/cost';
import { type LinkSearch, linkSearch } from '../../../search/link-search';
import type { Action, Network, Transmission } from '../../../model/network';
import type { Scheduler, State } from '../../../model/policy';
import { slotWork } from '../effort';
import { type Curve, curveOf } from './curves';
import { Cuts, type Stake } from './cuts';
import type { Knobs } from './knobs';

/** A cost that is not linear, beyond a cut: how much of it, and how many slots away. */
interface Bend {
  curve: Curve;
  amount: number;
  delay: number;
}

/** A pair whose cost never rises still beats an empty slot. */
const RATHER_THAN_IDLE = 1e-100;

/** A search keeps nothing from slot to slot, so all the rules for a network share one. */
const searches = new WeakMap<Network, LinkSearch>();

export class IndexRule implements Scheduler {
  readonly memory: Scheduler['memory'] = [];
  readonly choice: Scheduler['choice'];
  readonly work: { slot: number; building: number };
  private readonly search: LinkSearch | undefined;
  /** Per cut: its buffer, its age, the summed slope of the linear costs beyond it, and the others. */
  private readonly buffers: Int32Array;
  private readonly nested: Uint8Array;
  private readonly cutAges: Int32Array;
  private readonly slopes: Float64Array;
  private readonly bends: Bend[][];
  /** The sends worth making. Send s has the crossings from `first[s]` up to `first[s + 1]`. */
  private readonly sends: Transmission[];
  private readonly senders: Int32Array;
  private readonly first: Int32Array;
  private readonly crossed: Int32Array;
  private readonly weights: Float64Array;
  /** Per link, its heaviest send and that one's weight. */
  private readonly carried: Int32Array;
  private readonly linkWeights: Float64Array;
  private readonly lead: number;
  private readonly waited: number;
  private readonly sharpness: number;

  constructor(network: Network, knobs: Knobs, importance: readonly number[]) {
    const { cuts, crossings } = new Cuts(network, knobs, importance);
    if (network.interference.kind !== 'one') {
      this.search = searches.get(network) ?? linkSearch(network);
      searches.set(network, this.search);
    }
    this.choice = this.search?.exact === false ? 'approximate' : 'exact';

    const oldest = 256 + 4 * Math.min(cuts.length, 1000);
    const curves = curvesOf(network, oldest, Math.exp(knobs.doubt));
    const slopeOf = ({ cost, amount }: Stake): number =>
      amount * (cost.weight ?? Math.exp(knobs.floor) * curves.get(cost)!.slope);
    const bendOf = ({ cost, amount, sends }: Stake): Bend[] => {
      const delay = Math.round((Math.exp(knobs.pace) * sends) / amount);
      return curves.has(cost) ? [{ curve: curves.get(cost)!, amount, delay }] : [];
    };
    this.buffers = Int32Array.from(cuts, ({ buffer }) => buffer);
    this.nested = Uint8Array.from(cuts, ({ nested }) => +nested);
    this.cutAges = new Int32Array(cuts.length);
    this.slopes = Float64Array.from(cuts, ({ stakes }) =>
      stakes.reduce((sum, stake) => sum + slopeOf(stake), RATHER_THAN_IDLE),
    );
    this.bends = cuts.map(({ stakes }) => stakes.flatMap(bendOf));

    const starts = [...crossings.keys()].filter(
      (i) => crossings[i].send !== crossings[i - 1]?.send,
    );
    this.sends = starts.map((i) => crossings[i].send);
    this.senders = Int32Array.from(this.sends, ({ senderBuffer }) => senderBuffer);
    this.first = Int32Array.from([...starts, crossings.length]);
    this.crossed = Int32Array.from(crossings, ({ cut }) => cut);
    this.weights = Float64Array.from(crossings, ({ weight }) => weight);
    this.carried = new Int32Array(network.links.length);
    this.linkWeights = new Float64Array(network.links.length);
    this.lead = Math.exp(knobs.lead);
    this.waited = knobs.waited;
    this.sharpness = Math.exp(knobs.sharpness);

    const bent = crossings.reduce((sum, { cut }) => sum + this.bends[cut].length, 0);
    const arcs = network.flows.reduce((sum, flow) => sum + flow.arcs.length, 0);
    this.work = {
      slot: slotWork(network, starts.length) + 3 * (cuts.length + crossings.length) + 10 * bent,
      building: 5e4 + 800 * arcs + 500 * crossings.length + 15 * oldest * curves.size,
    };
  }

  decide({ ages }: State): Action | Transmission | undefined {
    const { buffers, nested, cutAges } = this;
    for (let cut = 0; cut < buffers.length; cut++) {
      const age = ages[buffers[cut]];
      cutAges[cut] = nested[cut] && cutAges[cut - 1] < age ? cutAges[cut - 1] : age;
    }
    return this.search ? this.heaviestSet(ages, this.search) : this.heaviestSend(ages);
  }

  private heaviestSend(ages: Int32Array): Transmission | undefined {
    let best = -1;
    let most = 0;
    for (let send = 0; send < this.senders.length; send++) {
      const weight = this.weigh(send, ages);
      if (weight <= most) continue;
      best = send;
      most = weight;
    }
    return best < 0 ? undefined : this.sends[best];
  }

  private heaviestSet(ages: Int32Array, search: LinkSearch): Action {
    const { linkWeights, carried, sends } = this;
    linkWeights.fill(0);
    for (let send = 0; send < sends.length; send++) {
      const weight = this.weigh(send, ages);
      if (weight === 0 || weight <= linkWeights[sends[send].link]) continue;
      linkWeights[sends[send].link] = weight;
      carried[sends[send].link] = send;
    }
    for (let link = 0; link < linkWeights.length; link++) {
      if (linkWeights[link] > 0) linkWeights[link] **= this.sharpness;
    }
    return search.heaviest(linkWeights).map((link) => sends[carried[link]]);
  }

  private weigh(send: number, ages: Int32Array): number {
    const { first, crossed, cutAges, bends } = this;
    const age = ages[this.senders[send]];
    const lead = this.lead + this.waited * age;
    let sum = 0;
    for (let crossing = first[send]; crossing < first[send + 1]; crossing++) {
      const cut = crossed[crossing];
      const gap = cutAges[cut] - age;
      if (gap <= 0) continue;
      let value = this.slopes[cut] * gap * ((gap - 1) / 2 + lead);
      for (let i = 0; i < bends[cut].length; i++)
        value += bentValue(bends[cut][i], age + 1, gap, lead);
      if (value > 0) sum += this.weights[crossing] * value;
    }
    return sum;
  }
}

function curvesOf({ pairs, costs }: Network, oldest: number, doubt: number): Map<Cost, Curve> {
  const curves = new Map<Cost, Curve>();
  for (const { index, cost } of pairs) {
    if (cost.weight !== undefined || curves.has(cost)) continue;
    curves.set(
      cost,
      curveOf((age) => costs.at(index, age), oldest, doubt),
    );
  }
  return curves;
}

function bentValue({ curve, amount, delay }: Bend, age: number, gap: number, lead: number): number {
  const { values, sums } = curve;
  const fresh = Math.min(age + delay, values.length - 1);
  const stale = Math.min(fresh + gap, values.length - 1);
  const whittle = (stale - fresh) * values[stale] - (sums[stale] - sums[fresh]);
  return amount * (Math.max(0, whittle) + lead * (values[stale] - values[fresh]));
}
