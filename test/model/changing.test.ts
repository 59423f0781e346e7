// What a policy is told of a link that steps, and when periodic updates start.
import { describe, expect, test } from 'vitest';
import { ageDebt, ageDifference, flowControl, indexPolicy, maxWeight } from '../../src';
import { network, roundRobin, simulate, solve, star, whittle } from '../../src';

/** `steps(0, 0.5, 10, 1)` is 0.5 from slot 0 and 1 from slot 10. */
const steps = (...flat) => flat.flatMap((slot, i) => (i % 2 ? [] : [[slot, flat[i + 1]]]));

describe('a link that steps', () => {
  test.each([
    [{ steps: steps(0, 0, 1, 1), repeat: 10 }, 0.9],
    [{ steps: steps(0, 1, 2, 0.5, 4, 0), repeat: 8 }, 0.375],
    [{ steps: steps(0, 0.7, 5, 0.1) }, 0.7],
    [{ steps: steps(0, 0, 5, 0.6, 9, 1) }, 0.6],
  ])('unseen, %j is told as %d', async (link, expected) => {
    const told = new Set();
    const spy = indexPolicy(({ reliability }) => (told.add(reliability), 1));
    await simulate(star({ sources: 1, reliabilities: link }), spy, { slots: 20, warmup: 10 });
    expect([...told]).toEqual([expected]);
  });

  const policies = [maxWeight(), whittle(), ageDifference(), ageDebt({ targets: flowControl() })];
  test.each([
    { steps: steps(0, 0, 1, 1), repeat: 10 },
    { steps: steps(0, 0, 100, 1) },
    { steps: steps(0, 0, 5000, 1) },
  ])('is used although it starts at 0: %j', async (link) => {
    // Two sources that take turns on perfect links cost 3, and the duty cycle makes it 3.4.
    const net = star({ reliabilities: [link, 1] });
    for (const policy of policies) {
      const { total } = await simulate(net, policy, { slots: 1000, warmup: 6000 });
      expect(total).toBeLessThan(3.5);
    }
  });

  test.each([false, true])('that seldom works is left off the route (seen: %s)', async (seen) => {
    const seldom = { steps: steps(0, 1, 1, 0), repeat: 100, seen };
    const net = network({
      links: [
        ['s', 'd', seldom],
        ['s', 'r'],
        ['r', 'd'],
      ],
      interference: 'single-link',
      flows: [{ source: 's', destinations: ['d'] }],
    });
    // Two perfect hops in turn give the ages 2 and 3.
    expect((await simulate(net, roundRobin(), { slots: 1000 })).total).toBe(2.5);
  });
});

describe('an offset of more than one period', () => {
  const late = (offset, queue = 'latest') =>
    star({ sources: 1, arrivals: { every: 10, offset, queue } });

  test.each(['latest', 'none', 'fifo'])('holds every update back, under %s', async (queue) => {
    const run = (warmup) => simulate(late(5000, queue), roundRobin(), { slots: 5000, warmup });
    // The mean of the ages 2 to 5,001, and then of 1 to 10.
    expect((await run(0)).total).toBe(2501.5);
    expect((await run(5000)).total).toBe(5.5);
  });

  test('leaves the long-run optimum as it is, and its policy reaches it', async () => {
    const net = late(5003);
    const { total, policy } = await solve(net);
    expect(total).toBeCloseTo(5.5, 3);
    expect((await simulate(net, policy, { slots: 1000, warmup: 6000 })).total).toBe(5.5);
  });

  test("does not inflate flow control's defaults", async () => {
    const policy = ageDebt({ targets: flowControl() });
    const { details } = await simulate(late(5000), policy, { slots: 1000, warmup: 6000 });
    expect(details.v).toBe(5 * 5.5);
  });

  test('is refused past the longest run', () => {
    expect(() => late(1e18)).toThrow(/offset: expected a whole number from 0 to 1,000,000,000/);
  });
});
