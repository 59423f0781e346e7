// What a reader of a figure or a table of claims is told. Expected values are worked by hand from
// the rows given, and a panel's size in pixels.
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { barChart, claims, lineChart, stack, table } from '../../src';

let warn;
beforeEach(() => void (warn = vi.spyOn(console, 'warn').mockImplementation(() => {})));
afterEach(() => warn.mockRestore());

const upTo = (n) => [...Array(n).keys()];
/** A row for each of each policy's totals, at n = 0, 1, 2 and so on. */
const rowsOf = (totals) =>
  Object.entries(totals).flatMap(([policy, own]) => own.map((total, n) => ({ policy, n, total })));
const chartOf = (totals, options = {}) => lineChart(rowsOf(totals), { x: 'n', ...options });
const tracesOf = (totals, options) => chartOf(totals, options).figure.data;
const turnsOf = (totals, options) => tracesOf(totals, options).map((x) => x.selectedpoints);
const modesOf = (totals, options) => tracesOf(totals, options).map(({ mode }) => mode);
const notesOf = ({ figure }) => figure.layout.annotations.filter(({ name }) => name === 'note');
const noteOf = (chart) => notesOf(chart)[0]?.text.replaceAll('<br>', ' ');

describe('series that coincide', () => {
  test('take turns, with markers of one size, and keep all their points', () => {
    const chart = chartOf({ a: upTo(6), b: upTo(6), c: upTo(6), d: upTo(6).map((y) => y + 9) });
    const { data } = chart.figure;
    expect(data.map((x) => x.selectedpoints)).toEqual([[0, 3], [1, 4], [2, 5], undefined]);
    expect(data[1]).toMatchObject({ y: upTo(6), unselected: { marker: { opacity: 0 } } });
    expect(new Set(data.map(({ marker, line }) => `${marker.size} ${line.width}`)).size).toBe(1);
    expect(noteOf(chart)).toBe('Where series coincide, their markers take turns.');
  });

  test.each([
    ['lines', 5],
    ['points', 1],
  ])('as %s, are those within %i px', (shape, reach) => {
    // The axis runs from 0 to 100 over 100 px.
    const turns = (gap) => turnsOf({ a: [0, 100], b: [gap, 50] }, { shape, height: 100 })[1];
    expect([turns(reach - 0.1), turns(reach + 0.1)]).toEqual([[1], undefined]);
  });

  test("have one line between them, which does not cross out another's markers", () => {
    const modes = (b) => modesOf({ a: upTo(9), b }).map((mode) => mode.includes('lines'));
    expect([modes(upTo(9)), modes([...upTo(8), 0])]).toEqual([
      [true, false],
      [true, true],
    ]);
  });

  test('are judged on the axis as it is drawn', () => {
    const totals = { a: [1, 1000], b: [2, 100] };
    expect([turnsOf(totals)[1], turnsOf(totals, { logY: true })[1]]).toEqual([[1], undefined]);
  });

  test('all show, even with fewer points than series', () => {
    expect(turnsOf({ a: [1, 2], b: [1, 2], c: [1, 2] })).toEqual([[0], [1], [0]]);
  });

  test('have markers on a line of over 40 points only if it is hidden', () => {
    const apart = (n) => modesOf({ a: upTo(n), b: upTo(n).map((y) => -y) })[0];
    expect([apart(40), apart(41)]).toEqual(['lines+markers', 'lines']);
    // Of 100 points, the first `same` coincide.
    const pair = (same) => ({ a: upTo(100), b: upTo(100).map((y) => (y < same ? y : 0)) });
    expect([99, 100].map((same) => modesOf(pair(same))[0])).toEqual(['lines', 'lines+markers']);
    // One for each fortieth of the axis, and one at its end.
    expect(turnsOf(pair(100)).map(({ length }) => length)).toEqual([21, 20]);
  });

  test('do not merge into a bar on a baseline, and other points all stay', () => {
    const [flat, above] = [1, 2].map((y) => Array(120).fill(y));
    const options = { shape: 'points', reference: 'a' };
    const [, on, off] = turnsOf({ a: flat, b: flat, c: above }, options);
    expect([on.length, off]).toEqual([41, undefined]);
  });
});

