// GML: keys, each followed by a number, a "string" or a [ list ] of more keys.
// graph [ directed 0  node [ id 0 label "a" ]  edge [ source 0 target 1 ] ]
import { quote } from '../../support/errors';
import { type Graphs, Listing } from '../listing';
import { entities } from '../packages';
import type { TextFile } from '../text';
import { some } from '../words';

interface Entry {
  readonly key: string;
  readonly value: string | Entry[];
  readonly place: number;
}

export function readGml(source: TextFile): Graphs {
  const graphs = parse(source).filter(({ key, value }) => key === 'graph' && Array.isArray(value));
  if (graphs.length === 0) source.fail('not valid GML: there is no "graph [ … ]"');
  return graphs.map((graph) => () => list(source, graph.value as Entry[]));
}

function list(source: TextFile, graph: Entry[]): Listing {
  const listing = new Listing(source);
  listing.labelsAreNames = true;
  const directed = /^(1|true)$/i.test(scalars(graph).get('directed') ?? '');
  for (const kind of ['node', 'edge']) {
    for (const { key, value, place } of graph) {
      if (key !== kind) continue;
      const attributes = scalars(Array.isArray(value) ? value : []);
      const take = (name: string): string => {
        const found = attributes.get(name) ?? source.fail(`this ${kind} has no ${name}`, place);
        attributes.delete(name);
        return found;
      };
      if (kind === 'edge') {
        listing.connect({ from: take('source'), to: take('target'), directed, attributes, place });
      } else {
        listing.declare(take('id'), place, attributes.get('label') ?? attributes.get('name'));
      }
    }
  }
  return listing;
}

function scalars(entries: Entry[]): Map<string, string> {
  const found = new Map<string, string>();
  for (const { key, value } of entries) if (typeof value === 'string') found.set(key, value);
  return found;
}

function parse(source: TextFile): Entry[] {
  const open: Entry[] = [{ key: '', value: [], place: 1 }];
  let [key, line, place, count, nodes] = ['', 1, 1, 0, 0];
  const unknown = new Set<string>();
  const invalid = (reason: string): never => source.fail(`not valid GML: ${reason}`, place);
  for (const [token] of source.text.matchAll(/\n|#.*|"[^"]*"?|[[\]]|[^\s[\]"]+/g)) {
    if (token.includes('\n')) line += token.split('\n').length - 1;
    if (token === '\n' || token[0] === '#') continue;
    if (key === '') {
      place = line;
      if (token === ']' && open.length > 1) open.pop();
      else if (/^[A-Za-z_][\w.-]*$/.test(token)) key = token;
      else invalid(`expected a key, not ${quote(token)}`);
      continue;
    }
    if (token === ']') invalid(`${quote(key)} has no value`);
    if (/^"[^"]*$/.test(token)) invalid('a string has no closing quote');
    const value =
      token === '[' ? [] : token[0] === '"' ? unescaped(token.slice(1, -1), unknown) : token;
    const entry = { key, value, place };
    (open[open.length - 1].value as Entry[]).push(entry);
    if (token === '[') open.push(entry);
    source.limit('levels of nesting', open.length - 1, place);
    source.limit('values', ++count, place);
    if (key === 'graph') nodes = 0;
    if (key === 'node') source.limit('nodes', ++nodes, place);
    key = '';
  }
  if (key !== '') invalid(`${quote(key)} has no value`);
  const last = open[open.length - 1];
  place = last.place;
  if (open.length > 1) invalid(`"${last.key} [" is never closed`);
  if (unknown.size > 0) source.note(`unknown entities are kept as text: ${some([...unknown])}`);
  return last.value as Entry[];
}

/** GML writes special characters as HTML does. */
function unescaped(text: string, unknown: Set<string>): string {
  const character = (entity: string): string => {
    const decoded = entities().decodeHTMLStrict(entity);
    if (decoded !== entity && decoded !== '\ufffd') return decoded;
    unknown.add(entity);
    return entity;
  };
  return text.replace(/&#?\w+;/g, character).normalize();
}
