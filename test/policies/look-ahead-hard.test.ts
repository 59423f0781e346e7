// Networks on which a simple rule could beat look-ahead. Expected values are the optimum from `solve`,
// a closed form, or a baseline on the same seed. test/bench/gauntlet.mjs runs whole families.
import { describe, expect, test } from 'vitest';
import { distributed, line, lookAhead, maxWeight, network, randomStream } from '../../src';
import { roundRobin, simulate, solve, star } from '../../src';
import { weakMesh } from '../support/gauntlet.mjs';
import { total } from '../support/networks';

const triangle = (first, second, direct, flow = {}) =>
  network({
    links: [
      ['s', 'r', first],
      ['r', 'd', second],
      ['s', 'd', direct],
    ],
    interference: 'single-link',
    flows: [{ source: 's', destinations: ['d'], ...flow }],
  });
const overOptimum = async (net, slots) =>
  (await total(net, lookAhead(), slots)) / (await solve(net, { tolerance: 0.005 })).total;

describe('a weak shortcut', () => {
  test.each([
    ['is passed over for a better relay', 0.25],
    ['is taken where it is fresher, though it needs more sends', 0.34],
  ])('%s', async (_, direct) => {
    expect(await overOptimum(triangle(0.7, 0.7, direct), 30_000)).toBeLessThan(1.03);
  });

  test('does not make free routes worse than the shortest', async () => {
    const spec = { ...weakMesh(randomStream(1, 'test')), interference: 'single-link' };
    const pinned = network({ ...spec, flows: { ...spec.flows, route: 'shortest' } });
    const free = await total(network(spec), lookAhead(), 5000);
    expect(free / (await total(pinned, lookAhead(), 5000))).toBeLessThan(1.03);
  });
});

test('a rare deadline is felt in time on links that seldom lose', async () => {
  const flows = [1, 2].map((source) => ({ source, destinations: [3], cost: 'age >= 6' }));
  expect(await overOptimum(line({ nodes: 3, reliabilities: 0.9, flows }), 150_000)).toBeLessThan(
    1.2,
  );
});

test('a deadline that is missed once in 20,000 slots allows for the wait behind a rival', async () => {
  const flows = [1, 2].map((source) => ({ source, destinations: [3], cost: 'age >= 8' }));
  const net = line({ nodes: 3, reliabilities: [0.942, 0.96], flows });
  expect(await overOptimum(net, 2_000_000)).toBeLessThan(1.45); // about 90 misses, so 15% is noise
});

test.each([10, 20])('beats round robin in unseen bursts of %i slots', async (burst) => {
  const reliabilities = { good: 0.95, bad: 0.05, toGood: 1 / burst, toBad: 0.4 / burst };
  const net = star({ sources: 8, reliabilities });
  expect(await total(net, lookAhead(), 30_000)).toBeLessThan(
    await total(net, roundRobin(), 30_000),
  );
});

describe.each([lookAhead, distributed])('a dead link under %o', (policy) => {
  const dead = (seen) => ({
    steps: [
      [0, 1],
      [100, 0],
    ],
    seen,
  });
  const costs = async (net) =>
    (await simulate(net, policy(), { slots: 10_000, warmup: 4000 })).pairs.map(({ cost }) => cost);

  test("leaves a healthy source fresher than round robin's 1.5", async () => {
    expect((await costs(star({ reliabilities: [dead(false), 1] })))[1]).toBeLessThan(1.1);
  });

  test.each([true, false])(
    'is not fed by the hops before it, however steep the cost (seen: %s)',
    async (seen) => {
      const net = network({
        links: [
          ['a', 'r'],
          ['r', 'hub', dead(seen)],
          ['b', 'hub'],
        ],
        interference: 'single-link',
        flows: [
          { source: 'a', destinations: ['hub'], cost: 'exp(age/5)' },
          { source: 'b', destinations: ['hub'] },
        ],
      });
      expect((await costs(net))[1]).toBeLessThan(1.3);
    },
  );

  test("does not hold up its flow's other destinations", async () => {
    const net = network({
      links: [
        ['s', 'r'],
        ['r', 'x', dead(false)],
        ['b', 'r'],
      ],
      interference: 'single-link',
      flows: [
        { source: 's', destinations: ['r', 'x'] },
        { source: 'b', destinations: ['r'] },
      ],
    });
    expect((await costs(net))[0]).toBeLessThan(1.7); // taking turns gives 1.5
  });
});

test.each([
  [
    'one strict source among 100',
    { sources: 100, targets: Array.from({ length: 100 }, (_, i) => (i ? undefined : 1.3)) },
  ],
  [
    'a target beside an exponential cost',
    { costs: ['age', 'exp(age)'], targets: [1.12, undefined] },
  ],
])('meets %s', async (_, options) => {
  const { targetsMet } = await simulate(star(options), lookAhead(), {
    slots: 10_000,
    warmup: 10_000,
  });
  expect(targetsMet).toBe(true);
});

describe('queues', () => {
  test('a source that keeps no update takes the reliable way', async () => {
    const net = triangle(1, 1, 0.7, { cost: 'age^2', arrivals: { every: 20, queue: 'none' } });
    // Through the relay the age runs from 2 to 21, and those squares add up to 3,310.
    expect(await total(net, lookAhead(), 4000)).toBeCloseTo(3310 / 20, 6);
  });

  test('nearly full FIFO queues cost no more than under max-weight', async () => {
    const net = star({
      costs: ['4*age', '4*age', 'age', 'age'],
      reliabilities: [0.25, 0.5, 0.75, 1],
      arrivals: [1, 0.75, 0.5, 0.25].map((x) => ({ rate: 0.14 * x, queue: 'fifo' })),
    });
    const own = await total(net, lookAhead(), 50_000);
    expect(own / (await total(net, maxWeight(), 50_000))).toBeLessThan(1.04);
  });
});
