// Expected values are worked by hand. Three samples a step d apart have a standard deviation of d,
// so their interval is ± 4.3027 d / √3 (Student's t for two degrees of freedom, from tables).
import { afterEach, describe, expect, test, vi } from 'vitest';
import { barChart, claims, lineChart, randomized, roundRobin, star, table } from '../../src';
import { compare } from '../simulation/quiet';

const MARGIN = 4.3027 / Math.sqrt(3);
const near = (x) => expect.closeTo(x, 4);
const run = (n, policy, seed, total) => ({ n, policy, seed, total, low: total, high: total });
const rows = [1, 2].flatMap((n) =>
  [1, 2, 3].flatMap((seed) => [run(n, 'a', seed, 10 * n + seed - 2), run(n, 'b', seed, 5 * n * n)]),
);
afterEach(() => vi.restoreAllMocks());

describe('several seeds', () => {
  test('are one point of a line, and of its ratio', () => {
    const [a, b, ratio] = lineChart(rows, { x: 'n', ratioTo: 'b' }).figure.data;
    expect(a).toMatchObject({
      x: [1, 2],
      y: [10, 20],
      error_y: { array: [MARGIN, MARGIN].map(near) },
    });
    expect(b).toMatchObject({ y: [5, 20], error_y: undefined });
    expect(ratio.y).toEqual([2, 1]);
  });

  test('are one bar, also as results of compare', async () => {
    const [bars] = barChart(rows.filter(({ n }) => n === 1)).figure.data;
    expect(bars).toMatchObject({ x: [10, 5], error_x: { array: [near(MARGIN), 0] } });
    const at = (seed) => compare(star({ sources: 2 }), { r: randomized() }, { seed, slots: 100 });
    const [[one], [two]] = [await at(1), await at(2)];
    expect(barChart([one, two]).figure.data[0].x).toEqual([near((one.total + two.total) / 2)]);
  });

  test('are one cell of a pivot, and one row of an average', () => {
    const wide = table(rows).pivot('n');
    expect(wide.rows[0]).toEqual({ n: 1, a: 10, 'a ±': near(MARGIN), b: 5, 'b ±': 0 });
    expect(wide.text()).toContain('10.00 ± 2.48');
    expect(table(rows).average(['n', 'policy']).rows[0]).toEqual({
      ...{ n: 1, policy: 'a', total: 10, seeds: 3 },
      ...{ low: near(10 - MARGIN), high: near(10 + MARGIN) },
    });
  });

  test('count once each, when a run has a row for each pair', () => {
    const perPair = rows.flatMap((row) => [1, 2].map((source) => ({ ...row, source })));
    expect(table(perPair).pivot('n').rows).toEqual(table(rows).pivot('n').rows);
  });

  test('do not hide a failed run', () => {
    expect(table([...rows, run(1, 'a', 4, NaN)]).pivot('n').rows[0].a).toBeNaN();
  });

  test('do not hide a run that warned or missed', () => {
    const judged = rows.map((row) => {
      const bad = row.n === 1 && row.policy === 'a' && row.seed === 3;
      const warned = bad && { warnings: ['…'], warningKinds: ['missed-target'] };
      return { ...row, targetsMet: !bad, targetRatio: bad ? 1.5 : 0.9, ...warned };
    });
    expect(table(judged).average(['n', 'policy']).rows.slice(0, 2)).toMatchObject([
      { targetsMet: false, targetRatio: 1.5, warned: 'missed-target in 1 of 3' },
      { targetsMet: true, targetRatio: 0.9, warned: undefined },
    ]);
    const wide = table(judged).pivot('n');
    expect(wide.rows).toEqual(table(rows).pivot('n').rows);
    expect(wide.text()).toMatch(/10.00 ± 2.48† [^†]*\n† A run warned: missed-target$/);
    expect(wide.latex()).toContain('$10.00 \\pm 2.48{}^\\dagger$');
    expect(wide.csv()).toMatch(/,warned\n1,.*,a: missed-target\n2,.*,\n$/);
  });

  test('are not mixed with another parameter', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    expect(() => table(rows).average('policy')).toThrow(/policy "a"; they differ in "n"/);
    expect(barChart(rows).figure.data[0].x).toHaveLength(12);
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/differ in "n"/));
  });
});

