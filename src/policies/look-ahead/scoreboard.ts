// The index of every send on the present routes, and the action of the largest total.
//
// Between two deliveries a flow's indices only creep with its ages. So on a large, fixed network a
// delivery has only the sends next to it scored again, and the rest wait until they have aged a little.
import type { Action, Network } from '../../model/network';
import { ActionSearch } from '../../search/action-search';
import type { Cut } from './cut';
import type { FlowIndex } from './flow-index';

/** Up to this many sends are all scored in every slot. */
const FEW = 500;
/** Past that, a flow waits until its ages have grown by this share, or until its turn if that is sooner. */
const AGEING = 1 / 16;
const SCORED_IN_A_SLOT = 250;

export class Scoreboard {
  /** Whether every score is of the present slot. */
  readonly current: boolean;
  readonly search: ActionSearch;
  private readonly scores: Float64Array;
  /** Per flow, the slot in which it is next scored whole. */
  private readonly due: Int32Array;
  /** Per buffer, its cut; and the flows and buffers of the last slot's deliveries. */
  private readonly cuts: (Cut | undefined)[] = [];
  private readonly changed: number[] = [];

  constructor(
    private readonly network: Network,
    readonly flows: readonly FlowIndex[],
    sharpness: number,
  ) {
    const ways = flows.flatMap(({ route }) => route.ways);
    if (network.interference.kind !== 'one') ways.sort((a, b) => a.send.link - b.send.link);
    ways.forEach((way, i) => (way.position = i));
    this.search = new ActionSearch(network, {
      sends: ways.map(({ send }) => send),
      sharpness,
      hasty: true,
    });
    this.scores = new Float64Array(ways.length);
    this.due = new Int32Array(flows.length);
    this.current = network.dynamic || ways.length <= FEW;
    if (!this.current) this.connect();
  }

  /** `weights` are given if they change. */
  best(
    slot: number,
    ages: Int32Array,
    reliabilities: Float64Array,
    weights?: Float64Array,
  ): Action {
    const { flows, due, changed, scores } = this;
    while (changed.length > 0) {
      const cut = this.cuts[changed.pop()!];
      this.rescore(flows[changed.pop()!], cut, ages, reliabilities);
    }
    for (let i = 0; i < flows.length; i++) {
      if (slot < due[i]) continue;
      if (weights) flows[i].reweigh(weights);
      flows[i].score(ages, reliabilities, scores);
      if (this.current === false) due[i] = slot + this.wait(i, ages);
    }
    return this.search.heaviest(scores);
  }

  record(action: Action, arrived: Uint8Array): void {
    if (this.current) return;
    for (const { flow, deliveries } of action) {
      for (const { index, buffer } of deliveries)
        if (arrived[index]) this.changed.push(flow, buffer);
    }
  }

  private rescore(
    flow: FlowIndex,
    cut: Cut | undefined,
    ages: Int32Array,
    reliabilities: Float64Array,
  ): void {
    if (!cut) return;
    cut.refresh(ages);
    for (const other of cut.behind) {
      if (ages[other.freshest] > ages[cut.freshest]) this.rescore(flow, other, ages, reliabilities);
    }
    for (const way of cut.touched) this.scores[way.position] = flow.of(way, ages, reliabilities);
  }

  private wait(flow: number, ages: Int32Array): number {
    let wait = this.scores.length / SCORED_IN_A_SLOT;
    for (const { index } of this.network.flows[flow].pairs)
      wait = Math.min(wait, AGEING * ages[index]);
    return wait;
  }

  private connect(): void {
    const { cuts } = this;
    cuts.length = this.network.buffers.length + 1;
    for (const { route } of this.flows) {
      for (const cut of route.cuts)
        cuts[cut.buffer] = Object.assign(cut, { behind: [], touched: [] });
      for (const cut of route.cuts) for (const next of cut.beyond) next.behind.push(cut);
      for (const way of route.ways)
        for (const cut of [cuts[way.sender], ...way.cuts]) cut?.touched.push(way);
    }
  }
}
