// Arrivals and changing links. Expected values are the closed forms in src/policies/shares.ts and
// src/model/channels.ts, or were computed apart from the library from Kadota and Modiano's formulas.
import { describe, expect, test } from 'vitest';
import { ageDebt, ageDifference, flowControl, indexPolicy, line, maxWeight } from '../../src';
import { network, randomized, roundRobin, star, whittle } from '../../src';
import { simulate } from './quiet';

/** Within twice the run's 95% margin, which is about four standard errors, and that under 3%. */
function expectNear({ total, interval: [low, high] }, expected) {
  expect(Math.abs(total - expected)).toBeLessThanOrEqual(high - low + 1e-9);
  expect(high - low).toBeLessThan(0.06 * expected);
}
const always = (net) => () => net.transmissions[0];
const run = (net, policy = always, slots = 200_000) => simulate(net, policy, { slots });
const one = (reliabilities, arrivals) => star({ sources: 1, reliabilities, arrivals });
const onOff = (toBad, toGood, seen) => ({ good: 1, bad: 0, toBad, toGood, seen });

describe('closed forms', () => {
  const [s, L] = [0.6, 0.3];
  test.each([
    ['latest', one(s, { rate: L }), 1 / s + 1 / L - 1],
    ['none', one(s, { rate: L, queue: 'none' }), 1 / (s * L)],
    [
      'fifo',
      one(s, { rate: L, queue: 'fifo' }),
      1 / L + 1 / s + ((L / s) ** 2 * (1 - s)) / (s - L) - 1,
    ],
    ['periodic', one(s, { every: 5, offset: 2 }), 1 / s + 2],
    ['on and off', one(onOff(0.1, 0.2)), 1 + 0.1 / (0.2 * 0.3)],
    ['on and off, latest', one(onOff(0.25, 0.25), { rate: 1 / 3 }), 5],
    ['on and off, fifo', one(onOff(0.25, 0.25), { rate: 1 / 3, queue: 'fifo' }), 8.2],
    ['good and bad', one({ good: 0.8, bad: 0.2, toBad: 0.1, toGood: 0.1 }), 2.6316],
    ['own arrivals', one(s, (random) => () => random() < L), 1 / s + 1 / L - 1],
    ['own channel', one((random) => () => (random() < 0.5 ? 0.2 : 0.8)), 2],
  ])('%s', async (_, net, expected) => expectNear(await run(net, always, 500_000), expected));

  test.each([
    [{ rate: 0.25 }, 3],
    [{ every: 7 }, 3],
  ])(
    'on any route, %j adds its wait to a policy that ignores the state',
    async (arrivals, wait) => {
      const flows = [{ source: 1, destinations: [4], arrivals }];
      const result = await run(line({ nodes: 4, reliabilities: 0.5, flows }), randomized());
      expectNear(result, 3 * 6 + wait);
      expect(result.details.expectedTotal).toBeCloseTo(3 * 6 + wait, 6);
    },
  );

  test('serving a random one of the links that are seen to be on', async () => {
    const [N, p] = [4, 0.3];
    const anyOn =
      (net, { random }) =>
      ({ reliabilities }) => {
        const on = net.transmissions.filter((x) => reliabilities[x.deliveries[0].direction] > 0);
        return on[Math.floor(random() * on.length)];
      };
    const net = star({ sources: N, reliabilities: onOff(1 - p, p, true) });
    expectNear(await run(net, anyOn, 100_000), (N * N) / (1 - (1 - p) ** N));
  });
});

describe("Kadota and Modiano's network", () => {
  const theirs = (L, queue) =>
    star({
      costs: ['4*age', '4*age', 'age', 'age'],
      reliabilities: [0.25, 0.5, 0.75, 1],
      arrivals: [1, 0.75, 0.5, 0.25].map((x) => ({ rate: L * x, queue })),
    });
  test.each([
    [0.05, 'latest', 377.36],
    [0.35, 'latest', 114.51],
    [0.1, 'none', 1187.88],
    [0.35, 'none', 339.39],
    [0.05, 'fifo', 389.4],
    [0.1, 'fifo', 306.4],
  ])('the best randomized policy at %f with %s', async (L, queue, expected) => {
    const result = await run(theirs(L, queue), randomized(), 500_000);
    expect(result.details.expectedTotal / expected).toBeCloseTo(1, 3);
    expectNear(result, expected);
    expect(result.warnings).toBeUndefined();
  });

  test('FIFO queues past 12/77 are reported as unstable', async () => {
    const { unstable, warnings, details } = await run(theirs(0.2, 'fifo'), randomized(), 50_000);
    expect([unstable, details]).toEqual([true, {}]);
    expect(warnings[0]).toMatch(/FIFO queue at 1,2.* is unstable/);
  });

  test('max-weight is the largest √(wp)·(h - z)', async () => {
    const net = star({
      costs: ['3*age', 'age'],
      reliabilities: [0.4, 0.9],
      arrivals: { rate: 0.4 },
    });
    const formula = indexPolicy(
      (x) => Math.sqrt(x.cost(1) * x.reliability) * (x.age - x.senderAge),
    );
    expect((await run(net, maxWeight(), 20_000)).total).toBe(
      (await run(net, formula, 20_000)).total,
    );
  });
});

