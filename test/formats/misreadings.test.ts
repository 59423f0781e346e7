// Kinds of file that are easy to misread. The expected links are read off each file by eye.
import { describe, expect, it } from 'vitest';
import { brief, fault, load, reads, refusal, refuses } from './files';

describe('lists of neighbours over several lines', () => {
  refuses([
    [fault('multiline.adjlist'), {}, /lists of each node's neighbours/],
    ["# GMT\n0 2\n1 {'pdr': 0.5}\n2 {'pdr': 0.4}\n1 0\n2 0", {}, /lists of each node's/],
    ['gw 2\n1 {}\n2 {}\n1 0\n2 0', {}, /lists of each node's/], // `gw 2` passes for a header
    ['a,1\nb,{}\nb,0', { reliability: 0.9 }, /lists of each node's neighbours/],
  ]);
});

describe('matrices', () => {
  const LINE = '1-2:0.9:0.8 2-3:0.7:0.6';
  reads([
    [fault('two-index-columns.csv'), {}, `${LINE} 3-4:0.5:0.4`],
    [',level_0,index,1,2,3\n0,0,1,0,0.9,0\n1,1,2,0.8,0,0.7\n2,2,3,0,0.6,0', {}, LINE],
    ['room,node,1,2,3\n3,1,0,0.9,0\n1,2,0.8,0,0.7\n2,3,0,0.6,0', {}, LINE, /columns "room"/],
    ['"","X","X1","X2","X3"\n"1",1,0,1,0\n"2",2,1,0,1\n"3",3,0,1,0', {}, '1-2 2-3'],
    [',index,a,b,c\n0,a,0,30,70\n1,b,30,0,40\n2,c,70,40,0', { range: 50 }, 'a-b b-c'],
    [',index,1,2\n0,1,0,0.9\n1,2,0.8,0', {}, '1-2:0.9:0.8'],
    [fault('two-nodes.csv'), {}, '1-2:0.9:0.8'],
    ['"V1" "V2"\n"1" 0 0.9\n"2" 0.8 0', {}, '1-2:0.9:0.8'],
    ['"","V1","V2"\n"1",0,1\n"2",1,0', {}, '1-2'],
    [',a,b\n0,,0.9\n1,0.8,', {}, 'a-b:0.9:0.8'],
    [',source,target\n0,0,1\n1,1,0', {}, '0-1'],
    [fault('upper-half.txt'), {}, '0-1:1:0 1-2:1:0 2-3:1:0 3-4:1:0', /"directed": false/],
    [fault('upper-half.txt'), { directed: false }, '0-1 1-2 2-3 3-4'],
  ]);

  it.each([
    [',0,1\n0,,0.9\n1,0.8,', {}, '0-1:0.9:0.8', '0-2 1-2:0.9:0.8'],
    [',0,1\n0,-,0.7\n1,0.6,-', {}, '0-1:0.7:0.6', '0-2 1-2:0.7:0.6'],
    [',0,1\n0,NaN,0.7\n1,0.6,NaN', {}, '0-1:0.7:0.6', '0-2 1-2:0.7:0.6'],
    ['nan,70,50\n70,nan,40\n50,40,nan', { range: 60 }, '70-50', '0-2 1-2'],
  ])('asks whether the first row of %j holds labels', (content, options, both, bare) => {
    expect(refusal(() => load(content, options))).toMatch(/"matrix-both" or "matrix-bare"$/);
    expect(brief(load(content, { ...options, format: 'matrix-both' }))).toBe(both);
    expect(brief(load(content, { ...options, format: 'matrix-bare' }))).toBe(bare);
  });

  const OR_BARE = /if those are cells, set "format" to "matrix-bare"/;
  const RISING = ',3,7,12\n3,,30,70\n7,30,,40\n12,70,40,';
  reads([
    [RISING, { range: 60 }, '3-7 7-12', OR_BARE],
    [RISING, { range: 60, format: 'matrix' }, '3-7 7-12', OR_BARE],
    [RISING, { reliability: 0.5 }, '3-7:0.5 3-12:0.5 7-12:0.5', OR_BARE],
    [RISING, { range: 10, format: 'matrix-bare', dropIsolated: true }, '0-1 0-2'],
    [',7,3,12\n7,-,30,70\n3,30,-,40\n12,70,40,-', { range: 60 }, '7-3 3-12', OR_BARE],
    [',7,3,12\n7,,30,70\n3,31,,40\n12,70,40,', { range: 60 }, '7-3 3-12', OR_BARE],
    [fault('unsorted-labels.csv'), { range: 30 }, '4-230 4-51 230-51 9-51', OR_BARE],
    [',7,3,12\n7,,30,70\n3,30,,40\n12,70,40,', { range: 60 }, '7-3 3-12', OR_BARE],
    ['-,7,3,12\n7,-,30,70\n3,30,-,40\n12,70,40,-', { range: 60 }, '7-3 3-12', OR_BARE],
    ['NaN,70,50\n70,NaN,40.5\n50,40.5,NaN', { range: 60 }, '70-50', OR_BARE],
    ['NaN,50,70\n50,NaN,40\n70,40,NaN', { range: 60 }, '50-70', OR_BARE],
    ['NaN,70,50\n70,NaN,40\n50,41,NaN', { range: 60 }, '70-50', OR_BARE],
    [',70,50\n70,NaN,40\n50,40,NaN', { range: 60 }, '70-50', OR_BARE],
    ['-,0,1\n0,-,0.7\n1,0.6,-', {}, '0-2 1-2:0.7:0.6'],
  ]);

  refuses([
    [',a,b\n0,0.5,0.9\n1,0.8,0.3', {}, /"0.9" looks like a reliability, not a node/],
    [',V1,V2,note\n1,0,0.9,ok\n2,0.8,0,ok', {}, /"0.9" looks like a reliability/],
    ['a,0,1\nb,1,0', { format: 'matrix-top' }, /it has 2 rows of 3 cells/],
  ]);
});

describe('zeros and negative cells among distances', () => {
  const [NEAR, APART] = [/a distance of 0 is within range; .* blank/, /0 is read as no link; for/];
  const STAR = ',a,b,c,d\na,0,4,4,4\nb,4,0,0,0\nc,4,0,0,0\nd,4,0,0,0';
  reads([
    [fault('same-spot.csv'), { range: 5 }, 'a-b c-d', NEAR],
    [',a,b,c,d\na,,0,9,9\nb,,,9,9\nc,,,,4\nd,,,,', { range: 5 }, 'a-b c-d', NEAR],
    [',d,c,b,a\na,9,9,0,0\nb,9,9,0,0\nc,4,0,9,9\nd,0,4,9,9', { range: 5 }, 'a-b c-d', NEAR],
    // Here a and b cannot be at one spot, as they are not equally far from c.
    [',a,b,c\na,0,0,3\nb,0,0,4\nc,3,4,0', { range: 5 }, 'a-c b-c', APART],
    [',a,b,c\na,,0,3\nb,,,4\nc,,,', { range: 5 }, 'a-c b-c', APART],
    [STAR, { range: 4 }, 'a-b a-c a-d', APART],
    [STAR, { range: 3.9 }, 'b-c b-d c-d', NEAR],
    [',a,b\na,0,3\nb,3,0', { range: 5 }, 'a-b', /to its column$/],
  ]);
  refuses([
    [
      fault('minus-one.csv'),
      { range: 35 },
      /:2: from "a" to "c": a distance cannot be negative.*"-1"/,
    ],
    [',a,b\na,0,far\nb,3,0', { range: 5 }, /expected a distance, but this is "far"/],
    [',a,b\na,0,9\nb,9,0', { range: 5 }, /no two nodes are within the range of 5$/],
    [',a,b,c\na,0,0,8\nb,0,0,9\nc,8,9,0', { range: 5 }, /range of 5; 0 is read as no link/],
  ]);
});

describe('the way back', () => {
  const BOTH = { reliability: 'source_tq', reverseReliability: 'target_tq' };
  const WAYS = 'aa01-bb02:0.9:0.3 bb02-cc03:0.5:0.8';
  reads([
    [fault('two-qualities.json'), BOTH, WAYS, /^$/],
    [
      fault('two-qualities.json'),
      { reliability: 'source_tq' },
      'aa01-bb02:0.9 bb02-cc03:0.5',
      /if "target_tq" is the way back, set "reverseReliability"/,
    ],
    ['from,to,pdr,nlq\na,b,0.9,0.3', {}, 'a-b:0.9', /if "nlq" is the way back/],
    ['from,to,pdr,prr\na,b,0.9,0.3', { reverseReliability: 'prr' }, 'a-b:0.9:0.3'],
    [fault('node-id.json'), BOTH, WAYS, /read "node_id" as each node's id/],
  ]);
  refuses([
    ['from,to,up,down\na,b,1,1', { reverseReliability: 'down' }, /for the way there/],
    ['from,to,pdr,down\na,b,1,1', { reverseReliability: 'dwon' }, /did you mean "down"/],
    ['a b', { reliability: 1, reverseReliability: 'down' }, /^reverseReliability: cannot/],
  ]);
});

describe('times of day', () => {
  const timed = (...rows) => ['time,from,to,pdr', ...rows].join('\n');
  const steps = (content) => load(content, { slotLength: 1 }).links[0][2].steps.join(' ');
  refuses(
    [
      fault('midnight.csv'),
      timed('23:59:50,a,b,0.9', '00:00:10,b,c,0.2'),
      timed('08:00:00,a,b,1', '15:00:00,a,b,0.9', '22:00:00,a,b,1', '05:00:00,a,b,0.2'),
      'datetime,src,dst,channel,pdr\n23:59:50,0,1,11,0.9\n00:00:10,0,1,11,0.2',
    ].map((content) => [content, { slotLength: 1 }, /pass midnight; give the times their dates/]),
  );
  it('takes the dates from a column of their own', () => {
    const rows = 'date,time,from,to,pdr\n2024-03-01,23:59:50,a,b,0.9\n2024-03-02,0:00:10,a,b,0.2';
    expect(steps(rows)).toBe('0,0.9 20,0.2');
  });
  it('replays one long day that is listed link by link', () => {
    const day = (link) => [`06:00:00,${link},0.9`, `20:00:00,${link},0.2`];
    expect(steps(timed(...day('a,b'), ...day('b,c')))).toBe('0,0.9 50400,0.2');
  });
  it('reports times that are out of order', () => {
    const { notes } = load(timed('22:00:00,a,b,0.9', '11:00:00,a,b,0.2'), { slotLength: 1 });
    expect(notes[0]).toMatch(/^net.txt:3: the times are out of order/);
  });
});

describe('links with their lengths', () => {
  const RANGE = { range: 60 };
  reads([
    [fault('distances.csv'), RANGE, 'a-b b-c', /left out 1 edge longer than 60/],
    ['u;v;Length (m);pdr\n1;2;60;0,9\n1;3;60,5;0,8\n2;3;5;0,7', RANGE, '1-2:0.9 2-3:0.7'],
    ['von,nach,dist_m\n1,2,40\n1,3,90\n2,3,5', RANGE, '1-2 2-3'],
    ['a b 40\nb c 55\na c 120', RANGE, 'a-b b-c'],
    ["1 2 {'distance': 40}\n1 3 {'distance': 70}", RANGE, '1-2', /1 isolated node/],
    ['1 2 40\n2 3 55\n1 3 120', { ...RANGE, format: 'edges' }, '1-2 2-3'],
    ['u,v,weight\n1,2,40\n1,3,90', { ...RANGE, columns: ['u', 'v', 'distance'] }, '1-2'],
    [
      '{"links":[{"source":1,"target":2,"dist":9},{"source":1,"target":3,"dist":99}]}',
      RANGE,
      '1-2',
    ],
  ]);
  refuses([
    ['1 2 40\n2 3 55\n1 3 120', RANGE, /a link and its length, set "format" to "edges"/],
    ['from,to,distance\na,b,40\nb,c,', RANGE, /^net.txt:3: expected a distance/],
    ['from,to,distance\na,b,61', RANGE, /no link is within the range of 60/],
  ]);
});

describe('JSON', () => {
  const graph = (nodes, ...links) =>
    JSON.stringify({ nodes, links: links.map(([source, target]) => ({ source, target })) });
  const RANGE = { range: 2 };
  const [A, B] = ['1500000000000000001', '1500000000000000002'];
  reads([
    [fault('positions.json'), RANGE, 'a-b', /1 isolated node \("c"\)/],
    [fault('positions.json'), { ...RANGE, format: 'positions' }, 'a-b'],
    ['{"a": [0, 0], "b": [1, 0]}', RANGE, 'a-b'],
    ['{"a": {"x": 0, "y": 0}, "b": {"x": 1, "y": 0}}', RANGE, 'a-b'],
    ['[["a", 0, 0], ["b", 1, 0]]', RANGE, 'a-b'],
    [
      graph([
        { id: 'a', x: 0, y: 0 },
        { id: 'b', x: 1, y: 0 },
      ]),
      RANGE,
      'a-b',
    ],
    [
      '[{"from": "a", "to": "b", "pdr": 0.9}, {"from": "b", "to": "c", "pdr": 1}]',
      {},
      'a-b:0.9 b-c',
    ],
    [fault('long-ids.json'), {}, `${A}-7:0.9 ${B}-7:0.3`],
    [fault('long-ids.json').replace(/\d{19}/g, '$&.0'), {}, `${A}-7:0.9 ${B}-7:0.3`],
    [
      `{"nodes":[{"id":${A}},{"id":${B}}],"links":[{"source":${A},"target":"${B}"}]}`,
      {},
      `${A}-${B}`,
    ],
    [`[{"id":${A},"x":0,"y":0},{"id":${B},"x":1,"y":0}]`, RANGE, `${A}-${B}`],
    [`${A} 0 0\n${B} 1 0`, RANGE, `${A}-${B}`],
    // 2^53 + 1 is the first whole number that a double cannot hold.
    ['[{"from":9007199254740992,"to":9007199254740993}]', {}, '9007199254740992-9007199254740993'],
    [fault('node-id.json'), {}, 'aa01-bb02 bb02-cc03'],
    [
      graph(
        [
          { mac: 'f0', name: 'a' },
          { mac: 'f1', name: 'b' },
        ],
        ['f0', 'f1'],
      ),
      {},
      'a-b',
    ],
    [graph([{ nodeId: 2 }, { nodeId: 0 }, { nodeId: 1 }], [0, 1], [1, 2]), {}, '0-1 1-2'],
    [
      graph(
        [
          { name: 'a', group: 1 },
          { name: 'b', group: 0 },
        ],
        [0, 1],
      ),
      {},
      'a-b',
    ],
  ]);
  refuses([
    [fault('positions.json'), {}, /holds positions; set "range"/],
    ['{"a": [0, 0], "b": [1, 0]}', {}, /positions need "range"/],
    ['[\n{"x": 0, "y": 0},\n{"x": 1}\n]', RANGE, /^net.txt:3: expected a coordinate/],
    [graph([{ key: 'a' }, { key: 'b' }], ['a', 'b'], ['a', 'bb']), {}, /did you mean "b"/],
    [graph([{ host: 'a' }, { host: 'b' }], ['f0', 'f1']), {}, /no key of the nodes \("host"\)/],
  ]);
});
