// Expected values are worked by hand, with Student's t of 4.3027 for two degrees of freedom, from
// tables. Coverage is counted on samples whose true means are known.
import { describe, expect, test } from 'vitest';
import { lineChart, randomStream, roundRobin, randomized, star, sweep, table } from '../../src';

const MARGIN = 4.3027 / Math.sqrt(3);
const near = (x) => expect.closeTo(x, 4);
const runs = (policy, totals, more = {}) =>
  totals.map((total, i) => ({ ...more, policy, seed: i + 1, total }));
const base = runs('base', [100, 200, 300]);
const against = (rows, ...options) => table([...base, ...rows]).versus('base', ...options).rows;

describe('versus', () => {
  test('sees a small gain under a large shared spread, whatever the order of the rows', () => {
    const [row] = against(runs('mine', [91, 190, 289]).toReversed());
    expect(row).toMatchObject({ policy: 'mine', difference: -10, ratio: 0.95, seeds: 3 });
    expect(row).toMatchObject({ low: near(-10 - MARGIN), high: near(-10 + MARGIN) });
    expect(row.verdict).toBe('better');
  });

  test('says worse, or not distinguishable, and knows which way is better', () => {
    const rows = [
      runs('a', [109, 210, 311]),
      runs('b', [100, 201, 302]),
      runs('c', [100, 200, 300]),
    ];
    const verdicts = (...options) => against(rows.flat(), ...options).map((x) => x.verdict);
    expect(verdicts()).toEqual(['worse', 'not distinguishable', 'not distinguishable']);
    expect(verdicts({ better: 'higher' })[0]).toBe('better');
    const delivered = [...base, ...rows[0]].map(({ total, ...x }) => ({ ...x, deliveries: total }));
    expect(table(delivered).versus('base', [], { value: 'deliveries' }).rows[0].verdict).toBe(
      'better',
    );
  });

  test("has Fieller's interval: at its ends, the scaled baseline is just distinguishable", () => {
    const steady = [100, 104, 111];
    const mine = runs('mine', [90, 97, 99]);
    const at = (r) =>
      table([
        ...mine,
        ...runs(
          'base',
          steady.map((x) => r * x),
        ),
      ]).versus('base').rows[0];
    expect([at(at(1).ratioLow).low, at(at(1).ratioHigh).high]).toEqual([near(0), near(0)]);
    // The baseline's mean, 200 ± 248, could be 0.
    expect(against(mine)[0].ratioLow).toBeUndefined();
  });

  test('covers the true difference and ratio 95 times in 100', () => {
    const random = randomStream(1, 'coverage');
    const noise = () => random() + random() + random() - 1.5;
    const trials = 2000;
    const rows = Array.from({ length: 5 * trials }, (_, i) => {
      const [labels, luck] = [{ trial: Math.floor(i / 5), seed: i % 5 }, 1 + 0.2 * noise()];
      return [
        { ...labels, policy: 'base', total: 10 * luck + 0.2 * noise() },
        { ...labels, policy: 'mine', total: 9 * luck + 0.4 * noise() },
      ];
    }).flat();
    const found = table(rows).versus('base', 'trial').rows;
    const share = (test) => found.filter(test).length / trials;
    // The share's standard error is 0.005, and these allow three of them.
    expect(Math.abs(share((x) => x.low <= -1 && -1 <= x.high) - 0.95)).toBeLessThan(0.015);
    expect(Math.abs(share((x) => x.ratioLow <= 0.9 && 0.9 <= x.ratioHigh) - 0.95)).toBeLessThan(
      0.015,
    );
    expect(share((x) => x.high < 0 === x.ratioHigh < 1)).toBe(1);
  });

  test("finds a sweep's other columns, and counts a run once when each pair has a row", async () => {
    // N reliable sources cost N(N + 1)/2 in turn, and N² at random.
    const rows = await sweep({
      networks: [2, 4].map((n) => ({ n, network: star({ sources: n }) })),
      policies: { turns: roundRobin(), random: randomized() },
      ...{ seeds: [1, 2, 3, 4], slots: 4000, workers: 0, pairs: true },
    });
    const found = table(rows).versus('random');
    expect(found.rows).toMatchObject([
      { n: 2, difference: expect.closeTo(-1, 0), seeds: 4, verdict: 'better' },
      { n: 4, ratio: expect.closeTo(10 / 16, 1), seeds: 4, verdict: 'better' },
    ]);
    expect(table(rows).versus('random', { value: 'pairCost' }).rows).toHaveLength(2 + 4);
    for (const y of ['difference', 'ratio'])
      expect(lineChart(found, { x: 'n', y }).figure.data[0].error_y.array).toHaveLength(2);
  });

  test('uses a baseline that lacks a parameter for each of its values', () => {
    const rows = [1, 2].flatMap((k) => runs('mine', [100 + k, 200 + k, 300 + k], { k }));
    expect(against(rows)).toMatchObject([1, 2].map((k) => ({ k, difference: k })));
  });

  test('says which runs were missing, failed or warned', () => {
    const [short, failed, apart, warned] = against([
      ...runs('short', [90, 190]),
      ...runs('failed', [1, NaN, 3]),
      { policy: 'apart', seed: 9, total: 1 },
      ...runs('warned', [90, 190, 290]).map((run) =>
        run.seed === 2 ? { ...run, warnings: ['…'], warningKinds: ['starved'] } : run,
      ),
    ]);
    expect(short).toMatchObject({
      difference: -10,
      seeds: 2,
      note: '1 run with no partner left out',
    });
    expect(failed).toMatchObject({ verdict: 'unknown', note: '1 run with no total' });
    expect(apart).toMatchObject({ verdict: 'unknown', seeds: 0 });
    expect(warned.warned).toBe('starved in 1 of 3');
  });

  test("with one seed, adds the runs' own margins, and never claims to be exact", () => {
    const one = (policy, total, margin) => ({
      policy,
      total,
      ...(margin && { interval: [total - margin, total + margin] }),
    });
    const { rows } = table([
      one('base', 10, 1),
      one('a', 8.5, 1),
      one('b', 7, 1),
      one('c', 1),
    ]).versus('base');
    expect(rows).toMatchObject([
      { low: -3.5, high: 0.5, verdict: 'not distinguishable' },
      { low: -5, high: -1, ratioLow: 6 / 11, ratioHigh: 8 / 9, verdict: 'better' },
      { low: undefined, verdict: 'not distinguishable', note: 'one seed: no interval' },
    ]);
    expect(table([one('base', 10), one('a', 7, 1)]).versus('base').rows[0].low).toBeUndefined();
  });

  const compared = (mine, theirs) =>
    table([...runs('base', theirs), ...runs('mine', mine)]).versus('base').rows[0];

  test.each([
    [0.9e-9, 'not distinguishable'],
    [1.1e-9, 'worse'],
    [-0.9e-9, 'not distinguishable'],
    [-1.1e-9, 'better'],
  ])('takes a billionth for rounding: a change of %s is %s', (share, verdict) => {
    const mine = 1000 * (1 + share);
    expect(compared([mine, mine], [1000, 1000]).verdict).toBe(verdict);
  });

  test('uses the spread of the seeds if either side has one', () => {
    const gain = { low: near(-10 - MARGIN), high: near(-10 + MARGIN) };
    expect(compared([9, 10, 11], [20, 20, 20])).toMatchObject(gain);
    expect(compared([10, 10, 10], [19, 20, 21])).toMatchObject(gain);
    const fixed = runs('base', [20, 20, 20], { interval: [15, 25] });
    expect(table([...fixed, ...runs('mine', [9, 10, 11])]).versus('base').rows).toMatchObject([
      gain,
    ]);
  });

  test('gives no ratio to a baseline of 0, and no ends to one that could be 0', () => {
    const { difference, ratio } = compared([1, 2, 3], [0, 0, 0]);
    expect([difference, ratio]).toEqual([2, undefined]);
    // These baselines' means are 2.48 and 2.49, each ± 2.484.
    expect(compared([1, 1, 1], [1.48, 2.48, 3.48]).ratioLow).toBeUndefined();
    expect(compared([1, 1, 1], [1.49, 2.49, 3.49]).ratioLow).toBeGreaterThan(0);
    const ends = (low) =>
      table([
        { policy: 'base', total: 1, interval: [low, 2 - low] },
        { policy: 'mine', total: 3, interval: [3, 3] },
      ]).versus('base').rows[0].ratioHigh;
    expect([-0.5, 0, 0.5].map(ends)).toEqual([undefined, undefined, 6]);
  });

  test("does not leave out the baseline's failed run either", () => {
    const unknown = { verdict: 'unknown', note: '1 run with no total' };
    expect(compared([1, 2, 3], [10, NaN, 10])).toMatchObject(unknown);
    expect(compared([1, 2, 3], [10, Infinity, 10])).toMatchObject(unknown);
  });

  test('says what is wrong', () => {
    expect(() => table(base).versus('bass')).toThrow(/did you mean "base"/);
    expect(() => table(base).versus('base')).toThrow(/no policy but "base"/);
    expect(() => against(runs('a', [1]), { better: 'more' })).toThrow(/"lower" or "higher"/);
    const twice = [1, 2].flatMap((k) => runs('a', [k], { k }));
    expect(() => against(twice, [])).toThrow(/differ in "k"/);
  });
});
