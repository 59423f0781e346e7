import { afterEach, describe, expect, test } from 'vitest';
import { indexPolicy, line, maxWeight, roundRobin, star } from '../../src';
import { setMonitor } from '../../src/support/task';
import { studentQuantile } from '../../src/simulation/statistics';
import { flowControlled, range } from '../support/networks';
import { compare, simulate } from './quiet';

const everything =
  ({ transmissions }) =>
  () =>
    transmissions;
const lossy = star({ sources: 3, reliabilities: 0.7 });

describe('one slot', () => {
  test('senders send what they held at its start, so an update moves one hop', async () => {
    const net = line({ nodes: 4, interference: 'none' });
    const { trace } = await simulate(net, everything, { slots: 4, warmup: 0, trace: true });
    expect(trace.ages).toEqual([[2, 3, 3, 3]]);
    expect(trace.actions[0][0]).toEqual({ source: 1, sender: 1, receivers: [2], reached: [2] });
  });

  test('a conflict is an error that names the slot and the links', async () => {
    const late =
      (net) =>
      ({ slot }) =>
        slot < 6 ? undefined : net.transmissions;
    await expect(
      simulate(line({ nodes: 5, interference: 'node-exclusive' }), late),
    ).rejects.toThrow(
      'slot 7: sending on 1→2 and 2→3 at once breaks the interference rule "node-exclusive"',
    );
  });

  test.each([
    [() => () => 0, /slot 1: the policy picked 0/],
    [() => () => line({ nodes: 2 }).transmissions, /this network's transmissions/],
    [maxWeight, /maxWeight\(\)/],
    [indexPolicy(({ agee }) => agee), /NaN/],
  ])('a mistaken policy is told what is wrong (%#)', async (policy, reason) => {
    await expect(simulate(lossy, policy)).rejects.toThrow(reason);
  });
});

describe('statistics', () => {
  test.each([1, 5])(
    'the interval of %d replications covers the closed form 1/p about 95% of the time',
    async (replications) => {
      let covered = 0;
      for (const seed of range(1, 200)) {
        const options = { slots: 2000 / replications, seed, replications };
        const { interval } = await simulate(star({ reliabilities: [0.5] }), everything, options);
        if (interval[0] <= 2 && 2 <= interval[1]) covered++;
      }
      expect(covered).toBeGreaterThan(178);
      expect(covered).toBeLessThan(199);
    },
  );

  test("Student's quantiles match the published table", () => {
    const table = { 1: 12.706, 6: 2.447, 9: 2.262, 19: 2.093, 120: 1.98 };
    for (const [degrees, t] of Object.entries(table))
      expect(studentQuantile(+degrees)).toBeCloseTo(t, 2);
  });

  test('a repeated state gives the exact average, (N + 1)/2 a source under round robin', async () => {
    const result = await simulate(star({ sources: 7 }), roundRobin(), { slots: 1e9 });
    expect(result).toMatchObject({ total: 28, interval: [28, 28], period: 7 });
  });

  test('a policy with hidden state is never taken for periodic', async () => {
    const givesUp =
      (net) =>
      ({ slot }) =>
        slot < 500 ? net.transmissions : undefined;
    const result = await simulate(star({ sources: 1 }), givesUp, { slots: 1000, warmup: 0 });
    expect(result.period).toBeUndefined();
    expect(result.total).toBe((500 + (2 + 501) * 250) / 1000);
  });

  test('an overflowing cost saturates, and the result says so', async () => {
    const net = star({ sources: 2, costs: 'exp(age)' });
    const starved = await simulate(
      net,
      ({ transmissions }) =>
        () =>
          transmissions[0],
      { slots: 2000 },
    );
    expect(starved.saturated).toBe(true);
    expect(starved.pairs[1].cost).toBe(1e15);
    expect((await simulate(net, roundRobin())).saturated).toBe(false);
    const crowded = await simulate(star({ sources: 60, costs: 'exp(age)' }), flowControlled(), {
      slots: 500,
    });
    expect(crowded.interval.every(Number.isFinite)).toBe(true);
  });
});

test('a result depends on its seed, and not on tracing or on what ran before', async () => {
  const options = { slots: 2000, seed: 5 };
  const alone = await simulate(lossy, flowControlled(), options);
  const [, after] = await compare(
    lossy,
    { first: maxWeight(), second: flowControlled() },
    { ...options, trace: true },
  );
  expect(after).toMatchObject(alone);
  expect((await simulate(lossy, flowControlled(), { ...options, seed: 6 })).total).not.toBe(
    alone.total,
  );
});

test('a trace of a periodic run covers the slots asked for', async () => {
  const run = (trace) =>
    simulate(star({ sources: 2 }), roundRobin(), { slots: 300, warmup: 0, trace });
  expect((await run(true)).trace.slots).toEqual(range(1, 300));
  expect((await run({ slots: 9, every: 3 })).trace.slots).toEqual([3, 6, 9]);
});

test.each([
  [{ slots: 1e10 }, /slots: expected a whole number from 1 to 1,000,000,000/],
  [{ slot: 5 }, /did you mean "slots"/],
  [{ slots: 1e8, trace: true }, /too many traced values/],
])('%j is refused', async (options, reason) => {
  await expect(simulate(lossy, maxWeight(), options)).rejects.toThrow(reason);
});

describe('a monitor', () => {
  afterEach(() => setMonitor(undefined));

  test('sees one task with its progress, and can stop it', async () => {
    const seen = [];
    setMonitor((label, stop) => ({
      update: (fraction) => (seen.push(fraction) === 2 ? stop() : undefined),
      end: () => seen.push(label),
    }));
    await expect(
      compare(lossy, { a: maxWeight(), b: maxWeight() }, { slots: 1e9 }),
    ).rejects.toThrow('stopped');
    expect(seen).toHaveLength(3);
    expect(seen[1]).toBeGreaterThan(seen[0]);
    expect(seen[2]).toBe('Comparing');
  });
});
