import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { fault, load, reads, refusal } from './files';

const CSV = 'source,target,reliability\nZürich,Bern,0.9\nBern,Genève,0.75\nGenève,7,0.5\n';
const ROWS = CSV.slice(CSV.indexOf('\n') + 1);
const LINKS = [
  ['Zürich', 'Bern', 0.9],
  ['Bern', 'Genève', 0.75],
  ['Genève', 7, 0.5],
];
const percent = (sign) => CSV.replace(/0\.\d+/g, (p) => `${Number(p) * 100}${sign}`);
const eachRow = (change) => CSV.trim().split('\n').map(change).join('\n');

describe('one table, as people save it', () => {
  it.each(
    Object.entries({
      clean: CSV,
      gzip: gzipSync(CSV),
      'a byte-order mark': `\ufeff${CSV}`,
      'UTF-16': iconv.encode(CSV, 'utf-16le', { addBOM: true }),
      'big-endian UTF-16 with no mark': iconv.encode(CSV, 'utf-16be'),
      'gzipped UTF-32': gzipSync(iconv.encode(CSV, 'utf-32le', { addBOM: true })),
      'decomposed accents': CSV.normalize('NFD'),
      CRLF: CSV.replaceAll('\n', '\r\n'),
      CR: CSV.replaceAll('\n', '\r'),
      tabs: CSV.replaceAll(',', '\t'),
      'tabs that line up': CSV.replaceAll(',', '\t').replace('Bern\tG', 'Bern\t\tG'),
      'commas and tabs': CSV.replaceAll(',', ',\t'),
      bars: CSV.replaceAll(',', ' | '),
      'semicolons and decimal commas': `sep=;\n${CSV.replaceAll(',', ';').replaceAll('.', ',')}`,
      'spaces and decimal commas': CSV.replaceAll(',', '  ').replaceAll('.', ','),
      'quoted decimal commas': CSV.replace(/0\.(\d+)/g, '"0,$1"'),
      'every cell quoted': CSV.replace(/[^,\n]+/g, '"$&"'),
      'blank rows': CSV.replaceAll('\n', '\n\n,,\n \n'),
      comments: `# measured, by us\n${CSV.replace('0.9', '0.9 # good, mostly')}`,
      'header case': CSV.replace('source,target,reliability', ' FROM ,To Node,Delivery Ratio'),
      'a header in a comment': `# ${CSV}`,
      'a repeated header': CSV.replace('Genève,7', 'source,target,reliability\n$&'),
      'percent signs': percent(' %'),
      'a percent heading': percent('').replace('reliability', 'PDR (%)'),
      'the same between spaces': percent('').replace('reliability', 'PDR (%)').replaceAll(',', ' '),
      'an index column': eachRow((row, i) => `${i === 0 ? '' : i},${row}`),
      'other columns first': eachRow((row, i) => `${i === 0 ? 'weight' : 0.1},${row},`),
      'a remark over two lines': eachRow(
        (row, i) => `${row},${i === 0 ? 'remark' : '"a, ""b""\nc"'}`,
      ),
    }),
  )('%s', (_, content) => {
    expect(load(content)).toEqual({
      nodes: ['Zürich', 'Bern', 'Genève', 7],
      links: LINKS,
      notes: [],
    });
  });

  it.each([
    [`Survey, March 2024\n\n${CSV}`, 'net.txt:1: skipped the row "Survey March 2024"'],
    [`Our test network\n${CSV.replaceAll(',', ' ')}`, 'skipped the row "Our test network"'],
    [`Links\n${ROWS}`, 'skipped the row "Links"'],
    [`${CSV}Total,,2.15\n`, 'net.txt:5: skipped the row "Total  2.15"'],
    [CSV.replace('\n', '\n-,-,-\n'), 'net.txt:2: skipped the row'],
    [ROWS, 'column 3 has no name, and is read as the reliability'],
    [ROWS.replace(/^./gm, ',$&'), 'column 3 has no name'],
    [CSV.replace('source,target', 'von,nach'), 'the nodes under "von" and "nach"'],
    [
      iconv.encode(CSV, 'windows-1252'),
      'net.txt:2: is not UTF-8; read as Windows-1252, giving "Zürich"',
    ],
  ])('reads it and says what it assumed (%#)', (content, note) => {
    const { links, notes } = load(content);
    expect(links).toEqual(LINKS);
    expect(notes.join('\n')).toContain(note);
  });

  it.each([
    ['Москва', 'windows-1251'],
    ['Białystok', 'windows-1250'],
    ['東京', 'shift_jis'],
  ])('asks for the code page of %s', (name, encoding) => {
    const bytes = iconv.encode(`a,b\nb,${name}\n`, encoding);
    expect(refusal(() => load(bytes))).toMatch(/^net.txt:2: is not UTF-8.*"encoding"/);
    expect(load(bytes, { encoding }).nodes).toEqual(['a', 'b', name]);
  });
});

