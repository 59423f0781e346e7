// A flow's route, as its index reads it: the cuts that its updates must enter, and the ways in.
import type { Transmission } from '../../model/network';
import type { Cut } from './cut';

/** A flow's cuts, each after those beyond it, and its ways into them. */
export interface Route {
  cuts: Cut[];
  ways: Way[];
}

/** One link between two cuts. */
export interface Hop {
  /** The sender's own cut, unless it is the source. */
  from: Cut | undefined;
  into: Cut;
  direction: number;
  /** As the routes were chosen by. */
  reliability: number;
  /** On a route to one destination: the hop after this one. */
  next?: Hop;
}

/** A send, and the cuts that it may enter. */
export class Way {
  /** The sender's buffer. */
  readonly sender: number;
  /** Where its index is written. */
  position: number = 0;
  /** Where the send leaves the route: the link that the route takes. */
  instead: Hop | undefined = undefined;
  /** The sends that it saves if it arrives. */
  saving: number;
  /** What its node charges for one send. */
  price: number = 0;
  /** The chance that no other send of this slot does its work. */
  needed: number = 1;

  constructor(
    readonly send: Transmission,
    readonly cuts: readonly Cut[],
    /** Per cut, the direction by which its own buffer hears the send, or -1. */
    readonly directions: readonly number[],
    /** The expected sends from the source to the sender. An update older than that is late. */
    readonly travel: number,
    /** The link that it is meant for. */
    readonly hop: Hop,
  ) {
    this.sender = send.senderBuffer;
    this.saving = 1 / hop.reliability;
  }
}
