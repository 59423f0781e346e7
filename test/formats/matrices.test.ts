// Each writer imitates a program's output, and shares no code with the reader.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { load, refusal } from './files';

const lines = (rows, gap = ',') => `${rows.map((row) => row.join(gap)).join('\n')}\n`;
const each = (m, write) => m.map((row) => row.map(write));
const or =
  (missing, write = String) =>
  (x) =>
    Number.isNaN(x) ? missing : write(x);
const beside = (names, rows) => rows.map((row, i) => [names[i], ...row]);
const from = (first, m, prefix = '') =>
  m.map((_, i) => (prefix ? prefix + (first + i) : first + i));
const quoted = (names) => names.map((name) => `"${name}"`);
const exponent = (digits) => (x) => x.toExponential(digits).replace(/e(.)/, 'e$10');
const NAMES = ['a', 'b', 'source', 'p', 'sink', 'x', 'y'];
const named = (m) => NAMES.slice(0, m.length);
const labelled = (names, rows, gap = ',', corner = '') =>
  lines([[corner, ...names], ...beside(names, rows)], gap);

/** Each gives the file, and the nodes' names unless they count from 0. */
const writers = {
  'numpy savetxt': (m) => [lines(each(m, or('nan', exponent(18))), ' ')],
  'numpy savetxt with a header': (m) => [`# ${named(m)}\n${lines(each(m, or('nan')))}`, named(m)],
  'numpy print': (m) => [
    `[${each(m, or('nan'))
      .map((x) => `[${x.join('  ')}]`)
      .join('\n ')}]`,
  ],
  'numpy repr': (m) => [
    `array([${each(m, or('nan'))
      .map((x) => `[${x.join(',\n  ')}]`)
      .join(',\n')}])`,
  ],
  JSON: (m) => [JSON.stringify(m, null, 1)],
  'pandas to_csv': (m) => [labelled(from(0, m), each(m, or('')))],
  'pandas with names': (m) => [labelled(named(m), each(m, or(''))), named(m)],
  'pandas with tabs': (m) => [labelled(named(m), each(m, or('')), '\t'), named(m)],
  'pandas with no index': (m) => [lines([named(m), ...each(m, or(''))]), named(m)],
  'pandas with numbers and no index': (m) => [lines([from(0, m), ...each(m, or(''))])],
  'pandas with no header': (m) => [lines(beside(named(m), each(m, or('')))), named(m)],
  'pandas with named columns': (m) => [
    lines([['', ...named(m)], ...beside(from(0, m), each(m, or('')))]),
    named(m),
  ],
  'pandas pivot': (m) => [labelled(from(1, m), each(m, or('')), ',', 'src'), from(1, m)],
  'pandas print': (m) => [
    labelled(named(m), each(m, or('NaN')), '  ', 'dst').replace('\n', '\nsrc\n'),
    named(m),
  ],
  'R write.csv': (m) => [
    lines([quoted(['', ...from(1, m, 'V')]), ...beside(quoted(from(1, m)), each(m, or('NA')))]),
    from(1, m),
  ],
  'R write.table': (m) => [
    lines([quoted(named(m)), ...beside(quoted(named(m)), each(m, or('NA')))], ' '),
    named(m),
  ],
  'R write.csv2': (m) => [
    labelled(quoted(named(m)), each(m, or('NA')), ';', '""').replaceAll('.', ','),
    named(m),
  ],
  'R print': (m) => [
    labelled(from(1, m), each(m, or('NA')), ' ', '   ')
      .replace(/^\d/gm, '[$&,]')
      .replace(/^.*/, (x) => x.replace(/\d/g, '[,$&]')),
    from(1, m),
  ],
  'MATLAB save -ascii': (m) => [
    lines(
      each(
        m,
        or('   NaN', (x) => `   ${exponent(7)(x)}`),
      ),
      '',
    ),
  ],
  'MATLAB writematrix': (m) => [lines(m)],
  'MATLAB writetable': (m) => [lines([from(1, m, 'Var'), ...m]), from(1, m, 'Var')],
  'MATLAB mat2str': (m) => [`[${m.map((row) => row.join(' ')).join(';')}]`],
  'a MATLAB script': (m) => [`% measured\nA = [\n${lines(m, ', ').replaceAll('\n', ';\n')}];`],
  'Octave save': (m) => [`# name: A\n# type: matrix\n# rows: 9\n# columns: 9\n${lines(m, ' ')}`],
  'a count first': (m) => [`${m.length}\n${lines(m, ' ')}`],
  'a bare sheet': (m) => [lines(each(m, or('')), '\t')],
  'a sheet with a title and a margin': (m) => [
    `Delivery ratios,,\n,,\n${labelled(named(m), each(m, or('-')), ',', 'from\\to').replace(/^./gm, ',$&')}`,
    named(m),
  ],
  'a sheet in percent': (m) => [
    labelled(
      named(m),
      each(
        m,
        or('', (x) => `${Math.round(100 * x)}%`),
      ),
      ';',
    ),
    named(m),
  ],
  'a sheet with a percent heading': (m) => [
    labelled(
      named(m),
      each(
        m,
        or('', (x) => `${Math.round(100 * x)}`),
      ),
      ',',
      'PDR (%)',
    ),
    named(m),
  ],
  'columns in another order': (m) => [
    lines([
      ['', ...named(m).reverse()],
      ...beside(
        named(m),
        m.map((row) => row.toReversed()),
      ),
    ]),
    named(m),
  ],
  'a sheet with banners, an index and remarks': (m) => [
    `,,Receiver\n${lines([['', '', ...named(m), 'remark'], ...m.map((row, i) => [i ? '' : 'Sender', NAMES[i], ...row, 'fine'])])}Measured in May\n`,
    named(m),
  ],
  'pandas to_markdown': (m) => [
    labelled(named(m), m, ' | ')
      .replace('\n', `\n:--${'|--:'.repeat(m.length)}\n`)
      .replace(/.+/g, '| $& |'),
    named(m),
  ],
  'a loop that ends each cell with a comma': (m) => [lines(m).replaceAll('\n', ',\n')],
  'a pivot table with totals': (m) => [
    lines([
      ['Row Labels', ...named(m), 'Grand Total'],
      ...beside(
        named(m),
        each(m, or('')).map((row) => [...row, 2]),
      ),
      ['Grand Total', ...m.map(() => 2), 9],
    ]),
    named(m),
  ],
};

