// What one node knows of the links that change: its own by look-ahead's beliefs, and the others by
// the reports that packets and acknowledgements carry.
import type { Network } from '../../model/network';
import { LinkBeliefs, PROBE_SHARE } from '../look-ahead/link-beliefs';
import type { LocalNode, LocalSend } from './node';

export type Reports = ReadonlyMap<number, { slot: number; reliability: number }>;

/** News is slow to spread, so a link is judged over this many slots. */
const REVIEW = 200;
/** About one slot in so many goes to a send off the routes, which tries a link and spreads the news. */
const HELLO_EVERY = 100;

export class LinkNews {
  /** Per direction, its latest report. It is replaced, never changed, so a packet can carry it. */
  reports: Reports = new Map();
  readonly beliefs: LinkBeliefs;
  private readonly told: Float64Array;
  private readonly own: LocalSend[];

  constructor(
    private readonly network: Network,
    private readonly node: LocalNode,
  ) {
    this.own = [...new Map(node.allSends.map((send) => [send.delivery.direction, send])).values()];
    const sends = this.own.map(({ transmission }) => transmission);
    this.beliefs = new LinkBeliefs(network, sends, REVIEW);
    this.told = this.beliefs.now.slice();
  }

  beginSlot(): void {
    const { beliefs, node, told } = this;
    // A shared channel is read at its first direction, which may be the one into this node.
    for (const { delivery, reliability } of this.own) told[delivery.direction ^ 1] = reliability;
    for (const { delivery, reliability } of this.own) told[delivery.direction] = reliability;
    beliefs.beginSlot(node.slot, told);
    if (node.slot % REVIEW > 0) return;
    const changed = beliefs
      .review()
      .map((i) => [i, { slot: node.slot, reliability: beliefs.routed[i] }] as const);
    this.merge(new Map(changed));
  }

  /** A send that is not acknowledged counts as lost, as a node cannot tell a collision from a loss. */
  endSlot(sent: readonly LocalSend[]): void {
    for (const { delivery, arrived } of sent)
      this.beliefs.observe(this.node.slot - 1, delivery.direction, +arrived);
  }

  hello(budget: number = Infinity): LocalSend | undefined {
    const every = Math.max(HELLO_EVERY * this.network.nodes.length, 1 / (PROBE_SHARE * budget));
    const draw = this.node.random() * every;
    return this.own[Math.floor(draw * this.own.length)];
  }

  merge(others: Reports): void {
    if (others === this.reports) return;
    const newer = [...others].filter(([i, { slot }]) => slot > (this.reports.get(i)?.slot ?? -1));
    if (newer.length > 0) this.reports = new Map([...this.reports, ...newer]);
  }

  /** Each direction's reliability, by all the reports. */
  believed(): Float64Array {
    const values = this.beliefs.routed.slice();
    for (const [i, { reliability }] of this.reports) values[i] = reliability;
    return values;
  }
}
