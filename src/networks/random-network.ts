import { checkInteger, checkKeys } from '../support/checks';
import { type Network, network } from '../model/network';
import { randomStream, type Seed } from '../support/random';
import type { BudgetsSpec, FlowSpec, FlowsSpec, InterferenceSpec, LinkSpec } from '../model/spec';

export interface RandomNetworkOptions {
  nodes: number;
  /** Default 1. */
  seed?: Seed;
  /** The mean number of neighbours, before any links needed to connect the graph. Default 4. */
  neighbours?: number;
  /** Default `'node-exclusive'`. */
  interference?: InterferenceSpec;
  /** Default: a quarter of the nodes send, in turn unicast, multicast, unicast and broadcast. */
  flows?: FlowsSpec;
  /** Transmissions per slot that a node may make: one number for all, or `{ node: number }`. */
  budgets?: BudgetsSpec;
}

/**
 * A connected lossy network: nodes 0 to n - 1 scattered on a square, with links between the
 * nearest. Reliabilities are uniform from 0.5 to 1, and the default flows weigh from 1 to 3.
 * @example randomNetwork({ nodes: 20, seed: 7, interference: { hops: 2 } })
 */
export function randomNetwork(options: RandomNetworkOptions): Network {
  checkKeys(options, ['nodes', 'seed', 'neighbours', 'interference', 'flows', 'budgets']);
  const { nodes, seed = 1, neighbours = 4, interference = 'node-exclusive' } = options;
  checkInteger(nodes, ['nodes'], 2, 1000);
  checkInteger(neighbours, ['neighbours'], 0);
  const random = randomStream(seed, 'network', nodes);
  const names = Array.from({ length: nodes }, (_, node) => node);
  const places = names.map(() => [random(), random()]);
  const span = ([a, b]: number[]): number =>
    (places[a][0] - places[b][0]) ** 2 + (places[a][1] - places[b][1]) ** 2;
  const nearestFirst = names.flatMap((a) => names.slice(a + 1).map((b) => [a, b]));
  nearestFirst.sort((x, y) => span(x) - span(y));

  let component = names;
  const links: LinkSpec[] = [];
  nearestFirst.forEach(([a, b], i) => {
    const [ofA, ofB] = [component[a], component[b]];
    if (ofA === ofB && i >= (neighbours * nodes) / 2) return;
    if (ofA !== ofB) component = component.map((x) => (x === ofB ? ofA : x));
    links.push([a, b, Math.round(50 + 50 * random()) / 100]);
  });

  const flows = names.slice(0, Math.max(2, Math.round(nodes / 4))).map((source): FlowSpec => {
    const others = names.filter((node) => node !== source);
    const count = Math.min([1, 3, 1, nodes][source % 4], others.length);
    const draw = (): number => others.splice(Math.floor(random() * others.length), 1)[0];
    const destinations = count === nodes - 1 ? 'all' : Array.from({ length: count }, draw);
    return { source, destinations, cost: `${1 + Math.floor(3 * random())}*age` };
  });
  return network({
    nodes: names,
    links,
    interference,
    flows: options.flows ?? flows,
    ...(options.budgets !== undefined && { budgets: options.budgets }),
  });
}
