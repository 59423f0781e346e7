// GML: keys, each followed by a number, a "string" or a [ list ] of more keys.
// graph [ directed 0  node [ id 0 label "a" ]  edge [ source 0 target 1 ] ]
import { quote } from '../../support/errors';
import { LIMITS } from '../../support/limits';
import { FILE_LIMITS } from '../limits';
import { fail, type Graphs, limit, Listing } from '../listing';
import { lineAt, type TextFile } from '../text';
import { some } from '../words';

interface Entry {
  readonly key: string;
  readonly value: string | Entry[];
  readonly offset: number;
}

/** GML writes the characters of ISO 8859-1 from 160 on as HTML does. */
const LATIN_1 = `nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg
  plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave
  Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH
  Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig
  agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc
  iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute
  thorn yuml`;
const ENTITIES = new Map([
  ...Object.entries({ amp: 38, lt: 60, gt: 62, quot: 34, apos: 39 }),
  ...Object.entries({ OElig: 338, oelig: 339, Scaron: 352, scaron: 353, ndash: 8211, rsquo: 8217 }),
  ...LATIN_1.split(/\s+/).map((name, i) => [name, 160 + i] as const),
]);

export function readGml(source: TextFile): Graphs {
  const graphs = parse(source).filter(({ key, value }) => key === 'graph' && Array.isArray(value));
  if (graphs.length === 0) fail(source, undefined, 'not valid GML: there is no "graph [ … ]"');
  return graphs.map((graph) => () => list(source, graph.value as Entry[]));
}

function list(source: TextFile, graph: Entry[]): Listing {
  const listing = new Listing(source);
  listing.labelsAreNames = true;
  const directed = /^(1|true)$/i.test(scalars(graph).get('directed') ?? '');
  for (const kind of ['node', 'edge']) {
    for (const { key, value, offset } of graph) {
      if (key !== kind) continue;
      const place = (): number => lineAt(source.text, offset);
      const attributes = scalars(Array.isArray(value) ? value : []);
      const take = (name: string): string => {
        const found = attributes.get(name) ?? fail(source, place, `this ${kind} has no ${name}`);
        attributes.delete(name);
        return found;
      };
      if (kind === 'edge') {
        listing.connect({ from: take('source'), to: take('target'), directed, attributes, place });
      } else {
        listing.declare(take('id'), attributes.get('label') ?? attributes.get('name'), place);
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
  const open: Entry[] = [{ key: '', value: [], offset: 0 }];
  let [key, offset, count, nodes] = ['', 0, 0, 0];
  const unknown = new Set<string>();
  const place = (): number => lineAt(source.text, offset);
  const invalid = (reason: string): never => fail(source, place, `not valid GML: ${reason}`);
  for (const { 0: token, index } of source.text.matchAll(/#.*|"[^"]*"?|[[\]]|[^\s[\]"]+/g)) {
    if (token[0] === '#') continue;
    if (key === '') {
      offset = index;
      if (token === ']' && open.length > 1) open.pop();
      else if (/^[A-Za-z_][\w.-]*$/.test(token)) key = token;
      else invalid(`expected a key, not ${quote(token)}`);
      continue;
    }
    if (token === ']') invalid(`${quote(key)} has no value`);
    if (token[0] === '"' && !token.endsWith('"', token.length > 1 ? undefined : 0)) {
      invalid('a string has no closing quote');
    }
    const value =
      token === '[' ? [] : token[0] === '"' ? unescaped(token.slice(1, -1), unknown) : token;
    const entry = { key, value, offset };
    (open[open.length - 1].value as Entry[]).push(entry);
    if (token === '[') open.push(entry);
    limit(source, place, open.length - 1, FILE_LIMITS.nesting, 'levels of nesting');
    limit(source, place, ++count, FILE_LIMITS.values, 'values');
    if (key === 'graph') nodes = 0;
    if (key === 'node') limit(source, place, ++nodes, LIMITS.nodes, 'nodes');
    key = '';
  }
  if (key !== '') invalid(`${quote(key)} has no value`);
  const last = open[open.length - 1];
  offset = last.offset;
  if (open.length > 1) invalid(`"${last.key} [" is never closed`);
  if (unknown.size > 0) source.note(`unknown entities are kept as text: ${some([...unknown])}`);
  return last.value as Entry[];
}

function unescaped(text: string, unknown: Set<string>): string {
  const character = (entity: string, name: string): string => {
    const code = name[0] === '#' ? Number(name.replace('#', '0')) : (ENTITIES.get(name) ?? 0);
    if (code > 0 && code <= 0x10ffff) return String.fromCodePoint(code);
    unknown.add(entity);
    return entity;
  };
  return text.replace(/&(#?\w+);/g, character).normalize();
}