test("Whittle's index for arrivals comes near the optimum of test/reference/dynamic", async () => {
  const arrivals = [0.6, 0.7, 0.8].map((rate) => ({ rate, queue: 'none' }));
  const unbuffered = star({ costs: ['age', 'age', '2*age'], arrivals });
  const buffered = star({
    costs: ['2*age', 'age'],
    reliabilities: [0.9, 0.7],
    arrivals: [{ rate: 0.5 }, { rate: 0.7 }],
  });
  expect((await run(unbuffered, whittle())).total / 8.7891).toBeCloseTo(1, 1);
  expect((await run(buffered, whittle())).total / 7.1016).toBeCloseTo(1, 1);
  await expect(run(one(1, { rate: 0.5, queue: 'fifo' }), whittle())).rejects.toThrow(/FIFO/);
});

test('all policies meet the same arrivals and link states, and traces show them', async () => {
  const net = star({ sources: 3, reliabilities: onOff(0.2, 0.3), arrivals: { rate: 0.4 } });
  const traced = async (policy) =>
    (await simulate(net, policy, { slots: 300, trace: true, seed: 5 })).trace;
  const [a, b] = [await traced(roundRobin()), await traced(ageDifference())];
  expect([a.arrivals, a.links]).toEqual([b.arrivals, b.links]);
  expect(a.links.map(({ link }) => link)).toEqual(['1–hub', '2–hub', '3–hub']);
  expect(a.links[0].reliabilities).not.toEqual(a.links[1].reliabilities);
  expect(a.arrivals[0].arrived).not.toEqual(a.arrivals[1].arrived);
});

test('steps take effect in their slot, repeat, and are told only if seen', async () => {
  const steps = [
    [0, 0],
    [2, 1],
  ];
  for (const seen of [true, false]) {
    const told = [];
    const spy = indexPolicy(({ reliability }) => told.push(reliability));
    const { trace } = await simulate(one({ steps, repeat: 3, seen }), spy, {
      slots: 6,
      warmup: 0,
      trace: true,
    });
    expect(trace.ages[0]).toEqual([2, 3, 1, 2, 3, 1]);
    expect(told).toEqual(seen ? [0, 0, 1, 0, 0, 1] : Array(6).fill(1 / 3));
  }
  const { warnings } = await run(
    one({
      steps: [
        [0, 1],
        [500, 0.5],
      ],
    }),
    always,
    1000,
  );
  expect(warnings[0]).toMatch(/holds for these slots only/);
});

test('Age Debt gains from seeing links, on one hop and across relays', async () => {
  for (const make of [
    (seen) => star({ sources: 4, reliabilities: onOff(0.2, 0.2, seen) }),
    (seen) => line({ nodes: 4, reliabilities: onOff(0.2, 0.2, seen), flows: { collectAt: 1 } }),
  ]) {
    const total = async (seen) =>
      (await run(make(seen), ageDebt({ targets: flowControl() }), 30_000)).total;
    expect(await total(true)).toBeLessThan(0.9 * (await total(false)));
  }
});

test.each([
  [() => one(1, { rate: 0 }), /^arrivals\.rate: is 0/],
  [() => star({ arrivals: [{ rate: 1 }, { every: 0 }] }), /^arrivals\[1\]\.every: /],
  [() => one(1, { rate: 0.5, every: 2 }), /exactly one of/],
  [() => one(1, { rate: 0.5, queue: 'lifo' }), /^arrivals\.queue: expected "latest"/],
  [() => one(1, () => true), /\(random\) => \(slot\)/],
  [() => star({ reliabilities: [1.5] }), /^reliabilities\[0\]: a reliability must/],
  [() => star({ costs: ['age', 'agee'] }), /^costs\[1\]: /],
  [() => one({ good: 1, bad: 0, toBad: 0.1 }), /"toGood" is missing/],
  [() => one({ steps: [[1, 0.5]] }), /start at slot 0/],
  [
    () =>
      one({
        steps: [
          [0, 0.5],
          [0, 1],
        ],
      }),
    /^reliabilities\.steps\[1\]\[0\]: slots must rise/,
  ],
  [
    () =>
      one({
        steps: [
          [0, 0.5],
          [9, 1],
        ],
        repeat: 9,
      }),
    /repeat: expected a whole number of 10/,
  ],
  [() => one(() => (slot) => slot), /gave 2 in slot 2/],
  [() => network({ links: [[1, 2, 1, { goood: 1 }]] }), /^links\[0\]\[3\]\.goood: .*"good"/],
])('a bad value is refused with its key (%#)', (make, message) => expect(make).toThrow(message));
