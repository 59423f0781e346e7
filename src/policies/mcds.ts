// The MCDS scheme (Farazi, Klein and Brown 2018). The sources flood their updates in turn. A flood
// uses a minimum connected dominating set that holds the source, or else any one plus the source.
// Each member sends once, after it has heard the update.
//
// The scheme leaves open which set and which order. This takes those of least total delay.
import { NotApplicableError } from '../support/errors';
import type { Action, Network } from '../model/network';
import type { Policy } from '../model/policy';
import { withRecipe } from '../support/recipe';
import { periodic } from './periodic';

/** The search is exponential, and sets of nodes are the bits of one number. */
const MOST_NODES = 30;
const MOST_SETS = 1_000_000;

/** The MCDS baseline, for broadcast flows under `single-node` interference. */
export function mcds(): Policy {
  return withRecipe('mcds', [], (network) => periodic(mcdsSchedule(network)));
}

export function mcdsSchedule(network: Network): Action[] {
  const { nodes, flows, interference, transmissions } = network;
  if (interference.kind !== 'one' || !interference.broadcast) {
    throw new NotApplicableError('mcds is for "single-node" interference');
  }
  if (flows.some(({ pairs }) => pairs.length < nodes.length - 1)) {
    throw new NotApplicableError('mcds is for broadcast flows, whose destinations are "all"');
  }
  if (nodes.length > MOST_NODES) throw tooLarge(network);
  return flows.flatMap(({ source }, flow) => {
    const own = transmissions.filter((transmission) => transmission.flow === flow);
    const hearers = nodes.map(() => 0);
    for (const { sender, deliveries } of own) {
      for (const { receiver } of deliveries) hearers[sender] |= 1 << receiver;
    }
    const senders = shortestFlood(hearers, source);
    if (!senders) throw tooLarge(network);
    return senders.map((node) => own.filter(({ sender }) => sender === node));
  });
}

interface Flood {
  senders: number[];
  /** The sum over slots of the nodes still waiting, which is the sum of all nodes' delays. */
  delay: number;
}

/** Breadth first over the sets of nodes reached, so that the first full flood has the fewest senders. */
function shortestFlood(hearers: number[], source: number): number[] | undefined {
  const everyone = 2 ** hearers.length - 1;
  let floods = new Map<number, Flood>([[1 << source, { senders: [], delay: 0 }]]);
  for (let sets = 0; !floods.has(everyone);) {
    const longer = new Map<number, Flood>();
    for (const [reached, { senders, delay }] of floods) {
      const holders = [...hearers.keys()].filter((node) => (reached >> node) & 1);
      const later = delay + hearers.length - holders.length;
      for (const node of holders) {
        const next = reached | hearers[node];
        if (next === reached || (longer.get(next)?.delay ?? Infinity) <= later) continue;
        longer.set(next, { senders: [...senders, node], delay: later });
      }
    }
    if ((sets += longer.size) > MOST_SETS / hearers.length) return undefined;
    floods = longer;
  }
  return floods.get(everyone)!.senders;
}

function tooLarge({ nodes }: Network): NotApplicableError {
  return new NotApplicableError(
    `mcds needs minimum dominating sets, and these ${nodes.length} nodes have too many sets to search`,
  );
}
