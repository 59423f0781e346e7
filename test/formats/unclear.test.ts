// Files that could be taken for something else. Those in faults/ are made up, after real ones.
import { expect, it } from 'vitest';
import { brief, fault, load, refusal } from './files';

it.each([
  [fault('matrix-labelled.csv'), {}, 'a-b b-c c-d d-e', /read as a matrix/],
  [fault('matrix-ones.csv'), {}, '0-1 1-2 2-3 3-4', /numbered from 0$/],
  [
    fault('matrix-pdr.txt'),
    {},
    '0-1:0.9:0.8 1-2:0.7:0.6 2-3:0.5:0.4',
    /from its row to its column/,
  ],
  [fault('matrix-pandas.csv'), {}, '0-1:0.9:0.8 1-2:0.7:0.6', /read as a matrix/],
  [fault('unheard-channels.k7'), {}, '1-0:0.7:0 2-0:0.2:0', /taken to deliver nothing/],
  [fault('unheard-channels.k7').replace(/.*\n/, ''), {}, '1-0:0.7:0 2-0:0.8:0', /leaves those out/],
  [fault('repeated.csv'), {}, '1-0:0.5', /:3: 1 repeated measurement .* averaged/],
  ['1 0 0.9\n1 0 0\n0 1 0.2\n2 0 1', {}, '1-0:0.45:0.2 2-0', /averaged/],
  ["1 0 {'pdr': 0.9}\n1 0 {'pdr': 0.1}", {}, '1-0:0.5', /averaged/],
  ['start,end,src,dst,prr\n0,5,a,b,0.9\n5,9,a,b,0.1', {}, 'a-b:0.5', /averaged/],
  ['time,von,nach,prr\n0,a,b,0.9\n5,a,b,0.1', {}, 'a-b:0.5', /under "von" and "nach"/],
  ['a b 0.9 0.2\nb c 0.5 NaN', {}, 'a-b:0.9:0.2 b-c:0.5', /:2: 1 edge .* read as both ways/],
  [fault('count-line.txt'), {}, '1-2 2-3 3-4 4-1 1-3', /:1: .* counts of 4 nodes and 5 links/],
  ['3 2\n1 2 0.5\n2 3 0.5', {}, '1-2:0.5 2-3:0.5', /counts of 3 nodes and 2 links/],
  ['3 3 2\n1 2\n2 3', {}, '1-2 2-3', /counts of 3 nodes and 2 links/],
  ['3\n2\n1 2\n2 3', {}, '1-2 2-3', /:1: skipped the row "3"/],
  ['3 2\n2 1\n1 0', {}, '3-2 2-1 1-0', /:1: read this row as a link; if it counts 3 nodes/],
  [fault('xyz.txt'), { range: 15 }, '0-20 10-30', /column 1 .* is read as the name; if it is x/],
  [fault('numpy-positions.txt'), { range: 12 }, '1-2 2-3', /is read as the name/],
  ['a 48.10 11.50\nb 48.11 11.50', { range: 500 }, 'a-b', /for degrees, set "columns"/],
  ['10 20\n30 40\n50 60', {}, '10-20 30-40 50-60', /if it is a position, set "range"/],
  ['1.1 1.2 1\n1.2 1.3 1', {}, '1.1-1.2 1.2-1.3', /each row is read as a link/],
  ['node,parent,pdr\n1,0,0.9\n2,1,0.5', {}, '1-0:0.9 2-1:0.5', /under "node" and "parent"/],
  ['link 1 2\nlink 2 3', { reliability: 1 }, 'link-1 link-2', /read the first two columns as/],
  [
    fault('commas-in-names.txt'),
    { reliability: 1 },
    'North,+X1-South,+Y2 North,+X1-East,+Z3 South,+Y2-West4 West4-Mid5',
    /split the rows at spaces/,
  ],
  ['A,+1 B,+2 0.5\nA,+1 C,+3 0.5', {}, 'A,+1-B,+2:0.5 A,+1-C,+3:0.5', /at spaces/],
  ['Room 1,Room 2\nRoom 2,Room 3', {}, 'Room 1-Room 2 Room 2-Room 3', /^$/],
  [fault('entities.gml'), {}, 'Köln-Bonn', /^$/],
  [
    fault('entities.gml').replace('Bonn', '&zcaron;&#x41;&zc;&#0;'),
    {},
    'Köln-žA&zc;&#0;',
    /"&zc;", "&#0;"/,
  ],
  [fault('old-node-link.json'), {}, '0-1 1-2', /as networkx 1.x wrote them/],
  [fault('old-node-link.json').replace('"id": 0', '"id": 7'), {}, '2-7 7-1', /networkx 1.x/],
])('reads %j with %j', (content, options, links, note) => {
  const topology = load(content, options);
  expect(brief(topology)).toBe(links);
  expect(topology.notes.join('\n')).toMatch(note);
});