describe('what counts as a reliability', () => {
  it.each([
    'source,target,weight\n1,2,0.3\n2,3,0.4',
    'a,b,Distance (km)\n1,2,0.3\n2,3,0.4',
    'von;nach;Entfernung\n1;2;0,3\n2;3;0,4',
    'u v loss\n1 2 0.3\n2 3 0.4',
    '# u v weight\n1 2 0.3\n2 3 0.4',
    "1 2 {'weight': 0.3}\n2 3 {'weight': 0.4}",
  ])('not the third column of %j', (content) => {
    const { links, notes } = load(content);
    expect(links).toEqual([
      [1, 2],
      [2, 3],
    ]);
    expect(notes.at(-1)).toMatch(/every link has reliability 1, as ".*" is not read as one/);
  });

  it('any column that is asked for, or one number', () => {
    expect(load('a,b,Weight\na,b,0.3', { reliability: 'weight' }).links).toEqual([['a', 'b', 0.3]]);
    expect(load('a b 12 0.3', { reliability: 'column 4' }).links).toEqual([['a', 'b', 0.3]]);
    expect(load('a b 12', { reliability: 0.8 }).links).toEqual([['a', 'b', 0.8]]);
  });

  it('a second one for the way back', () => {
    const links = [
      ['a', 'b', 0.9, 0.2],
      ['b', 'c', 0.5],
    ];
    expect(load('a,b,aToB,bToA\na,b,0.9,0.2\nb,c,0.5,').links).toEqual(links);
    expect(load('a b 0.9 0.2\nb c 0.5').links).toEqual(links);
  });

  it("a key of networkx's dictionaries", () => {
    const row = `(0, 0) (0, 1) {'name': "it's {x}, #1", 'more': {'pdr': 0.1}, 'pdr': np.float64(0.9)}`;
    expect(load(row).links).toEqual([['(0, 0)', '(0, 1)', 0.9]]);
    expect(load("1,2,{'weight': 4, 'pdr': 0.5}").links).toEqual([[1, 2, 0.5]]);
  });
});

describe('nodes or a header', () => {
  it.each([
    ['a b\nb c', ['a', 'b', 'c']],
    ['a b\nc d', ['a', 'b', 'c', 'd']],
    ['a,b\n1,2', [1, 2]],
    ['u,v\nx,y', ['x', 'y']],
    ['x y 0.5\ny z 0.5', ['x', 'y', 'z']],
    ['source destination\nsource relay', ['source', 'destination', 'relay']],
    ['s p 0.5\np d 0.5', ['s', 'p', 'd']],
    ['hub 1\n2 1', ['hub', 1, 2]],
    ['New York,Router #2\nRouter #2,007', ['New York', 'Router #2', '007']],
    ['1.000e+00 2.000e+00\n2.0 3.0', [1, 2, 3]],
    ['1.0 1.1\n1.1 1.10', ['1.0', '1.1', '1.10']],
    ['__proto__ constructor', ['__proto__', 'constructor']],
  ])('%j', (content, nodes) => expect(load(content).nodes).toEqual(nodes));
});

