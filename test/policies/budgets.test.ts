// Expected values are closed forms, and the optima in test/reference/budgets, which came from value
// iteration with a price on each node's sends.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  distributed,
  line,
  lookAhead,
  network,
  randomNetwork,
  simulate,
  solve,
  star,
} from '../../src';
import { total } from '../support/networks';

const folder = join(__dirname, '../reference/budgets');
const sendsOf = ({ senders }, name) => senders.find(({ node }) => node === name).sends;

/** One link that is sent on whenever the age is at least h. */
function threshold(p, h) {
  const m = h - 1 + 1 / p;
  return { sends: 1 / (p * m), age: (m * m + m + (1 - p) / p ** 2) / (2 * m) };
}

describe.each([lookAhead, distributed])('%o', (policy) => {
  test.each([0, 0.5])(
    'reaches the closed form on one link, %f of the way between thresholds',
    async (part) => {
      const mixed = (key) => (1 - part) * threshold(0.8, 5)[key] + part * threshold(0.8, 6)[key];
      const net = star({ sources: 1, reliabilities: 0.8, budgets: mixed('sends') });
      const result = await simulate(net, policy(), { slots: 30_000 });
      expect(result.budgetsKept).toBe(true);
      expect(Math.abs(result.total / mixed('age') - 1)).toBeLessThan(0.02);
    },
  );

  test('goes round a relay that has a small budget', async () => {
    const net = network({
      links: [
        ['s', 'a'],
        ['a', 'd'],
        ['s', 'b'],
        ['b', 'c'],
        ['c', 'e'],
        ['e', 'd'],
      ],
      interference: 'single-link',
      flows: [{ source: 's', destinations: ['d'] }],
      budgets: { a: 0.01 },
    });
    // Four hops in turn give 5.5, and one update in 100 slots gives over 50.
    expect(await total(net, policy(), 10_000)).toBeLessThan(6);
  });

  test('puts budgets before a target that they rule out', async () => {
    const net = star({ sources: 2, reliabilities: 0.8, targets: 2, budgets: 0.1 });
    const { budgetsKept, targetsMet } = await simulate(net, policy(), { slots: 10_000 });
    expect([budgetsKept, targetsMet]).toEqual([true, false]);
  });

  test('keeps them with arrivals, bursts and broadcasts', async () => {
    const net = line({
      nodes: 4,
      reliabilities: { good: 0.9, bad: 0.1, toBad: 0.02, toGood: 0.1 },
      interference: 'single-node',
      flows: [{ source: 2, destinations: 'all', cost: 'age^2', arrivals: { rate: 0.3 } }],
      budgets: 0.05,
    });
    const result = await simulate(net, policy(), { slots: 10_000 });
    expect(result.budgetsKept).toBe(true);
    expect(sendsOf(result, 2)).toBeGreaterThan(0.045);
  });

  test("traces each node's debt of sends", async () => {
    const net = star({ sources: 1, reliabilities: 0.7, budgets: { 1: 0.2 } });
    const { trace } = await simulate(net, policy(), { slots: 200, trace: true });
    let debt = 0;
    const expected = trace.actions.map(({ length }) => (debt = Math.max(0, debt + length - 0.2)));
    expect(trace.budgetDebts).toEqual([
      { node: 1, debts: expected.map((x) => expect.closeTo(x, 9)) },
    ]);
  });
});

describe('look-ahead', () => {
  test.each(readdirSync(folder))('is within 4%% of the optimum on %s', async (file) => {
    const { scenario, optimum } = JSON.parse(readFileSync(join(folder, file), 'utf8'));
    const result = await simulate(network(scenario), lookAhead(), { slots: 30_000 });
    expect(result.budgetsKept).toBe(true);
    expect(result.total / optimum).toBeLessThan(1.04);
  });

  test('meets a target that the budgets allow, at the cost of the other flow', async () => {
    const flows = [
      { source: 1, destinations: [3], target: 6.5 },
      { source: 2, destinations: [3] },
    ];
    const result = await simulate(line({ nodes: 3, flows, budgets: { 2: 0.15 } }), lookAhead(), {
      slots: 20_000,
    });
    expect([result.budgetsKept, result.targetsMet]).toEqual([true, true]);
  });

  test('spends its budget when a link is seen to be good', async () => {
    const reliabilities = { good: 0.95, bad: 0.2, toBad: 0.05, toGood: 0.05, seen: true };
    const net = star({ sources: 1, reliabilities, budgets: 0.1 });
    const { total: best } = await solve(net, { tolerance: 0.01 });
    expect((await total(net, lookAhead(), 20_000)) / best).toBeLessThan(1.2); // a blind timer is 1.48
  });

  test('wastes none of a small budget on a detour that a free slot offers', async () => {
    const forked = (route) =>
      network({
        links: [
          ['s', 'r', 0.8],
          ['r', 'd', 0.9],
          ['r', 'q', 0.7],
          ['q', 'd', 0.7],
        ],
        interference: 'none',
        flows: [{ source: 's', destinations: ['d'], route }],
        budgets: { r: 0.02 },
      });
    const pinned = await total(forked('shortest'), lookAhead(), 10_000);
    expect((await total(forked(undefined), lookAhead(), 10_000)) / pinned).toBeLessThan(1.1);
  });

  test('loses nothing to budgets that are slack', async () => {
    const { spec } = randomNetwork({ nodes: 8, flows: { collectAt: 0 } });
    const slack = await total(network({ ...spec, budgets: 1 }), lookAhead(), 10_000);
    expect(slack / (await total(network(spec), lookAhead(), 10_000))).toBeCloseTo(1, 1);
  });
});
