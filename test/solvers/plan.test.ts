// Samples of what test/bench/plan.mjs measures in full, most at a fraction of the default effort.
import { describe, expect, test } from 'vitest';
import * as lib from '../../src';
import { verdict } from '../../src';
import { checkSize } from '../../src/solvers/plan/plan';
import { NotApplicableError } from '../../src/support/errors';
import { setMonitor, StoppedError } from '../../src/support/task';
import { allToAll, range, referenceRows, scenario, smallSpec, total } from '../support/networks';

const { connectedGraphs, line, mcds, network, plan, planned, randomNetwork, rank } = lib;
const { lookAhead, simulate, star, table } = lib;
const quick = { effort: 0.1, exact: false };
/** For what must hold of any plan, however poor. */
const hasty = { effort: 0.02, exact: false };

describe('the exact optimum', () => {
  const rows = referenceRows('optimum.csv');

  test.each(rows)('of $scenario is found, as in optimum.csv', async (row) => {
    const found = await plan(scenario(row.scenario));
    expect(found.method).toBe('dynamic programming');
    expect(found.total / +row.optimal_total).toBeCloseTo(1, 3);
    expect(found.gap).toBeLessThan(1e-4);
  });

  test.each(rows)('of $scenario is within 3% with the exact solver off', async (row) => {
    const net = scenario(row.scenario);
    const found = await plan(net, { ...quick, effort: 0.2 });
    expect(found.method).not.toBe('dynamic programming');
    expect((await total(net, found.policy, 100_000)) / +row.optimal_total).toBeLessThan(1.03);
    expect(found.lowerBound).toBeLessThan(+row.optimal_total + 2e-4);
  });

  test.each([
    ['odd-even', (hops) => hops + 0.5],
    ['single-link', (hops) => (3 * hops - 1) / 2],
  ])('of %s lines is its closed form, with a gap of 0', async (interference, optimum) => {
    for (const nodes of [3, 8, 15]) {
      const found = await plan(line({ nodes, interference }), { effort: 0.3 });
      expect(found.total).toBeCloseTo(optimum(nodes - 1), 9);
      expect(found.gap).toBe(0);
    }
  });
});

describe('against the baselines', () => {
  test.each([
    [1, 1],
    [15, 0.72],
  ])('with a source weighted %d, it is at most %d times MCDS', async (weight, most) => {
    for (const links of connectedGraphs(5).filter((_, i) => i % 5 === 0)) {
      const cost = (source) => `${source === 0 ? weight : 1}*age`;
      const flows = range(0, 4).map((source) => ({
        source,
        destinations: 'all',
        cost: cost(source),
      }));
      const net = network({ links, interference: 'single-node', flows });
      const found = await plan(net, quick);
      expect(found.total / (await total(net, mcds()))).toBeLessThan(most + 1e-9);
    }
  });

  test('on the 10-source star it matches the published max-weight cost and bound', async () => {
    const net = star({
      costs: range(1, 10).map((i) => `${i / 10}*age`),
      reliabilities: range(0, 9).map((i) => 0.6 + (0.4 * i) / 9),
    });
    const found = await plan(net, { ...quick, effort: 0.3 });
    expect(found.lowerBound).toBeGreaterThan(33.3735);
    expect(found.lowerBound).toBeLessThan(found.total);
    expect(await total(net, found.policy, 200_000)).toBeLessThan(34.43 * 1.01);
  });

  test('on a star with deadlines it is no worse than look-ahead, which plays the slots out', async () => {
    const net = star({
      costs: [7, 8, 10, 12, 15, 18].map((x) => `age > ${x}`),
      reliabilities: 0.85,
    });
    const { policy } = await plan(net, hasty);
    const [own, usual] = [await total(net, policy, 20_000), await total(net, lookAhead(), 20_000)];
    expect(own).toBeLessThanOrEqual(usual);
  });

  test('on a lossy mesh it is first, and 10% under flow control', async () => {
    const net = randomNetwork({ nodes: 20, seed: 21 });
    const builtIn = ['flow-control', 'age-difference', 'randomized', 'round-robin'];
    const policies = { mine: planned({ effort: 0.1 }) };
    const { results } = await rank(net, { builtIn, policies, slots: 5000 });
    expect(results[0].policy).toBe('mine');
    expect(results[0].total / results.find((x) => x.policy === 'flow-control').total).toBeLessThan(
      0.9,
    );
  });
});

