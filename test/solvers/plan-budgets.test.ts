// Samples of what `node test/bench/plan.mjs budgets` measures in full.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { line, network, plan, simulate, star, verdict } from '../../src';

const quick = { effort: 0.05, exact: false };

describe.each([true, false])('with exact: %s', (exact) => {
  test.each(['line', 'star'])(
    'a plan for %s is within 3% of its reference optimum',
    async (name) => {
      const file = join(__dirname, '../reference/budgets', `${name}.json`);
      const { optimum, scenario } = JSON.parse(readFileSync(file, 'utf8'));
      const net = network(scenario);
      const found = await plan(net, { effort: exact ? 0.5 : 0.05, exact });
      const run = await simulate(net, found.policy);
      expect([found.budgetsKept, run.budgetsKept]).toEqual([true, true]);
      expect(Math.abs(run.total / optimum - 1)).toBeLessThan(0.03);
      expect(found.lowerBound).toBeLessThan(optimum + 1e-3);
    },
  );

  // Closed form: one send in h slots gives a mean age of (h + 1)/2, and between two such rates the
  // optimum is on the straight line. A budget of 0.3 is 40% of the way from 1/3 to 1/4.
  test.each([
    [0.25, 2.5],
    [0.3, 2.2],
  ])('one reliable link with a budget of %d costs %d', async (budgets, optimum) => {
    const found = await plan(star({ sources: 1, budgets }), { ...quick, exact });
    expect(found.total).toBeCloseTo(optimum, 2);
    expect(found.sends).toBeCloseTo(budgets, 2);
  });
});

test('a schedule leaves slots idle, and keeps each budget exactly', async () => {
  // Closed form: an update every 5 slots that takes 3 hops has the ages 3 to 7.
  const found = await plan(line({ nodes: 4, interference: 'single-link', budgets: 0.2 }), quick);
  expect(found.total).toBeCloseTo(5, 9);
  expect(found.senders.map(({ sends }) => sends)).toEqual([0.2, 0.2, 0.2]);
  expect(found.schedule.filter(({ sender }) => sender === undefined)).toHaveLength(
    0.4 * found.period,
  );
});

// Closed form: on a link of reliability 0.8, 0.2381 sends a slot give a mean age of 3.155 at best.
test.each([
  [3.4, 'achievable'],
  [2.9, 'infeasible'],
])('on that battery, a target of %d is %s', async (targets, expected) => {
  const net = star({ sources: 1, reliabilities: 0.8, budgets: 0.2381, targets });
  const answer = await verdict(net, quick);
  expect(answer.verdict).toBe(expected);
  expect(answer.reason).toContain('within the budgets');
});
