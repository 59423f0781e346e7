// The index of every send on the present routes, and the action of the largest total.
//
// Between two sends of a flow its indices only creep with its ages. So on a large, fixed network a
// delivery has only the sends next to it scored again, and the rest wait until their flow has aged a little.
import type { Action, Network } from '../../model/network';
import { ActionSearch } from '../../search/action-search';
import type { FlowIndex } from './flow-index';

/** Up to this many sends are all scored in every slot. */
const SCORED_IN_A_SLOT = 500;
const AGEING = 1 / 16;

export class Scoreboard {
  /** Whether every score is of the present slot. */
  readonly current: boolean;
  readonly search: ActionSearch;
  private readonly scores: Float64Array;
  /** Per flow, the slot in which it is next scored whole. */
  private readonly due: Int32Array;
  /** The flows and buffers of the last slot's deliveries. */
  private readonly changed: number[] = [];
  private readonly longestWait: number;

  constructor(
    private readonly network: Network,
    readonly flows: readonly FlowIndex[],
    sharpness: number,
  ) {
    const sends = flows.flatMap(({ route }) => route.ways.map(({ send }) => send));
    this.search = new ActionSearch(network, { sends, sharpness, hasty: true });
    this.scores = new Float64Array(sends.length);
    this.due = new Int32Array(flows.length);
    let end = 0;
    for (const flow of flows)
      flow.scores = this.scores.subarray(end, (end += flow.route.ways.length));
    this.longestWait = network.dynamic ? 1 : Math.ceil(sends.length / SCORED_IN_A_SLOT);
    this.current = this.longestWait === 1;
  }

  /** `weights` are given if they have changed since the last slot. */
  best(
    slot: number,
    ages: Int32Array,
    reliabilities: Float64Array,
    weights?: Float64Array,
  ): Action {
    const { flows, due, changed } = this;
    for (let i = 0; i < changed.length; i += 2)
      flows[changed[i]].rescore(changed[i + 1], ages, reliabilities);
    if (changed.length > 0) changed.length = 0;
    for (let i = 0; i < flows.length; i++) {
      if (slot < due[i]) continue;
      if (weights) flows[i].reweigh(weights);
      flows[i].score(ages, reliabilities);
      if (this.current === false) due[i] = slot + this.wait(i, ages);
    }
    return this.search.heaviest(this.scores);
  }

  record(action: Action, arrived: Uint8Array): void {
    if (this.current) return;
    for (const { flow, deliveries } of action) {
      for (const { index, buffer } of deliveries)
        if (arrived[index]) this.changed.push(flow, buffer);
    }
  }

  private wait(flow: number, ages: Int32Array): number {
    let wait = this.longestWait;
    for (const { index } of this.network.flows[flow].pairs)
      wait = Math.min(wait, AGEING * ages[index]);
    return wait;
  }
}
