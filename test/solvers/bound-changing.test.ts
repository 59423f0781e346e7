import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ageDifference, lowerBound, network, simulate, star } from '../../src';
import { sum } from '../../src/simulation/statistics';
import { ruleOutTargets } from '../../src/solvers/bound/rule-out';
import { solveOrRefuse } from '../../src/solvers/exact/solve';
import { randomStream } from '../../src/support/random';
import { range, referenceRows } from '../support/networks';
import { changingSpec, dynamicScenario } from './changing';

const bound = async (net) => (await lowerBound(net)).total;
const single = (options) => star({ sources: 1, ...options });
const chain = (good, bad, toBad, toGood, seen = false) => ({ good, bad, toBad, toGood, seen });
const COSTS = ['age', '3*age + 2', 'age^2', 'age >= 4', 'sqrt(age)', 'min(age, 3)'];

/** Checks a property of seeded small networks that `solve` can reach. */
function forSolved(seed, numRuns, costs, check) {
  const property = fc.asyncProperty(fc.noBias(fc.nat(100_000)), async (drawn) => {
    const spec = changingSpec(drawn, costs, 3 + +(drawn % 3 === 0));
    const solution = await solveOrRefuse(network(spec), { effort: 0.01, tolerance: 1e-3 });
    fc.pre(!(solution instanceof Error));
    await check(spec, solution);
  });
  return fc.assert(property, { seed, numRuns, endOnFailure: true });
}

