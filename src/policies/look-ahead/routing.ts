// Lays out each flow's cuts, for the reliabilities that the links are believed to have and for what
// each node's sends cost.
import { compileCost, type Cost } from '../../model/cost';
import type { Flow } from '../../model/flows';
import { type Arc, directionOf } from '../../model/graph';
import type { Network, Transmission } from '../../model/network';
import { type Metric, reachable } from '../../model/paths';
import { besideTree, growTree } from '../../search/corridors';
import { randomStream } from '../../support/random';
import type { Constants } from './constants';
import { slopeOf } from './curves';
import { FlowIndex } from './flow-index';
import { multicastRoute } from './multicast';
import { costOfLoss } from './queue';
import { branchesOf, type Tree } from './tree';
import { unicastRoute } from './unicast';

/** A link that changes, and is believed to be worse than this, is dead for now. */
const DEAD = 0.02;

/** What routes are chosen by: each direction's reliability, and the cost of each node's sends. */
export interface Conditions {
  believed: Float64Array;
  costs?: Float64Array;
}

export class Routing {
  private readonly sends: Transmission[][];
  private readonly changing: Set<number>;
  private flattest: Cost | undefined;

  constructor(private readonly network: Network) {
    const { flows, transmissions, channels } = network;
    this.sends = flows.map(() => []);
    for (const send of transmissions) this.sends[send.flow].push(send);
    this.changing = new Set(channels.flatMap(({ directions }) => directions));
  }

  indexOf(position: number, conditions: Conditions, constants: Constants): FlowIndex {
    const { flows, sourceBuffers } = this.network;
    const flow = this.asBelieved(flows[position], conditions);
    const length = this.metric(flow, conditions, constants);
    const sends = this.sends[position];
    const tree = flow.pairs.length > 1 && this.grow(flow, length, constants);
    const route = tree
      ? multicastRoute(tree, besideTree(flow.arcs, tree.arcs, length), sends, constants)
      : unicastRoute(flow, sends, conditions.believed, length, constants);
    return new FlowIndex(flow, sourceBuffers[position], route, constants, flows.length);
  }

  treeOf(position: number, conditions: Conditions, constants: Constants): Tree {
    const flow = this.asBelieved(this.network.flows[position], conditions);
    return this.grow(flow, this.metric(flow, conditions, constants), constants);
  }

  private grow(flow: Flow, length: Metric, constants: Constants): Tree {
    const destinations = flow.pairs.map(({ destination }) => destination);
    const arcs = growTree(flow.arcs, flow.source, destinations, length, constants.directness);
    return { arcs, branches: branchesOf(flow, arcs, this.network.interference, constants) };
  }

  /** An arc's length is the cost of the sends that it takes to cross it. */
  private metric({ source, arrivals }: Flow, { costs }: Conditions, { links }: Constants): Metric {
    const loss = costOfLoss(arrivals, this.network.flows.length);
    return ({ from, link, reliability }) => {
      const sends = ((links?.[link] ?? 1) * (costs?.[from] ?? 1)) / reliability;
      return from === source ? sends + (1 / reliability - 1) * loss : sends;
    };
  }

  /**
   * A pair behind a dead link cannot be helped, however much it costs. So it counts only as the
   * network's least pressing pair would, which is enough to have an update ready for the repair.
   */
  private asBelieved(flow: Flow, { believed }: Conditions): Flow {
    if (this.changing.size === 0) return flow;
    const direction = (arc: Arc): number => directionOf(this.network.links, arc);
    const arcs = flow.arcs.map((arc) => ({ ...arc, reliability: believed[direction(arc)] }));
    const alive = arcs.filter((x) => x.reliability > DEAD || !this.changing.has(direction(x)));
    if (alive.length === arcs.length) return { ...flow, arcs };
    const reached = reachable(alive, [flow.source]);
    const cost = (this.flattest ??= flattestCost(this.network));
    const pairs = flow.pairs.map((x) => (reached.has(x.destination) ? x : { ...x, cost }));
    return { ...flow, arcs, pairs };
  }
}

function flattestCost({ pairs }: Network): Cost {
  const slopes = pairs.map(({ cost }) => slopeOf(cost)).filter((slope) => slope > 0);
  const least = slopes.reduce((a, b) => Math.min(a, b), slopes[0] ?? 1);
  return compileCost((age) => least * age);
}

/** The constants for another try at routes: trees of another shape, and then links a little longer or shorter. */
export function otherRoutes(constants: Constants, { links }: Network, attempt: number): Constants {
  const random = randomStream('routes', attempt);
  const jitter = (link: number): number => (constants.links?.[link] ?? 1) * (0.75 + random() / 2);
  if (attempt === 1) return { ...constants, directness: 1 };
  return { ...constants, directness: random(), links: Float64Array.from(links.keys(), jitter) };
}

/**
 * The slots between two choices of routes: about as many as could be run in the time that one takes,
 * and more where there is no choice.
 */
export function reviewInterval(network: Network): number {
  const choices = network.flows.some(
    ({ arcs }) => new Set(arcs.map(({ to }) => to)).size < arcs.length,
  );
  return (choices ? 3 : 200) + network.transmissions.length / 20;
}
