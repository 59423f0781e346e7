// A plan, a verdict and a ranking do not contradict the bound, and pass their runs' doubts on.
import { afterEach, describe, expect, test } from 'vitest';
import { ageDebt, isTrusted, lowerBound, network, plan, rank, simulate } from '../../src';
import { star, verdict } from '../../src';
import { setWarningListener } from '../../src/simulation/announce';
import slowDebts from './slow-debts.json';

const quick = { effort: 0.02, exact: false };
const oneLink = (reliability, flow) =>
  network({
    links: [['s', 'd', reliability]],
    interference: 'single-link',
    flows: [{ source: 's', destinations: ['d'], ...flow }],
  });

/** The calls that would print warnings. */
function announcements() {
  const calls = [];
  setWarningListener((runs) => calls.push(runs));
  return calls;
}
afterEach(() => setWarningListener(undefined));

describe('an outage too rare for the run', () => {
  // Closed form: an on-off link has a mean age of 1 + toBad/(toGood·(toBad + toGood)), here 11.
  const rare = { good: 1, bad: 0, toBad: 1e-9, toGood: 1e-5 };

  test('does not lower the bound, or hide that a target is out of reach', async () => {
    const calls = announcements();
    const net = oneLink(rare, { target: 5 });
    const found = await plan(net, quick);
    expect(found.total).toBeLessThan(2);
    expect(found.lowerBound).toBe((await lowerBound(net)).total);
    expect(found.lowerBound).toBeGreaterThan(5);
    expect([found.verdict, found.gap, isTrusted(found)]).toEqual(['infeasible', NaN, false]);
    expect(found.warnings.join()).toMatch(/under the lower bound/);
    expect(calls).toEqual([[found]]);
  });

  test('leaves a higher target unknown, and the reason says why', async () => {
    announcements();
    const answer = await verdict(oneLink(rare, { target: 12 }), quick);
    expect(answer.verdict).toBe('unknown');
    expect(answer.reason).toContain(`cannot be trusted: ${answer.warnings[0]}`);
  });
});

test('a link that is dead at the end of a very long repeat meets no target', async () => {
  announcements();
  const steps = [
    [0, 1],
    [750_000_000, 0],
  ];
  const answer = await verdict(oneLink({ steps, repeat: 1e9 }, { target: 6 }), quick);
  expect(answer.verdict).not.toBe('achievable');
});

test('a policy whose aims were out of reach still meets the targets in a long run', async () => {
  // The second pair's deadline is missed in about 66% of slots at best, far above 80% of its target.
  const spec = JSON.parse(JSON.stringify(slowDebts).replace('0.6861', '0.675'));
  const net = network(spec);
  const answer = await verdict(net, { effort: 0.03 });
  expect(answer.verdict).toBe('achievable');
  const run = await simulate(net, answer.policy, { slots: 100_000, trace: { slots: 1 } });
  run.pairs.forEach(({ cost, target }) => expect(cost).toBeLessThan(target));
  expect([run.targetsMet, run.warnings]).toEqual([true, undefined]);
  expect(run.trace.targets.flat()).toEqual([63.49, 0.675, 4.725]);
});

test('a lucky run of a nearly full queue meets no target', async () => {
  announcements();
  // Closed form: the mean age of this queue is 101.
  const net = oneLink(0.5, { target: 90, arrivals: { rate: 0.495, queue: 'fifo' } });
  const answer = await verdict(net, quick);
  expect(answer.verdict).toBe('unknown');
  expect(answer.reason).toMatch(/busy at least 99%/);
});

test('exact costs that reach the bound on costs are in doubt', async () => {
  announcements();
  // Closed form: each age a adds 2^a · 2^-a to the mean, which is infinite.
  const net = oneLink(0.5, { cost: '2^age', target: 100 });
  const found = await plan(net, { effort: 0.05, meetTargets: false });
  expect([found.gap, found.warningKinds]).toEqual([NaN, ['saturated']]);
  expect((await verdict(net, { effort: 0.005 })).reason).toMatch(/reached the bound/);
});

// Closed form: sending in every slot misses a deadline of d in 0.1^(d - 1) of them.
test.each([8, 30])('a deadline of %d on a lossy link cannot always be met', async (deadline) => {
  const { certificate } = await verdict(oneLink(0.9, { cost: `age >= ${deadline}`, target: 0 }));
  expect(certificate.bound / 0.1 ** (deadline - 1)).toBeCloseTo(1, 5);
});

