// Expected values are the optima in test/reference, those that `solve` finds, or closed forms. The
// constants were chosen on other seeds than these. test/bench/look-ahead.mjs runs the full families.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { costsOf, flowControl, line, lookAhead, maxWeight, mcds, network } from '../../src';
import { randomNetwork, roundRobin, simulate, solve, star, whittle } from '../../src';
import { dynamicNetwork, EASING, figure8, smallNetwork, twoRoutes } from '../support/families.mjs';
import { flowControlled, range, referenceRows, scenario, total } from '../support/networks';

const folder = (name) => join(__dirname, '../reference', name);
const read = (...path) => network(JSON.parse(readFileSync(join(...path), 'utf8')));

describe('with no targets', () => {
  test.each(referenceRows('optimum.csv'))(
    'is within 8% of the optimum on $scenario',
    async (row) => {
      const cost = await total(scenario(row.scenario), lookAhead(), 50_000);
      expect(cost / row.optimal_total).toBeLessThan(1.08);
    },
  );

  test('is within 3% of the optimum on a line where flow control is 47% above it', async () => {
    const flows = [{ source: 1, destinations: [2, 4] }];
    const net = line({
      nodes: 4,
      reliabilities: [0.8, 0.8, 0.7],
      interference: 'node-exclusive',
      flows,
    });
    expect((await total(net, lookAhead(), 50_000)) / 6.5134).toBeLessThan(1.03);
  });

  test.each([smallNetwork, dynamicNetwork])(
    'is near `solve` on a seeded family (%#)',
    async (draw) => {
      const ratios = [];
      for (const seed of range(1, 8)) {
        const net = draw(seed);
        const { total: best } = await solve(net, { tolerance: 0.005 });
        ratios.push((await total(net, lookAhead(), 30_000)) / best);
      }
      expect(ratios.filter((x) => x > 1.04).length).toBeLessThanOrEqual(1);
      expect(Math.max(...ratios)).toBeLessThan(1.08);
    },
  );

  test("is Whittle's policy on a reliable star", async () => {
    const net = star({ costs: ['15*age', '4*age', 'age', '7*age'] });
    const { total: own, period } = await simulate(net, lookAhead());
    expect(period).toBeDefined();
    expect(own).toBeCloseTo(await total(net, whittle()), 9);
  });

  test('reaches the optimum of the lines of Figures 5 and 6', async () => {
    expect(await total(line({ nodes: 10, interference: 'odd-even' }), lookAhead())).toBe(9.5);
    expect(await total(line({ nodes: 10 }), lookAhead())).toBe(13);
  });

  test('costs at most 0.7 times MCDS on the graphs of Figure 8', async () => {
    let sum = 0;
    for (const net of figure8())
      sum += (await total(net, lookAhead(), 2000)) / (await total(net, mcds()));
    expect(sum / 21).toBeLessThan(0.7);
  });

  test('beats flow control on a lossy mesh, also when it rescores only what changed', async () => {
    const net = randomNetwork({
      nodes: 32,
      neighbours: 8,
      interference: 'single-link',
      flows: { collectAt: 0 },
    });
    const own = await simulate(net, lookAhead(), { slots: 4000 });
    expect(own.choice).toBe('approximate');
    expect(own.total).toBeLessThan(await total(net, flowControlled(), 4000));
  });
});