describe('a thin line', () => {
  test.each(['optimal', 'Lower bound', 'lower-bound', 'optimal (no loss)', 'mine (theory)'])(
    'is drawn for %s',
    (name) => {
      const [mine, thin] = tracesOf({ 'optimal-ish': [5, 6], [name]: [1, 2] });
      expect(mine).toMatchObject({ mode: 'lines+markers', line: { width: 1.5 } });
      expect(thin).toMatchObject({ mode: 'lines', line: { width: 1 } });
    },
  );

  test("is drawn for a reference, and for a ratio's baseline however the ratio was made", () => {
    const totals = { a: [5, 6], b: [1, 2] };
    const [marked, thin] = ['lines+markers', 'lines'];
    expect(modesOf(totals, { reference: 'b' })).toEqual([marked, thin]);
    expect(modesOf(totals, { ratioTo: 'b' })).toEqual([marked, thin, marked, thin]);
    const { data } = lineChart(table(rowsOf(totals)).ratioTo('b', 'n'), { x: 'n' }).figure;
    expect(data.map(({ mode }) => mode)).toEqual([marked, thin]);
    expect(modesOf({ a: [5, 6], b: [1, 1] })).toEqual([marked, marked]);
    expect(() => chartOf(totals, { reference: 'c' })).toThrow(/unknown policy "c"/);
  });

  test('of many points leaves the other series their markers', () => {
    expect(modesOf({ a: [50, 60], optimal: upTo(99) })).toEqual(['lines+markers', 'lines']);
  });

  test('is a dash if it has one point', () => {
    expect(tracesOf({ optimal: [1] })[0]).toMatchObject({ mode: 'markers' });
  });

  test('is not covered by the line of a series that follows it', () => {
    const mode = (mine) => modesOf({ mine, optimal: upTo(mine.length) })[0];
    expect([mode([0, 1, 2, 3, 9]), mode([0, 1, 2, 9])]).toEqual(['markers', 'lines+markers']);
  });
});

test("a series of one's own is not given a second blue beside Age Debt", () => {
  const colorBeside = (name) => tracesOf({ mine: [1], [name]: [2] })[0].marker.color;
  expect([colorBeside('max-weight'), colorBeside('Age Debt')]).toEqual(['#332288', '#CC6677']);
});

describe('words', () => {
  const rows = [
    { policy: 'a', sends: 1, total: 4, low: 3, high: 5 },
    { policy: 'b', sends: 1, total: 8, low: 6, high: 10 },
  ];
  const titlesOf = ({ figure: { layout } }) =>
    ['xaxis', 'yaxis', 'xaxis2', 'yaxis2'].flatMap((axis) => layout[axis]?.title?.text ?? []);

  test('say what an axis measures', () => {
    const chart = lineChart(rows, { x: 'sends', ratioTo: 'a' });
    expect(titlesOf(chart)).toEqual(['sum of mean costs', 'sends per slot', 'ratio to a']);
    expect(titlesOf(barChart(rows))).toEqual(['sum of mean costs']);
    expect(titlesOf(barChart(table(rows).ratioTo('b')))).toEqual(['ratio to b']);
  });

  test('say what a summary divided by, even once it is averaged or only its rows are given', () => {
    const ratios = table(rows).ratioTo('b');
    const shares = table(rows).average('policy', { per: 2 });
    const titles = [ratios.average('policy'), ratios.rows, shares].map((x) =>
      titlesOf(barChart(x)),
    );
    expect(titles.flat()).toEqual(['ratio to b', 'ratio to b', 'sum of mean costs, divided by 2']);
    expect(titlesOf(barChart(ratios, { value: 'sends' }))).toEqual(['sends per slot']);
  });

  test('say once what error bars are, if there are any, unless the note is replaced', () => {
    const both = stack(lineChart(rows, { x: 'sends' }), barChart(rows));
    expect(noteOf(both)).toBe('Error bars are 95% intervals.');
    expect(noteOf(chartOf({ a: [1, 2] }))).toBeUndefined();
    expect(noteOf(barChart(rows, { note: '' }))).toBeUndefined();
    const doubted = rows.map((row) => ({ ...row, warned: 'starved' }));
    expect(noteOf(lineChart(doubted, { x: 'sends', note: '<Ranges>' }))).toBe(
      '&lt;Ranges&gt; † A run is in doubt: starved.',
    );
  });

  test('under a chart fit the page, below even names that are turned', () => {
    const note = 'a note of very many words, which could never fit in a single column of a paper';
    const drops = ['x', 'a long name for a case, number '].map((name) => {
      const cases = upTo(5).map((n) => ({ name: name + n, total: n }));
      const chart = lineChart(cases, { x: 'name', note }).paper('one-column');
      const [{ text, yshift }] = notesOf(chart);
      expect(text.split('<br>')).toHaveLength(2);
      expect(chart.figure.layout.margin.b + yshift).toBeGreaterThan(2 * 13); // two lines of 8 pt
      return -yshift;
    });
    // 32 letters of 8 pt take over 160 px.
    expect([drops[0] < 50, drops[1] > drops[0] + 160]).toEqual([true, true]);
  });
});

