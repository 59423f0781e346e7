// Why an update might not get from one node to another.
import type { NodeName } from '../model/spec';
import { counted, some } from './words';

type Link = readonly [NodeName, NodeName, aToB: unknown, bToA: unknown];

export function describeGaps(nodes: readonly NodeName[], links: readonly Link[]): string[] {
  const neighbours = new Map(nodes.map((node): [NodeName, NodeName[]] => [node, []]));
  for (const [a, b] of links) {
    neighbours.get(a)!.push(b);
    neighbours.get(b)!.push(a);
  }
  const isolated = nodes.filter((node) => neighbours.get(node)!.length === 0);
  const seen = new Set(isolated);
  const parts: NodeName[][] = [];
  for (const start of nodes) {
    if (seen.has(start)) continue;
    const part = new Set([start]);
    for (const node of part) {
      seen.add(node);
      for (const next of neighbours.get(node)!) part.add(next);
    }
    parts.push([...part]);
  }

  const gaps: string[] = [];
  const oneWay = links.filter(([, , aToB, bToA]) => aToB === 0 || bToA === 0).length;
  if (oneWay > 0) {
    const fix = oneWay === links.length ? '; "directed": false makes them two-way' : '';
    gaps.push(`one-way links: ${oneWay} of ${links.length}${fix}`);
  }
  if (isolated.length > 0) {
    const which = `${counted(isolated.length, 'isolated node')} (${some(isolated)})`;
    gaps.push(`${which}; "dropIsolated": true leaves such nodes out`);
  }
  if (parts.length > 1) {
    const smallest = parts.reduce((x, y) => (y.length < x.length ? y : x));
    gaps.push(`the links form ${parts.length} separate parts; the smallest has ${some(smallest)}`);
  }
  return gaps;
}

/** Reports `Hub` beside `hub`, which is more often a slip than two nodes. */
export function describeLookalikes(nodes: readonly NodeName[]): string[] {
  const first = new Map<string, NodeName>();
  for (const node of nodes) {
    const key = String(node)
      .normalize('NFKC')
      .toLowerCase()
      .replace(/^0+(?=\d)|[.,;]$/g, '');
    if (first.has(key)) return [`${some([first.get(key), node])} are read as different nodes`];
    first.set(key, node);
  }
  return [];
}