describe('what a plan reports', () => {
  test.each(range(16, 23))('agrees with an independent run under rule %d', async (seed) => {
    const net = network(smallSpec(seed, { costs: ['age', '3*age', 'age >= 4'] }));
    const found = await plan(net, hasty);
    const run = await simulate(net, found.policy, { slots: 20_000, seed: 'other' });
    const margin = ({ total, interval }) => interval[1] - total;
    expect(Math.abs(run.total - found.total)).toBeLessThan(
      2 * (margin(run) + margin(found)) + 1e-3,
    );
    expect(found.gap).toBeCloseTo(1 - found.lowerBound / found.total, 8);
  });

  test.each(range(16, 23))(
    "a slot table replays to the plan's costs under rule %d",
    async (seed) => {
      const spec = smallSpec(seed);
      const net = network({ ...spec, links: spec.links.map((link) => link.slice(0, 2)) });
      const { schedule, period, pairs } = await plan(net, hasty);
      const sendOf = ({ flow, sender, receiver }) =>
        net.transmissions.find(
          (x) =>
            x.flow === flow &&
            x.sender === sender &&
            x.deliveries.some((d) => d.receiver === receiver),
        ) ?? [];
      const actions = range(1, period).map((slot) => [
        ...new Set(schedule.filter((row) => row.slot === slot).flatMap(sendOf)),
      ]);
      const replay =
        () =>
        ({ slot }) =>
          actions[slot % period];
      const run = await simulate(net, replay, { slots: 20 * period, warmup: 20 * period });
      run.pairs.forEach(({ cost }, i) => expect(cost).toBeCloseTo(pairs[i].cost, 9));
    },
  );

  test("the relay's slot table is its two hops in turn", async () => {
    const rows = table((await plan(scenario('relay'))).schedule)
      .csv()
      .trim()
      .split('\n');
    expect(rows[0]).toBe('slot,flow,source,sender,receiver');
    expect(
      rows
        .slice(1)
        .map((row) => row.slice(2))
        .sort(),
    ).toEqual(['0,1,1,2', '0,1,2,3']);
  });

  test('a deadline that is not worth serving is given up', async () => {
    // Serving the second source costs the first 10 for a saving of at most 1.
    const found = await plan(star({ costs: ['10*age', 'age >= 2'] }), quick);
    expect(found.pairs.map(({ cost }) => cost)).toEqual([10, 1]);
    expect(found.period).toBe(1);
  });

  test('a cost at its bound is flagged', async () => {
    const found = await plan(star({ costs: ['exp(30*age)', 'exp(30*age)'] }), quick);
    expect(found.saturated).toBe(true);
  });
});

describe('seeds', () => {
  const lossy = () => star({ costs: ['age', 'age^2', '3*age'], reliabilities: 0.7 });

  test('the same seed gives the same plan, and another seed another', async () => {
    const costs = async (seed) => (await plan(lossy(), { ...hasty, seed })).pairs;
    const first = await costs(3);
    expect(await costs(3)).toEqual(first);
    expect(await costs(4)).not.toEqual(first);
  });

  test('planned() is the plan of its seed, and is made once', async () => {
    let calls = 0;
    const cost = (age) => (calls++, age);
    const net = star({ costs: [cost, 'age^2', '3*age'], reliabilities: 0.7 });
    const run = { slots: 500, replications: 2, seed: 5 };
    const first = await simulate(net, planned({ ...hasty, seed: 5 }), run);
    const found = await plan(net, { ...hasty, seed: 5 });
    expect(first.details).toEqual({ method: found.method, lowerBound: found.lowerBound });
    expect(first.total).toBe((await simulate(net, found.policy, run)).total);
    const withPlanning = calls;
    calls = 0;
    await simulate(net, planned({ ...hasty, seed: 5 }), run);
    expect(calls).toBeLessThan(withPlanning / 10); // planning reads a cost far more than a run
  });
});

