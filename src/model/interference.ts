// The eight interference rules, reduced to four shapes. Under all of them a link carries at most
// one update a slot, and any part of an allowed action is allowed.
import { checkInteger, checkKeys, checkList } from '../support/checks';
import { InputError, unknownName } from '../support/errors';
import type { Graph } from './graph';
import { checkLimit, LIMITS } from '../support/limits';
import type { InterferenceSpec, LinkSpec } from './spec';

export type Interference =
  /** One transmission in the whole network. With `broadcast`, all the sender's neighbours hear. */
  | { readonly kind: 'one'; readonly broadcast: boolean }
  /** Any links, up to a number. */
  | { readonly kind: 'count'; readonly most: number }
  /** Any part of one set of links. */
  | { readonly kind: 'sets'; readonly sets: readonly (readonly number[])[] }
  /** Any links with no two in conflict. A link is among its own conflicts. */
  | { readonly kind: 'pairs'; conflictsOf(link: number): Int32Array };

const NAMED = ['single-link', 'single-node', 'node-exclusive', 'none'];
const KEYED = ['hops', 'atMost', 'conflicts', 'sets'];

export function compileInterference(spec: InterferenceSpec, graph: Graph): Interference {
  const path = ['interference'];
  if (spec === 'single-link' || spec === 'single-node') {
    return { kind: 'one', broadcast: spec === 'single-node' };
  }
  if (spec === 'node-exclusive') return withinHops(graph, 1);
  if (spec === 'none') return { kind: 'count', most: graph.links.length };
  if (typeof spec !== 'object') throw new InputError(unknownName('rule', spec, NAMED), path);
  checkKeys(spec, KEYED, path);
  if (Object.keys(spec).length !== 1) {
    throw new InputError(`expected exactly one of ${KEYED.join(', ')}`, path);
  }
  if ('hops' in spec) return withinHops(graph, checkInteger(spec.hops, [...path, 'hops'], 1));
  if ('atMost' in spec) {
    const most = checkInteger(spec.atMost, [...path, 'atMost'], 1);
    return most === 1 ? { kind: 'one', broadcast: false } : { kind: 'count', most };
  }
  if ('sets' in spec) return { kind: 'sets', sets: linkLists(spec.sets, 'sets', graph) };
  return listedConflicts(spec.conflicts, graph);
}

function linkLists(lists: readonly (readonly LinkSpec[])[], key: string, graph: Graph): number[][] {
  checkList(lists, 'a list of lists of links', ['interference', key]);
  return lists.map((list, i) => {
    checkList(list, 'a list of links', ['interference', key, i]);
    return [...new Set(list.map((ends, j) => graph.link(ends, ['interference', key, i, j])))];
  });
}

function listedConflicts(pairs: readonly (readonly LinkSpec[])[], graph: Graph): Interference {
  const conflicts = graph.links.map((_, link) => new Set([link]));
  linkLists(pairs, 'conflicts', graph).forEach((pair, i) => {
    if (pair.length !== 2) {
      throw new InputError('expected two different links', ['interference', 'conflicts', i]);
    }
    conflicts[pair[0]].add(pair[1]);
    conflicts[pair[1]].add(pair[0]);
  });
  const lists = conflicts.map((links) => Int32Array.from(links));
  return { kind: 'pairs', conflictsOf: (link) => lists[link] };
}

/** Two links conflict when their nearest ends are fewer than `hops` apart. */
function withinHops(graph: Graph, hops: number): Interference {
  const lists = new Array<Int32Array | undefined>(graph.links.length).fill(undefined);
  let stored = 0;
  const find = (link: number): Int32Array => {
    const { a, b } = graph.links[link];
    const distances = new Map([a, b].map((node) => [node, 0]));
    const conflicts = new Set<number>();
    for (const [node, distance] of distances) {
      for (const arc of graph.arcsFrom[node]) {
        conflicts.add(arc.link);
        if (distance + 1 < hops && !distances.has(arc.to)) distances.set(arc.to, distance + 1);
      }
    }
    checkLimit((stored += conflicts.size), LIMITS.conflicts, 'conflicts', ['interference']);
    return Int32Array.from(conflicts);
  };
  return { kind: 'pairs', conflictsOf: (link) => (lists[link] ??= find(link)) };
}
