import { describe, expect, test } from 'vitest';
import * as lib from '../../src';
import { compileCost } from '../../src/model/cost';
import { WhittleIndex } from '../../src/policies/whittle';
import {
  allowed,
  allToAll,
  flowControlled,
  range,
  referenceRows,
  scenario,
  sendsOf,
  smallSpec,
  total,
  watched,
} from '../support/networks';

const {
  ageDifference,
  line,
  maxWeight,
  mcds,
  network,
  randomized,
  roundRobin,
  simulate,
  star,
  whittle,
} = lib;

describe('ten sources with w = i/10 and p from 0.6 to 1 (values of independent prototypes)', () => {
  const net = star({
    costs: range(1, 10).map((i) => `${i / 10}*age`),
    reliabilities: range(0, 9).map((i) => 0.6 + (0.4 * i) / 9),
  });
  test.each([
    ['max-weight', maxWeight(), 34.43],
    ['Whittle', whittle(), 34.5],
    ['randomized', randomized(), 61.248],
  ])('%s', async (_, policy, expected) => {
    expect(Math.abs((await total(net, policy, 500_000)) / expected - 1)).toBeLessThan(0.005);
  });
});

describe('Whittle', () => {
  test("gives the paper's 88.34 on the four costs", async () => {
    expect(await total(scenario('four-costs'), whittle())).toBeCloseTo(88.34, 2);
  });

  /** One source that pays `charge` per send: the first age at which value iteration sends. */
  function firstAgeToSend(f, p, charge, oldest = 60) {
    let value = range(0, oldest).map(() => 0);
    const waiting = (age) => f(Math.min(age + 1, oldest)) + value[Math.min(age + 1, oldest)];
    const sending = (age) => charge + p * (f(1) + value[1]) + (1 - p) * waiting(age);
    for (let i = 0; i < 2000; i++) {
      const next = value.map((old, age) => (old + Math.min(waiting(age), sending(age))) / 2);
      value = next.map((x) => x - next[1]);
    }
    return range(1, oldest).find((age) => sending(age) < waiting(age));
  }

  test.each([
    ['age^2', 0.6],
    ['3*age', 0.7],
    ['exp(age/2)', 0.8],
    ['age^3', 1],
  ])('for %s at p = %d, is the charge at which a dynamic program is indifferent', (spec, p) => {
    const cost = compileCost(spec);
    for (const age of [1, 4]) {
      const index = new WhittleIndex(cost, p).at(age);
      expect(firstAgeToSend(cost.at, p, 0.999 * index)).toBe(age);
      expect(firstAgeToSend(cost.at, p, 1.001 * index)).toBe(age + 1);
    }
  });

  test('says so when the cost outgrows the loss, e(1 - p) ≥ 1', async () => {
    const run = (p) =>
      total(star({ sources: 2, costs: 'exp(age)', reliabilities: p }), whittle(), 100);
    await expect(run(0.6)).rejects.toThrow(/diverges.*exp\(age\).*0\.6/);
    expect(await run(0.7)).toBeGreaterThan(2 * Math.E);
  });
});

