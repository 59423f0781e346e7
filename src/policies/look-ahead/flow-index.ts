// The index of each send of one flow: the sum, over the cuts that it may enter, of
//
//   P(it arrives in the cut) · the cut's index · g / (g + stale·lateness),
//
// times `launch` at the source. An update is late by the slots that it has waited on its way.
import type { Flow } from '../../model/flows';
import type { Constants } from './constants';
import type { Cut, Route, Way } from './cut';

export class FlowIndex {
  /** Its ways' indices: a stretch of the scoreboard. */
  scores: Float64Array;
  private readonly launch: number;
  private readonly stale: number;
  private readonly fifo: boolean;
  private readonly nested: boolean;
  /** By buffer: its cut, the cuts that this one lies beyond, and the ways into and out of it. */
  private readonly places = new Map<number, { cut: Cut; behind: number[]; ways: number[] }>();

  /** `source` is the source's buffer. */
  constructor(
    { pairs, arrivals }: Flow,
    private readonly source: number,
    readonly route: Route,
    constants: Constants,
  ) {
    this.scores = new Float64Array(route.ways.length);
    this.launch = constants.launch;
    this.stale = constants.stale * (arrivals?.rate ?? 1); // rare updates are worth sending late
    this.fifo = arrivals?.queue === 'fifo';
    this.nested = pairs.length === 1;
  }

  reweigh(weights: Float64Array): void {
    for (const cut of this.route.cuts) cut.reweigh(weights);
  }

  /** Scores every way. */
  score(ages: Int32Array, reliabilities: Float64Array): void {
    const { cuts, ways } = this.route;
    for (let i = 0; i < cuts.length; i++) cuts[i].refresh(ages);
    for (let i = 0; i < ways.length; i++) this.scores[i] = this.of(ways[i], ages, reliabilities);
  }

  /** Scores only the ways that a delivery to this buffer has changed. */
  rescore(buffer: number, ages: Int32Array, reliabilities: Float64Array): void {
    if (this.places.size === 0) this.mapPlaces();
    const place = this.places.get(buffer);
    if (!place) return;
    place.cut.refresh(ages);
    for (const other of place.behind) {
      if (ages[this.places.get(other)!.cut.freshest] > ages[place.cut.freshest])
        this.rescore(other, ages, reliabilities);
    }
    for (const i of place.ways) this.scores[i] = this.of(this.route.ways[i], ages, reliabilities);
  }

  private mapPlaces(): void {
    const { places, route } = this;
    for (const cut of route.cuts) places.set(cut.buffer, { cut, behind: [], ways: [] });
    for (const cut of route.cuts)
      for (const { buffer } of cut.beyond) places.get(buffer)!.behind.push(cut.buffer);
    route.ways.forEach(({ sender, cuts }, i) => {
      for (const buffer of [sender, ...cuts.map((cut) => cut.buffer)])
        places.get(buffer)?.ways.push(i);
    });
  }

  private of(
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
      sum += ((1 - missed) * cuts[i].index(age, gap) * gap) / (gap + late);
    }
    // The worse the route's own link is just now, the more a detour counts as a whole step.
    if (sum > 0 && detour !== undefined && reliabilities[detour.direction] < detour.reliability) {
      sum *= detour.progress ** (reliabilities[detour.direction] / detour.reliability - 1);
    }
    return launching ? this.launch * sum : sum;
  }
}
