import { describe, expect, it } from 'vitest';
import {
  ageDifference,
  line,
  network,
  optimal,
  randomNetwork,
  rank,
  ring,
  simulate,
  solve,
  star,
} from '../../src';
import { NotApplicableError } from '../../src/support/errors';
import { setMonitor, StoppedError } from '../../src/support/task';
import { range, referenceRows, scenario, smallSpec } from '../support/networks';
import { cli } from '../sweeps/support';

describe('solve', () => {
  // The table comes from an independent program, and is good to 0.0002.
  it.each(referenceRows('optimum.csv'))('gives $optimal_total on $scenario', async (row) => {
    const { total, bracket } = await solve(scenario(row.scenario));
    expect(Math.abs(total - Number(row.optimal_total))).toBeLessThan(2e-4);
    expect(bracket[1]).toBe(total);
    expect(total - bracket[0]).toBeLessThanOrEqual(1e-5 * total);
  });

  it("gives the paper's four costs, with the last two in their true order", async () => {
    const { pairs } = await solve(scenario('four-costs'));
    expect(pairs.map(({ source }) => source)).toEqual([1, 2, 3, 4]);
    expect(pairs.map(({ cost }) => +cost.toFixed(4))).toEqual([45, 14.5177, 11, 17.2]);
  });

  it.each(range(2, 6))('gives the closed forms on lines of %i hops', async (hops) => {
    const best = async (interference) =>
      (await solve(line({ nodes: hops + 1, interference }))).total;
    expect(await best('odd-even')).toBeCloseTo(hops + 1 / 2, 10);
    expect(await best('single-link')).toBeCloseTo((3 * hops - 1) / 2, 10);
  });

  // One link that always sends has a geometric age: P(age = a) = p·(1 - p)^(a-1).
  it.each([
    ['age', 0.05, 20],
    ['age^2', 0.5, 6],
    ['age >= 12', 0.3, 0.7 ** 11],
    ['exp(age)', 0.9, (0.9 * Math.E) / (1 - 0.1 * Math.E)],
  ])('brackets the mean of %s on one link of reliability %f', async (cost, p, mean) => {
    const net = star({ costs: [cost], reliabilities: p });
    for (const tolerance of [0.1, 1e-7]) {
      const { bracket, saturated } = await solve(net, { tolerance });
      expect(bracket[0]).toBeLessThanOrEqual(mean * (1 + 1e-9));
      expect(bracket[1]).toBeGreaterThanOrEqual(mean * (1 - 1e-9));
      expect(bracket[1] - bracket[0]).toBeLessThanOrEqual(tolerance * mean);
      expect(saturated).toBe(false);
    }
  });

  it('solves a symmetric lossy star, whose order of service seldom changes', async () => {
    // Serving the oldest is optimal, and gives each of N sources a mean age of (N + 1)/(2p).
    const { total } = await solve(star({ sources: 3, reliabilities: 0.8 }));
    expect(total).toBeCloseTo((3 * 4) / (2 * 0.8), 3);
  });

  it('finds an optimum of 0, and gives up a flow that is not worth serving', async () => {
    expect((await solve(star({ sources: 3, costs: 'age > 3' }))).bracket).toEqual([0, 0]);
    const { pairs } = await solve(star({ costs: ['100*age', 'age >= 5'] }));
    expect(pairs.map(({ cost }) => cost)).toEqual([100, 1]);
  });

  it('says when a cost outgrows the loss', async () => {
    expect((await solve(star({ costs: ['exp(age)'], reliabilities: 0.5 }))).saturated).toBe(true);
    const shared = star({ costs: ['exp(age)', 'age'], reliabilities: 0.5 });
    await expect(solve(shared, { effort: 0.02 })).rejects.toThrow(/may be infinite/);
  });

  it('refuses a large network with its size and a pointer to plan', async () => {
    const mesh = solve(ring({ nodes: 5, interference: 'single-node' }), { effort: 0.02 });
    await expect(mesh).rejects.toThrow(/5 nodes and 20 pairs.* states .*Use plan/);
    await expect(solve(randomNetwork({ nodes: 50 }))).rejects.toThrow(NotApplicableError);
    const parallel = star({ sources: 30, reliabilities: 0.5, interference: 'none' });
    await expect(solve(parallel)).rejects.toThrow(/too large/);
  });

  it('answers with a wider bracket when the work runs out late', async () => {
    const { bracket } = await solve(star({ sources: 4, reliabilities: 0.7 }), { effort: 0.15 });
    const optimum = (4 * 5) / (2 * 0.7);
    expect(bracket[1] - bracket[0]).toBeGreaterThan(1e-5 * optimum);
    expect(bracket[0]).toBeLessThan(optimum);
    expect(bracket[1]).toBeGreaterThan(optimum);
  });

  it('refuses bad input', async () => {
    const net = scenario('relay');
    await expect(solve(net.spec as never)).rejects.toThrow(/expected a network/);
    await expect(solve(net, { effort: 0 })).rejects.toThrow(/^effort: /);
    await expect(solve(net, { tolerance: NaN })).rejects.toThrow(/^tolerance: /);
    await expect(solve(net, { efort: 1 } as never)).rejects.toThrow(/"effort"/);
  });

  it('can be stopped, and optimal() does not remember that as a refusal', async () => {
    const net = star({ sources: 5 });
    setMonitor((_, stop) => (stop(), { update() {}, end() {} }));
    try {
      await expect(simulate(net, optimal())).rejects.toThrow(StoppedError);
    } finally {
      setMonitor(undefined);
    }
    expect((await simulate(net, optimal())).total).toBe(1 + 2 + 3 + 4 + 5);
  });
});

