// The index of each send of one flow: the sum, over the cuts that it may enter, of
//
//   P(it arrives in the cut) · the cut's index · g / (g + stale·lateness),
//
// times `launch` at the source. An update is late by the slots that it has waited on its way.
// A source that keeps no update has the larger index of Hsu, Modiano and Duan (whittle-arrivals.ts).
import type { Flow } from '../../model/flows';
import type { Constants } from './constants';
import type { Route, Way } from './cut';

export class FlowIndex {
  private readonly launch: number;
  private readonly stale: number;
  /** Twice the mean wait for another update, where the source keeps none. */
  private readonly perishing: number;
  private readonly fifo: boolean;
  private readonly nested: boolean;

  /** `source` is the source's buffer. */
  constructor(
    { pairs, arrivals }: Flow,
    private readonly source: number,
    readonly route: Route,
    constants: Constants,
  ) {
    this.launch = constants.launch;
    this.stale = constants.stale * (arrivals?.rate ?? 1); // rare updates are worth sending late
    this.perishing = arrivals?.queue === 'none' ? 2 * (1 / arrivals.rate - 1) : 0;
    this.fifo = arrivals?.queue === 'fifo';
    this.nested = pairs.length === 1;
  }

  reweigh(weights: Float64Array): void {
    for (const cut of this.route.cuts) cut.reweigh(weights);
  }

  /** Writes every way's index into `scores`. */
  score(ages: Int32Array, reliabilities: Float64Array, scores: Float64Array): void {
    const { cuts, ways } = this.route;
    for (let i = 0; i < cuts.length; i++) cuts[i].refresh(ages);
    for (let i = 0; i < ways.length; i++)
      scores[ways[i].position] = this.of(ways[i], ages, reliabilities);
  }

  of(
    { sender, cuts, directions, travel, detour }: Way,
    ages: Int32Array,
    reliabilities: Float64Array,
  ): number {
    const [held, launching] = [ages[sender], sender === this.source];
    // The head of a FIFO queue counts as fresh, since it holds up the fresh one.
    const age = launching && this.fifo ? 0 : held;
    const late = age > travel ? this.stale * (age - travel) : 0;
    let sum = 0;
    for (let i = 0, missed = 1; i < cuts.length; i++) {
      const own = ages[cuts[i].freshest];
      if (own <= held && this.nested) break;
      if (this.nested === false) missed = 1;
      if (directions[i] >= 0) missed *= 1 - reliabilities[directions[i]];
      if (own <= held) continue;
      const gap = own - age;
      const urgency = launching ? 1 + this.perishing / (gap + 1) : 1;
      sum += ((1 - missed) * cuts[i].index(age, gap) * urgency * gap) / (gap + late);
    }
    // The worse the route's own link is just now, the more a detour counts as a whole step.
    if (sum > 0 && detour !== undefined && reliabilities[detour.direction] < detour.reliability) {
      sum *= detour.progress ** (reliabilities[detour.direction] / detour.reliability - 1);
    }
    return launching ? this.launch * sum : sum;
  }
}
