// One node's part in one flow's tree: look-ahead's index for its own hops, from what it knows.
import type { Network } from '../../model/network';
import { CONSTANTS } from '../look-ahead/constants';
import type { Weights } from '../look-ahead/cut';
import { FlowIndex } from '../look-ahead/flow-index';
import { multicastRoute } from '../look-ahead/multicast';
import type { Tree } from '../look-ahead/tree';
import type { LocalSend } from './node';

export class Branch {
  /** The sends that take the flow to this node's children, one for each. */
  private readonly sends: LocalSend[];
  /** The first of those for each transmission, in the order of `scores`. */
  readonly offers: LocalSend[];
  readonly scores: Float64Array;
  private readonly index: FlowIndex;

  /** `weights` are the pairs', as this node last heard them. */
  constructor(
    { flows, sourceBuffers }: Network,
    flow: number,
    node: number,
    own: readonly LocalSend[],
    readonly tree: Tree,
    private readonly weights: (number | undefined)[],
  ) {
    const arcs = tree.arcs.filter(({ from }) => from === node);
    const sends = (this.sends = own.filter((x) =>
      arcs.some(({ to }) => to === x.delivery.receiver),
    ));
    this.offers = sends.filter((x, i) => x.transmission !== sends[i - 1]?.transmission);
    const transmissions = this.offers.map(({ transmission }) => transmission);
    const route = multicastRoute({ ...tree, arcs }, [], transmissions, CONSTANTS);
    route.ways.forEach((way, i) => (way.position = i));
    this.index = new FlowIndex(flows[flow], sourceBuffers[flow], route, CONSTANTS, flows.length);
    this.index.reweigh(weights);
    this.scores = new Float64Array(transmissions.length);
  }

  /** `ages` is scratch space, by buffer. The index reads only those that are written here. */
  score(ages: Int32Array, reliabilities: Float64Array): void {
    for (const { transmission, delivery, age, senderAge } of this.sends) {
      ages[delivery.buffer] = age;
      ages[transmission.senderBuffer] = senderAge;
    }
    this.index.score(ages, reliabilities, this.scores);
  }

  /** Takes from a child the weights of the pairs beyond it. */
  learn(child: number, weights: Weights): void {
    if (weights.length === 0) return; // it has heard of no debt
    for (const { pair } of this.tree.branches.get(child)?.stakes ?? [])
      this.weights[pair.index] = weights[pair.index];
    this.index.reweigh(this.weights);
  }
}
