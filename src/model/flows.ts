// Flows, their source-destination pairs, and the arcs that can carry each flow.
import { type Arrivals, compileArrivals } from './arrivals';
import type { Blocks, Crossing } from './blocks';
import { checkChoice, checkKeys, checkList, checkNumber } from '../support/checks';
import { compileCost, type Cost } from './cost';
import { InputError, type KeyPath, quote } from '../support/errors';
import type { Arc, Graph } from './graph';
import { checkLimit, LIMITS } from '../support/limits';
import { hopCount, pathsTo, reachable, reversed, shortestPaths, shortestTree } from './paths';
import type {
  ArrivalsSpec,
  CollectSpec,
  CostSpec,
  DestinationSpec,
  FlowSpec,
  FlowsSpec,
  NodeName,
} from './spec';

/** A source and one of its destinations. */
export interface Pair {
  /** Its position in `network.pairs`, and its buffer's in `state.ages`. */
  readonly index: number;
  readonly flow: number;
  readonly source: number;
  readonly destination: number;
  readonly cost: Cost;
  readonly target: number | undefined;
}

export interface Flow {
  readonly source: number;
  readonly pairs: readonly Pair[];
  /** Whether the flow is pinned to a route. Its arcs are then that route. */
  readonly pinned: boolean;
  /** The arcs that can bring an update nearer to a destination. */
  readonly arcs: readonly Arc[];
  /** Absent where the source always has a fresh update. */
  readonly arrivals?: Arrivals;
}

const CHOICES = 'choices of a flow and a link (a flow with "route": "shortest" has far fewer)';

export class FlowCompiler {
  private readonly costs = new Map<CostSpec, Cost>();
  private readonly arrivals = new Map<ArrivalsSpec, Arrivals>();
  private openArcs: Arc[] | undefined;
  /** The last search for shortest routes, which the next flow may share. */
  private toward: { destination: number; pathFrom: (source: number) => Arc[] } | undefined;
  private pairCount = 0;
  private arcCount = 0;

  constructor(
    private readonly graph: Graph,
    private readonly blocks: Blocks,
    private readonly usable: (link: number) => boolean,
    private readonly budgets: readonly number[] | undefined,
  ) {}

  compile(spec: FlowsSpec): Flow[] {
    const listed = Array.isArray(spec);
    const specs = this.expand(spec);
    if (specs.length === 0) throw new InputError('a network needs at least one flow', ['flows']);
    const pairs = specs.map((flow) => this.destinationCount(flow)).reduce((a, b) => a + b);
    checkLimit(pairs, LIMITS.pairs, 'source-destination pairs', ['flows']);
    return specs.map((flow, i) => this.flow(flow, i, listed ? ['flows', i] : ['flows']));
  }

  private expand(spec: FlowsSpec): readonly FlowSpec[] {
    const { nodes } = this.graph;
    if (Array.isArray(spec)) return spec;
    if (spec === 'all-to-all') return nodes.map((source) => ({ source, destinations: 'all' }));
    if (typeof spec !== 'object') {
      const forms = 'a list of flows, "all-to-all" or { "collectAt": node }';
      throw new InputError(`expected ${forms}, not ${quote(spec)}`, ['flows']);
    }
    checkKeys(spec, ['collectAt', 'cost', 'target', 'route', 'arrivals'], ['flows']);
    const { collectAt, ...shared } = spec as CollectSpec;
    if (shared.route !== undefined) checkChoice(shared.route, ['shortest'], ['flows', 'route']);
    const sink = this.graph.node(collectAt, ['flows', 'collectAt']);
    const sources = nodes.filter((_, node) => node !== sink);
    // Each flow has at least its hops, and one search counts those of all.
    const paths = shortestPaths(this.graph.arcsFrom.flat(), sink, hopCount);
    const hops = [...paths.values()].reduce((sum, { distance }) => sum + distance, 0);
    checkLimit(
      hops,
      LIMITS.transmissions,
      'choices of a flow and a link, even on the shortest routes',
      ['flows'],
    );
    return sources.map((source) => ({ source, destinations: [collectAt], ...shared }));
  }

  private destinationCount(flow: FlowSpec): number {
    if (Array.isArray(flow?.destinations)) return flow.destinations.length;
    return flow?.destinations === 'all' ? this.graph.nodes.length - 1 : 0;
  }

  private flow(spec: FlowSpec, flow: number, path: KeyPath): Flow {
    checkKeys(spec, ['source', 'destinations', 'cost', 'target', 'route', 'arrivals'], path);
    const source = this.graph.node(spec.source, [...path, 'source']);
    const pairs = this.pairs(spec, flow, source, path);
    const destinations = pairs.map(({ destination }) => destination);
    const pinned = spec.route !== undefined;
    let arcs: Arc[];
    if (spec.route === undefined) arcs = this.freeArcs(source, destinations);
    else if (spec.route === 'shortest') arcs = this.shortestArcs(source, destinations);
    else arcs = this.routeArcs(spec.route, pairs, [...path, 'route']);
    const reached = new Set(arcs.map((arc) => arc.to));
    const lost = pairs.find((pair) => !reached.has(pair.destination));
    if (lost) throw this.cutOff(lost, path);
    checkLimit((this.arcCount += arcs.length), LIMITS.transmissions, CHOICES, path);
    if (spec.arrivals === undefined) return { source, pairs, pinned, arcs };
    const arrivals =
      this.arrivals.get(spec.arrivals) ?? compileArrivals(spec.arrivals, [...path, 'arrivals']);
    this.arrivals.set(spec.arrivals, arrivals);
    return { source, pairs, pinned, arcs, arrivals };
  }

  private works(arc: Arc): boolean {
    return arc.reliability > 0 && this.usable(arc.link);
  }