it.each([
  ['a b 0.5\nb c 12', /^net.txt:2: column 3 has no name and holds "12", but a reliability is/],
  ['a b 0.5 0.5 0.5', /unclear which is the reliability/],
  ['a,b,\nb,c,0.5', /^net.txt:1: the edge from "a" to "b" has no "column 3"/],
  ['from,to,pdr\na,b,', /^net.txt:2: the edge from "a" to "b" has no "pdr"/],
  ['from,to,pdr\na,b,90', /^net.txt:2: .*from 0 to 1, not "90"; a percentage needs a % sign/],
  ['from,to,pdr\na,b,-0.1', /from 0 to 1, not "-0.1"$/],
  ['from,to,pdr\na,b,0,9', /^net.txt:2: this row has 4 cells, and the header has 3/],
  ['from to delivery ratio\na b 0.9', /this row has 3 cells, and the header has 4/],
  ['from,to,pdr,prr\na,b,1,1', /"pdr", "prr" could each be the reliability/],
  ['from,to,pdr,pdr\na,b,1,0.5', /could each be the reliability/],
  ['a b\t0.9\nb c\t0.8', /^net.txt:1: "0.9" looks like a reliability, not a node/],
  ['a b\nb c\nc', /^net.txt:3: expected two nodes/],
  ['a,b\n"b,c', /^net.txt:2: a quote is not closed/],
  ["a b {'pdr' 0.5}", /is not a dictionary/],
  ['source,distance,pdr\na,12,0.5', /expected two columns of nodes/],
  ['from,to', /a header and no rows/],
  ['# nothing', /only comments/],
  ['', /is empty/],
  ['PK\x03\x04', /save the sheet as CSV/],
  ['graph G {\n a -- b\n}', /Graphviz/],
  ['%%MatrixMarket matrix\n3 3 1\n1 2', /Matrix Market/],
  [gzipSync(CSV).subarray(0, 30), /damaged gzip/],
])('refuses %j', (content, message) => expect(refusal(() => load(content))).toMatch(message));

describe('positions', () => {
  // A 3-4-5 triangle.
  const links = [
    ['a', 'b'],
    ['a', 'c'],
  ];
  it.each([
    'a 0 0\nb 3 0\nc 0 4',
    'Lab 2004\nmoteid x_location y_location\na 0 0\nb 3 0\nc 0 4',
    'Y (m);Battery;X (m);Name\n0,5;9;0;a\n0,5;9;3;b\n4,5;9;0;c',
    'id,x,y,z\na,0,0,0\nb,3,0,0\nc,0,0,4\nTotal,3,0,4',
  ])('links the nodes of %j within the range, its edge included', (content) => {
    expect(load(content, { range: 4 }).links).toEqual(links);
    expect(load(content, { range: 5 }).links).toHaveLength(3);
  });

  it('measures latitude and longitude in metres', () => {
    // A degree of longitude is 111.2 km at the equator, and half of that at 60° north.
    const content = 'name,lon,lat\na,0,60\nb,1,60\nc,0,0\nd,1,0';
    expect(load(content, { range: 55_700 }).links).toEqual([['a', 'b']]);
    expect(load(content, { range: 111_100 }).links).toHaveLength(1);
    expect(load(content, { range: 111_300 }).links).toHaveLength(2);
  });

  it.each([
    ['id,x,y\na,0,0\nb,1,1', undefined, /holds positions; set "range"/],
    ['a 0 0\nb 9 9', 1, /no two nodes are within the range of 1/],
    ['a 0 0\na 1 1', 2, /^net.txt:2: the node "a" is declared twice/],
    ['id,x,y\na,0,0\nb,1,?', 2, /^net.txt:3: expected a coordinate in column 3, not "\?"/],
    ['a;0;0\nb;1,250;0', 2, /^net.txt:2: "1,250" may have decimals or thousands/],
    ['a 1 2\nb 1', 2, /without a header, every row is/],
    ['from,to,pdr\n1,2,0.5\n2,3,0.5', 2, /"range" needs positions, or links .* only "pdr"/],
    ['id,east-west,up\n1,2,0.5\n2,3,0.5', 2, /"range" needs the columns x and y/],
    ['graph [ ]', 2, /"range" needs positions, or links/],
  ])('refuses %j', (content, range, message) => {
    expect(refusal(() => load(content, { range }))).toMatch(message);
  });
});