describe('randomized', () => {
  const expected = async (net) =>
    (await simulate(net, randomized(), { slots: 1 })).details.expectedTotal;

  test('matches the closed forms on both lines', async () => {
    for (const m of range(2, 14)) {
      const oddEven = (Math.sqrt(Math.ceil(m / 2)) + Math.sqrt(Math.floor(m / 2))) ** 2;
      expect(await expected(line({ nodes: m + 1, interference: 'odd-even' }))).toBeCloseTo(
        oddEven,
        5,
      );
      expect(await expected(line({ nodes: m + 1 }))).toBeCloseTo(m * m, 5);
    }
  });

  test('finds a mixture that round robin does not hold: 2/5 for each link of a five-ring', async () => {
    const flows = range(1, 5).map((source) => ({ source, destinations: [(source % 5) + 1] }));
    expect(
      await expected(lib.ring({ nodes: 5, interference: 'node-exclusive', flows })),
    ).toBeCloseTo(12.5, 4);
  });

  test('expects a total only where its formula holds', async () => {
    const fifo = { rate: 0.2, queue: 'fifo' };
    const net = (links, interference, destinations, arrivals) =>
      network({ links, interference, flows: [{ source: 1, destinations, arrivals }] });
    const chain = line({ nodes: 3 }).spec.links;
    const fork = [
      [1, 2],
      [1, 3],
    ];
    expect(await expected(net(fork, 'single-link', [2, 3], fifo))).toBeUndefined();
    expect(await expected(net([...chain, [1, 3, 0.3]], 'single-node', [3]))).toBeUndefined();
    // One queue with one receiver, and a broadcast that only its own sender's feeder overhears.
    for (const known of [
      net(chain, 'single-link', [2, 3], fifo),
      lib.ring({
        nodes: 7,
        interference: 'single-node',
        flows: [{ source: 1, destinations: [4] }],
      }),
    ]) {
      const { total, details } = await simulate(known, randomized(), { slots: 40_000 });
      expect(total / details.expectedTotal).toBeCloseTo(1, 1.3);
    }
  });

  test('runs at the cost that it expects, on a lossy mesh', async () => {
    const result = await simulate(lib.randomNetwork({ nodes: 12 }), randomized(), {
      slots: 200_000,
    });
    expect(result.total / result.details.expectedTotal).toBeCloseTo(1, 1.5);
  });
});

test('age difference and round robin reach the closed-form optima on both lines', async () => {
  for (const m of [2, 5, 14]) {
    expect(await total(line({ nodes: m + 1, interference: 'odd-even' }), roundRobin())).toBe(
      m + 0.5,
    );
    expect(await total(line({ nodes: m + 1, interference: 'odd-even' }), ageDifference())).toBe(
      m + 0.5,
    );
    expect(await total(line({ nodes: m + 1 }), roundRobin())).toBe((3 * m - 1) / 2);
  }
});

test('MCDS has the period and peak of reference/mcds.csv on all 133 graphs', async () => {
  const rows = referenceRows('mcds.csv');
  expect(rows).toHaveLength(133);
  for (const row of rows) {
    const net = allToAll(row.edges.split(' ').map((edge) => edge.split('-').map(Number)));
    const { period, total, trace } = await simulate(net, mcds(), { slots: 200, trace: true });
    const peak = Math.max(...trace.ages.flatMap((ages) => ages.slice(100)));
    expect([period, peak], row.edges).toEqual([Number(row.period), Number(row.peak_age)]);
    expect(total / net.pairs.length).toBeGreaterThan(row.mean_age_floor - 1e-4);
    expect(total / net.pairs.length).toBeLessThan(Number(row.mean_age) + 1e-4);
  }
});

test.each([
  [maxWeight(), 'relay', /single-hop.*1→3 needs a relay/],
  [maxWeight(), 'four-costs', /linear.*2→hub.*exp\(age\)/],
  [randomized(), 'diamond', /linear/],
  [mcds(), 'relay', /single-node/],
  [mcds(), 'multicast-fork', /broadcast/],
  [lib.ageDebt(), 'relay', /target.*1→3/],
])('a policy that does not fit says why (%#)', async (policy, name, reason) => {
  await expect(total(scenario(name), policy)).rejects.toThrow(reason);
});

test('no policy picks a conflicting action, by the definitions of the rules', async () => {
  const policies = [
    ...[ageDifference, maxWeight, whittle, randomized, roundRobin, mcds].map((make) => make()),
    flowControlled(),
    flowControlled({}, { search: 'weigh' }),
    lib.indexPolicy(({ age, senderAge }) => age - senderAge),
  ];
  const ran = new Set();
  for (const seed of range(0, 31)) {
    const spec = smallSpec(seed, { costs: ['age', '3*age'] });
    if (seed === 17) spec.flows = 'all-to-all';
    const before = (_, action) => expect(allowed(spec, sendsOf(action)), `seed ${seed}`).toBe(true);
    for (const policy of policies) {
      await total(network(spec), watched(policy, { before }), 40).then(
        () => ran.add(policy),
        (error) => expect(error.name, error.message).toBe('NotApplicableError'),
      );
    }
  }
  expect(ran.size).toBe(policies.length);
});
