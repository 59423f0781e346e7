// What a network's description says can happen, whether or not a run saw it.
import type { Channel } from '../../model/channels';
import { type Cost, COST_BOUND } from '../../model/cost';
import type { Flow, Pair } from '../../model/flows';
import { type Arc, directionOf, type LinkChannel } from '../../model/graph';
import type { Network } from '../../model/network';
import { LIMITS } from '../../support/limits';
import { sum } from '../statistics';

/** A link's reliability at its best, and at most on average in the long run. */
interface Quality {
  best: number;
  mean: number;
  /** Whether chance has no say in what arrives. */
  sure: boolean;
  channel?: LinkChannel;
}

/** A flow's least chances, in a slot, that no update arrives, leaves its source, or reaches a node. */
type Risks = { none: number; out: number; into: Map<number, number>; surelyReached: Set<number> };

/** FIFO queues that are served together, under the policy that serves them best. */
export interface Backlog {
  flows: number[];
  /** The slots of service that a slot's arrivals need: the mean, and the variance. */
  load: number;
  variance: number;
}

/** Doubling the age multiplies a power's growth, in logarithms, by 1, and an exponential's by 2. */
const EXPONENTIAL = 1.5;

export class Prospects {
  /** By direction, for the links that change. */
  private readonly changing = new Map<number, Quality>();
  private readonly growths = new Map<Cost, { ceiling: number; factor: number }>();
  private readonly risks = new Map<number, Risks>();

  constructor(private readonly network: Network) {
    for (const channel of network.channels) {
      const quality = { ...qualityOf(channel), channel };
      for (const direction of channel.directions) this.changing.set(direction, quality);
    }
  }

  /** The changing links that some flow can use, each with one of its directions. */
  usedChannels(): Map<LinkChannel, Arc> {
    const used = new Map<LinkChannel, Arc>();
    for (const { arcs } of this.changing.size > 0 ? this.network.flows : []) {
      for (const arc of arcs) {
        const { channel } = this.quality(arc);
        if (channel && !used.has(channel)) used.set(channel, arc);
      }
    }
    return used;
  }

  /** The most that the pair can cost, at any age. */
  ceiling({ cost }: Pair): number {
    return this.growthOf(cost).ceiling;
  }

  /** What each further slot multiplies the pair's cost by at great ages: 1 unless it is exponential. */
  growth({ cost }: Pair): number {
    return this.growthOf(cost).factor;
  }

  /** Whether the pair's age makes any difference to its cost. */
  matters(pair: Pair): boolean {
    return this.ceiling(pair) > pair.cost.at(1);
  }

  /** Whether bad luck can keep the pair waiting for any length of time, whatever the policy. */
  atRisk({ flow, destination }: Pair): boolean {
    const { none, surelyReached } = this.risksOf(flow);
    return none > 0 || !surelyReached.has(destination);
  }

  /**
   * A chance q such that the pair's age is over a in at least q^a of the slots, whatever the policy:
   * that in a slot no update arrives, none can leave the source, or none can reach the destination.
   */
  stall({ flow, destination }: Pair): number {
    const { none, out, into } = this.risksOf(flow);
    return Math.max(none, out, into.get(destination) ?? 0);
  }

  /** The flows whose FIFO queues no policy can keep up with, alone or as they share the slots. */
  overloaded(): number[] {
    const { alone, together } = this.backlogs();
    const failing = alone.filter(isFull).flatMap(({ flows }) => flows);
    // Some queue then grows, but which one is up to the policy.
    return failing.length === 0 && isFull(together) ? together.flows : failing;
  }

  /** Each FIFO queue as if it had the network to itself, and all of them as they share the slots. */
  backlogs(): { alone: Backlog[]; together: Backlog } {
    const { flows, interference: rule } = this.network;
    const room = rule.kind === 'one' ? 1 : rule.kind === 'count' ? rule.most : Infinity;
    const alone: Backlog[] = [];
    const together: Backlog = { flows: [], load: 0, variance: 0 };
    flows.forEach((flow, index) => {
      const { arrivals } = flow;
      if (arrivals?.queue !== 'fifo' || arrivals.kind === 'own') return;
      const { rate } = arrivals;
      const { perSlot, perSend, sure } = this.serviceOf(flow);
      const bunching = arrivals.kind === 'periodic' ? 0 : 1 - rate;
      // The number of arrivals varies, and so do the tries that each needs.
      const variance = (chance: number): number =>
        (rate * (bunching + (sure ? 0 : 1 - chance))) / chance ** 2;
      alone.push({ flows: [index], load: rate / perSlot, variance: variance(perSlot) });
      together.flows.push(index);
      together.load += rate / perSend / room;
      together.variance += variance(perSend) / room ** 2;
    });
    return { alone, together };
  }

