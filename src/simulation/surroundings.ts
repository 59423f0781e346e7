// What happens to a network whatever its policy does: updates arrive, and links change. Each source
// and each link has a random stream of its own, so that all policies meet the same ones.
import type { Action, Network } from '../model/network';
import { type Random, randomStream, type Seed } from '../support/random';
import { Source } from './sources';

export class Surroundings {
  readonly sources: Source[];
  /** By flow. */
  private readonly queues = new Map<number, Source>();
  private readonly links: ((slot: number) => number)[];

  constructor(
    private readonly network: Network,
    seed: Seed,
    replication: number,
    firstSlot: number,
  ) {
    this.sources = network.flows.flatMap(({ arrivals }, flow) => {
      if (!arrivals) return [];
      const stream = (): Random => randomStream(seed, 'arrivals', replication, flow);
      const source = new Source(arrivals, network.sourceBuffers[flow], stream, firstSlot);
      if (arrivals.queue === 'fifo') this.queues.set(flow, source);
      return source;
    });
    this.links = network.channels.map(({ start, directions }) =>
      start(randomStream(seed, 'links', replication, directions[0])),
    );
  }

  /** Sets the sources' ages, each link's reliability, and what the policy is told of it. */
  beginSlot(slot: number, ages: Int32Array, actual: Float64Array, told: Float64Array): void {
    for (const source of this.sources) source.beginSlot(slot, ages);
    for (let i = 0; i < this.links.length; i++) {
      const { directions, seen } = this.network.channels[i];
      const reliability = this.links[i](slot);
      for (const direction of directions) {
        actual[direction] = reliability;
        if (seen) told[direction] = reliability;
      }
    }
  }

  /** An update leaves a FIFO queue once any receiver has it. */
  endSlot(action: Action, arrived: Uint8Array): void {
    if (this.queues.size === 0) return;
    for (const { flow, senderBuffer, deliveries } of action) {
      const source = this.queues.get(flow);
      if (source?.buffer !== senderBuffer) continue;
      if (deliveries.some(({ index }) => arrived[index])) source.delivered();
    }
  }

  /** The flows whose queues have not emptied in the later half of a run, and hold more than chance would. */
  unstable(slots: number): number[] {
    return [...this.queues].flatMap(([flow, { lastEmpty, backlog, count }]) =>
      lastEmpty < slots / 2 && backlog > Math.sqrt(count) + 5 ? flow : [],
    );
  }
}
