import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { loadTopologies } from '../../src/formats';
import { file, load, refusal } from './files';

const GML = `Creator "someone"
graph [
  # a comment with [ and "
  label "two links"
  node [ id 0 label "Z&#252;rich" graphics [ x 1.5 label "no" ] ]
  node [ id 1 label "A &amp; B" ]
  edge [ source 0 target 1 reliability 0.9 ]
  edge [ source 1 target 2 reliability 5e-1 weight 0.1 ]
  node [ id 2 label "[c]" ]
]`;
const GRAPHML = `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
  <key id="d0" for="node" attr.name="label"/>
  <key id="d1" for="edge" attr.name="reliability"><default>0.5</default></key>
  <graph edgedefault="undirected">
    <node id="0"><data key="d0">Zürich</data></node>
    <node id="1"><data key="d0"><![CDATA[A & B]]></data></node>
    <edge source="0" target="1"><data key="d1">0.9</data></edge>
    <edge source="1" target="2"/>
    <node id="2"><data key="d9"><y:ShapeNode><y:NodeLabel>[c]</y:NodeLabel></y:ShapeNode></data></node>
  </graph>
</graphml>`;
const NODE_LINK = `{ "directed": false,
  "nodes": [{ "id": 0, "name": "Zürich" }, { "id": 1, "name": "A & B" }, { "id": 2, "name": "[c]" }],
  "links": [
    { "source": 0, "target": 1, "reliability": 0.9 },
    { "source": 1, "target": 2, "reliability": 0.5 }
  ] }`;

describe('one graph in every format', () => {
  it.each(
    Object.entries({
      GML,
      GraphML: GRAPHML,
      'GraphML in its declared code page': iconv.encode(
        GRAPHML.replace('UTF-8', 'IBM850'),
        'cp850',
      ),
      'node-link with links': NODE_LINK,
      'node-link with edges': NODE_LINK.replace('links', 'edges'),
      'd3, which gives ends by position': NODE_LINK.replace(/"id": \d, /g, ''),
    }),
  )('%s', (_, content) => {
    expect(load(content)).toEqual({
      nodes: ['Zürich', 'A & B', '[c]'],
      links: [
        ['Zürich', 'A & B', 0.9],
        ['A & B', '[c]', 0.5],
      ],
      notes: [],
    });
  });

  it.each([
    GML.replace('label "two links"', 'directed 1'),
    GRAPHML.replace('"undirected"', '"directed"'),
    GRAPHML.replaceAll('<edge ', '<edge directed="true" '),
    NODE_LINK.replace('false', 'true'),
  ])('has no way back when it is directed (%#)', (content) => {
    const { links, notes } = load(content, { names: 'id' });
    expect(links).toEqual([
      [0, 1, 0.9, 0],
      [1, 2, 0.5, 0],
    ]);
    expect(notes).toEqual(['net.txt: one-way links: 2 of 2; "directed": false makes them two-way']);
    expect(load(content, { names: 'id', directed: false }).links[0]).toEqual([0, 1, 0.9]);
  });

  it.each([
    [GML.replace('target 2', 'target 22'), 'net.txt:8: unknown node "22"; did you mean "2"?'],
    [GML.replace('id 2', 'id 1'), 'net.txt:9: the node "1" is declared twice'],
    [GML.replace('source 0 ', ''), 'net.txt:7: this edge has no source'],
    [GML.slice(0, -1), 'net.txt:2: not valid GML: "graph [" is never closed'],
    [GML.replace('"[c]"', '"'), 'net.txt:9: not valid GML: a string has no closing quote'],
    [GRAPHML.replace('0.9', '1.9'), /^net.txt:8: .*from 0 to 1, not "1.9"/],
    [GRAPHML.replace('</graph>', ''), /^net.txt:12: not valid XML/],
    [GRAPHML.replace('<edge source="1" target="2"/>', '<hyperedge/>'), /^net.txt:9: a hyperedge/],
    [GRAPHML.replace('?>', '?><!DOCTYPE g [<!ENTITY a "aa">]>'), /declares XML entities/],
    ['<?xml version="1.0"?><gexf/>', /not GraphML: the root element is "gexf"/],
    [NODE_LINK.replace('0.5', 'true'), /^net.txt:5: .*from 0 to 1, not true/],
    [NODE_LINK.replace('"source": 1, ', ''), /^net.txt:5: links\[1\]: expected "source" and/],
    [NODE_LINK.replace('links', 'adjacency'), /expected node-link JSON/],
    ['DQc\nDQ', 'net.txt:2: not valid graph6: 5 nodes take 3 characters, not 2'],
    ['graph [\n# one\nlabel "a\nb\nc"\nnode\n[ ] ]', /^net.txt:6: this node has no id/],
    [':Fa@x^\n', /sparse6/],
  ])('names the place of a fault (%#)', (content, message) => {
    expect(refusal(() => load(content))).toMatch(message);
  });
});

