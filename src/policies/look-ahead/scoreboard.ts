// The index of every send on the present routes, and the action of the largest total.
//
// Between two deliveries a flow's indices only creep with its ages. So on a large, fixed network a
// delivery has only the sends next to it scored again, and the rest wait until they have aged a little.
import type { Action, Network, Transmission } from '../../model/network';
import { ActionSearch } from '../../search/action-search';
import type { Cut } from './cut';
import type { FlowIndex } from './flow-index';
import type { Prices } from './prices';
import type { SourceQueue } from './queue';
import type { Way } from './way';

/** Up to this many sends are all scored in every slot. */
const FEW = 500;
/** Past that, a flow waits until its ages have grown by this share, or until its turn if that is sooner. */
const AGEING = 1 / 16;
const SCORED_IN_A_SLOT = 250;

interface Effects {
  cut: Cut;
  /** Those of the cuts that this one lies beyond. */
  behind: Effects[];
  ways: Way[];
}

export class Scoreboard {
  /** Whether every score is of the present slot. */
  readonly current: boolean;
  readonly search: ActionSearch;
  private readonly ways: Way[];
  private bySend: Map<Transmission, Way> | undefined;
  private readonly scores: Float64Array;
  /** Per flow, the slot in which it is next scored whole. */
  private readonly due: Int32Array;
  /** Per buffer, what a delivery to it changes; and the flows and buffers of the last slot's. */
  private readonly effects: (Effects | undefined)[] = [];
  private readonly fifos: { queue: SourceQueue; buffer: number }[];
  private readonly changed: number[] = [];

  constructor(
    private readonly network: Network,
    readonly flows: readonly FlowIndex[],
    sharpness: number,
  ) {
    const ways = (this.ways = flows.flatMap(({ route }) => route.ways));
    if (network.interference.kind !== 'one') ways.sort((a, b) => a.send.link - b.send.link);
    ways.forEach((way, i) => (way.position = i));
    const sends = ways.map(({ send }) => send);
    this.search = new ActionSearch(network, { sends, sharpness, hasty: true });
    this.scores = new Float64Array(ways.length);
    this.due = new Int32Array(flows.length);
    this.current = network.dynamic || ways.length <= FEW;
    this.fifos = flows.flatMap(({ queue }, flow) =>
      queue?.fifo ? { queue, buffer: network.sourceBuffers[flow] } : [],
    );
    if (!this.current) this.connect();
  }

  /** `weights` are given if they change. */
  best(
    slot: number,
    ages: Int32Array,
    reliabilities: Float64Array,
    weights?: Float64Array,
    prices?: Prices,
  ): Action {
    const { flows, due, changed, scores } = this;
    while (changed.length > 0) {
      const effects = this.effects[changed.pop()!];
      this.rescore(flows[changed.pop()!], effects, ages, reliabilities);
    }
    if (this.fifos.length > 0) this.shareLongestWait(slot, ages);
    for (let i = 0; i < flows.length; i++) {
      if (slot < due[i]) continue;
      if (weights) flows[i].reweigh(weights);
      if (prices) flows[i].charge(prices, ages);
      flows[i].score(ages, reliabilities, scores);
      if (!this.current) due[i] = slot + this.wait(i, ages);
    }
    if (!prices) return this.search.heaviest(scores);
    const { stopped } = prices;
    const open = (score: number, i: number): number =>
      stopped.has(this.ways[i].send.sender) ? 0 : score;
    const action = this.search.heaviest(stopped.size > 0 ? scores.map(open) : scores);
    return action.length > 1 ? this.withoutCopies(action, ages, reliabilities) : action;
  }

  /** The last score of a transmission. One that is on no route has none. */
  scoreOf(send: Transmission): number {
    return this.scores[this.wayOf(send)?.position ?? -1] ?? 0;
  }

  record(action: Action, arrived: Uint8Array): void {
    if (this.current) return;
    for (const { flow, deliveries } of action) {
      for (const { index, buffer } of deliveries)
        if (arrived[index]) this.changed.push(flow, buffer);
    }
  }

  private wayOf(send: Transmission): Way | undefined {
    return (this.bySend ??= new Map(this.ways.map((way) => [way.send, way]))).get(send);
  }

  /**
   * Of two sends of a flow to one node, or from one node towards one destination, the lesser is
   * needed only if the greater is lost. It stays if it is still worth its price.
   */
  private withoutCopies(action: Action, ages: Int32Array, reliabilities: Float64Array): Action {
    const kept: Way[] = [];
    for (const send of action.toSorted((a, b) => this.scoreOf(b) - this.scoreOf(a))) {
      const [way, flow] = [this.wayOf(send)!, this.flows[send.flow]];
      for (const { hop, sender, send: other } of kept) {
        if (other.flow !== send.flow) continue;
        const twin = hop.into === way.hop.into || (flow.nested && sender === way.sender);
        if (twin && ages[sender] <= ages[way.sender])
          way.needed *= 1 - reliabilities[hop.direction];
      }
      if (way.needed === 1 || flow.of(way, ages, reliabilities) > 0) kept.push(way);
      way.needed = 1;
    }
    return kept.map(({ send }) => send);
  }

  private shareLongestWait(slot: number, ages: Int32Array): void {
    let longest = 0;
    // An empty queue is as old as the run.
    for (const { buffer } of this.fifos)
      if (ages[buffer] <= slot) longest = Math.max(longest, ages[buffer]);
    for (const { queue } of this.fifos) queue.longestWait = longest;
  }

  private rescore(
    flow: FlowIndex,
    effects: Effects | undefined,
    ages: Int32Array,
    reliabilities: Float64Array,
  ): void {
    if (!effects) return;
    const { cut, behind, ways } = effects;
    cut.refresh(ages);
    for (const other of behind) {
      if (ages[other.cut.freshest] > ages[cut.freshest])
        this.rescore(flow, other, ages, reliabilities);
    }
    for (const way of ways) this.scores[way.position] = flow.of(way, ages, reliabilities);
  }

  private wait(flow: number, ages: Int32Array): number {
    let wait = this.scores.length / SCORED_IN_A_SLOT;
    for (const { index } of this.network.flows[flow].pairs)
      wait = Math.min(wait, AGEING * ages[index]);
    return wait;
  }

  private connect(): void {
    const { effects } = this;
    effects.length = this.network.buffers.length + 1;
    for (const { route } of this.flows) {
      for (const cut of route.cuts) {
        const own = (effects[cut.buffer] = { cut, behind: [], ways: [] });
        for (const next of cut.beyond) effects[next.buffer]!.behind.push(own);
      }
      for (const way of route.ways) {
        for (const buffer of [way.sender, ...way.cuts.map((cut) => cut.buffer)])
          effects[buffer]?.ways.push(way);
      }
    }
  }
}