describe('targets', () => {
  test.each(readdirSync(folder('achievable')))('%s are met once eased', async (file) => {
    const [, size, kind] = /^(\w+)-.*-(\w+)\.json$/.exec(file);
    const net = read(folder('achievable'), file);
    const targets = net.pairs.map(({ target }) => target * EASING[size][kind]);
    const run = size === 'small' ? { slots: 30_000 } : { slots: 8000, warmup: 4000 };
    const { pairs, details, warningKinds = [] } = await simulate(net, lookAhead({ targets }), run);
    expect(Math.max(...pairs.map(({ cost }, i) => cost / targets[i]))).toBeLessThan(1.02);
    expect(details).toEqual({ targetsMet: true });
    expect(warningKinds).not.toContain('missed-target');
  });

  test('that are slack leave the least total', async () => {
    const net = star({ costs: ['4*age', 'age', 'age'], reliabilities: 0.8 });
    expect(
      (await total(net, lookAhead({ targets: 50 }))) / (await total(net, lookAhead())),
    ).toBeCloseTo(1, 2);
  });

  test('that cannot all be met share the excess, starve nobody, and are reported', async () => {
    const net = star({ sources: 3, targets: [1.1, 1.5, undefined] });
    const { pairs, details, warnings } = await simulate(net, lookAhead());
    expect(pairs[0].cost / 1.1 / (pairs[1].cost / 1.5)).toBeCloseTo(1, 1);
    expect(pairs[2].cost).toBeLessThan(100);
    expect(details.targetsMet).toBe(false);
    expect(warnings).toEqual([expect.stringMatching(/^2 targets were missed: \d→hub costs/)]);
  });

  test("have the paper's debts, which traces show", async () => {
    const net = star({ sources: 2, reliabilities: 0.6, targets: [2.5, undefined] });
    const { trace } = await simulate(net, lookAhead(), { slots: 200, trace: true });
    let debt = 0;
    trace.ages[0].forEach((age, i) =>
      expect(trace.debts[0][i]).toBeCloseTo((debt = Math.max(0, debt + age - 2.5)), 1),
    );
    expect(trace.debts[1].every((x) => x === 0)).toBe(true);
  });

  test('may be the costs of another policy, but not a moving rule', async () => {
    const net = star({ costs: ['9*age', 'age', 'age'] });
    const { pairs } = await simulate(net, lookAhead({ targets: costsOf(roundRobin()) }));
    for (const [i, w] of [9, 1, 1].entries()) expect(pairs[i].cost / w).toBeCloseTo(2, 1);
    await expect(simulate(net, lookAhead({ targets: flowControl() }))).rejects.toThrow(
      /must stay fixed/,
    );
    await expect(simulate(net, lookAhead({ targets: [1, 2] }))).rejects.toThrow(
      /^targets: expected one number or 3/,
    );
  });
});

describe('arrivals and changing links', () => {
  test.each(referenceRows('dynamic/optimum.csv'))(
    'is within 5% of the optimum on $scenario',
    async (row) => {
      const net = read(folder('dynamic'), `${row.scenario}.json`);
      expect((await total(net, lookAhead(), 50_000)) / row.optimum).toBeLessThan(1.05);
    },
  );

  test.each([0.05, 0.35])(
    "is no worse than Kadota and Modiano's max-weight at the rate %f",
    async (L) => {
      const arrivals = [1, 0.75, 0.5, 0.25].map((x) => ({ rate: L * x }));
      const net = star({
        costs: ['4*age', '4*age', 'age', 'age'],
        reliabilities: [0.25, 0.5, 0.75, 1],
        arrivals,
      });
      expect(await total(net, lookAhead(), 100_000)).toBeLessThan(
        (await simulate(net, maxWeight())).interval[1],
      );
    },
  );

  test('learns unseen bursts: 92 is the total of a belief that knows the chain', async () => {
    const net = star({
      sources: 8,
      reliabilities: { good: 0.95, bad: 0.05, toBad: 0.02, toGood: 0.05 },
    });
    expect(await total(net, lookAhead(), 100_000)).toBeLessThan(97);
  });

  describe.each([true, false])('with seen: %s', (seen) => {
    test.each([
      ['routes round a link that dies', 0.9, 0],
      ['returns to a link that is repaired', 0, 0.9],
    ])('%s', async (_, before, after) => {
      const net = twoRoutes({
        steps: [
          [0, before],
          [2000, after],
        ],
        seen,
      });
      const { total: best } = await solve(twoRoutes(after), { tolerance: 0.005 });
      expect((await total(net, lookAhead(), 10_000, { warmup: 7000 })) / best).toBeLessThan(1.05);
    });
  });
});