describe('refusals', () => {
  const net = star({ sources: 2 });

  test.each([
    [{ effort: 0 }, /^effort/],
    [{ effort: 1001 }, /^effort/],
    [{ exact: 'no' }, /^exact/],
    [{ seed: NaN }, /^seed/],
    [{ efort: 1 }, /did you mean "effort"/],
  ])('of the options %o', async (options, message) => {
    await expect(plan(net, options)).rejects.toThrow(message);
  });

  test('of what is not a network, and of a policy planned for another', async () => {
    await expect(plan(net.spec)).rejects.toThrow('expected a network');
    const { policy } = await plan(net);
    await expect(simulate(star({ sources: 3 }), policy)).rejects.toThrow('another network');
  });

  test('of a network that is too large', async () => {
    const withChoices = (length) => ({ ...net, transmissions: new Array(length) });
    expect(() => checkSize(withChoices(200_000))).not.toThrow();
    const refusal = plan(withChoices(200_001));
    await expect(refusal).rejects.toThrow(NotApplicableError);
    await expect(refusal).rejects.toThrow(/too large to plan: it has 3 nodes and 200,001 choices/);
  });

  test('a long search can be stopped', async () => {
    setMonitor((_, stop) => ({ update: (done) => done > 0 && stop(), end() {} }));
    const stopped = plan(allToAll(connectedGraphs(6)[50]), { effort: 1000, exact: false });
    await expect(stopped.finally(() => setMonitor(undefined))).rejects.toThrow(StoppedError);
  });
});

describe('arrivals and changing links', () => {
  const withLinks = (reliabilities, targets) => star({ sources: 2, reliabilities, targets });

  test('reliable links with arrivals get a measured cost, not a periodic schedule', async () => {
    const net = star({ sources: 3, arrivals: { rate: 0.3 } });
    const { schedule, period, slots, interval, lowerBound } = await plan(net, hasty);
    expect([schedule, period]).toEqual([undefined, undefined]);
    expect(slots).toBeGreaterThan(0);
    expect(interval[1]).toBeGreaterThan(interval[0]);
    expect(lowerBound).toBeGreaterThanOrEqual(3 / 0.3); // Σ w/L
  });

  test('steps that repeat are measured over whole repeats', async () => {
    const { slots, warnings } = await plan(
      withLinks({
        steps: [
          [0, 1],
          [700, 0.5],
        ],
        repeat: 1001,
      }),
      hasty,
    );
    expect([slots % 1001, warnings]).toEqual([0, undefined]);
  });

  test('steps that do not repeat leave no gap and no verdict, and that is said', async () => {
    const net = withLinks(
      {
        steps: [
          [0, 1],
          [500, 0.5],
        ],
      },
      10,
    );
    const { gap, verdict: judged, warnings } = await plan(net, hasty);
    expect([gap, judged]).toEqual([NaN, 'unknown']);
    expect(warnings[0]).toMatch(/long-run average means nothing/);
    const [reason] = warnings;
    expect(await verdict(net)).toMatchObject({ verdict: 'unknown', reason, warnings: [reason] });
  });

  test('an unstable queue is reported', async () => {
    const net = star({ sources: 2, arrivals: { rate: 0.7, queue: 'fifo' } });
    expect(await plan(net, hasty)).toMatchObject({
      unstable: true,
      warnings: [expect.stringMatching(/unstable/)],
    });
  });
});