describe('what cannot be drawn', () => {
  test.each([
    [{ n: Infinity }, {}, 'a at n = Infinity.'],
    [{ n: 0 }, { logX: true }, 'a at n = 0.'],
    [{ total: NaN }, {}, 'a at n = 2, whose total is NaN.'],
    [{ total: undefined }, {}, 'a at n = 2, whose total is missing.'],
    [{ total: 0 }, { logY: true }, 'a at n = 2, whose total is 0.'],
    [{ policy: 'b' }, { ratioTo: 'a' }, 'the ratio of b at n = 2.'],
  ])('is named in a warning and under the chart: %o', (fault, options, words) => {
    const row = { policy: 'a', n: 2, total: 1 };
    const chart = lineChart(
      [
        { ...row, n: 1 },
        { ...row, ...fault },
      ],
      { x: 'n', ...options },
    );
    expect(noteOf(chart)).toContain(`Not drawn: ${words}`);
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining(words));
  });

  test('is counted, in bars too, and a 0 on a plain axis is not among it', () => {
    const chart = barChart(rowsOf({ a: [0], b: [Infinity], c: [NaN] }));
    expect(noteOf(chart)).toBe('Not drawn: b, whose total is Infinity, and 1 more.');
    expect(noteOf(chartOf({ a: [0, 1] }))).toBeUndefined();
  });
});

describe('the mean for a pair', () => {
  const rows = [2, 4].map((n) => ({ policy: `${n}`, n, total: 12, low: 8, high: 16 }));

  test('is drawn with its interval, by a column or a number', () => {
    const { data, layout } = lineChart(rows, { x: 'n', per: 'n' }).figure;
    expect(data).toMatchObject([
      { y: [6], error_y: { array: [2], arrayminus: [2] } },
      { y: [3], error_y: { array: [1], arrayminus: [1] } },
    ]);
    expect(layout.yaxis.title.text).toBe('sum of mean costs, divided by n');
    const [bars] = barChart(rows, { per: 4 }).figure.data;
    expect(bars).toMatchObject({ x: [3, 3], error_x: { array: [1, 1] } });
    expect(warn).not.toHaveBeenCalled();
    expect(() => barChart(rows, { per: 0 })).toThrow(/per: expected a number above 0/);
    expect(() => barChart(rows, { per: 'm' })).toThrow(/per: unknown column "m"/);
  });

  test.each([
    [7.999, true],
    [8 - 1e-12, false],
    [16, false],
    [16.001, true],
  ])('as a total of %f in 8 to 16, warns and loses its error bar: %s', (total, astray) => {
    const own = [{ ...rows[0], total }];
    const bars = [
      lineChart(own, { x: 'n' }).figure.data[0].error_y,
      barChart(own).figure.data[0].error_x,
    ];
    expect(bars.map((x) => x === undefined)).toEqual([astray, astray]);
    const warning = [expect.stringMatching(/is not in 8 to 16.*`per`/)];
    expect(warn.mock.calls).toEqual(astray ? [warning, warning] : []);
  });
});

describe('a claim', () => {
  const judged = (doubted, warned) => {
    const rows = [...rowsOf({ a: [1], b: [2, 2], c: [3] })];
    rows[doubted].warned = warned;
    return claims([
      {
        claim: 'x',
        ...table(rows)
          .ratioTo('b', 'n')
          .judge('a', (x) => x < 1),
      },
    ]);
  };

  test("is marked by a doubt of its policy's runs or its baseline's, and by no other", () => {
    const marks = upTo(4).map((row) => judged(row, 'unsettled').rows[0].warned);
    expect(marks).toEqual(['unsettled', 'unsettled', undefined, undefined]);
    expect(judged(0, 'missed-target').columns).toEqual(['claim', 'measured', 'verdict']);
  });

  test('has its mark wherever it is written, and its outcome as `verdict` for programs', () => {
    const runs = [{ total: 1, warnings: ['…'], warningKinds: ['starved'] }];
    const made = claims(
      [runs, []].map((runs) => ({ claim: 'x', measured: 'y', holds: true, runs })),
    );
    expect(made.csv()).toBe('claim,measured,verdict,warned\nx,y,holds,starved\nx,y,holds,\n');
    for (const shown of [made.text(), made.html(), made.latex()]) {
      expect(shown).toMatch(/outcome[^]*in doubt[^]*holds †[^]*starved/);
      expect(shown.match(/holds †/g)).toHaveLength(1);
    }
  });
});
