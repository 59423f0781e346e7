// Each point of "Where the paper is wrong or silent" in docs/paper.md, as the failure and the cure.
// Expected values are the paper's, closed forms, or those of independent prototypes.
import { describe, expect, test } from 'vitest';
import {
  ageDebt,
  costsOf,
  gradientDescent,
  line,
  maxWeight,
  network,
  randomNetwork,
  simulate,
  star,
  whittle,
} from '../../src';
import { flowControlled, range, scenario, total } from '../support/networks';

const debtSums = ({ slots, debts }) => slots.map((_, i) => debts.reduce((sum, d) => sum + d[i], 0));
const queueCount = async (net, rule) =>
  (await ageDebt({ targets: 1, ...rule })(net, undefined)).debts.length;

describe('two optimal targets are swapped', () => {
  const run = (targets, drift) =>
    simulate(scenario('four-costs'), ageDebt({ targets, drift }), {
      slots: 200_000,
      trace: { every: 101 },
    });

  test('as printed, debts grow by 3.9 a slot and the total is 91.59', async () => {
    const { total, trace } = await run([45, 14.52, 17.2, 11], 'exact');
    expect(total).toBeCloseTo(91.59, 1);
    expect(debtSums(trace).at(-1) / trace.slots.at(-1)).toBeCloseTo(3.9, 1);
  });

  test.each([
    ['exact', 90],
    ['lemma-2', 250],
  ])(
    'in the right order, %s drift keeps debts under %d and reaches 87.7177',
    async (drift, most) => {
      const { total, trace } = await run([45, 14.5177, 11, 17.2], drift);
      expect(total).toBeCloseTo(87.7177, 2);
      expect(Math.max(...debtSums(trace))).toBeLessThan(most);
    },
  );
});

describe('the three-node stall', () => {
  const run = (rule) =>
    total(scenario('relay'), ageDebt({ targets: 2.5, sourceQueue: false, ...rule }), 1000, {
      warmup: 0,
    });

  test.each([false, true])(
    'ties toward edge b never deliver (relay queues: %s)',
    async (relayQueues) => {
      expect(await run({ relayQueues, tieBreak: 'last' })).toBe(501.5); // the mean of 2, 3, …, 1001
    },
  );

  test('ties toward the larger age difference alternate the edges', async () => {
    expect(await run({})).toBe(2.5);
  });
});

describe('sources starve without a queue of their own', () => {
  const SOURCE_QUEUE_ONLY = { sourceQueue: true, shortestPaths: false, netCredit: false };
  test.each([
    ['sensor-tree', 13.7],
    ['sensor-line', 9.6],
  ])('%s', async (name, prototype) => {
    const net = scenario(name);
    const meanAge = async (rule, slots) =>
      (await total(net, flowControlled({ v: 183, maxTarget: 50 }, rule), slots)) / net.pairs.length;
    const starved = await meanAge({ sourceQueue: false }, 3000);
    expect(starved).toBeGreaterThan(300);
    expect(await meanAge({ sourceQueue: false }, 6000)).toBeGreaterThan(1.8 * starved);
    expect(await meanAge(SOURCE_QUEUE_ONLY, 3000)).toBeLessThan(prototype);
    expect(await meanAge({}, 3000)).toBeLessThan(prototype);
  });

  test('one flow on a line does better without it', async () => {
    const run = (rule) =>
      total(line({ nodes: 15 }), flowControlled({ v: 183, maxTarget: 50 }, rule));
    expect(await run({ sourceQueue: false })).toBeLessThan(await run(SOURCE_QUEUE_ONLY));
  });
});

describe('relay queues exist only on the way', () => {
  test('a star has none', async () => {
    expect(await queueCount(star({ sources: 5 }), {})).toBe(5);
  });

  test('a dead end has none, and a pinned route only its own', async () => {
    const links = [
      [1, 2],
      [2, 4],
      [1, 3],
      [3, 4],
      [2, 'dead end'],
    ];
    const build = (flow) =>
      network({
        links,
        interference: 'single-link',
        flows: [{ source: 1, destinations: [4], ...flow }],
      });
    expect(await queueCount(build({}), { sourceQueue: false })).toBe(1 + 2);
    expect(await queueCount(build({ route: [1, 3, 4] }), { sourceQueue: false })).toBe(1 + 1);
  });
});