it.each([
  [fault('missing-value.txt'), /^net.txt:4: the edge from "3" to "0" has no "column 3"/],
  ['a b NA\nc d 0.5\nd e 0.5', /^net.txt:1: the edge from "a" to "b" has no/],
  ['from,to,pdr\na,b,0.5\nb,c,NaN', /^net.txt:3: the edge from "b" to "c" has no "pdr"/],
  [fault('source-table.csv'), /^net.txt:1: .* a row describes one source, not a link/],
  ['source,w,p\n1,4,0.9\n2,1,0.6\n3,1,0.5', /a row describes one source/],
  ['name,weight,reliability\na,4,0.9\nb,1,0.6', /a row describes one source/],
  ['node,pdr\n1,0.9\n2,0.6', /a row describes one source/],
  [fault('tossim.txt'), /is a TOSSIM file/],
  [fault('ns2-movements.txt'), /is an ns-2 script or movement file/],
  [fault('sndlib.txt'), /is in SNDlib's native format/],
  ['1 First\n2 Second\n#\n1 2', /Trivial Graph Format/],
  ['0 1 2 3\n1 2\n2 3\n3', /lists of each node's neighbours/],
  ['a b d\nb a c\nc b d\nd c a', /lists of each node's neighbours/],
])('refuses %j for its cause', (content, message) => {
  expect(refusal(() => load(content))).toMatch(message);
});

const XYZ = { range: 45, columns: ['x', 'y', 'z'] };
const DISTANCES = ',a,b,c\na,0,30,70\nb,30,0,40\nc,70,40,0';

it.each([
  [fault('xyz.txt'), { range: 45 }, '"columns" to ["x", "y", "z"]', XYZ, '0-1 0-2 1-2 1-3 2-3'],
  ['0.5 0 0\n40 0 0\n80 0 0', { range: 45 }, '"columns" to ["x", "y", "z"]', XYZ, '0-1 1-2'],
  [
    fault('positions-no-range.txt'),
    {},
    'holds positions, it seems: set "range"',
    { range: 4 },
    '0-1 1-2',
  ],
  ['1 21.5 23\n2 24.5 20', { reliability: 1 }, 'set "range"', { range: 5 }, '1-2'],
  ['1 20 23\n2 24 20', {}, 'If a row is a position, set "range"', { range: 5 }, '1-2'],
  [
    'id,px,py\na,0,0\nb,3,4',
    { range: 5 },
    '"columns" can rename',
    { columns: ['id', 'x', 'y'] },
    'a-b',
  ],
  [
    '1.5 2.5\n3.5 4.5',
    {},
    'is a node, set "format" to "edges"',
    { format: 'edges' },
    '1.5-2.5 3.5-4.5',
  ],
  [
    'a b 12\nb c 7',
    {},
    '["source", "target", "weight"]',
    { columns: ['source', 'target', 'weight'] },
    'a-b b-c',
  ],
  [
    'link 1 2 0.5\nlink 2 3 0.5',
    {},
    'in "columns"',
    { columns: ['kind', 'source', 'target', 'pdr'] },
    '1-2:0.5 2-3:0.5',
  ],
  [
    fault('count-line.txt'),
    {},
    '"columns" to ["source", "target"]',
    { columns: ['source', 'target'] },
    '4-5 1-2 2-3 3-4 4-1 1-3',
  ],
  [
    fault('old-node-link.json'),
    {},
    '"format" to "networkx-1"',
    { format: 'networkx-1' },
    '2-0 0-1',
  ],
  ['0 1 1\n1 0 0\n1 0 0', {}, 'is a link, set "format" to "edges"', { format: 'edges' }, '0-1:1:0'],
  [
    '0 5 3\n5 0 0\n3 0 0',
    {},
    '"format" to "matrix" or "edges"',
    { format: 'matrix', reliability: 1 },
    '0-1 0-2',
  ],
  [
    '0 5 9\n5 0 4\n9 4 0',
    { range: 5 },
    '"format" to "matrix" or "positions"',
    { format: 'matrix' },
    '0-1 1-2',
  ],
  [DISTANCES, {}, 'for distances, set "range"', { range: 40 }, 'a-b b-c'],
  [
    DISTANCES.replaceAll('70', '0'),
    {},
    'set "reliability" to a number',
    { reliability: 0.5 },
    'a-b:0.5 b-c:0.5',
  ],
  ['0 0.9 0\n0 0 0.7\n0 0 0', {}, '"directed": false', { directed: false }, '0-1:0.9 1-2:0.7'],
])(
  'gives advice on %j that leads to the right network',
  (content, options, advice, more, links) => {
    let said;
    try {
      said = load(content, options).notes.join();
    } catch (error) {
      said = error.message;
    }
    expect(said).toContain(advice);
    expect(brief(load(content, { ...options, ...more }))).toBe(links);
  },
);