  private isOpen(arc: Arc): boolean {
    return this.works(arc) && this.budgets?.[arc.from] !== 0;
  }

  /** Says why nothing reaches the pair: the links, or a node on the way that may never send. */
  private cutOff(pair: Pair, path: KeyPath): InputError {
    const working = this.graph.arcsFrom.flat().filter((arc) => this.works(arc));
    const way = pathsTo(working, pair.destination)(pair.source);
    if (way.length > 0) return this.silenced(way.find((arc) => !this.isOpen(arc))!.from, pair);
    const [from, to] = this.endsOf(pair);
    const reason = `destination ${to} is unreachable from source ${from}`;
    return new InputError(`${reason}: no path of usable links leads there`, path);
  }

  private silenced(node: number, pair: Pair): InputError {
    const [from, to] = this.endsOf(pair);
    return new InputError(
      `a budget of 0 at ${quote(this.graph.nodes[node])} cuts destination ${to} off from source ${from}`,
      ['budgets'],
    );
  }

  private endsOf({ source, destination }: Pair): string[] {
    return [source, destination].map((node) => quote(this.graph.nodes[node]));
  }

  private pairs(spec: FlowSpec, flow: number, source: number, path: KeyPath): Pair[] {
    const everyone = spec.destinations === 'all';
    const entries = everyone
      ? this.graph.nodes.filter((_, node) => node !== source)
      : (spec.destinations as Exclude<FlowSpec['destinations'], string>);
    checkList(entries, 'a list of nodes or "all"', [...path, 'destinations']);
    if (entries.length === 0) throw new InputError('is empty', [...path, 'destinations']);
    const seen = new Set([source]);
    return entries.map((entry, i) => {
      const place = [...path, 'destinations', i];
      const own: DestinationSpec = typeof entry === 'object' ? entry : { node: entry };
      checkKeys(own, ['node', 'cost', 'target'], place);
      const destination = this.graph.node(own.node, place);
      if (seen.has(destination)) {
        const fault = destination === source ? "is the flow's own source" : 'is listed twice';
        throw new InputError(`${quote(own.node)} ${fault}`, place);
      }
      seen.add(destination);
      const at = (key: 'cost' | 'target'): KeyPath => [...(key in own ? place : path), key];
      const cost = this.cost(own.cost ?? spec.cost ?? 'age', at('cost'));
      const target = own.target ?? spec.target;
      if (target !== undefined) checkNumber(target, at('target'));
      return { index: this.pairCount++, flow, source, destination, cost, target };
    });
  }

  private cost(spec: CostSpec, path: KeyPath): Cost {
    if (!this.costs.has(spec)) this.costs.set(spec, compileCost(spec, path));
    return this.costs.get(spec)!;
  }

  private routeArcs(route: readonly NodeName[], pairs: Pair[], path: KeyPath): Arc[] {
    checkList(route, 'a list of nodes or "shortest"', path);
    if (pairs.length > 1)
      throw new InputError(
        'only a flow with one destination has a route to list; any may have "shortest"',
        path,
      );
    const nodes = route.map((name, i) => this.graph.node(name, [...path, i]));
    if (nodes[0] !== pairs[0].source || nodes.at(-1) !== pairs[0].destination) {
      throw new InputError("must start at the flow's source and end at its destination", path);
    }
    if (new Set(nodes).size < nodes.length) throw new InputError('visits a node twice', path);
    return nodes.slice(1).map((_, i) => {
      const ends = route.slice(i, i + 2);
      const [arc] = this.graph.arcs(this.graph.link(ends, path), nodes[i]);
      if (this.isOpen(arc)) return arc;
      if (this.works(arc)) throw this.silenced(arc.from, pairs[0]);
      throw new InputError(`nothing can be sent from ${ends.map(quote).join(' to ')}`, path);
    });
  }

  private shortestArcs(source: number, destinations: number[]): Arc[] {
    const open = (this.openArcs ??= this.graph.arcsFrom.flat().filter((arc) => this.isOpen(arc)));
    const [destination] = destinations;
    if (destinations.length > 1) return shortestTree(open, source, destinations);
    if (this.toward?.destination !== destination) {
      this.toward = { destination, pathFrom: pathsTo(open, destination) };
    }
    return this.toward.pathFrom(source);
  }

  /** The arcs of the blocks on the way, less those that lead back or that one-way links cut off. */
  private freeArcs(source: number, destinations: number[]): Arc[] {
    const crossed = new Map<readonly number[], Crossing>();
    // The way to a far destination often passes the near ones, which then add nothing.
    const away = (node: number): number =>
      Math.abs(this.blocks.depth[node] - this.blocks.depth[source]);
    const passed = new Set<number>();
    for (const destination of destinations.toSorted((a, b) => away(b) - away(a))) {
      if (passed.has(destination)) continue;
      for (const crossing of this.blocks.between(source, destination)) {
        if (destinations.length > 1) passed.add(crossing.exit);
        const known = crossed.get(crossing.links);
        if (!known) crossed.set(crossing.links, crossing);
        else if (known.exit !== crossing.exit) known.exit = -1;
      }
    }
    const onward = [...crossed.values()].flatMap(({ links, entry, exit }) =>
      links
        .flatMap((link) => this.graph.arcs(link))
        .filter((x) => x.to !== entry && x.from !== exit),
    );
    const open = onward.filter((arc) => this.isOpen(arc)).sort((x, y) => x.link - y.link);
    if (open.length === onward.length) return open;
    const fed = reachable(open, [source]);
    const feeding = reachable(reversed(open), destinations);
    return open.filter((arc) => fed.has(arc.from) && feeding.has(arc.to));
  }
}