describe('lowerBound, with arrivals and changing links', () => {
  it("never exceeds solve's optimum on random small networks", () =>
    forSolved(1, 20, COSTS, async (spec, { total }) => {
      expect(await bound(network(spec))).toBeLessThanOrEqual(total * (1 + 1e-8) + 1e-12);
    }));

  it.each(referenceRows('dynamic/optimum.csv'))('is near the optimum on $scenario', async (row) => {
    const ratio = (await bound(dynamicScenario(row.scenario))) / Number(row.optimum);
    expect(ratio).toBeLessThanOrEqual(1);
    expect(ratio).toBeGreaterThan(0.8);
  });

  // The values of their bound are computed from its formula.
  it.each([
    [0.05, 158.33],
    [0.1, 81.67],
    [0.35, 45.64],
  ])("is at least Kadota and Modiano's bound and Σ w/L at L = %f", async (rate, theirs) => {
    const [weights, rates] = [[4, 4, 1, 1], [1, 0.75, 0.5, 0.25].map((x) => x * rate)];
    for (const queue of ['latest', 'none', 'fifo'] as const) {
      const net = star({
        costs: weights.map((w) => `${w}*age`),
        reliabilities: [0.25, 0.5, 0.75, 1],
        arrivals: rates.map((rate) => ({ rate, queue })),
      });
      const waits = sum(weights.map((w, i) => w / rates[i]));
      expect(await bound(net)).toBeGreaterThan(Math.max(theirs, waits));
    }
  });

  // Their bound is the least Σ w·(1/r + 1)/2 over rates r ≤ L with Σ r/p ≤ 1.
  it('is at least both on random stars', async () => {
    for (const seed of range(1, 12)) {
      const random = randomStream(seed, 'stars');
      const sources = range(0, seed % 10).map(() => ({
        w: Math.ceil(30 * random() ** 3),
        p: 0.05 + 0.95 * random(),
        rate: 0.01 + 0.99 * random() ** (1 + (seed % 4)),
      }));
      const ratesAt = (scale) =>
        sources.map(({ w, p, rate }) => Math.min(rate, scale * Math.sqrt(w * p)));
      let scale = 0;
      for (let step = 4; step > 1e-12; step /= 2) {
        if (sum(ratesAt(scale + step).map((r, i) => r / sources[i].p)) <= 1) scale += step;
      }
      const theirs = sum(ratesAt(scale).map((r, i) => (sources[i].w * (1 / r + 1)) / 2));
      const waits = sum(sources.map(({ w, rate }) => w / rate));
      const net = star({
        costs: sources.map(({ w }) => `${w}*age`),
        reliabilities: sources.map(({ p }) => p),
        arrivals: sources.map(({ rate }) => ({ rate })),
      });
      expect(await bound(net)).toBeGreaterThanOrEqual(Math.max(theirs, waits));
    }
  });

  // One link that always sends is optimal, and its mean cost has a closed form.
  it.each([
    [{ reliabilities: 0.5, arrivals: { rate: 0.25 } }, 1 / 0.5 + 1 / 0.25 - 1],
    [{ reliabilities: 0.5, arrivals: { rate: 0.25, queue: 'none' } }, 1 / (0.5 * 0.25)],
    [{ reliabilities: 0.5, arrivals: { every: 7 } }, 1 / 0.5 + (7 - 1) / 2],
    [{ arrivals: { rate: 1e-7 } }, 1e7],
    [{ arrivals: { rate: 0.1 }, costs: 'age^2' }, (2 - 0.1) / 0.1 ** 2],
    [{ arrivals: { every: 3 }, costs: 'age^3' }, (1 + 8 + 27) / 3],
    [{ reliabilities: chain(1, 0, 0.1, 0.3) }, 1 + 0.1 / (0.3 * 0.4)],
    [{ reliabilities: chain(0.8, 0.2, 0.5, 0.5) }, 1 / 0.5],
    [{ reliabilities: chain(1, 0.5, 0.2, 0, true) }, 1 / 0.5],
  ])('is the optimum of one link with %j', async (options, mean) => {
    expect((await bound(single(options))) / mean).toBeCloseTo(1, 6);
  });

  it('adds the wait at the source to the waits along a route', async () => {
    const links = [
      [1, 2, 0.5],
      [2, 3, 0.8],
      [3, 4, 0.25],
    ];
    const flows = [{ source: 1, destinations: [4], arrivals: { rate: 0.1 } }];
    expect(await bound(network({ links, interference: 'none', flows }))).toBeCloseTo(
      2 + 1.25 + 4 + 9,
      6,
    );
  });

  it('allows for a policy that learns unseen bursts from its losses', async () => {
    const net = star({ sources: 8, reliabilities: chain(1, 0, 0.02, 0.02) });
    // It takes turns, and leaves a link alone for 12 slots after a loss.
    const learner = () => {
      const resting = net.pairs.map(() => 0);
      return {
        decide: ({ slot, ages }) => {
          const urge = ({ flow }) => (resting[flow] > slot ? 0 : ages[flow]);
          return net.transmissions.reduce((a, b) => (urge(b) > urge(a) ? b : a));
        },
        update: ({ slot, arrived }, [{ flow }]) => (resting[flow] = arrived[flow] ? 0 : slot + 12),
      };
    };
    const { total } = await simulate(net, learner as never, { slots: 50_000 });
    expect(await bound(net)).toBeLessThan(total);
    expect(await bound(net)).toBeGreaterThan(0.7 * total);
  });

  it("assumes nothing of a user's process, and the best of steps that repeat", async () => {
    const late = () => (slot) => +(slot > 30_000);
    expect(await bound(single({ reliabilities: late, arrivals: late }))).toBeCloseTo(1, 9);
    const net = single({
      reliabilities: {
        steps: [
          [0, 0.1],
          [1, 0.5],
        ],
        repeat: 1000,
      },
    });
    expect(await lowerBound(net)).toEqual({ total: expect.closeTo(2, 6), method: 'paths' });
  });

  it('bounds what follows the last step, and names the pairs that are cut off', async () => {
    const dies = {
      steps: [
        [0, 1],
        [50, 0],
      ],
    };
    const net = (cost) =>
      network({
        links: [
          ['s', 'd', dies],
          ['s', 'r'],
          ['r', 'd'],
          ['d', 'far', dies],
        ],
        interference: 'single-link',
        flows: [{ source: 's', destinations: ['d', { node: 'far', cost, target: 6 }] }],
      } as never);
    expect(await lowerBound(net('7*(age > 9)'))).toMatchObject({
      total: expect.closeTo(2.5 + 7, 6),
      after: 50,
      cutOff: [{ source: 's', destination: 'far' }],
    });
    expect((await ruleOutTargets(net('age'))).weights).toEqual([0, 1]);
    expect(await ruleOutTargets(net('min(age, 6)'))).toBeUndefined();
    expect(await bound(single({ reliabilities: dies, interference: 'node-exclusive' }))).toBe(1e15);
    const mended = single({
      reliabilities: {
        steps: [
          [0, 0.1],
          [50, 1],
        ],
      },
    });
    expect(await bound(mended)).toBe(
      (await simulate(mended, ageDifference(), { slots: 1000 })).total,
    );
  });
});

describe('ruleOutTargets, with arrivals and changing links', () => {
  it("never rules out the optimum's costs", () =>
    forSolved(2, 4, ['min(age, 5)', 'age >= 3'], async (spec, { pairs }) => {
      const flows = spec.flows.map((flow) => {
        const own = pairs.filter(({ source }) => source === flow.source);
        return { ...flow, destinations: own.map((x) => ({ node: x.destination, target: x.cost })) };
      });
      expect(await ruleOutTargets(network({ ...spec, flows }))).toBeUndefined();
    }));

  it('rules out a target below the wait for an update, whatever the queue', async () => {
    const net = (targets) => single({ arrivals: { rate: 0.1, queue: 'fifo' }, targets });
    expect(await ruleOutTargets(net(9.9))).toBeDefined();
    expect(await ruleOutTargets(net(10))).toBeUndefined();
  });
});
