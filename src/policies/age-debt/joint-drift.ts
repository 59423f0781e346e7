// The saving of several transmissions of one flow, sent together. It is not the sum of their own
// savings: a destination keeps only the freshest update that arrives, a sender's queue takes only
// its shortest forward, and a queue in Case 1 does not see what the destination receives.
import type { CostTable } from '../../model/cost';
import type { Action, Network } from '../../model/network';
import type { Drift } from './drift';
import { byDelay, type Forward } from './layout';

/** An update on its way to a destination. */
interface Arrival {
  readonly senderBuffer: number;
  readonly direction: number;
}

/** What the transmissions mean for one pair. */
interface Effect {
  readonly pair: number;
  readonly arrivals: Arrival[];
  /** The pair's queues that they can change, each with its forwards by delay. */
  readonly queues: { queue: number; forwards: Forward[] }[];
}

export class JointDrift {
  private readonly table: CostTable;
  private readonly effects: Effect[];

  constructor(
    network: Network,
    private readonly drift: Drift,
    together: Action,
  ) {
    const { firstQueue, forwards } = drift.layout;
    const all = together.flatMap(({ index }) => forwards[index]).sort(byDelay);
    const effects = network.flows[together[0].flow].pairs.map(({ index: pair }) => {
      const arrivals = together.flatMap(({ senderBuffer, deliveries }) =>
        deliveries
          .filter((d) => d.buffer === pair)
          .map(({ direction }) => ({ senderBuffer, direction })),
      );
      const length = firstQueue[pair + 1] - firstQueue[pair];
      const queues = [pair, ...Array.from({ length }, (_, i) => firstQueue[pair] + i)]
        .map((queue) => ({ queue, forwards: all.filter((forward) => forward.queue === queue) }))
        .filter((own) => own.forwards.length + arrivals.length > 0);
      return { pair, arrivals, queues };
    });
    this.table = network.costs;
    this.effects = effects.filter(({ queues }) => queues.length > 0);
  }

  /** Call after the drift has weighed these ages. */
  saving(ages: Int32Array): number {
    const { drift, table } = this;
    let saving = 0;
    for (let e = 0; e < this.effects.length; e++) {
      const { pair, arrivals, queues } = this.effects[e];
      sortByAge(arrivals, ages);
      let useful = 0;
      while (useful < arrivals.length && ages[arrivals[useful].senderBuffer] < ages[pair]) useful++;
      const waiting = table.at(pair, ages[pair] + 1);
      for (let q = 0; q < queues.length; q++) {
        const { queue, forwards } = queues[q];
        let open = 1; // the chance that nothing so far has settled the queue's cost
        for (let f = 0; f < forwards.length; f++) {
          const chance = drift.chanceOf(forwards[f]);
          saving += open * chance * drift.forwardSavings[forwards[f].index];
          open *= 1 - chance;
        }
        // Case 2. If the queue's own node sent to the destination, that update was lost.
        for (let a = 0; a < useful && open > 0; a++) {
          const { senderBuffer, direction } = arrivals[a];
          if (forwards.length > 0 && senderBuffer === forwards[0].senderBuffer) continue;
          const reliability = drift.known[direction];
          const fresh = table.at(pair, ages[senderBuffer] + 1);
          saving += open * reliability * drift.saved(queue, pair, waiting, fresh);
          open *= 1 - reliability;
        }
      }
    }
    return saving;
  }
}

/** Freshest first; equal ages in a fixed order, so that rounding does not depend on the past. */
function sortByAge(arrivals: Arrival[], ages: Int32Array): void {
  if (arrivals.length < 2) return;
  arrivals.sort(
    (a, b) => ages[a.senderBuffer] - ages[b.senderBuffer] || a.senderBuffer - b.senderBuffer,
  );
}