/** Each node sends to the next, and the other cells are random. */
const matrices = fc
  .record({
    size: fc.integer({ min: 3, max: 7 }),
    diagonal: fc.constantFrom(0, 1, NaN),
    none: fc.constantFrom(0, 0, NaN),
    kind: fc.constantFrom('adjacency', 'symmetric', 'any'),
    cells: fc.array(fc.integer({ min: -100, max: 100 }), { minLength: 49, maxLength: 49 }),
  })
  .map(({ size, diagonal, none, kind, cells }) =>
    Array.from({ length: size }, (_, i) =>
      Array.from({ length: size }, (_, j) => {
        if (i === j) return diagonal;
        const drawn = cells[kind === 'any' ? 7 * i + j : 7 * Math.min(i, j) + Math.max(i, j)];
        const percent = Math.abs(i - j) === 1 ? Math.abs(drawn) || 50 : drawn;
        return percent <= 0 ? none : kind === 'adjacency' ? 1 : percent / 100;
      }),
    ),
  );

it.each(Object.entries(writers))('reads any matrix as saved by %s', (_, write) => {
  const readsBack = (m) => {
    const [content, names = from(0, m)] = write(m);
    const { nodes, links } = load(content);
    const read = each(m, () => 0);
    for (const [a, b, there = 1, back = there] of links) {
      read[nodes.indexOf(a)][nodes.indexOf(b)] = there;
      read[nodes.indexOf(b)][nodes.indexOf(a)] = back;
    }
    const expected = m.map((row, i) => row.map((x, j) => (i === j ? 0 : x || 0)));
    expect([nodes, read], content).toEqual([names, expected]);
  };
  fc.assert(fc.property(matrices, readsBack), { seed: 4, numRuns: 15 });
});

const LINE = [
  [0, 1, 0.9],
  [1, 2, 0.7],
];

