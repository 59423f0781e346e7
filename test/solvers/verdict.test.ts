import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { network, plan, simulate, star, verdict } from '../../src';
import { meetsTargets } from '../../src/solvers/plan/targets';
import { cli, scratch } from '../jupyter/support';

/** Sources that report to one hub, one in each slot. */
const specOf = (targets, { reliability = 1, cost = 'age' } = {}) => ({
  links: targets.map((_, i) => [`s${i}`, 'hub', reliability]),
  interference: 'single-link',
  flows: targets.map((target, i) => ({ source: `s${i}`, destinations: ['hub'], cost, target })),
});
const sources = (...args) => network(specOf(...args));
const quick = { effort: 0.1 };

// With two reliable sources, sending the first k times and the second once gives mean ages of
// (k + 2)/(k + 1) and (k + 2)/2. These are the corners of the achievable region.
describe('two reliable sources', () => {
  test.each([[[1.5, 1.5]], [[4 / 3, 2]], [[1.25, 2.5]], [[1.42, 1.75]], [[1.2, undefined]]])(
    '%j is achievable, and a run of the policy confirms it',
    async (targets) => {
      const net = sources(targets);
      const answer = await verdict(net, quick);
      expect(answer.verdict).toBe('achievable');
      const { pairs } = await simulate(net, answer.policy);
      pairs.forEach(({ cost, target = Infinity }) => expect(cost).toBeLessThan(target + 1e-9));
    },
  );

  test.each([[[1.49, 1.49]], [[1.3, 2]], [[0.9, undefined]]])(
    '%j is infeasible',
    async (targets) => {
      const { verdict: answer, certificate, policy } = await verdict(sources(targets), quick);
      expect([answer, policy]).toEqual(['infeasible', undefined]);
      const { weights, bound, allowed } = certificate;
      expect(weights[0] * targets[0] + weights[1] * (targets[1] ?? 0)).toBeCloseTo(allowed, 9);
      expect(bound).toBeGreaterThan(allowed);
      for (let k = 1; k < 50; k++) {
        expect((weights[0] * (k + 2)) / (k + 1) + (weights[1] * (k + 2)) / 2).toBeGreaterThan(
          bound - 1e-9,
        );
      }
    },
  );

  test('plan puts the targets first, unless told not to', async () => {
    const net = sources([4 / 3, 2]);
    const met = await plan(net, quick);
    expect(met.verdict).toBe('achievable');
    expect(met.total).toBeCloseTo(10 / 3, 9);
    const cheapest = await plan(net, { ...quick, meetTargets: false });
    expect([cheapest.verdict, cheapest.total]).toEqual([undefined, 3]);
  });
});

describe('with loss', () => {
  test('uneven deadlines are met, as a longer run on other channels confirms', async () => {
    // With the costs weighted 10, 3 and 1, `solve` finds a policy with 0.018, 0.057 and 0.199.
    const net = sources([0.02, 0.1, 0.5], { reliability: 0.7, cost: 'age >= 6' });
    const answer = await verdict(net, quick);
    expect(answer.verdict).toBe('achievable');
    const { pairs } = await simulate(net, answer.policy, { slots: 300_000 });
    pairs.forEach(({ cost, target }) => expect(cost).toBeLessThan(target));
  });

  test('targets between the bound and the best policy known are unknown', async () => {
    // Ten sources at reliability 0.5: the bound is a mean age of 10.5, and serving the oldest,
    // which is optimal by symmetry, gives (10 + 1)/(2 × 0.5) = 11.
    const answer = await verdict(sources(new Array(10).fill(10.7), { reliability: 0.5 }), {
      effort: 0.02,
    });
    expect(answer).toEqual({ verdict: 'unknown', reason: expect.stringContaining('no bound') });
  });

  test('a run that saw no miss confirms only a target that allowed for many', () => {
    const met = (target) => {
      const measured = { slots: 100_000, senders: [], pairs: [{ cost: 0, interval: [0, 0] }] };
      return meetsTargets(sources([target], { reliability: 0.9, cost: 'age >= 12' }), measured);
    };
    expect([0, 1e-6, 0.01].map(met)).toEqual([false, false, true]);
  });
});

test('a network without targets has no verdict', async () => {
  await expect(verdict(star({ sources: 2 }))).rejects.toThrow('no targets');
});

describe('the plan command', () => {
  const saved = (spec) => {
    const file = join(scratch(), 'scenario.json');
    writeFileSync(file, JSON.stringify(spec));
    return file;
  };

  test('prints one object, and saves a slot table in which names stay text', async () => {
    const spec = JSON.parse(JSON.stringify(specOf([1.5, 1.5])).replaceAll('s0', '=1+1'));
    const csv = join(scratch(), 'slots.csv');
    const { code, stdout } = await cli(['plan', saved(spec), '--json', '--schedule', csv]);
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      ...{ total: 3, nodes: 3, links: 2, lowerBound: 3, gap: 0 },
      ...{ method: 'dynamic programming', verdict: 'achievable' },
      pairs: ['=1+1', 's1'].map((source) => ({ source, destination: 'hub', cost: 1.5 })),
    });
    expect(readFileSync(csv, 'utf8')).toContain(",0,'=1+1,'=1+1,hub");
  });

  test('says why targets are infeasible', async () => {
    const { code, stdout } = await cli(['plan', saved(specOf([1.2, 1.2]))]);
    expect(code).toBe(0);
    expect(stdout).toMatch(/targets: infeasible; .* at least 1.5, and the targets allow 1.2/);
  });

  test('refuses a slot table for lossy links', async () => {
    const csv = join(scratch(), 'slots.csv');
    const { code, stderr } = await cli([
      'plan',
      saved(specOf([3], { reliability: 0.5 })),
      '--schedule',
      csv,
    ]);
    expect([code, existsSync(csv)]).toEqual([2, false]);
    expect(stderr).toContain('no slot table');
  });
});
