// The one network model. A star, a line and a mesh are only different inputs to it.
import { Blocks } from './blocks';
import { compileBudgets } from './budgets';
import { checkKeys } from '../support/checks';
import { CostTable } from './cost';
import { InputError } from '../support/errors';
import { type Flow, FlowCompiler, type Pair } from './flows';
import { directionOf, Graph, type Link, type LinkChannel } from './graph';
import { checkConflicts, compileInterference, type Interference } from './interference';
import { Occupancy } from './occupancy';
import { bySender } from './paths';
import type { NetworkSpec, NodeName, Reliability } from './spec';

/** Where a node keeps its freshest update of a flow. Each buffer has an age. */
export interface Buffer {
  readonly flow: number;
  readonly node: number;
}

/** One receiver of a transmission. */
export interface Delivery {
  /** Its position among all the network's deliveries, as in `state.arrived`. */
  readonly index: number;
  readonly receiver: number;
  /** The receiver's buffer: its age is `state.ages[buffer]`. */
  readonly buffer: number;
  /** The direction of the link that it crosses, as in `state.reliabilities`. */
  readonly direction: number;
  /** Where the reliability changes: its long-run mean, or the first step above 0 if they do not repeat. */
  readonly reliability: number;
}

/** A node sends its freshest update of a flow: over one link, or to all under `single-node`. */
export interface Transmission {
  /** Its position in `network.transmissions`. */
  readonly index: number;
  readonly flow: number;
  readonly sender: number;
  /** The sender's buffer: the update's age is `state.ages[senderBuffer]`. */
  readonly senderBuffer: number;
  /** The link that it occupies; under `single-node`, the first of them. */
  readonly link: number;
  readonly deliveries: readonly Delivery[];
}

/** What is sent in one slot. */
export type Action = readonly Transmission[];

export interface Network {
  /** The description that it was built from. */
  readonly spec: NetworkSpec;
  /** The names. Everywhere else a node is its position in this list. */
  readonly nodes: readonly NodeName[];
  readonly links: readonly Link[];
  readonly interference: Interference;
  readonly flows: readonly Flow[];
  readonly pairs: readonly Pair[];
  /**
   * One per pair, in the pairs' order, then one per relay of each flow, then one per source that has
   * `arrivals`. All other sources share one more, numbered `buffers.length`, whose age is always 0.
   */
  readonly buffers: readonly Buffer[];
  /** Per flow, its source's buffer. */
  readonly sourceBuffers: readonly number[];
  /** Everything worth sending, by flow and then by link. */
  readonly transmissions: readonly Transmission[];
  /** Whether every transmission always arrives. */
  readonly reliable: boolean;
  /** The reliabilities that change. */
  readonly channels: readonly LinkChannel[];
  /** Whether some reliability changes, or some flow has `arrivals`. */
  readonly dynamic: boolean;
  readonly costs: CostTable;
  /**
   * Per node, the transmissions that it may make in a slot, on average, or Infinity. Absent where no
   * node has a budget. A node whose budget is 0 has no transmissions.
   */
  readonly budgets?: readonly number[];
  /** The nodes on some simple path from the pair's source to its destination, both left out. */
  nodesBetween(pair: Pair): number[];
}

/**
 * Builds a network from links, an interference rule and flows.
 * @example network({ links: [[1, 2], [2, 3, 0.8]], interference: 'single-link', flows: { collectAt: 3 } })
 */
export function network(
  given: NetworkSpec<readonly (NodeName | Reliability | undefined)[]>,
): Network {
  const spec = given as NetworkSpec;
  checkKeys(spec, ['links', 'interference', 'flows', 'nodes', 'budgets']);
  const graph = new Graph(spec.links, spec.nodes);
  const { nodes, links, channels } = graph;
  const interference = compileInterference(spec.interference, graph);
  const idle = new Occupancy({ interference, links });
  const usable = (link: number): boolean =>
    links[link].aToB + links[link].bToA > 0 && idle.fits(link);
  const blocks = new Blocks(graph, usable);
  const budgets = compileBudgets(spec.budgets, graph);
  const flows = new FlowCompiler(graph, blocks, usable, budgets).compile(spec.flows);
  const pairs = flows.flatMap((flow) => flow.pairs);
  const used = new Set<number>();
  for (const { arcs } of flows) for (const { link } of arcs) used.add(link);
  checkConflicts(interference, used, links.length);
  const broadcast = interference.kind === 'one' && interference.broadcast;

  const nodesBetween = ({ flow, source, destination }: Pair): number[] => {
    const { arcs, pinned } = flows[flow];
    const path = pinned ? new Set([destination]) : undefined;
    for (const { from, to } of path ? arcs.toReversed() : []) if (path?.has(to)) path.add(from);
    const crossed = new Set(
      path ? [] : blocks.between(source, destination).flatMap((block) => block.links),
    );
    const reached = arcs
      .filter((arc) => path?.has(arc.to) || crossed.has(arc.link))
      .map((arc) => arc.to);
    return [...new Set(reached)].filter((node) => node !== destination);
  };
  return {
    spec: copyOf(spec),
    nodes,
    links,
    interference,
    flows,
    pairs,
    ...wire(flows, pairs, links, broadcast),
    reliable:
      channels.length === 0 &&
      flows.every(({ arcs }) => arcs.every((arc) => arc.reliability === 1)),
    channels,
    dynamic: channels.length > 0 || flows.some(({ arrivals }) => arrivals),
    costs: new CostTable(pairs.map((pair) => pair.cost)),
    ...(budgets && { budgets }),
    nodesBetween,
  };
}