it.each([
  ['an upper triangle', '0,0.9,0\n,0,0.7\n,,0', LINE],
  ['the same with a blank diagonal', ',0.9,0\n,,0.7\n,,', LINE],
  [
    'a lower triangle',
    '0\n0.9 0\n0 0.7 0',
    [
      [1, 0, 0.9],
      [2, 1, 0.7],
    ],
  ],
  ['two nodes', '0 0.9\n0.8 0', [[0, 1, 0.9, 0.8]]],
  ['two labelled nodes', ',0,1\n0,0,0.9\n1,0.8,0', [[0, 1, 0.9, 0.8]]],
  [
    'truth values',
    'False True True\nTrue False False\nTrue False False',
    [
      [0, 1],
      [0, 2],
    ],
  ],
  [
    'a self-loop',
    '1 1 0\n1 0 1\n0 1 0',
    [
      [0, 1],
      [1, 2],
    ],
  ],
  [
    'a number in the corner',
    '0 5 6 7\n5 0 1 0\n6 1 0 1\n7 0 1 0',
    [
      [5, 6],
      [6, 7],
    ],
  ],
  ['numbers in the first column', '0,0,0.9,0\n1,0.9,0,0.7\n2,0,0.7,0', LINE],
  [
    'a pivot whose sink never sends',
    'src,0,1,2\n1,0.9,,0.5\n2,,0.7,',
    [
      [1, 0, 0.9, 0],
      [1, 2, 0.5, 0.7],
    ],
  ],
  [
    'labels that overlap',
    ',0,1\n1,0.9,\n2,,0.7',
    [
      [1, 0, 0.9, 0],
      [2, 1, 0.7, 0],
    ],
  ],
  [
    'labels on the right',
    'a,b,c,\n0,1,0,a\n1,0,1,b\n0,1,0,c',
    [
      ['a', 'b'],
      ['b', 'c'],
    ],
  ],
  ['crosses on the diagonal', ',a,b\na,X,0.5\nb,0.5,X', [['a', 'b', 0.5]]],
])('reads %s', (_, content, links) => expect(load(content).links).toEqual(links));

it('says how it read a matrix', () => {
  expect(load('1 0.9 NaN\n0.8 1 0.7\n0 0.6 1').notes).toEqual([
    'net.txt: read as a matrix: a cell is a reliability, from its row to its column; ' +
      'the nodes ("0", "1", "2") are numbered from 0; 1 cell with no value: no link',
  ]);
});

it.each([
  ['0 1 0 0 0\n1 0 1 0 0\n0 1 0 1 0\n0 0 1 0 1', /like a matrix, but it has 4 rows of 5 cells/],
  ['0 1 0 0\n1 0 1 0\n0 1 0\n0 0 1 0', /^net.txt:3: looks like a matrix, but this row has 3 cells/],
  [',a,b,c\na,0,1,0\nb,1,0\nc,0,1,0', /^net.txt:3: looks like a matrix, but this row has 3 cells/],
  [',a,b,c\na,0,1,0\nb,1,0,yes\nc,0,1,0', /^net.txt:3: from "b" to "c": .* not "yes"$/],
  [',a,b,c\na,,-70,-90\nb,-71,,-80\nc,-91,-82,', /^net.txt:2: .* from 0 to 1, not "-70"$/],
  [',g1,g2\ns1,0.9,0.5\ns2,0,0.8\ns3,0.4,0', /like a matrix, but/],
  ['0 1 0\n1 0 1\n0 1 0\n\n0 1 1\n1 0 1\n1 1 0', /it has 6 rows of 3 cells/],
  ['0 1 0 0 0\n1 0 1 0 0\n0 1 0 l 0\n0 0 1 0 1\n0 0 0 1 0', /^net.txt:3: .* this row holds "l"/],
  ['[[0. 1. ... 0.]\n ...\n [0. 0. ... 0.]]', /was printed with "..."/],
  [Buffer.from('\x93NUMPY\x01\0', 'latin1'), /numpy's binary format; write it with savetxt/],
  ['MATLAB 5.0 MAT-file\0', /MATLAB's binary format/],
])('refuses %j for its cause, even with a reliability', (content, message) => {
  expect(refusal(() => load(content))).toMatch(message);
  expect(refusal(() => load(content, { reliability: 0.9 }))).toMatch(message);
});
