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
  | {
      readonly kind: 'pairs';
      conflictsOf(link: number): Int32Array;
      countOf?(link: number): number;
    };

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
  const { links, arcsFrom } = graph;
  const around = arcsFrom.map((arcs) =>
    Int32Array.from(arcs.flatMap(({ link, to }) => [link, to])),
  );
  // A search has met a node or a link if its mark is that search's number.
  const [nodeMarks, linkMarks] = [new Int32Array(around.length), new Int32Array(links.length)];
  const [queue, found] = [new Int32Array(around.length), new Int32Array(links.length)];
  let mark = 0;
  /** Writes the link's conflicts into `found`, and counts them. */
  const search = (link: number): number => {
    let [count, next, end] = [0, 0, 2];
    nodeMarks[(queue[0] = links[link].a)] = nodeMarks[(queue[1] = links[link].b)] = ++mark;
    for (let distance = 0; distance < hops && next < end; distance++) {
      for (const last = end; next < last; next++) {
        const arcs = around[queue[next]];
        for (let i = 0; i < arcs.length; i += 2) {
          if (linkMarks[arcs[i]] === mark) continue;
          linkMarks[(found[count++] = arcs[i])] = mark;
          if (nodeMarks[arcs[i + 1]] !== mark) nodeMarks[(queue[end++] = arcs[i + 1])] = mark;
        }
      }
    }
    return count;
  };
  const lists = new Array<Int32Array | undefined>(links.length).fill(undefined);
  const conflictsOf = (link: number): Int32Array => (lists[link] ??= found.slice(0, search(link)));
  const degree = (node: number): number => arcsFrom[node].length;
  const touching = (link: number): number => degree(links[link].a) + degree(links[link].b) - 1;
  return { kind: 'pairs', conflictsOf, countOf: hops === 1 ? touching : search };
}

/** Refuses, before any is stored, more conflicts than the limit on the links that flows can use. */
export function checkConflicts(
  interference: Interference,
  used: ReadonlySet<number>,
  links: number,
): void {
  if (interference.kind !== 'pairs' || !interference.countOf) return;
  if ((used.size * (links - 1)) / 2 <= LIMITS.conflicts) return;
  let ends = 0;
  for (const link of used) {
    ends += interference.countOf(link) - 1;
    checkLimit(Math.ceil(ends / 2), LIMITS.conflicts, 'pairs of conflicting links', [
      'interference',
    ]);
  }
}
