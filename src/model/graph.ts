// Nodes and links. Inside the library a node or a link is its position in these lists.
import { checkList } from '../support/checks';
import { InputError, type KeyPath, quote, unknownName } from '../support/errors';
import { checkLimit, LIMITS } from '../support/limits';
import { type Channel, compileReliability } from './channels';
import type { AnyLinkSpec, LinkSpec, NodeName, Reliability } from './spec';

/** Where a reliability changes, the one here is its channel's `nominal`. */
export interface Link {
  readonly a: number;
  readonly b: number;
  readonly aToB: number;
  readonly bToA: number;
}

/** One direction of a link. */
export interface Arc {
  readonly from: number;
  readonly to: number;
  readonly link: number;
  readonly reliability: number;
}

/** A changing reliability, with the one or two directions of a link that share it. */
export type LinkChannel = Channel & { readonly directions: readonly number[] };

/** Link i's directions are numbered 2i, from a to b, and 2i + 1. */
export function directionOf(links: readonly Link[], { link, from }: Arc): number {
  return 2 * link + +(links[link].a !== from);
}

/** Every direction of every link, in the order of their numbers. */
export function allArcs(links: readonly Link[]): Arc[] {
  return links.flatMap(({ a, b, aToB, bToA }, link) => [
    { from: a, to: b, link, reliability: aToB },
    { from: b, to: a, link, reliability: bToA },
  ]);
}

export class Graph {
  readonly nodes: NodeName[] = [];
  readonly links: Link[] = [];
  /** Per node, the arcs that leave it, those of reliability 0 included. */
  readonly arcsFrom: Arc[][] = [];
  readonly channels: LinkChannel[] = [];
  /** As `allArcs` lists them. All flows share these objects. */
  private readonly directions: Arc[];
  private readonly compiled = new Map<Reliability, number | Channel>();
  private readonly nodeByName = new Map<string, number>();
  private readonly linkByEnds = new Map<number, number>();

  constructor(links: readonly AnyLinkSpec[], nodes: readonly NodeName[] = []) {
    checkList(nodes, 'a list of node names', ['nodes']);
    checkList(links, 'a list of links', ['links']);
    if (links.length === 0) throw new InputError('a network needs at least one link', ['links']);
    checkLimit(links.length, LIMITS.links, 'links', ['links']);
    nodes.forEach((name, i) => this.addNode(name, ['nodes', i]));
    links.forEach((link, i) => this.addLink(link, ['links', i]));
    this.directions = allArcs(this.links);
    for (const arc of this.directions) this.arcsFrom[arc.from].push(arc);
  }

  /** The index of a named node. */
  node(name: NodeName, path: KeyPath): number {
    const node = this.nodeByName.get(String(checkName(name, path)));
    if (node === undefined) throw new InputError(unknownName('node', name, this.nodes), path);
    return node;
  }

  /** The index of the link between two named nodes. */
  link(ends: LinkSpec, path: KeyPath): number {
    if (!Array.isArray(ends) || ends.length !== 2) {
      throw new InputError(`expected a link as [a, b], not ${quote(ends)}`, path);
    }
    const [a, b] = ends.map((name, i) => this.node(name, [...path, i]));
    const link = this.linkByEnds.get(endsKey(a, b));
    if (link !== undefined) return link;
    throw new InputError(`there is no link between ${ends.map(quote).join(' and ')}`, path);
  }

  /** Both directions of a link, the one that leaves `from` first. */
  arcs(link: number, from: number = this.links[link].a): [Arc, Arc] {
    const [forward, backward] = [this.directions[2 * link], this.directions[2 * link + 1]];
    return from === forward.from ? [forward, backward] : [backward, forward];
  }

  private addNode(name: NodeName, path: KeyPath): number {
    const key = String(checkName(name, path));
    if (!this.nodeByName.has(key)) {
      this.nodeByName.set(key, this.nodes.push(name) - 1);
      this.arcsFrom.push([]);
      checkLimit(this.nodes.length, LIMITS.nodes, 'nodes', path);
    }
    return this.nodeByName.get(key)!;
  }

  private addLink(spec: AnyLinkSpec, path: KeyPath): void {
    if (!Array.isArray(spec) || spec.length < 2 || spec.length > 4) {
      const forms = '[a, b], [a, b, reliability] or [a, b, aToB, bToA]';
      throw new InputError(`expected ${forms}, not ${quote(spec)}`, path);
    }
    const [a, b] = [0, 1].map((i) => this.addNode(spec[i], [...path, i]));
    if (a === b) throw new InputError(`a link joins ${quote(spec[0])} to itself`, path);
    const twin = this.linkByEnds.get(endsKey(a, b));
    if (twin !== undefined) {
      throw new InputError(
        `repeats links[${twin}]; give both directions as [a, b, aToB, bToA]`,
        path,
      );
    }
    const link = this.links.length;
    const [forward, backward] = [2 * link, 2 * link + 1];
    const shared = spec.length < 4 ? [forward, backward] : [forward];
    const aToB = spec.length > 2 ? this.reliability(spec[2], shared, [...path, 2]) : 1;
    const bToA = spec.length > 3 ? this.reliability(spec[3], [backward], [...path, 3]) : aToB;
    this.links.push({ a, b, aToB, bToA });
    this.linkByEnds.set(endsKey(a, b), link);
  }

  private reliability(spec: Reliability, directions: number[], path: KeyPath): number {
    const made = this.compiled.get(spec) ?? compileReliability(spec, path);
    if (typeof made === 'number') return made;
    this.compiled.set(spec, made);
    this.channels.push({ ...made, directions });
    return made.nominal;
  }
}

function endsKey(a: number, b: number): number {
  return Math.min(a, b) * LIMITS.nodes + Math.max(a, b);
}

function checkName(name: unknown, path: KeyPath): NodeName {
  if ((typeof name === 'string' && name !== '') || Number.isFinite(name)) return name as NodeName;
  throw new InputError(`expected a node's name, a string or a number, not ${quote(name)}`, path);
}
