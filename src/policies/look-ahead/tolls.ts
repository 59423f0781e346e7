// What each of a flow's sends must pay, where nodes have budgets. Besides its own node's price, a send
// commits the relays after it, so it also pays their toll: the prices along the cheapest way on.
// A send that does only part of a send's good must be worth its price on that part alone.
import type { Prices } from './prices';
import type { Route, Way } from './way';

/** A slower way's index is larger by about what its delay costs, so a delay counts more than once. */
const DELAY = 1.5;
/** Even a needless send is a second chance, which a node with sends to spare should take. */
const LEAST_GOOD = 0.05;
/** An update that is not worth its toll is still sent if that costs nothing, as prices change. */
const LEAST_KEPT = 0.001;

export class Tolls {
  /** Nearest the destination first, so that each receiver's toll is known before its senders'. */
  private readonly ways: Way[];

  /** `lossDelay` is the slots by which a lost send of the source's delays an update. */
  constructor(
    private readonly route: Route,
    private readonly nested: boolean,
    private readonly lossDelay: number,
  ) {
    const place = ({ hop }: Way): number => hop.from?.work ?? Number.MAX_VALUE;
    this.ways = route.ways.toSorted((a, b) => place(a) - place(b));
  }

  charge(list: Prices, ages: Int32Array): void {
    for (const way of this.ways) way.price = list.prices[way.send.sender];
    if (this.ways.length === 1) return; // no relay, and no choice
    if (this.nested) this.chargeCorridor(list, ages);
    else this.chargeTree(list);
  }

  /** What is left of a way's index, where `share` is the part of its node's price that it bears. */
  surplus(way: Way, index: number, share: number, age: number, ages: Int32Array): number {
    const { into, reliability } = way.hop;
    // A detour makes less progress than a step on the route, for the same price.
    const good = Math.min(1, reliability * way.saving) * way.needed * this.news(way, age, ages);
    const own = (share * way.price) / Math.max(LEAST_GOOD, good);
    if (into.toll === 0) return index - own;
    // The toll is weighed against the update's worth at the destination. If a relay holds an older
    // update that it will pay for anyway, a fresher one then replaces it cheaply.
    const last = this.nested ? this.route.cuts[0] : into;
    const worth = last.index(age, Math.max(1, ages[last.freshest] - age));
    return index * Math.max(LEAST_KEPT, 1 - into.toll / worth) - own;
  }

  /**
   * The share of a send's worth that is left if it overtakes an update on its way. It earns its gap
   * to that update, and the toll and the delay that the update has still to pay.
   */
  private news({ cuts, hop: { into } }: Way, age: number, ages: Int32Array): number {
    const { freshest } = cuts[cuts.length - 1];
    const [own, ahead] = [ages[into.freshest], Math.max(age, ages[freshest])];
    if (!this.nested || own <= ahead) return 1;
    const { toll, delay } = cuts.find(({ buffer }) => buffer === freshest)!;
    const saved = toll - into.toll + (delay - into.delay) * into.excess(ahead, own - ahead, 1);
    const left = into.index(age, ahead - age) + Math.max(0, saved);
    return Math.min(1, left / into.index(age, own - age));
  }

  /** With one destination, an update goes on by whichever of its node's ways costs least. */
  private chargeCorridor({ costs }: Prices, ages: Int32Array): void {
    const { cuts } = this.route;
    const slot = DELAY * cuts[0].excess(0, ages[cuts[0].buffer], 1);
    const costOf = ({ send, hop }: Way): number =>
      costs[send.sender] + slot * (hop.from ? 1 : this.lossDelay * (1 - hop.reliability));
    for (const cut of cuts) cut.distance = Infinity;
    cuts[0].distance = 0;
    let fromSource = Infinity;
    for (const way of this.ways) {
      const { from, into, reliability } = way.hop;
      const distance = costOf(way) / reliability + into.distance;
      if (!from) fromSource = Math.min(fromSource, distance);
      else if (distance < from.distance) {
        from.distance = distance;
        from.toll = way.price / reliability + into.toll;
        from.delay = 1 / reliability + into.delay;
      }
    }
    for (const way of this.ways) {
      const saved = (way.hop.from?.distance ?? fromSource) - way.hop.into.distance;
      way.saving = Math.max(0, saved / costOf(way));
    }
  }

  /** On a tree, a relay that is no destination must pass the update on down all its branches. */
  private chargeTree({ prices }: Prices): void {
    for (const cut of this.route.cuts) {
      cut.toll = 0;
      for (const next of cut.beyond) cut.toll += prices[cut.node] * next.length + next.toll;
    }
  }
}
