// What a state holds besides ages, and what happens between two slots whatever the policy does.
//
// A slot's setting is a number: its place in the period of the arrivals, and a bit for each seen
// Markov link that is bad. Between two slots, one draw picks the next setting and the new updates.
import type { LinkChannel } from '../../model/graph';
import type { Delivery, Network } from '../../model/network';
import type { State } from '../../model/policy';
import { NotApplicableError, quote } from '../../support/errors';
import { OutOfWork } from './work';

/** The setting before the first slot. All others are lower. */
export const START = 0xffff;
const MOST_DRAWS = 4096;

export interface Draw {
  readonly chance: number;
  readonly setting: number;
  /** The buffers of the sources that get an update. */
  readonly fresh: readonly number[];
}

type MarkovLink = Extract<LinkChannel, { kind: 'markov' }>;

export class Settings {
  /** The buffers of the sources that drop an update after its slot. */
  readonly unbuffered: number[];
  private readonly links: MarkovLink[];
  /** The slots after which all periodic arrivals repeat. */
  private readonly period: number = 1;

  /** Refuses what a state cannot describe. */
  constructor(private readonly network: Network) {
    const { flows, nodes, sourceBuffers, transmissions, channels } = network;
    for (const { arrivals, source } of flows) {
      const name = `source ${quote(nodes[source])}`;
      if (arrivals?.queue === 'fifo') refuse(`${name} has a FIFO queue`);
      if (arrivals?.kind === 'own') refuse(`${name} has an arrival process of your own`);
      if (arrivals?.kind !== 'periodic' || this.period > START) continue;
      this.period *= arrivals.every / commonDivisor(this.period, arrivals.every);
    }
    this.unbuffered = sourceBuffers.filter((_, i) => flows[i].arrivals?.queue === 'none');
    const used = new Set<number>();
    for (const { deliveries } of transmissions) for (const x of deliveries) used.add(x.direction);
    this.links = channels
      .filter(({ directions }) => directions.some((direction) => used.has(direction)))
      .map((channel) => seenMarkov(network, channel))
      .filter(({ good, bad }) => good !== bad);
    const alternating = this.links.filter(({ toBad, toGood }) => toBad + toGood === 2);
    if (alternating.length + +(this.period % 2 === 0) > 1) {
      const name = linkName(network, alternating[0]);
      refuse(`${name} alternates in every slot, so the optimum depends on how it starts`);
    }
  }

  /** The setting that a policy finds itself in. */
  of({ slot, reliabilities }: State): number {
    let setting = slot % this.period;
    for (let i = this.links.length - 1; i >= 0; i--) {
      const { directions, bad } = this.links[i];
      setting = 2 * setting + +(reliabilities[directions[0]] === bad);
    }
    return setting;
  }

  /** A setting's place in the period. */
  private phase(setting: number): number {
    return setting === START ? this.period - 1 : setting >> this.links.length;
  }

  /** The part of a setting that says which links are bad. */
  badLinks(setting: number): number {
    return setting & ((1 << this.links.length) - 1);
  }

  reliability(setting: number, { direction, reliability }: Delivery): number {
    const i = this.links.findIndex(({ directions }) => directions.includes(direction));
    return i < 0 ? reliability : this.links[i][setting & (1 << i) ? 'bad' : 'good'];
  }

  /** All that can follow a slot of this setting. */
  draws(setting: number): Draw[] {
    const { network, links, period } = this;
    if (period * 2 ** links.length > START) throw new OutOfWork();
    const phase = (this.phase(setting) + 1) % period;
    let draws: Draw[] = [{ chance: 1, setting: phase << links.length, fresh: [] }];
    const split = (chance: number, change: (draw: Draw) => Partial<Draw>): void => {
      draws = draws
        .flatMap((draw) => [
          { ...draw, ...change(draw), chance: draw.chance * chance },
          { ...draw, chance: draw.chance * (1 - chance) },
        ])
        .filter((draw) => draw.chance > 0);
      if (draws.length > MOST_DRAWS) throw new OutOfWork();
    };
    links.forEach(({ toBad, toGood }, i) => {
      const bad = setting & (1 << i) ? 1 - toGood : toBad;
      const chance = setting === START ? toBad / (toBad + toGood) : bad;
      split(chance, (draw) => ({ setting: draw.setting | (1 << i) }));
    });
    network.flows.forEach(({ arrivals }, flow) => {
      if (!arrivals) return;
      // A late first update does not change the long run, so only the offset's phase counts.
      const chance =
        arrivals.kind === 'periodic'
          ? +(phase % arrivals.every === arrivals.offset)
          : arrivals.rate;
      split(chance, ({ fresh }) => ({ fresh: [...fresh, network.sourceBuffers[flow]] }));
    });
    return draws;
  }
}

/** Whether an action can have several outcomes. If not, a policy that draws no lots ends in a cycle. */
export function hasChance({ reliable, flows }: Network): boolean {
  return !reliable || flows.some(({ arrivals }) => arrivals && arrivals.kind !== 'periodic');
}

function seenMarkov(network: Network, channel: LinkChannel): MarkovLink {
  if (channel.kind === 'markov' && channel.seen) return channel;
  const reason = {
    markov: 'is an unseen Markov link',
    steps: 'changes in steps',
    own: 'has a process of your own',
  };
  return refuse(`${linkName(network, channel)} ${reason[channel.kind]}`);
}

function linkName({ nodes, links }: Network, { directions }: LinkChannel): string {
  const { a, b } = links[directions[0] >> 1];
  return `the link between ${quote(nodes[a])} and ${quote(nodes[b])}`;
}

function refuse(reason: string): never {
  throw new NotApplicableError(
    `cannot be solved exactly: ${reason}. solve takes Bernoulli or periodic arrivals with the ` +
      'queue "latest" or "none", and seen Markov links. Use plan for a policy and a bound on its gap',
  );
}

function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}
