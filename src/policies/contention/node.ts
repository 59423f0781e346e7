// All that one node can know: its own buffers, the acknowledgements of its own sends, and what it
// has heard. The network's state is private here, so a node's policy cannot reach the rest of it.
import type { Pair } from '../../model/flows';
import type { Delivery, Network, Transmission } from '../../model/network';
import type { State } from '../../model/policy';
import type { NodeName } from '../../model/spec';
import type { Random } from '../../support/random';

export interface LocalNode {
  readonly name: NodeName;
  /** The number of slots that have passed. */
  readonly slot: number;
  /** What it can send along each flow's pinned or shortest route. */
  readonly sends: readonly LocalSend[];
  /** The same, and every send that leaves those routes. */
  readonly allSends: readonly LocalSend[];
  /** The pairs that end here, with their present ages. */
  readonly pairs: readonly (Pair & { readonly age: number })[];
  /** Its own seeded stream. */
  readonly random: Random;
}

/** A send, with a back-off timer if it listens first. Without one it starts at once. */
export type Bid = LocalSend | { send: LocalSend; timer: number };

export type Choose = () => Bid | readonly Bid[] | undefined | false;

/** One node's policy at work. Only `decide` is required. */
export interface Station<Note = unknown> {
  decide: Choose;
  /** What it writes on a packet. */
  note?(send: LocalSend): Note;
  /** Called when a packet of this flow reaches it. What it returns goes back on the acknowledgement. */
  receive?(note: Note, flow: number): Note;
  acknowledged?(send: LocalSend, reply: Note): void;
  /** Called at the end of each slot, with its own sends and the timer at which it heard the medium fill. */
  update?(sent: readonly LocalSend[], timer: number | undefined): void;
}

/** The run's state, once it has begun. */
export interface Clock {
  state: Pick<State, 'slot' | 'ages' | 'reliabilities'>;
}

/** One flow's update that this node could send to one neighbour. */
export class LocalSend {
  readonly source: NodeName;
  readonly sender: NodeName;
  readonly receiver: NodeName;
  /** Whether its last try was acknowledged. */
  arrived: boolean = false;
  /** The slot from which the receiver's update dates, by its last acknowledgement. */
  dated: number = -1;
  readonly #clock: Clock;

  constructor(
    { nodes, flows }: Network,
    readonly transmission: Transmission,
    readonly delivery: Delivery,
    clock: Clock,
  ) {
    this.source = nodes[flows[transmission.flow].source];
    this.sender = nodes[transmission.sender];
    this.receiver = nodes[delivery.receiver];
    this.#clock = clock;
  }

  /** The flow's age at the receiver, as far as acknowledgements tell. */
  get age(): number {
    return this.#clock.state.slot - this.dated;
  }

  /** The age of the update that it would send. */
  get senderAge(): number {
    return this.#clock.state.ages[this.transmission.senderBuffer];
  }

  /** What it is told of the link in this slot. */
  get reliability(): number {
    return this.#clock.state.reliabilities[this.delivery.direction];
  }
}