describe('a mean is judged as a whole', () => {
  const seeded = (totals, ...warned) =>
    totals.map((total, i) => ({ policy: 'a', seed: i, total, warned: warned[i] }));
  const mark = (runs) => table(runs).average('policy').rows[0].warned;
  const five = [10, 9, 11, 10, 10];

  test.each([
    [['rare-events'], undefined],
    [['unsettled', 'rare-misses'], undefined],
    [['rare-events', 'rare-events', 'rare-events'], 'rare-events in 3 of 5'],
    [['starved', 'unsettled'], 'starved in 1 of 5'],
    [['too-short'], 'too-short in 1 of 5'],
    [['missed-target, rare-events'], 'missed-target in 1 of 5'],
  ])('%j of five seeds gives %s', (warned, expected) =>
    expect(mark(seeded(five, ...warned))).toBe(expected),
  );

  test('half of the seeds are enough to mark it', () =>
    expect(mark(seeded([10, 10, 9, 11], 'unsettled', 'unsettled'))).toBe('unsettled in 2 of 4'));

  // After 9, 10 and 11, a further seed should be within 4.3027 √(1 + 1/3) = 4.968 of 10.
  test('so is one seed that disagrees with the rest, by more than its own interval', () => {
    const beside = (total) => seeded([total, 9, 10, 11], 'unsettled');
    const marks = [5, 5.1, 14.9, 15].map((total) => mark(beside(total)) !== undefined);
    expect(marks).toEqual([true, false, false, true]);
    const [odd, ...rest] = beside(20);
    expect(mark([{ ...odd, low: 14, high: 26 }, ...rest])).toBeUndefined();
  });

  // In turns of 3 the age is 3·(losses) + 1, 2 or 3, which gives a total of 202.6.
  test('in pivots, charts, comparisons and replications alike', async () => {
    const net = star({ costs: 'age^2', reliabilities: [0.9, 0.5, 0.3] });
    const at = async (options) =>
      (await compare(net, { a: roundRobin() }, { slots: 10_000, ...options }))[0];
    const runs = [];
    for (const seed of [1, 2, 3, 4, 5]) runs.push({ n: 3, ...(await at({ seed })) });
    expect(runs.flatMap((run) => run.warningKinds ?? [])).toEqual(['rare-events']);
    const [{ low, high }] = table(runs).average('policy').rows;
    expect(low < 202.6 && 202.6 < high).toBe(true);
    const shown = [lineChart(runs, { x: 'n' }).figure, barChart(runs).figure];
    expect(JSON.stringify([table(runs).pivot('n').text(), shown])).not.toContain('†');
    const both = [...runs, ...runs.map((run) => ({ ...run, policy: 'b' }))];
    expect(table(both).versus('b').rows[0].warned).toBeUndefined();
    expect((await at({ replications: 5 })).warnings).toBeUndefined();
  });
});

describe('a trade-off', () => {
  const swept = [2, 1].flatMap((k) =>
    [1, 2, 3].map((seed) => ({
      k,
      policy: 'a',
      seed,
      total: 10 * k + seed,
      sends: 20 / k - 2 * seed,
    })),
  );

  test('averages several values', () => {
    expect(table(swept).average('k', { value: ['total', 'sends'] }).rows[0]).toEqual({
      ...{ k: 2, total: 22, 'total ±': near(MARGIN) },
      ...{ sends: 6, 'sends ±': near(2 * MARGIN), seeds: 3 },
    });
  });

  test('is a curve with both intervals, in the order of what was swept', () => {
    const curve = {
      ...{ x: [16, 6], error_x: { array: [2 * MARGIN, 2 * MARGIN].map(near) } },
      ...{ y: [12, 22], error_y: { array: [MARGIN, MARGIN].map(near) } },
    };
    expect(lineChart(swept, { x: 'sends' }).figure.data).toMatchObject([curve]);
    const own = swept.map(({ sends, ...row }) => ({ ...row, joules: sends }));
    expect(lineChart(own, { x: 'joules', along: 'k' }).figure.data).toMatchObject([curve]);
    const averaged = table(swept).average('k', { value: ['total', 'sends'] });
    expect(lineChart(averaged, { x: 'sends', along: 'k' }).figure.data).toMatchObject([curve]);
  });
});

describe('ratios to a baseline', () => {
  const ratios = table(rows).ratioTo('b', 'n');

  test('divide each row and its interval', () => {
    expect(ratios.rows[0]).toEqual(run(1, 'a', 1, 1.8));
    expect(ratios.pivot('n').rows.map(({ a, b }) => [a, b])).toEqual([
      [near(2), 1],
      [near(1), 1],
    ]);
  });

  test('give a claim its evidence', () => {
    expect(claims([{ claim: '', ...ratios.judge('a', (x) => x < 1.5) }]).rows[0]).toMatchObject({
      measured: '1.500 times b (1.000 to 2.000); true on 1 of 2',
      verdict: 'holds in part',
    });
  });

  test('say what is wrong', () => {
    expect(() => table(rows).ratioTo('c', 'n')).toThrow(/unknown policy "c"/);
    expect(() => table(rows).ratioTo('b')).toThrow(/differ in "n"/);
    expect(() => ratios.judge('a', 1.02)).toThrow(/expected a test/);
  });
});
