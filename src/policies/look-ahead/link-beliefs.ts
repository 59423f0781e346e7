// What a policy believes of the links that change, from what it is told and from its own losses.
// It reads none of a channel's parameters, so one rule serves bursts, failures and replayed traces.
//
//   usual   the running mean of what it has seen or met, which routes are chosen by
//   now     a seen link's reliability, or the forecast usual + κ·(last outcome - usual)
//
// κ is the slope of each outcome on the one before, learned for each time between the two.
import type { LinkChannel } from '../../model/graph';
import {
  type Action,
  type Network,
  toldReliabilities,
  type Transmission,
} from '../../model/network';
import { changedMuch } from './constants';

/** An unseen link's running mean is over about this many tries. */
const TRIES_MEMORY = 50;
/** No link is thought worse than this, so that a flow with no other way goes on trying. */
const LEAST = 0.01;
/**
 * Between two tries, a link that is out rests for one turn of the other flows, plus this share of
 * the time that it has been out. So a dead link takes ever fewer slots, and a repair is still found soon.
 */
const REST = 0.005;
/** While it rests, it gets only the slots that nothing else wants. */
const RESTING = 1e-15;
/** A link is out after this many losses in a row. Fewer may be a burst that still lets some through. */
const OUT_AFTER = 100;
/** One slot in so many may go to trying a link that is out of use. */
const PROBE_EVERY = 100;
/** A probe is a send, and a node spends at most this share of its budget on them. */
export const PROBE_SHARE = 0.02;
const RETRY_AFTER = 5;
const LAGS = 32;

class Belief {
  usual: number;
  last = 0;
  tried = -Infinity;
  /** The first of its present run of losses. */
  private outSince = Infinity;
  private losses = 0;
  /** By last outcome and lag: the sums of x·y and x² of the regression. */
  private readonly products = new Float64Array(2 * LAGS);
  private readonly squares = new Float64Array(2 * LAGS).fill(1);

  constructor(
    readonly channel: LinkChannel,
    readonly probe: Transmission,
    private readonly rivals: number,
    /** The fewest slots between two probes that its sender can afford. */
    readonly spacing: number,
  ) {
    this.usual = channel.told;
  }

  /**
   * The reliability that the index goes by. A link that is worse than usual is recovering, so a try
   * made now also gives up a better one later, and its shortfall counts twice.
   */
  worth(slot: number): number {
    if (this.losses > OUT_AFTER && slot - this.tried <= this.rivals + REST * (slot - this.outSince))
      return RESTING;
    const now = Math.max(LEAST, this.forecast(slot));
    return now < this.usual ? (now * now) / this.usual : now;
  }

  private forecast(slot: number): number {
    const bin = this.bin(slot);
    const slope = Math.max(0, Math.min(1, this.products[bin] / this.squares[bin]));
    return this.usual + slope * (this.last - this.usual);
  }

  observe(slot: number, outcome: number, probed: boolean): void {
    const [bin, x] = [this.bin(slot), this.last - this.usual];
    if (this.tried >= 0) this.products[bin] += x * (outcome - this.usual);
    this.squares[bin] += x * x;
    // After a long silence one try counts for up to five, and so does a probe.
    const count = probed ? 5 : Math.min(5, 1 + (slot - this.tried) / PROBE_EVERY);
    this.usual += (count / TRIES_MEMORY) * (outcome - this.usual);
    this.outSince = outcome === 1 ? Infinity : Math.min(this.outSince, slot);
    this.losses = outcome === 1 ? 0 : this.losses + 1;
    [this.last, this.tried] = [outcome, slot];
  }

  private bin(slot: number): number {
    const lag = Math.floor(2 * Math.log2(Math.max(1, slot - this.tried)));
    return 2 * Math.min(LAGS - 1, lag) + this.last;
  }
}

export class LinkBeliefs {
  /** Per direction: its reliability in this slot, and the one that the routes were chosen by. */
  readonly now: Float64Array;
  readonly routed: Float64Array;
  private readonly beliefs: Belief[];
  private readonly unseen = new Map<number, Belief>();
  private probed = 0;

  /** It follows the links of these sends. A seen link's running mean is over about `memory` slots. */
  constructor(
    network: Network,
    sends: readonly Transmission[],
    private readonly memory: number,
  ) {
    const over = new Map<number, Transmission>();
    if (network.channels.length > 0)
      for (const send of sends)
        for (const { direction } of send.deliveries) over.set(direction, send);
    const links = new Int32Array(network.nodes.length);
    for (const { sender } of over.values()) links[sender]++;
    this.beliefs = network.channels.flatMap((channel) => {
      const probe = channel.directions.map((x) => over.get(x)).find(Boolean);
      if (!probe) return [];
      const affordable = PROBE_SHARE * (network.budgets?.[probe.sender] ?? Infinity);
      return new Belief(channel, probe, network.flows.length - 1, links[probe.sender] / affordable);
    });
    for (const belief of this.beliefs.filter(({ channel }) => !channel.seen)) {
      for (const direction of belief.channel.directions) this.unseen.set(direction, belief);
    }
    this.now = toldReliabilities(network);
    this.routed = toldReliabilities(network);
    for (const { directions, told } of network.channels)
      for (const i of directions) this.routed[i] = Math.max(LEAST, told);
  }

  beginSlot(slot: number, told: Float64Array): void {
    for (const belief of this.beliefs) {
      const { seen, directions } = belief.channel;
      const now = seen ? told[directions[0]] : belief.worth(slot);
      if (seen) belief.usual += (now - belief.usual) / this.memory;
      for (const direction of directions) this.now[direction] = now;
    }
  }

  observe(slot: number, direction: number, outcome: number): void {
    this.unseen.get(direction)?.observe(slot, outcome, slot === this.probed && slot > 0);
  }

  endSlot(slot: number, action: Action, arrived: Uint8Array): void {
    if (this.unseen.size === 0) return;
    for (const { deliveries } of action) {
      for (const { index, direction } of deliveries) this.observe(slot, direction, arrived[index]);
    }
  }

  /** Now and then, a send over the unseen link that is worst and longest out of use. */
  probe(slot: number): Transmission | undefined {
    if (this.unseen.size === 0) return undefined;
    let [chosen, most] = [undefined as Belief | undefined, PROBE_EVERY];
    for (const belief of this.unseen.values()) {
      const { tried, last, usual, channel, spacing } = belief;
      // A link that works again is tried often, until it fails or is trusted as before.
      const mending = tried === this.probed && last === 1 && usual < 0.9 * channel.nominal;
      if (mending && slot - tried === RETRY_AFTER) [chosen, most] = [belief, Infinity];
      const unused = slot - Math.max(0, tried);
      const doubt = slot - this.probed < PROBE_EVERY || unused < spacing ? 0 : unused * (1 - usual);
      if (doubt > most) [chosen, most] = [belief, doubt];
    }
    if (chosen) this.probed = slot;
    return chosen?.probe;
  }

  /** Brings `routed` up to date if some link has changed much, and gives the directions of those. */
  review(): number[] {
    const believed = ({ usual }: Belief): number => Math.max(LEAST, usual);
    const changed = this.beliefs.filter((belief) =>
      changedMuch(believed(belief), this.routed[belief.channel.directions[0]]),
    );
    for (const belief of changed)
      for (const i of belief.channel.directions) this.routed[i] = believed(belief);
    return changed.flatMap(({ channel }) => channel.directions);
  }
}
