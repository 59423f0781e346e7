// Lays out each flow's cuts, for the reliabilities that the links are believed to have.
import { type Arc, directionOf } from '../../model/graph';
import type { Network, Transmission } from '../../model/network';
import type { Metric } from '../../model/paths';
import { besideTree, growTree } from '../../search/corridors';
import { randomStream } from '../../support/random';
import type { Constants } from './constants';
import { FlowIndex } from './flow-index';
import { branchesOf, multicastRoute, type Tree } from './multicast';
import { unicastRoute } from './unicast';

export class Routing {
  private readonly sends: Transmission[][];

  constructor(private readonly network: Network) {
    this.sends = network.flows.map(() => []);
    for (const send of network.transmissions) this.sends[send.flow].push(send);
  }

  indexOf(flow: number, believed: Float64Array, constants: Constants): FlowIndex {
    const { flows, sourceBuffers } = this.network;
    const [arcs, length, sends] = [
      this.arcsOf(flow, believed),
      lengthBy(constants),
      this.sends[flow],
    ];
    const tree = flows[flow].pairs.length > 1 && this.treeOf(flow, believed, constants);
    const route = tree
      ? multicastRoute(tree, besideTree(arcs, tree.arcs, length), sends, constants)
      : unicastRoute(flows[flow].pairs[0], arcs, sends, length, constants);
    return new FlowIndex(flows[flow], sourceBuffers[flow], route, constants);
  }

  treeOf(flow: number, believed: Float64Array, constants: Constants): Tree {
    const { flows, interference } = this.network;
    const { source, pairs } = flows[flow];
    const destinations = pairs.map(({ destination }) => destination);
    const arcs = growTree(
      this.arcsOf(flow, believed),
      source,
      destinations,
      lengthBy(constants),
      constants.directness,
    );
    return { arcs, branches: branchesOf(flows[flow], arcs, interference, constants) };
  }

  private arcsOf(flow: number, believed: Float64Array): readonly Arc[] {
    const { flows, links, channels } = this.network;
    const asBelieved = (arc: Arc): Arc => ({
      ...arc,
      reliability: believed[directionOf(links, arc)],
    });
    return channels.length > 0 ? flows[flow].arcs.map(asBelieved) : flows[flow].arcs;
  }
}

function lengthBy({ links }: Constants): Metric {
  return ({ link, reliability }) => (links?.[link] ?? 1) / reliability;
}

/** The constants for another try at routes: trees of another shape, and then links a little longer or shorter. */
export function otherRoutes(constants: Constants, { links }: Network, attempt: number): Constants {
  const random = randomStream('routes', attempt);
  const jitter = (link: number): number => (constants.links?.[link] ?? 1) * (0.75 + random() / 2);
  if (attempt === 1) return { ...constants, directness: 1 };
  return { ...constants, directness: random(), links: Float64Array.from(links.keys(), jitter) };
}

/** The slots between two choices of routes: about as many as one takes, and more with no choice. */
export function reviewInterval({ transmissions, flows }: Network): number {
  const choices = flows.some(({ arcs }) => new Set(arcs.map(({ to }) => to)).size < arcs.length);
  return (choices ? 3 : 200) + transmissions.length / 20;
}
