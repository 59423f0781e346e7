// The medium. Timers expire in order: a send starts unless a rival has started before it, so equal
// timers start together, and collide.
import type { Network } from '../../model/network';
import { Occupancy } from '../../model/occupancy';
import type { LocalSend } from './node';

export interface Timed {
  send: LocalSend;
  timer: number;
}

export class BackOff {
  private readonly busy: Occupancy;
  private readonly own: Occupancy;
  private readonly heard: Float64Array;
  private everywhere = Infinity;

  constructor(private readonly network: Network) {
    [this.busy, this.own] = [new Occupancy(network), new Occupancy(network)];
    this.heard = new Float64Array(network.nodes.length);
  }

  /** The bids that start. They come node by node, and a node never collides with itself. */
  started(bids: Timed[]): Timed[] {
    const { busy, own } = this;
    this.everywhere = bids.reduce((first, { timer }) => Math.min(first, timer), Infinity);
    const waiting =
      this.network.interference.kind === 'one'
        ? bids.filter(({ timer }) => timer === this.everywhere)
        : bids.sort((a, b) => a.timer - b.timer);
    const started: Timed[] = [];
    let noticed = 0;
    busy.clear();
    waiting.forEach((bid, i) => {
      const [{ link, sender }, before] = [bid.send.transmission, waiting[i - 1]];
      const later = before?.timer !== bid.timer;
      while (later && noticed < started.length)
        busy.force(started[noticed++].send.transmission.link);
      if (later || before.send.transmission.sender !== sender) own.clear();
      if (busy.fits(link) && own.take(link)) started.push(bid);
    });
    return started;
  }

  /** Per node, the timer at which it heard one of its links become blocked, or Infinity. */
  timersHeard(started: readonly Timed[]): Float64Array {
    const { interference, links } = this.network;
    if (interference.kind === 'count') return this.heard.fill(started.at(-1)?.timer ?? Infinity);
    if (interference.kind !== 'pairs') return this.heard.fill(this.everywhere);
    const heard = this.heard.fill(Infinity);
    for (const { send, timer } of started.toReversed()) {
      for (const link of interference.conflictsOf(send.transmission.link)) {
        heard[links[link].a] = heard[links[link].b] = timer;
      }
    }
    return heard;
  }
}