describe('no needless doubt', () => {
  // Closed form: sending in every slot misses a deadline of d in 0.1^(d - 1) of them.
  test.each([5, 12])('over a deadline of %d, which is seldom or never missed', async (deadline) => {
    announcements();
    const answer = await verdict(oneLink(0.9, { cost: `age >= ${deadline}`, target: 0.01 }), quick);
    expect(answer.verdict).toBe('achievable');
  });

  test('over hard deadlines that a schedule meets exactly', async () => {
    // The schedule a b c a d b a c has gaps of at most 3, 4, 5 and 8.
    const net = star({ costs: [3, 4, 5, 8].map((most) => `age > ${most}`), targets: 0 });
    const found = await plan(net, { effort: 0.2, exact: false });
    expect([found.verdict, found.total, found.warnings]).toEqual(['achievable', 0, undefined]);
  });

  test('over a hard deadline on a network where nothing is random', async () => {
    // An update comes every 3 slots and is sent at once, so the age is never over 3.
    const net = oneLink(1, { cost: 'age > 4', target: 0, arrivals: { every: 3, queue: 'fifo' } });
    expect((await verdict(net, quick)).verdict).toBe('achievable');
  });
});

describe('a ranking', () => {
  const run = { slots: 2000, builtIn: ['round-robin'] };

  test('puts a policy that starves a pair last, however cheap its run was', async () => {
    const calls = announcements();
    const net = star({ costs: ['1000*age', '0.001*age'], targets: [1200, undefined] });
    const first =
      ({ transmissions }) =>
      () =>
        transmissions[0];
    const { results, warnings } = await rank(net, { ...run, policies: { first } });
    expect(results[1].total).toBeLessThan(results[0].total);
    // Closed form: in turn, each source has a mean age of 1.5.
    expect(results).toMatchObject([
      { policy: 'round-robin', targetsMet: false, targetRatio: 1500 / 1200 },
      { policy: 'first', targetsMet: true },
    ]);
    expect(warnings).toEqual([
      expect.stringMatching(/^round-robin: /),
      expect.stringMatching(/^first: /),
    ]);
    expect(calls).toHaveLength(1);
  });

  test("judges every policy by the network's targets", async () => {
    announcements();
    // One slot cannot serve both, so the two mean ages add up to at least 3.
    const net = star({ reliabilities: [0.9, 0.5], targets: [1.1, 1.1] });
    const policies = { lax: ageDebt({ targets: 100 }), strict: ageDebt({ targets: 1 }) };
    const { results } = await rank(net, { ...run, policies });
    for (const { targetsMet, targetRatio, pairs, warnings } of results) {
      expect(targetsMet).toBe(false);
      expect(targetRatio).toBe(Math.max(...pairs.map(({ cost }) => cost)) / 1.1);
      expect(warnings[0]).toMatch(/against 1.1\./);
    }
    const named = (name) => results.find(({ policy }) => policy === name);
    expect(named('lax').details.targetsMet).toBe(true);
    expect(named('strict').warnings[1]).toMatch(/^of its own targets/);
  });

  test('does not hold it against a policy that it gives up a deadline', async () => {
    announcements();
    const first =
      ({ transmissions }) =>
      () =>
        transmissions[0];
    const net = star({ costs: ['10*age', 'age >= 2'] });
    const { results } = await rank(net, { ...run, policies: { first } });
    // Closed form: the first source's age is always 1, and the deadline is always missed.
    expect(results[0]).toMatchObject({ policy: 'first', total: 11 });
  });

  test('puts a policy that breaks a budget after one that keeps it', async () => {
    announcements();
    const sparing =
      ({ transmissions }) =>
      ({ slot }) =>
        slot % 4 === 0 ? transmissions[0] : undefined;
    const { results } = await rank(star({ sources: 1, budgets: 0.25 }), {
      ...run,
      policies: { sparing },
    });
    expect(results).toMatchObject([
      { policy: 'sparing', total: 2.5, sends: 0.25, budgetsKept: true },
      { policy: 'round-robin', total: 1, sends: 1, budgetsKept: false },
    ]);
  });
});
