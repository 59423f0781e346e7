import { describe, expect, it } from 'vitest';
import { lowerBound, network, optimal, simulate, solve, star } from '../../src';
import { cheapestMixture } from '../../src/solvers/exact/mixture';
import { range, smallSpec } from '../support/networks';
import { leastAge, oneLink, references, threshold } from './budgeted';

const relay = (first, second, budgets, flow = {}) =>
  network({
    links: [
      ['s', 'r', first],
      ['r', 'd', second],
    ],
    interference: 'single-link',
    flows: [{ source: 's', destinations: ['d'], ...flow }],
    budgets,
  });

function expectBracket({ bracket: [low, high] }, optimum, error = 1e-7) {
  expect(low).toBeLessThanOrEqual(optimum * (1 + error));
  expect(high).toBeGreaterThanOrEqual(optimum * (1 - error));
  expect(high - low).toBeLessThanOrEqual(0.001 * optimum * (1 + error));
}

/** The relay's least average of age and prices, by plain value iteration on ages up to 24. */
function pricedRelay(first, second) {
  const CAP = 24;
  const at = (r, d) => Math.min(r, CAP) * (CAP + 1) + Math.min(d, CAP);
  const values = new Float64Array(at(CAP, CAP) + 1);
  const gains = new Float64Array(values.length);
  return (sourcePrice, relayPrice) => {
    for (;;) {
      let [low, high] = [Infinity, -Infinity];
      for (let d = 1; d <= CAP; d++) {
        for (let r = 1; r <= d; r++) {
          const idle = values[at(r + 1, d + 1)];
          const fetch = sourcePrice + first * (values[at(1, d + 1)] - idle);
          const forward = relayPrice + second * (values[at(r + 1, r + 1)] - idle);
          const gain = d + idle + Math.min(0, fetch, forward) - values[at(r, d)];
          gains[at(r, d)] = gain;
          low = Math.min(low, gain);
          high = Math.max(high, gain);
        }
      }
      if (high - low < 1e-6) return low;
      for (let i = 0; i < values.length; i++) values[i] += 0.7 * (gains[i] - low);
    }
  };
}

/** The top of a concave function on [0, 20], by golden sections. */
function highest(f) {
  const between = (from, to) => from + 0.618034 * (to - from);
  let [near, far, x] = [0, 20, between(0, 20)];
  let best = f(x);
  for (let step = 0; step < 18; step++) {
    const y = between(near, x);
    const value = f(y);
    if (value > best) [far, x, best] = [x, y, value];
    else [near, far] = [far, y];
  }
  return best;
}