describe("solve's policy", () => {
  it('has the exact costs of the solution on a reliable network', async () => {
    const net = scenario('two-way-relay');
    const [solution, run] = [await solve(net), await simulate(net, optimal())];
    expect(run.period).toBeGreaterThan(0);
    run.pairs.forEach(({ cost }, i) => expect(cost).toBeCloseTo(solution.pairs[i].cost, 10));
  });

  it.each(range(0, 7))('costs what was promised in simulation, under rule %i', async (seed) => {
    const net = network(smallSpec(seed));
    const { policy, bracket } = await solve(net, { tolerance: 1e-3 });
    const { total, interval } = await simulate(net, policy, { slots: 50_000 });
    const noise = 2 * (interval[1] - total) + 1e-9;
    expect(total).toBeGreaterThanOrEqual(bracket[0] - noise);
    expect(total).toBeLessThanOrEqual(bracket[1] + noise);
    const rival = await simulate(net, ageDifference(), { slots: 20_000 });
    expect(bracket[0]).toBeLessThanOrEqual(2 * rival.interval[1] - rival.total + 1e-9);
  });

  it('recovers from ages far beyond its cap', async () => {
    const net = scenario('four-costs');
    const { policy, total } = await solve(net);
    const late = async (_, setup) => {
      const { decide } = (await policy(net, setup)) as { decide(state): never };
      return (state) => (state.slot < 50 ? undefined : decide(state));
    };
    expect((await simulate(net, late, { slots: 30_000 })).total).toBeCloseTo(total, 1);
  });

  it('is tied to its network, and a ranking skips it where solve refuses', async () => {
    const { policy } = await solve(scenario('relay'));
    await expect(simulate(scenario('diamond'), policy)).rejects.toThrow(/another network/);
    const { skipped } = await rank(star({ sources: 40 }), { builtIn: ['optimal'] });
    expect(skipped).toEqual([{ policy: 'optimal', reason: expect.stringMatching(/too large/) }]);
  });
});

describe('age-debt solve', () => {
  const file = (name) => `test/reference/scenarios/${name}.json`;

  it('prints a table, or one JSON object', () => {
    expect(cli(['solve', file('four-costs')]).stdout).toMatch(/14\.5.*total 87\.7176/s);
    expect(JSON.parse(cli(['solve', file('relay'), '--json']).stdout)).toMatchObject({
      total: 2.5,
      nodes: 3,
      links: 2,
      pairs: [{ source: 1, destination: 3, cost: 2.5 }],
    });
  });

  it('exits 2 with one message on a large network', () => {
    const { status, stdout, stderr } = cli(['solve', file('sensor-tree'), '--effort', '0.01']);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/^age-debt: too large to solve exactly: .*plan.*\n$/);
  });
});
