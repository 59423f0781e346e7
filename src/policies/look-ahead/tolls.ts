// What each of a flow's sends must pay, where nodes have budgets. Besides its own node's price, a send
// commits the relays after it, so it also pays their toll: the prices along the cheapest way on.
import type { Route, Way } from './way';

/** By node. */
export interface PriceList {
  /** The price of one send. */
  readonly prices: Float64Array;
  /** That and all else that a send uses up. Ways are compared by these. */
  readonly costs: Float64Array;
}

export class Tolls {
  /** Nearest the destination first, so that each receiver's toll is known before its senders'. */
  private readonly ways: Way[];

  constructor(
    private readonly route: Route,
    private readonly nested: boolean,
  ) {
    const place = ({ hop }: Way): number => hop.from?.work ?? Number.MAX_VALUE;
    this.ways = route.ways.toSorted((a, b) => place(a) - place(b));
  }

  charge(list: PriceList): void {
    for (const way of this.ways) way.price = list.prices[way.send.sender];
    if (this.nested) this.chargeCorridor(list);
    else this.chargeTree(list);
  }

  /** What is left of a way's index, where `share` is the part of the remaining work that it does if it arrives. */
  surplus(way: Way, index: number, share: number, age: number, ages: Int32Array): number {
    const { into, reliability } = way.hop;
    // A detour makes less progress than a step on the route, for the same price.
    const own = way.price && (share * way.price) / Math.min(1, reliability * way.saving);
    if (into.toll === 0) return index - own;
    // The toll is weighed against the update's worth at the destination. If a relay holds an older
    // update that it will pay for anyway, a fresher one then replaces it cheaply.
    const last = this.nested ? this.route.cuts[0] : into;
    const worth = last.index(age, Math.max(1, ages[last.freshest] - age));
    return index * Math.max(0, 1 - into.toll / worth) - own;
  }

  /** With one destination, an update goes on by whichever of its node's ways costs least. */
  private chargeCorridor({ costs }: PriceList): void {
    const { cuts } = this.route;
    for (const cut of cuts) cut.distance = Infinity;
    cuts[0].distance = 0;
    let fromSource = Infinity;
    for (const { send, hop, price } of this.ways) {
      const { from, into } = hop;
      const distance = costs[send.sender] / hop.reliability + into.distance;
      if (!from) fromSource = Math.min(fromSource, distance);
      else if (distance < from.distance) {
        from.distance = distance;
        from.toll = price / hop.reliability + into.toll;
      }
    }
    for (const way of this.ways) {
      const saved = (way.hop.from?.distance ?? fromSource) - way.hop.into.distance;
      way.saving = Math.max(0, saved / costs[way.send.sender]);
    }
  }

  /** On a tree, a relay that is no destination must pass the update on down all its branches. */
  private chargeTree({ prices }: PriceList): void {
    for (const cut of this.route.cuts) {
      cut.toll = 0;
      for (const next of cut.beyond) cut.toll += prices[cut.node] * next.length + next.toll;
    }
  }
}
