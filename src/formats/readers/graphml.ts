// GraphML: <key> names an attribute and gives its default, <data> holds it in a <node> or <edge>.
// Nested graphs are flattened. Entities are never expanded, and nothing outside the file is read.
import { quote } from '../../support/errors';
import { type Graphs, Listing } from '../listing';
import { saxes } from '../packages';
import type { TextFile } from '../text';

interface Element {
  readonly name: string;
  readonly attributes: Record<string, string | undefined>;
  readonly children: Element[];
  readonly line: number;
  text: string;
}

export function readGraphMl(source: TextFile): Graphs {
  const root = parse(source);
  if (root.name !== 'graphml') {
    source.fail(`not GraphML: the root element is ${quote(root.name)}`, root.line);
  }
  const graphs = childrenOf(root, 'graph');
  if (graphs.length === 0) source.fail('not valid GraphML: there is no <graph>', root.line);
  return graphs.map((graph) => () => list(source, graph, childrenOf(root, 'key')));
}

function list(source: TextFile, top: Element, keys: Element[]): Listing {
  const listing = new Listing(source);
  const [nodeData, edgeData] = ['node', 'edge'].map((kind) => dataReader(source, keys, kind));
  const required = ({ name, attributes, line }: Element, key: string): string =>
    attributes[key] ?? source.fail(`this ${name} has no ${key}`, line);
  const graphs = [top];
  for (const graph of graphs) {
    const [hyperedge] = childrenOf(graph, 'hyperedge');
    if (hyperedge) source.fail('a hyperedge is not a link between two nodes', hyperedge.line);
    for (const node of childrenOf(graph, 'node')) {
      const data = nodeData(node);
      const label = data.get('label') ?? data.get('name') ?? drawnLabel(node);
      listing.declare(required(node, 'id'), node.line, label);
      for (const inner of childrenOf(node, 'graph')) graphs.push(inner);
    }
  }
  for (const graph of graphs) {
    const byDefault = String(graph.attributes.edgedefault === 'directed');
    for (const edge of childrenOf(graph, 'edge')) {
      listing.connect({
        from: required(edge, 'source'),
        to: required(edge, 'target'),
        directed: /^(true|1)$/.test(edge.attributes.directed ?? byDefault),
        attributes: edgeData(edge),
        place: edge.line,
      });
    }
  }
  return listing;
}

/** Reads a node's or an edge's attributes by name, defaults included. */
function dataReader(
  source: TextFile,
  keys: Element[],
  kind: string,
): (element: Element) => Map<string, string> {
  source.limit('keys', keys.length);
  const own = keys.filter(({ attributes }) => [kind, 'all'].includes(attributes.for ?? 'all'));
  const names = new Map(own.map(({ attributes: key }) => [key.id, key['attr.name'] ?? key.id]));
  const entry = (id = '', { text }: Element): [string, string] => [
    names.get(id) ?? id,
    text.trim(),
  ];
  const defaults = own.flatMap((key) =>
    childrenOf(key, 'default').map((value) => entry(key.attributes.id, value)),
  );
  return (element) => {
    const given = childrenOf(element, 'data').map((data) => entry(data.attributes.key, data));
    return new Map([...defaults, ...given]);
  };
}

/** yEd keeps a node's label inside its drawing. */
function drawnLabel(node: Element): string | undefined {
  const shapes = childrenOf(node, 'data').flatMap((data) => data.children);
  return shapes.flatMap((shape) => childrenOf(shape, 'NodeLabel'))[0]?.text;
}

function childrenOf({ children }: Element, name: string): Element[] {
  return children.filter((child) => child.name === name);
}

function parse(source: TextFile): Element {
  const parser = new (saxes().SaxesParser)();
  const open: Element[] = [{ name: '', attributes: {}, children: [], line: 1, text: '' }];
  let [count, nodes] = [0, 0];
  const addText = (text: string): void => void (open[open.length - 1].text += text);
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => open.pop());
  parser.on('opentag', ({ name, attributes }) => {
    const { line } = parser;
    const local = name.slice(name.indexOf(':') + 1);
    const element = { name: local, attributes, children: [], line, text: '' };
    open[open.length - 1].children.push(element);
    source.limit('levels of nesting', open.push(element) - 1, line);
    source.limit('elements', ++count, line);
    if (open.length === 3) nodes = 0; // a new graph
    if (element.name === 'node') source.limit('nodes', ++nodes, line);
  });
  parser.on('doctype', (doctype) => {
    if (!doctype.includes('<!ENTITY')) return;
    source.fail('declares XML entities, which are not expanded; write them out', parser.line);
  });
  parser.on('error', ({ message }) => {
    source.fail(`not valid XML: ${message.replace(/^\d+:\d+: |\.$/g, '')}`, parser.line);
  });
  // The text is already decoded, and XML allows no blank line before its declaration.
  parser.write(source.text.replace(/<\?xml\s[^>\n]*\?>/, '')).close();
  return open[0].children[0];
}