/** Numbers the buffers and lists the transmissions between them. */
function wire(
  flows: readonly Flow[],
  pairs: readonly Pair[],
  links: readonly Link[],
  broadcast: boolean,
): Pick<Network, 'buffers' | 'sourceBuffers' | 'transmissions'> {
  const buffers = pairs.map(({ flow, destination }) => ({ flow, node: destination }));
  const bufferAt = flows.map(({ pairs, arcs }, flow) => {
    const own = new Map(pairs.map((pair) => [pair.destination, pair.index]));
    for (const { to } of arcs) if (!own.has(to)) own.set(to, buffers.push({ flow, node: to }) - 1);
    return own;
  });
  const sourceBuffers = flows
    .map(({ arrivals, source }, flow) => arrivals && buffers.push({ flow, node: source }) - 1)
    .map((own) => own ?? buffers.length);

  const transmissions: Transmission[] = [];
  let deliveryCount = 0;
  flows.forEach(({ arcs }, flow) => {
    const sends = broadcast
      ? [...bySender(arcs).values()].sort(([a], [b]) => a.from - b.from)
      : arcs.map((arc) => [arc]);
    for (const heard of sends) {
      const { from: sender, link } = heard[0];
      const senderBuffer = bufferAt[flow].get(sender) ?? sourceBuffers[flow];
      const deliveries = heard.map((arc) => ({
        index: deliveryCount++,
        receiver: arc.to,
        buffer: bufferAt[flow].get(arc.to)!,
        direction: directionOf(links, arc),
        reliability: arc.reliability,
      }));
      const index = transmissions.length;
      transmissions.push({ index, flow, sender, senderBuffer, link, deliveries });
    }
  });
  return { buffers, sourceBuffers, transmissions };
}

/** A deep copy that keeps functions, so that later edits to a spec do not reach its network. */
function copyOf<T>(value: T): T {
  if (Array.isArray(value)) return Array.from(value, copyOf) as T;
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, x]) => [key, copyOf(x)])) as T;
}

/** Per direction of each link, the reliability that a policy is told before the first slot. */
export function toldReliabilities({ links, channels }: Network): Float64Array {
  const values = Float64Array.from(links.flatMap(({ aToB, bToA }) => [aToB, bToA]));
  for (const { directions, told } of channels) for (const i of directions) values[i] = told;
  return values;
}

/** Whether nothing in the network is left to chance or changes with time. */
export function isDeterministic({ reliable, dynamic }: Network): boolean {
  return reliable && !dynamic;
}

/** Whether every link is in conflict with every other. */
export function oneAtATime({ interference: rule, links }: Network): boolean {
  if (rule.kind !== 'pairs') return rule.kind === 'one';
  return links.every(
    (_, link) => (rule.countOf?.(link) ?? rule.conflictsOf(link).length) === links.length,
  );
}

export function checkNetwork(value: Network): void {
  if (Array.isArray(value?.transmissions)) return;
  throw new InputError('expected a network, as network(), star() or loadScenario() returns');
}

/** A pair as `source→destination`. */
export function pairName({ nodes }: Network, { source, destination }: Pair): string {
  return `${nodes[source]}→${nodes[destination]}`;
}

/** A transmission's links as `sender→receiver`. */
export function transmissionName({ nodes }: Network, { sender, deliveries }: Transmission): string {
  return `${nodes[sender]}→${deliveries.map(({ receiver }) => nodes[receiver]).join(',')}`;
}