describe('solve, with budgets', () => {
  it("gives a threshold's closed form at that threshold's rate", async () => {
    const { sends, age } = threshold(0.8, 5);
    expect([sends.toFixed(4), age.toFixed(3)]).toEqual(['0.2381', '3.155']);
    const solution = await solve(oneLink(0.8, sends), { tolerance: 1e-7 });
    expect(solution.total).toBeCloseTo(age, 6);
    expect(solution.sends).toBeCloseTo(sends, 6);
  });

  it.each([
    [0.8, 0.22],
    [1, 0.4],
    [0.3, 0.5],
    [0.9, 0.007],
  ])('mixes two thresholds on a link of reliability %f with a budget of %f', async (p, budget) => {
    expectBracket(await solve(oneLink(p, budget)), leastAge(p, budget));
  });

  it("prices a send at the slope of the closed form's line", async () => {
    const { senders } = await solve(oneLink(0.8, 0.22), { tolerance: 1e-6 });
    const slope = (leastAge(0.8, 0.219) - leastAge(0.8, 0.221)) / 0.002;
    const [sends, price] = [expect.closeTo(0.22, 8), expect.closeTo(slope, 2)];
    expect(senders).toEqual([{ node: 's', budget: 0.22, sends, price }]);
  });

  it.each(references)('brackets the optimum of $name', async ({ scenario, optimum }) => {
    expectBracket(await solve(network(scenario)), optimum, 1e-4); // the files' budgets are rounded
  });

  it('agrees with a search over two prices by plain value iteration', async () => {
    const least = pricedRelay(0.8, 0.7);
    const optimum = highest((s) => highest((r) => least(s, r) - 0.21 * s - 0.27 * r));
    expectBracket(await solve(relay(0.8, 0.7, { s: 0.21, r: 0.27 })), optimum, 1e-4);
  });

  it('keeps to the smaller budget on a reliable relay, which adds one slot to the age', async () => {
    const solution = await solve(relay(1, 1, { s: 0.23, r: 0.17 }));
    expectBracket(solution, leastAge(1, 0.17) + 1);
    expect(solution.senders[0].price).toBe(0);
  });

  it('solves a relay whose best policy at the right prices is a hair over the budgets', async () => {
    // Sending every 10 slots on average is a threshold's own rate, but for very rare overlaps.
    const net = relay(0.6, 0.6, 0.1);
    const { total, senders } = await solve(net, { effort: 0.1 });
    const ratio = total / (await lowerBound(net)).total; // an independent method
    expect(ratio).toBeGreaterThanOrEqual(1);
    expect(ratio).toBeLessThan(1.005);
    for (const { sends } of senders) expect(sends).toBeLessThanOrEqual(0.1 + 1e-10);
  });

  it('meets a deadline for as much of the time as the budget pays for', async () => {
    // A send buys 4 slots under the deadline.
    expectBracket(await solve(oneLink(1, 0.1, { cost: 'age >= 5' })), 1 - 4 * 0.1);
    expect((await solve(oneLink(1, 0.3, { cost: 'age >= 5' }))).total).toBe(0);
  });

  it('gives the optimum without budgets where they are slack', async () => {
    const spec = { costs: ['age', 'age^2'], reliabilities: [0.9, 0.6] };
    const solution = await solve(star({ ...spec, budgets: 0.9 }));
    expectBracket(solution, (await solve(star(spec))).total, 1e-5);
    expect(solution.senders.map(({ price }) => price)).toEqual([0, 0]);
  });

  it.each(range(0, 7))('is never under lowerBound, under rule %i', async (seed) => {
    const spec = smallSpec(seed);
    const net = network({ ...spec, flows: spec.flows.slice(0, 1), budgets: 0.3 });
    const { total } = await solve(net, { tolerance: 0.003 });
    expect((await lowerBound(net)).total).toBeLessThanOrEqual(total * (1 + 1e-7));
  });
});

describe("solve's policy, with budgets", () => {
  const bursts = { good: 0.9, bad: 0.1, toBad: 0.2, toGood: 0.3, seen: true };
  const fork = { ...references.find(({ name }) => name === 'fork.json').scenario, budgets: 0.19 };
  it.each([
    ['a lossy relay', relay(0.8, 0.7, { s: 0.21, r: 0.27 })],
    ['a reliable star', star({ costs: ['age', '3*age', 'age^2'], budgets: 0.22 })],
    ['a deadline that is given up half the time', oneLink(1, 0.12, { cost: 'age >= 5' })],
    ['random arrivals', oneLink(0.9, 0.2, { arrivals: { rate: 0.4 } })],
    [
      'periodic arrivals that start late',
      relay(1, 1, 0.11, { arrivals: { every: 6, offset: 500 } }),
    ],
    ['seen bursts', oneLink(bursts, 0.25)],
    ['one node at a time', network({ ...fork, interference: 'single-node' })],
    ['two sends at once', network({ ...fork, interference: 'none' })],
  ])('keeps them in one run, at the promised cost, with %s', async (_, net) => {
    const { total, policy } = await solve(net);
    const run = await simulate(net, policy, { slots: 20_000 });
    expect(run.budgetsKept).toBe(true);
    expect(Math.abs(run.total / total - 1)).toBeLessThan(0.025);
  });

  it('keeps a budget of 100 sends a run, which luck alone would often break', async () => {
    const net = oneLink(0.5, 0.005);
    for (const seed of range(1, 8)) {
      expect((await simulate(net, optimal(), { slots: 20_000, seed })).budgetsKept).toBe(true);
    }
  });
});

describe('cheapestMixture', () => {
  it('mixes the two options on either side of a budget, and rents it at their slope', () => {
    const options = [0.5, 0.8, 1.3, 2].map((use) => ({ cost: 1 / use, uses: [use] }));
    const { shares, cost, rents } = cheapestMixture(options, [1000]);
    expect(shares).toEqual([0, expect.closeTo(0.6, 12), expect.closeTo(0.4, 12), 0]);
    expect(cost).toBeCloseTo(0.6 / 0.8 + 0.4 / 1.3, 12);
    expect(rents[0]).toBeCloseTo((1 / 0.8 - 1 / 1.3) / 0.5, 12);
  });
});