describe('Case 1 ignores loss', () => {
  test('counting hops takes a bad shortcut, and counting expected sends does not', async () => {
    const run = (lossAware) => total(scenario('lossy-shortcut'), flowControlled({}, { lossAware }));
    expect(await run(false)).toBeGreaterThan(2 * 2.631);
    expect(await run(true)).toBeLessThan(1.05 * 2.631);
  });

  test('on reliable links the loss-aware rule is the published one', async () => {
    const run = (lossAware) =>
      simulate(scenario('sensor-tree'), flowControlled({}, { sourceQueue: false, lossAware }), {
        slots: 500,
        trace: true,
      });
    expect(await run(true)).toEqual(await run(false));
  });
});

describe('on a lossy mesh where 34 nodes report to one', () => {
  const net = randomNetwork({
    nodes: 35,
    seed: 13,
    neighbours: 6,
    interference: 'single-link',
    flows: { collectAt: 0 },
  });
  const run = (rule, slots) => total(net, flowControlled({ v: 360, maxTarget: 180 }, rule), slots);

  test('crediting sends that bring nothing lets upstream nodes take every slot', async () => {
    expect(await run({ netCredit: false }, 8000)).toBeGreaterThan(
      1.8 * (await run({ netCredit: false }, 4000)),
    );
    expect(await run({}, 8000)).toBeLessThan(1.1 * (await run({}, 4000)));
  });

  test('queues on every simple path spend slots on detours', async () => {
    expect(await run({ shortestPaths: false }, 4000)).toBeGreaterThan(1.5 * (await run({}, 4000)));
  });
});

test("Lemma 2's rule on a star is the largest p·Q·(f(A + 1) - f(1))", async () => {
  const [p, f] = [
    [0.9, 0.5, 0.7],
    [(a) => 3 * a, (a) => a * a, (a) => a],
  ];
  const policy = ageDebt({ targets: [4, 9, 3], drift: 'lemma-2' });
  const { trace } = await simulate(star({ costs: f, reliabilities: p }), policy, {
    slots: 300,
    trace: true,
  });
  for (const t of range(20, 299)) {
    const indices = f.map(
      (cost, i) => p[i] * trace.debts[i][t] * (cost(trace.ages[i][t] + 1) - cost(1)),
    );
    expect(indices[trace.actions[t + 1][0].source - 1]).toBeCloseTo(Math.max(...indices), 6);
  }
});

test('flow control tends to the myopic policy as V grows', async () => {
  const net = star({ costs: range(1, 10).map((i) => `${i}*age`), reliabilities: 0.8 });
  const myopic =
    ({ transmissions }) =>
    ({ ages }) =>
      transmissions.reduce((a, b) =>
        (b.flow + 1) * ages[b.flow] > (a.flow + 1) * ages[a.flow] ? b : a,
      );
  const large = await total(net, flowControlled({ v: 1e4, maxTarget: 200 }), 100_000);
  expect(large / (await total(net, myopic, 100_000))).toBeCloseTo(1, 1.7);
  expect(large / (await total(net, maxWeight(), 100_000))).toBeGreaterThan(1.02);
});

test('Age Debt can miss targets that Whittle meets', async () => {
  const net = star({
    costs: range(0, 11).map((i) => ['15*age', 'exp(age)', 'age^2', 'age^3'][i % 4]),
  });
  const ratio =
    (await total(net, ageDebt({ targets: costsOf(whittle()) }))) / (await total(net, whittle()));
  expect(ratio).toBeGreaterThan(1.01);
  expect(ratio).toBeLessThan(1.07);
});

test('gradient descent is measured after it has learned, and says whether it converged', async () => {
  const run = (options) =>
    simulate(line({ nodes: 5 }), ageDebt({ targets: gradientDescent(options) }), { slots: 1000 });
  const [settled, hurried] = [await run({}), await run({ epochs: 4, epochSlots: 50 })];
  expect(settled.details.converged).toBe(true);
  expect(settled.total).toBeCloseTo(5.5, 1); // (3m - 1)/2 at m = 4
  expect(hurried.details.converged).toBe(false);
  expect(hurried.warmup).toBe(4 * 50 + 100);
});
