import { describe, expect, it } from 'vitest';
import { lowerBound, network, solve, star } from '../../src';
import { ruleOutTargets } from '../../src/solvers/bound/rule-out';
import { leastAge, oneLink, references } from './budgeted';

const bound = async (net) => (await lowerBound(net)).total;

describe('lowerBound, with budgets', () => {
  it.each([
    [0.8, 1 / 4.2],
    [0.8, 0.22],
    [1, 0.4],
    [0.3, 0.00001],
  ])('is the closed form on a link of reliability %f with a budget of %f', async (p, budget) => {
    const share = (await bound(oneLink(p, budget))) / leastAge(p, budget);
    expect(share).toBeGreaterThan(0.9999);
    expect(share).toBeLessThan(1 + 1e-10);
  });

  it.each(references)('is within 5% under the optimum of $name', async ({ scenario, optimum }) => {
    const share = (await bound(network(scenario))) / optimum;
    expect(share).toBeGreaterThan(0.95);
    expect(share).toBeLessThan(1.0001); // the files' budgets are rounded
  });

  it('loses nothing by a budget that is never reached', async () => {
    const spec = { costs: ['age', '3*age'], reliabilities: [0.9, 0.6] };
    expect(await bound(star({ ...spec, budgets: 5 }))).toBeCloseTo(await bound(star(spec)), 6);
  });
});

describe('ruleOutTargets, with budgets', () => {
  it("separates one link's least age from a target 1% lower", async () => {
    const proof = (share) =>
      ruleOutTargets(oneLink(0.8, 0.22, { target: share * leastAge(0.8, 0.22) }));
    expect(await proof(0.99)).toBeDefined();
    expect(await proof(1)).toBeUndefined();
  });

  it("separates the costs of a star's optimum from costs 1% lower, where the bound cannot", async () => {
    const spec = { costs: ['age', '2*age'], reliabilities: [0.6, 0.8], budgets: 0.45 };
    const { pairs, total } = await solve(star(spec));
    const proof = (share) => {
      const { flows, ...rest } = star(spec).spec;
      const aimed = flows.map((flow, i) => ({ ...flow, target: share * pairs[i].cost }));
      return ruleOutTargets(network({ ...rest, flows: aimed }));
    };
    expect(await bound(star(spec))).toBeLessThan(0.99 * total);
    expect(await proof(0.99)).toMatchObject({ method: 'dynamic programming' });
    expect(await proof(1)).toBeUndefined();
  });
});