describe('a K7 trace', () => {
  const trace = `{"node_count": 3, "channels": [11, 12]}
datetime,src,dst,channel,mean_rssi,pdr,tx_count
2020-01-01T00:00:00.0,2,0,11,-70,0.4,100
2020-01-01T00:00:00.0,0,1,11,-70,0.7,100
2020-01-01T00:00:00.0,0,1,12,-70,0.1,100
2020-01-01T01:00:00.0,0,1,[11;12],-70,0.7,100
2020-01-01T01:00:00.0,1,0,11,-70,0.3,100
`;

  it("has the mean of the channels' means, and 0 where nothing was measured", () => {
    const { nodes, links } = load(gzipSync(trace));
    expect(nodes).toEqual([0, 1, 2]);
    expect(links).toEqual([
      [2, 0, 0.2, 0],
      [0, 1, 0.55, 0.15],
    ]);
  });

  it('is cut by minReliability after the mean, one direction at a time', () => {
    expect(load(trace, { minReliability: 0.5 }).links).toEqual([[0, 1, 0.55, 0]]);
    expect(load(trace, { minReliability: 0.5, reliability: 1 }).links).toEqual([[0, 1, 1, 0]]);
  });

  it('reports rows and nodes that are missing', () => {
    const { notes } = load(`${trace.replace(': 3', ': 4')}2020-01-01T02:00:00.0,1,,11,,,100`);
    expect(notes).toContain('net.txt: skipped 1 row with no src, dst or pdr');
    expect(notes).toContain('net.txt:1: node_count is 4, but the rows have 3 nodes');
  });

  const oneRow = (channel, listed = '"channels": [11, 12, 13, 14]') =>
    `{${listed}}\ndatetime,src,dst,channel,pdr\n2024-01-01,0,1,${channel},0.8`;
  reads([
    [fault('channel-range.k7'), {}, '0-1:0.8:0'],
    ...['11–14', '[11 - 14]', '14-11', '11..14', '11-12;13-14', '11-26'].map((x) => [
      oneRow(x),
      {},
      '0-1:0.8:0',
    ]),
    ...['12-14', '11-12;14', '11-12-14'].map((x) => [oneRow(x), {}, '0-1:0.6:0']),
    [oneRow('11', '"channels": ["11-14"]'), {}, '0-1:0.2:0'],
    [oneRow('11-20', '"channels": [11, 15, 20, 26]'), {}, '0-1:0.6:0'],
    [oneRow('1', '"channels": ["1-1001"]'), {}, '0-1:0.000799200799201:0'], // 0.8 / 1001
    [oneRow('1', '"channels": ["1-1002"]'), {}, '0-1:0.4:0'], // too wide: two channels
    [oneRow('11').replace('src,dst', 'dst_mac,src_mac'), {}, '1-0:0.2:0'],
    [oneRow('11').replace('src,dst', 'Sender,Receiver'), {}, '0-1:0.2:0'],
  ]);

  it('names a bad row', () => {
    expect(refusal(() => load(trace.replace('0.1', '1.1')))).toMatch(/^net.txt:5: pdr: .*"1.1"/);
    expect(refusal(() => load(`${trace}2020-01-01,1`))).toMatch(/^net.txt:8: this row has 2 cells/);
  });
});
