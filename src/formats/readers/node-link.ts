// Node-link JSON, as networkx and d3 write it:
// { "directed": false, "nodes": [{ "id": … }], "links" or "edges": [{ "source": …, "target": … }] }
import { checkChoice, checkList } from '../../support/checks';
import { InputError, type KeyPath, quote } from '../../support/errors';
import { isObject } from '../../support/objects';
import type { JsonFile, JsonObject } from '../json';
import { Listing } from '../listing';
import type { TextFile } from '../text';
import { some } from '../words';

export function readNodeLink(source: TextFile, json: JsonFile, format?: string): Listing {
  const [{ value: graph, lineOf }, listing] = [json, new Listing(source)];
  const keys = ['links', 'edges'].filter((key) => isObject(graph) && key in graph);
  if (!isObject(graph) || keys.length !== 1) {
    const others = 'a list of records is read as a table, and positions need "range"';
    throw new InputError(
      `expected node-link JSON: an object with either "links" or "edges"; ${others}`,
    );
  }
  const directed = checkChoice(graph.directed ?? null, [true, false, null], ['directed']);
  for (const key of ['nodes', ...keys]) checkList(graph[key] ?? [], 'a list', [key]);
  const entries = (key: string): unknown[] => (graph[key] ?? []) as unknown[];
  const nodes = entries('nodes').map((node) => (isObject(node) ? node : { id: node }));
  const edges = entries(keys[0]).map((edge, i) => {
    if (isObject(edge) && 'source' in edge && 'target' in edge) return edge;
    throw new InputError(`expected "source" and "target", not ${quote(edge)}`, [keys[0], i]);
  });

  const ends = edges.flatMap(({ source, target }) => [source, target]);
  const key = format === 'networkx-1' ? 'id' : idKey(nodes, ends);
  if (key !== 'id') source.note(`read ${quote(key)} as each node's id`);
  const ids = nodes.map((node, i) => nameOf(node[key] ?? node.name ?? i, ['nodes', i]));
  nodes.forEach((node, i) => {
    const label = [node.label, node.name].find((x) => typeof x === 'string' || Number.isFinite(x));
    listing.declare(ids[i], lineOf(['nodes', i]), label?.toString());
  });
  // d3 and networkx 1 give an end as its position in the list of nodes.
  const arePositions = ends.every((x) => typeof x === 'number' && x in ids);
  const known = new Set(ids);
  const numbered = nodes.some((node) => /^\d+$/.test(String(node[key])));
  const areIds = numbered && (format === 'node-link' || ends.every((x) => known.has(String(x))));
  const byPosition = arePositions && (format === 'networkx-1' || !areIds);
  if (format === 'networkx-1' && !arePositions) {
    throw new InputError('the ends of the links are not positions in the list of nodes', keys);
  }
  if (!format && numbered && arePositions && ends.some((x) => ids[x as number] !== String(x))) {
    const old = 'positions in the list of nodes, as networkx 1.x wrote them';
    const either = `read the ends of links as ids; if they are ${old}, set "format" to "networkx-1"`;
    if (byPosition) source.note(`some ends of links are no ids, so all are read as ${old}`);
    else if (keys[0] === 'links') source.note(either);
  }
  edges.forEach(({ source: from, target: to, ...attributes }, i) => {
    const end = (value: unknown, key: string): string =>
      byPosition ? ids[value as number] : nameOf(value, [keys[0], i, key]);
    listing[nodes.length > 0 ? 'connect' : 'join']({
      from: end(from, 'source'),
      to: end(to, 'target'),
      directed: (directed as boolean | null) ?? undefined,
      attributes: new Map(Object.entries(attributes)),
      place: lineOf([keys[0], i]),
    });
  });
  return listing;
}

/** Programs also call the id `node_id`, `key` or `mac`: it is the key that the links' ends match. */
function idKey(nodes: JsonObject[], ends: unknown[]): string {
  const matches = (ids: unknown[]): number => {
    const known = new Set(ids.map(String));
    return known.size < nodes.length ? 0 : ends.filter((end) => known.has(String(end))).length;
  };
  const usual = nodes.map((node) => node.id ?? node.name);
  const arePositions = ends.every((end) => typeof end === 'number' && end in nodes);
  const keys = Object.keys(nodes[0] ?? {});
  const isOpen = (key: string): boolean =>
    !arePositions || (!keys.includes('id') && /id$/i.test(key));
  let [best, most] = ['id', arePositions ? ends.length - 1 : matches(usual)];
  for (const key of keys.filter(isOpen)) {
    const count = matches(nodes.map((node) => node[key]));
    if (count > most) [best, most] = [key, count];
  }
  if (nodes.length > 0 && !arePositions && most === 0 && usual[0] === undefined) {
    const found = `no key of the nodes (${some(keys)}) holds the names that the links use`;
    throw new InputError(`${found}; give each node an "id"`, ['nodes', 0]);
  }
  return best;
}

/** A Python tuple arrives as a list, and is named as Python prints it: `(0, 1)`. */
function nameOf(id: unknown, path: KeyPath): string {
  if (typeof id === 'string' || typeof id === 'number') return String(id);
  if (Array.isArray(id)) return `(${id.map((part) => nameOf(part, path)).join(', ')})`;
  throw new InputError(`expected a node's id, a string or a number, not ${quote(id)}`, path);
}