  /** The best chance that an update leaves its source, in a slot and in one send. */
  private serviceOf(flow: Flow): { perSlot: number; perSend: number; sure: boolean } {
    const { interference: rule } = this.network;
    const links = flow.arcs.filter(({ from }) => from === flow.source).map((x) => this.quality(x));
    const anyArrives = 1 - links.reduce((none, { best }) => none * (1 - best), 1);
    const broadcast = rule.kind === 'one' && rule.broadcast;
    const perSend = broadcast ? anyArrives : links.reduce((a, { best }) => Math.max(a, best), 0);
    const perSlot = Math.min(anyArrives, sum(links.map(({ mean }) => mean)));
    return { perSlot, perSend, sure: links.some(({ sure }) => sure) };
  }

  private growthOf(cost: Cost): { ceiling: number; factor: number } {
    if (!this.growths.has(cost)) {
      const values = [cost.at(1)];
      for (let age = 2; age < 2 * LIMITS.slots && values.at(-1)! < COST_BOUND; age *= 2) {
        values.push(cost.at(age));
      }
      const ceiling = values.at(-1)!;
      // The last three values under the bound. The last two are `gap` slots apart.
      const [a, b, c] = values.slice(-4, -1).map(Math.log);
      const gap = 2 ** (values.length - 3);
      const steep = ceiling === COST_BOUND && c - b > EXPONENTIAL * (b - a);
      this.growths.set(cost, { ceiling, factor: steep ? Math.exp((c - b) / gap) : 1 });
    }
    return this.growths.get(cost)!;
  }

  private risksOf(flow: number): Risks {
    if (this.risks.has(flow)) return this.risks.get(flow)!;
    const { arrivals, source, arcs } = this.network.flows[flow];
    const none = arrivals?.kind === 'bernoulli' ? 1 - arrivals.rate : 0;
    const risks: Risks = { none, out: 1, into: new Map(), surelyReached: new Set([source]) };
    const onward: number[][] = [];
    for (const arc of arcs) {
      const { best, sure } = this.quality(arc);
      if (arc.from === source) risks.out *= 1 - best;
      risks.into.set(arc.to, (1 - best) * (risks.into.get(arc.to) ?? 1));
      if (sure) (onward[arc.from] ??= []).push(arc.to);
    }
    for (const node of risks.surelyReached)
      onward[node]?.forEach((x) => risks.surelyReached.add(x));
    this.risks.set(flow, risks);
    return risks;
  }

  private quality(arc: Arc): Quality {
    const fixed = { best: arc.reliability, mean: arc.reliability, sure: arc.reliability === 1 };
    return this.changing.get(directionOf(this.network.links, arc)) ?? fixed;
  }
}

/** Where chance has a say, a queue grows without end even at a load of exactly 1. */
function isFull({ load, variance }: Backlog): boolean {
  const rounding = 1e-12;
  return load > (variance > 0 ? 1 - rounding : 1 + rounding);
}

function qualityOf(channel: Channel): Quality {
  if (channel.kind === 'own') return { best: 1, mean: 1, sure: false };
  if (channel.kind === 'markov') {
    const { good, bad, nominal: mean } = channel;
    return { best: Math.max(good, bad), mean, sure: mean === 1 };
  }
  const { steps, repeat } = channel;
  if (repeat === undefined) {
    const [, last] = steps.at(-1)!;
    return { best: last, mean: last, sure: last === 1 };
  }
  const best = steps.reduce((most, [, reliability]) => Math.max(most, reliability), 0);
  return { best, mean: channel.nominal, sure: best === 1 };
}
