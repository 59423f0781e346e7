// One node's part in one flow's tree: look-ahead's index for its own hops, from what it knows.
import type { Network } from '../../model/network';
import { CONSTANTS } from '../look-ahead/constants';
import { Cut } from '../look-ahead/cut';
import { FlowIndex } from '../look-ahead/flow-index';
import type { Tree } from '../look-ahead/tree';
import { Way } from '../look-ahead/way';
import type { LocalSend } from './node';

export class Branch {
  /** The sends that take the flow to this node's children, one for each. */
  readonly sends: LocalSend[];
  /** The first of those for each transmission, in the order of `scores`. */
  readonly offers: LocalSend[];
  readonly scores: Float64Array;
  private readonly index: FlowIndex;
  /** The children's ages, and last the node's own. */
  private readonly ages: Int32Array;
  private readonly first: number;

  /** `weights` are those of the flow's own pairs, as this node last heard them. */
  constructor(
    network: Network,
    flow: number,
    node: number,
    own: readonly LocalSend[],
    readonly tree: Tree,
    private readonly weights: Float64Array,
  ) {
    const { children = [], travel = 0 } = tree.branches.get(node) ?? {};
    const sends = (this.sends = own.filter(({ delivery }) => children.includes(delivery.receiver)));
    const first = (this.first = network.flows[flow].pairs[0].index);
    const cuts = sends.map(({ delivery }, i) => {
      const { share, stakes } = tree.branches.get(delivery.receiver)!;
      const local = stakes.map((stake) => ({
        ...stake,
        pair: { ...stake.pair, index: stake.pair.index - first },
      }));
      const place = { node: delivery.receiver, buffer: i, beyond: [], length: share, work: 1 };
      return new Cut(place, local, CONSTANTS);
    });
    this.offers = sends.filter(
      ({ transmission }, i) => transmission !== sends[i - 1]?.transmission,
    );
    const ways = this.offers.map(({ transmission: send }, position) => {
      const heard = [...sends.keys()].filter((i) => sends[i].transmission === send);
      const directions = heard.map((i) => sends[i].delivery.direction);
      const into = heard.map((i) => cuts[i]);
      const hop = { ...sends[heard[0]].delivery, from: undefined, into: into[0] };
      return Object.assign(new Way(send, sends.length, into, directions, travel, hop), {
        position,
      });
    });
    const source = network.flows[flow].source === node ? sends.length : -1;
    this.index = new FlowIndex(
      network.flows[flow],
      source,
      { cuts, ways },
      CONSTANTS,
      network.flows.length,
    );
    this.index.reweigh(weights);
    this.scores = new Float64Array(ways.length);
    this.ages = new Int32Array(sends.length + 1);
  }

  score(reliabilities: Float64Array): void {
    const { sends, ages } = this;
    if (sends.length === 0) return;
    for (let i = 0; i < sends.length; i++) ages[i] = sends[i].age;
    ages[sends.length] = sends[0].senderAge;
    this.index.score(ages, reliabilities, this.scores);
  }

  /** Takes from a child the weights of the pairs beyond it. */
  learn(child: number, weights: Float64Array): void {
    for (const { pair } of this.tree.branches.get(child)?.stakes ?? []) {
      this.weights[pair.index - this.first] = weights[pair.index - this.first];
    }
    this.index.reweigh(this.weights);
  }
}