describe('names', () => {
  const gml = (...labels) =>
    `graph [ ${labels.map((label, id) => `node [ id ${id} label "${label}" ]`).join(' ')} edge [ source 0 target 1 ] ]`;

  it('are the labels in GML, where networkx keeps the real names', () => {
    expect(load(gml(1, 2)).links).toEqual([[1, 2]]);
  });

  it('stay the ids in JSON when labels could be taken for ids', () => {
    const nodes = [
      { id: 0, label: 1 },
      { id: 1, label: 2 },
    ];
    const { links, notes } = load(JSON.stringify({ nodes, links: [{ source: 0, target: 1 }] }));
    expect(links).toEqual([[0, 1]]);
    expect(notes[0]).toMatch(/nodes go by their ids/);
  });

  it('never merge nodes that share a label', () => {
    expect(load(gml('a', 'None', 'None')).nodes).toEqual(['a', 'None (1)', 'None (2)']);
    expect(load(gml('ap', 'ap', 'mote', 'mote')).nodes).toEqual([0, 1, 2, 3]);
  });

  it('are reported when they differ only in case', () => {
    expect(load('a hub\nHub a').notes).toEqual([
      'net.txt: "hub", "Hub" are read as different nodes',
    ]);
  });
});

describe('graph6', () => {
  it("reads the example of the format's definition", () => {
    expect(load('>>graph6<<DQc').links).toEqual([
      [0, 2],
      [1, 3],
      [0, 4],
      [3, 4],
    ]);
  });

  it('gives one graph by its index, or all of them', () => {
    const content = 'Bw\nBg\nB_\n'; // a triangle, a path, and one link beside a lone node
    expect(load(content, { index: 1 }).links).toEqual([
      [0, 1],
      [1, 2],
    ]);
    const all = loadTopologies(file(content));
    expect(all.map(({ links, notes }) => [links.length, notes.length])).toEqual([
      [3, 0],
      [2, 0],
      [1, 1],
    ]);
    for (const index of [undefined, 3]) {
      expect(refusal(() => load(content, { index }))).toMatch(
        /holds 3 graphs; set "index" .* 0 to 2/,
      );
    }
  });
});

describe('edges that are not simple links', () => {
  it('drops self-loops and averages the repeated rows of a table', () => {
    const { links, notes } = load('from to pdr\na b 0.5\nb b 1\na b 0.8\na b 0.8');
    expect(links).toEqual([['a', 'b', 0.7]]);
    expect(notes).toEqual([
      'net.txt:3: 1 self-loop ("b" to "b") left out',
      'net.txt:4: 2 repeated measurements (first "a" to "b") averaged',
    ]);
  });

  it('keeps the best of the parallel edges of a graph', () => {
    const { links, notes } = load(NODE_LINK.replace('1, "target": 2', '1, "target": 0'));
    expect(links).toEqual([['Zürich', 'A & B', 0.9]]);
    expect(notes[0]).toMatch(/1 parallel edge .* keeping the best reliability/);
  });

  it('reads a reversed row as the way back', () => {
    const content = 'from to pdr\na b 0.5\nb a 0.8\nb c 0.6';
    expect(load(content).links).toEqual([
      ['a', 'b', 0.5, 0.8],
      ['b', 'c', 0.6],
    ]);
    expect(load(content).notes[0]).toMatch(/the way back; an edge listed once works both ways/);
    expect(load(content, { directed: true }).links[1]).toEqual(['b', 'c', 0.6, 0]);
    expect(load(content, { directed: false }).links[0]).toEqual(['a', 'b', 0.65]);
  });

  it('keeps and reports isolated nodes, unless asked to drop them', () => {
    const content = 'from to pdr\na b 0.9\nb c 0.1\nd e 0.9';
    const { nodes, notes } = load(content, { minReliability: 0.5 });
    expect(nodes).toEqual(['a', 'b', 'c', 'd', 'e']);
    expect(notes.join()).toMatch(
      /left out 1 link below 0.5.*1 isolated node \("c"\).*2 separate parts/,
    );
    expect(load(content, { minReliability: 0.5, dropIsolated: true }).nodes).not.toContain('c');
  });
});

it.each([
  [{ reliability: 'prd' }, 'net.txt: unknown column or attribute "prd"; did you mean "pdr"?'],
  [{ reliability: 2 }, 'reliability: a reliability must be a number from 0 to 1, not 2'],
  [{ minReliability: 0.95 }, 'net.txt: has no links with a reliability of 0.95 or more'],
  [{ minreliability: 1 }, 'did you mean "minReliability"?'],
  [{ encoding: 'klingon' }, 'unknown encoding "klingon"'],
])('refuses the options %j', (options, message) => {
  expect(refusal(() => load('from to pdr\na b 0.9', options))).toContain(message);
});
