// Expected values are worked by hand from the rows given. CSV is read back by csv-parse.
import { parse } from 'csv-parse/sync';
import { describe, expect, test, vi } from 'vitest';
import { claims, compare, plan, rank, roundRobin, simulate, star, table } from '../../src';
import { viewsOf } from '../../src/report/views';

const rows = [
  { sources: 2, policy: 'a', total: 3.123456789012 },
  { sources: 2, policy: 'b', total: 4 },
  { sources: 3, policy: 'a', total: 6 },
];

describe('table', () => {
  test('is a danfo frame that keeps double precision, and takes one back', () => {
    const { frame } = table(rows);
    expect(frame.shape).toEqual([3, 3]);
    const sorted = table(frame.sortValues('total', { ascending: false }));
    expect(sorted.rows).toEqual(rows.toReversed());
  });

  test("gives a result's interval two columns, and leaves out its lists", async () => {
    const results = await compare(star({ sources: 3 }), { turns: roundRobin() });
    expect(table(results).csv()).toBe(
      'policy,total,low,high,period,choice,sends,deliveries\nturns,6,6,6,3,exact,1,1\n',
    );
  });

  describe('shows only the columns that say something', () => {
    const usual = { choice: 'exact', saturated: false, replications: 1 };
    const runs = ['a', 'b'].map((policy) => ({ policy, total: 2, ...usual }));
    const heads = (one) => one.text().split('\n')[0].split(/ +/);

    test('in text, HTML and LaTeX, and keeps the rest as data', () => {
      const both = table(runs);
      expect(heads(both)).toEqual(['policy', 'total']);
      expect(both.html() + both.latex()).not.toMatch(/choice|exact|saturated|replications/);
      expect(both.rows).toEqual(runs);
      expect(both.frame.columns).toEqual(Object.keys(runs[0]));
      expect(both.csv()).toMatch(/^policy,total,choice,saturated,replications\na,2,exact,false,1/);
    });

    test.each([
      ['choice', 'approximate'],
      ['saturated', true],
      ['replications', 2],
    ])('as %s does once any row has %s', (name, value) => {
      const one = table([runs[0], { ...runs[1], [name]: value }]);
      expect(heads(one)).toEqual(['policy', 'total', name]);
    });

    test('which a gap does not, as in the row of a bound', () => {
      expect(heads(table([...runs, { policy: 'bound', total: 1 }]))).toEqual(['policy', 'total']);
    });

    test('and all that were asked for by name, or are not of results', () => {
      const named = table(runs, ['policy', 'total', 'choice']);
      expect(heads(named)).toContain('choice');
      expect(heads(named.ratioTo('a'))).toContain('choice');
      expect(heads(table(runs).ratioTo('a'))).toEqual(['policy', 'total']);
      expect(heads(table(runs).average(['policy', 'choice']))).toContain('choice');
      expect(heads(table(runs).pivot('choice'))).toContain('choice');
      expect(heads(table([{ method: 'mine', choice: 'exact' }]))).toContain('choice');
    });
  });

  test('says who sent, and whether targets and budgets were kept', async () => {
    // Two sources in turn each send in half the slots, and have a mean age of 1.5.
    const net = star({ sources: 2, targets: [1.2, 2], budgets: 0.25 });
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const results = await compare(net, { turns: roundRobin() });
    warn.mockRestore();
    expect(table(results).rows[0]).toMatchObject({
      ...{ targetsMet: false, targetRatio: 1.25, budgetsKept: false },
      warned: 'missed-target, broken-budget',
    });
    expect(viewsOf(results[0].senders)()[0].rows[0]).toEqual({ node: 1, sends: 0.5, budget: 0.25 });
  });

  test.each([
    [2932.4, 0.906, '2932.4 ± 0.9'],
    [2932.4, 90.6, '2932 ± 91'],
    [123456.7, 12345.6, '123500 ± 12300'],
    [3.14159, 0.00021, '3.1416 ± 0.0002'],
    [-0.00001, 0.3, '0.000 ± 0.300'],
    [1.234e12, 5e10, '(1.23 ± 0.05)e+12'],
    [2.5e-7, 1e-8, '(2.50 ± 0.10)e-7'],
  ])('rounds %d ± %d to one place', (x, margin, text) => {
    const one = table([{ x, 'x ±': margin }]);
    expect(one.text().split('\n')[1]).toBe(text);
    const formula = text.replace('±', '\\pm').replace(/e\+?(.*)/, '\\times10^{$1}');
    expect(one.latex()).toContain(`$${formula}$`);
  });

  test('gives a margin at most three digits, whatever else is in its column', () => {
    const both = table([
      { x: 2932.05, 'x ±': 10.80027 },
      { x: 0.00001, 'x ±': 0.00002 },
    ]);
    expect(both.text()).toMatch(/ 2932.1 ± 10.8\n0.00001 ± 0.00002$/);
    expect(both.latex()).toContain('$2932.1 \\pm 10.8$');
  });

  test('rounds a value and the ends of its interval to one place', () => {
    const [, line] = table([{ total: 1000.2, interval: [999.7, 1000.7] }])
      .text()
      .split('\n');
    expect(line).toBe('1000.2  999.7  1000.7');
    expect(table([{ n: 2, low: 7.5, high: 8.5 }], ['n', 'low', 'high', 'warned']).text()).toMatch(
      /\n2 {2}7.500 {2}8.500$/,
    );
  });

  test('spells for pdflatex what it does not read, or warns', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const cell = (name) => table([{ name }]).latex().split('\n')[4].slice(0, -3);
    expect(['p₁₂', 'ϵ⁻¹', 'Węzeł', 'x̂ α̂', 'Việt', 'Zürich²'].map(cell)).toEqual([
      String.raw`p\textsubscript{12}`,
      String.raw`$\epsilon$\textsuperscript{$-$1}`,
      String.raw`W{\fontencoding{T1}\selectfont ę}zeł`,
      String.raw`\^{x} $\hat{\alpha}$`,
      String.raw`Vi\^{\d{e}}t`,
      'Zürich²',
    ]);
    expect(warn).not.toHaveBeenCalled();
    expect(cell('узел')).toBe('узел');
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/rejects у з е л/));
    warn.mockRestore();
  });

  test('pivots, with a gap where there is no row', () => {
    expect(table(rows).pivot('sources').text()).toBe(
      ['sources      a  b', '      2  3.123  4', '      3  6.000'].join('\n'),
    );
    expect(() => table([...rows, rows[0]]).pivot('sources')).toThrow(/several rows have sources 2/);
  });

  test('divides a value and its interval by a column or a number, as a chart does', () => {
    const one = table([{ sources: 4, policy: 'a', total: 8, interval: [6, 10], sends: 1 }]);
    expect(one.pivot('sources', { per: 'sources' }).rows).toEqual([{ sources: 4, a: 2 }]);
    expect(one.average('policy', { per: 2 }).rows).toMatchObject([{ total: 4, low: 3, high: 5 }]);
    expect(one.average('policy', { value: ['total', 'sends'], per: 'sources' }).rows).toEqual([
      { policy: 'a', total: 2, 'total ±': 0.5, sends: 0.25, seeds: 1 },
    ]);
    expect(() => one.ratioTo('a', 'sources', { per: 2 })).toThrow(/per/);
  });

  test("keeps the labels of danfo's rows, and steers round its own names", () => {
    const { frame } = table([1, 2, 6].map((index) => ({ index, values: index > 1 ? 'b' : 'a' })));
    expect(frame.sortValues('index_', { ascending: false }).values[0]).toEqual([6, 'b']);
    expect(table(frame.describe()).rows[1]).toEqual({ index: 'mean', index_: 3 });
    expect(table(frame.values_.valueCounts()).csv()).toBe('index,value\na,1\nb,2\n');
    const broken = new frame.constructor([[7, new Date(0)]], { columns: ['index', 'columns'] });
    expect(table(broken).rows).toEqual([{ index: 7, columns: '1970-01-01T00:00:00.000Z' }]);
  });

  test("is a booktabs table, in which users' text stays text", () => {
    const latex = table([{ a_b: '[1] 5% & \\x{$}#', n: -1.5 }, { a_b: '*1→hub' }]).latex();
    expect(latex).toBe(String.raw`\begin{tabular}{lr}
\toprule
a\_b & n \\
\midrule
{[}1] 5\% \& $\backslash$x\{\$\}\# & $-1.500$ \\
{*}1$\to$hub &  \\
\bottomrule
\end{tabular}
`);
  });

  test('names the nearest column', () => {
    expect(() => table(rows, ['totl'])).toThrow('unknown column "totl"; did you mean "total"?');
  });

  test('shows the ends of a long table, and saves all of it', () => {
    const long = table(Array.from({ length: 1000 }, (_, i) => ({ i })));
    expect(long.html().match(/<tr>/g)).toHaveLength(1 + 10 + 1 + 10);
    expect(long.html()).toContain('1000 rows');
    expect(parse(long.csv())).toHaveLength(1001);
  });

  test('may be empty, or have gaps', () => {
    expect(table([]).html()).not.toContain('<td');
    expect(table([{ a: 1 }, { b: 'x' }, { a: NaN }]).html()).not.toMatch(/undefined|null|NaN/);
  });

  test("keeps users' text as text", () => {
    const names = ['<img src=x onerror=alert(1)>', '=1+1', '@SUM(A1)', 'a,"b"\nc', '$x$'];
    const hostile = table(names.map((name) => ({ '=name': name, value: -1.5 })));
    expect(hostile.html()).toContain('&lt;img src=x onerror=alert(1)&gt;');
    expect(hostile.html()).not.toMatch(/<img|\$/);
    const expected = [names[0], "'=1+1", "'@SUM(A1)", names[3], '$x$'];
    expect(parse(hostile.csv())).toEqual([
      ["'=name", 'value'],
      ...expected.map((x) => [x, '-1.5']),
    ]);
    expect(table([{ name: '\x1b[2J' }]).text()).not.toContain('\x1b');
  });
});

