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
  wrapPolicy,
} from '../../src';
import { range, total } from '../support/networks';

const folder = join(__dirname, '../reference/budgets');
const fault = (name) =>
  network(JSON.parse(readFileSync(join(folder, `../budget-faults/${name}.json`), 'utf8')));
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

  // The first is a send in every 100 slots on the live route, and the others are from `solve`.
  test.each([
    ['dead-side-link', 58.4, 1.04, 40_000],
    ['periodic-square', 49.19, 1.1, 40_000],
    ['periodic-lateness', 0.0171, 2, 60_000], // luck in losses moves a run by half
    ['weak-link', 52.4, 1.12, 100_000],
  ])('comes near the optimum on %s', async (name, best, factor, slots) => {
    const result = await simulate(fault(name), policy(), { slots });
    expect(result.budgetsKept).toBe(true);
    expect(result.total / best).toBeLessThan(factor);
  });

  test('spends a fiftieth of a budget on probes, at most', async () => {
    // The source has nothing worth sending, so every send is a probe of its unseen, weak link.
    const net = star({
      sources: 1,
      reliabilities: { steps: [[0, 0.05]] },
      arrivals: { every: 5, offset: 1e6 },
      budgets: 0.1,
    });
    let sends = 0;
    const counted = wrapPolicy(policy(), () => (action, { slot }) => {
      if (slot < 50_000) sends += action.length;
      return action;
    });
    await simulate(net, counted, { slots: 50_000, warmup: 0 });
    expect(Math.abs(sends / (0.02 * 0.1 * 50_000) - 1)).toBeLessThan(0.25);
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
  // Sending in every h-th slot over a reliable hop gives the ages 1 to h. On the diamond each relay
  // sends in every tenth slot, in turn, which gives the ages 2 to 6.
  test.each([
    ['sent-twice-triangle', 5.5],
    ['sent-twice-diamond', 4],
    ['needless-detour', (1 + 4 + 9 + 16) / 4],
  ])('reaches the optimum on %s', async (name, best) => {
    expect((await total(fault(name), lookAhead(), 5000)) / best).toBeCloseTo(1, 1.7);
  });

  test('is within 5% of the optimum in runs that allow a thousand sends', async () => {
    let sum = 0;
    for (const seed of range(1, 6))
      sum += await total(fault('small-budget'), lookAhead(), 100_000, { seed });
    expect(sum / 6 / threshold(0.5, 199).age).toBeLessThan(1.05);
  });

  // Each needs the rule that it names. The optima are from `solve`.
  const triangle = (sr, rd, sd) => ({ sr, rd, sd });
  const none = (arrivals) => ({ arrivals: { ...arrivals, queue: 'none' } });
  test.each([
    [
      'counts a delay',
      triangle(0.931, 0.905, 0.84),
      'none',
      { s: 0.155 },
      { cost: 'age^2' },
      24.2,
      1.11,
    ],
    [
      'does not count it too much',
      triangle(0.637, 0.696, 0.435),
      'node-exclusive',
      { s: 0.325 },
      { cost: 'age >= 8' },
      0.0468,
      1.15,
    ],
    [
      'counts the wait after a lost update',
      triangle(1, 1, 0.229),
      'node-exclusive',
      { s: 0.215, r: 0.116 },
      { cost: 'max(0, age - 3)', ...none({ rate: 0.425 }) },
      2.46,
      1.1,
    ],
    [
      'sends a second copy if it has sends to spare',
      triangle(1, 0.513, 0.664),
      { atMost: 2 },
      { s: 0.371 },
      { cost: 'age^2', ...none({ every: 8 }) },
      33.3,
      1.1,
    ],
    [
      'keeps a dear relay supplied',
      { sr: 0.738, rd: 0.512 },
      'none',
      { s: 0.371, r: 0.205 },
      { cost: 'age >= 11', arrivals: { every: 8 } },
      0.177,
      1.3,
    ],
    [
      'uses a good relay whose budget is ample',
      { sa: 0.781, sb: 0.765, ad: 0.696, bd: 1 },
      'none',
      { s: 0.198, b: 0.393 },
      { cost: 'age^2' },
      27.4,
      1.06,
    ],
  ])('%s', async (_, links, interference, budgets, flow, best, factor) => {
    const net = network({
      links: Object.entries(links).map(([ends, p]) => [...ends, p]),
      interference,
      flows: [{ source: 's', destinations: ['d'], ...flow }],
      budgets,
    });
    expect((await total(net, lookAhead(), 30_000, { warmup: 10_000 })) / best).toBeLessThan(factor);
  });

  test.each(readdirSync(folder))('is within 4 percent of the optimum on %s', async (file) => {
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
