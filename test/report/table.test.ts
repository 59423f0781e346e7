// Expected values are worked by hand from the rows given. CSV is read back by csv-parse.
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { claims, compare, roundRobin, star, table } from '../../src';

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
    expect(table(results).rows).toEqual([
      { policy: 'turns', total: 6, low: 6, high: 6, period: 3, choice: 'exact' },
    ]);
  });

  test('pivots, with a gap where there is no row', () => {
    expect(table(rows).pivot('sources').text()).toBe(
      ['sources      a  b', '      2  3.123  4', '      3  6.000'].join('\n'),
    );
    expect(() => table([...rows, rows[0]]).pivot('sources')).toThrow(/several rows have sources 2/);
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

test('a failed run gives no verdict', () => {
  const failed = { claim: 'Under 90', measured: `total ${NaN}`, holds: false };
  expect(() => claims([failed])).toThrow(/claims\[0\].measured: is NaN/);
});