test('a claim holds in every case, in some or in none', () => {
  const cases = [true, [true, true], [true, false], [false], []];
  const { rows } = claims(cases.map((holds) => ({ claim: '', measured: '', holds })));
  const verdicts = ['holds', 'holds', 'holds in part', 'does not hold', 'not tested'];
  expect(rows.map(({ verdict }) => verdict)).toEqual(verdicts);
});

test("the library's values show as tables and pictures, and other values do not", async () => {
  const net = star({ sources: 3 });
  const shown = (thing) =>
    viewsOf(thing)?.().map((x) => x.columns?.slice(0, 2).join() ?? (x.figure ? 'chart' : x));
  const result = await simulate(net, roundRobin(), { slots: 30, ages: true });
  const ranking = await rank(net, { builtIn: ['round-robin', 'mcds'], slots: 30 });
  expect(shown({ ...result, warnings: ['Look'] })).toEqual([
    'total,low',
    'source,destination',
    'Look',
  ]);
  expect(shown([{ policy: 'a', ...result, warnings: ['Look'] }])).toEqual([
    'policy,total',
    'a: Look',
  ]);
  expect(shown(ranking)).toEqual(['policy,total', 'policy,reason']);
  expect(shown(await plan(net))).toEqual(['method,total', 'source,destination', 'slot,flow']);
  expect([net, star({ sources: 400 }), { data: [{ y: [1] }] }].flatMap(shown)).toEqual([
    'chart',
    'nodes,links',
    'chart',
  ]);
  // Three sources in turn have a mean age of (3 + 1)/2, and a peak of 3.
  expect(viewsOf(result.pairs)()[0].rows[0]).toMatchObject({ meanAge: 2, peakAge: 3, p99Age: 3 });
  for (const other of [null, 1, [], [1], { total: 1 }, { data: [{ x: 1 }] }])
    expect(shown(other)).toBeUndefined();
});

test('a failed run gives no verdict', () => {
  const failed = { claim: 'Under 90', measured: `total ${NaN}`, holds: false };
  expect(() => claims([failed])).toThrow(/claims\[0\].measured: is NaN/);
});

test('a swept value has no zeros after its last digit, while a measured one keeps them', () => {
  const rows = [0.1, 0.25].map((rate) => ({ rate, policy: 'a', total: 2.5 }));
  const cells = (made) => made.text().match(/\d[\d.]*/g);
  for (const made of [table(rows), table(rows).pivot('rate')]) {
    expect(cells(made)).toEqual(['0.10', '2.500', '0.25', '2.500']);
  }
  expect(cells(table(rows).average('rate'))).toEqual(['0.10', '2.500', '1', '0.25', '2.500', '1']);
  expect(cells(table([{ ...rows[0], rate: 1 / 3 }]))[0]).toBe('0.3333');
});
