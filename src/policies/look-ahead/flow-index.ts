// The index of each send of one flow: the sum, over the cuts that it may enter, of
//
//   the share of the remaining work that it does · the cut's index · g / (g + stale·lateness),
//
// times `launch` at the source. An update is late by the slots that it has waited on its way.
// The source's queue (queue.ts), budgets (tolls.ts) and leaving the route (detour.ts) each adjust it.
import type { Flow } from '../../model/flows';
import type { Constants } from './constants';
import { isDeadline } from './curves';
import type { Weights } from './cut';
import { detourFactor, freshnessFactor, overtakingFactor } from './detour';
import type { Prices } from './prices';
import { costOfLoss, periodicIndex, SourceQueue } from './queue';
import { Tolls } from './tolls';
import type { Route, Way } from './way';

export class FlowIndex {
  readonly queue: SourceQueue | undefined;
  private readonly launch: number;
  private readonly stale: number;
  private readonly waste: number;
  /** The chance that a source which tries again has a fresher update, where that is a gain. */
  private readonly renewal: number;
  /** With one destination, each cut holds all those beyond it. */
  readonly nested: boolean;
  private readonly lossDelay: number;
  private tolls: Tolls | undefined = undefined;

  /** `source` is the source's buffer, and `flows` the number that share the network. */
  constructor(
    { pairs, arrivals }: Flow,
    private readonly source: number,
    readonly route: Route,
    constants: Constants,
    flows: number,
  ) {
    const rate = arrivals?.rate ?? 1;
    this.queue = arrivals && new SourceQueue(arrivals, flows);
    this.launch = constants.launch;
    this.stale = constants.stale * rate; // rare updates are worth sending late
    this.waste = constants.waste;
    this.renewal = isDeadline(pairs[0].cost) ? 0 : rate; // a deadline minds only the long waits
    this.lossDelay = costOfLoss(arrivals, flows);
    this.nested = pairs.length === 1;
  }

  reweigh(weights: Weights): void {
    for (const cut of this.route.cuts) cut.reweigh(weights);
  }

  /** Takes the nodes' present prices off every index from now on. */
  charge(prices: Prices, ages: Int32Array): void {
    (this.tolls ??= new Tolls(this.route, this.nested, this.lossDelay)).charge(prices, ages);
  }

  /** Writes every way's index into `scores`. */
  score(ages: Int32Array, reliabilities: Float64Array, scores: Float64Array): void {
    const { cuts, ways } = this.route;
    for (let i = 0; i < cuts.length; i++) cuts[i].refresh(ages);
    for (let i = 0; i < ways.length; i++)
      scores[ways[i].position] = this.of(ways[i], ages, reliabilities);
  }

  /** Most sends are one step along the route, with nothing to adjust. `ofAny` gives the same, more slowly. */
  of(way: Way, ages: Int32Array, reliabilities: Float64Array): number {
    if (this.queue || this.tolls || way.cuts.length > 1 || way.instead)
      return this.ofAny(way, ages, reliabilities);
    const { into: cut, direction } = way.hop;
    const age = ages[way.sender];
    const gap = ages[cut.freshest] - age;
    if (gap <= 0) return 0;
    const late = age > way.travel ? this.stale * (age - way.travel) : 0;
    const missed = 1 - reliabilities[direction];
    const share = ((1 - missed) * cut.length) / cut.work;
    const index = (share * cut.index(age, gap) * gap) / (gap + late);
    return way.sender === this.source ? this.launch * index : index;
  }

  private ofAny(way: Way, ages: Int32Array, reliabilities: Float64Array): number {
    const { nested, tolls } = this;
    const { sender, cuts, directions, travel } = way;
    const held = ages[sender];
    const launching = sender === this.source;
    const queue = launching ? this.queue : undefined;
    const age = queue?.fifo ? 0 : held; // its head counts as fresh, since it holds up the fresh one
    const late = age > travel ? this.stale * (age - travel) : 0;

    let sum = 0;
    let shares = 0;
    let chance = 0;
    for (let i = 0, missed = 1, done = 0; i < cuts.length; i++) {
      const cut = cuts[i];
      const own = ages[cut.freshest];
      if (own <= held && nested) break;
      if (!nested) missed = 1;
      if (directions[i] >= 0) missed *= 1 - reliabilities[directions[i]];
      if (own <= held) continue;
      const gap = own - age;
      // Nested cuts are steps of one journey, so a send that skips several still does it only once.
      const step = (1 - missed) * cut.length;
      const share = nested ? (done += step) / cut.work - shares : step / cut.work;
      const urgency = queue === undefined ? 1 : queue.urgency(held, own);
      sum += queue?.period
        ? share * periodicIndex(cut, queue.period, held, gap)
        : (share * cut.index(age, gap) * urgency * gap) / (gap + late);
      shares += share;
      if (tolls !== undefined) chance = Math.max(chance, 1 - missed);
    }
    if (sum > 0 && tolls !== undefined) sum = tolls.surplus(way, sum, shares / chance, age, ages);
    if (sum <= 0) return 0;
    // Under budgets the best route changes from slot to slot, so any send may be off it.
    if (way.instead !== undefined || (tolls !== undefined && nested)) {
      const gap = ages[way.hop.into.freshest] - age;
      sum *= detourFactor(way, reliabilities, this.waste * gap);
      sum *= overtakingFactor(way, ages, reliabilities);
      if (launching) sum *= freshnessFactor(way, reliabilities, gap, this.renewal);
    }
    return launching ? this.launch * sum : sum;
  }
}
