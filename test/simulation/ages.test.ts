import { expect, test } from 'vitest';
import { ageDifference, roundRobin, star } from '../../src';
import { simulate } from './quiet';

test('one link has a geometric age: a mean and a peak of 1/p, and a tail of (1 - p)^(a - 1)', async () => {
  const net = star({ reliabilities: [0.25] });
  const { pairs, ages } = await simulate(net, roundRobin(), {
    slots: 100_000,
    replications: 2,
    ages: true,
  });
  expect(pairs[0].meanAge).toBeCloseTo(pairs[0].cost, 9);
  expect(pairs[0].meanAge).toBeCloseTo(4, 1);
  expect(pairs[0].peakAge).toBeCloseTo(4, 1);
  expect([pairs[0].p50Age, pairs[0].p95Age]).toEqual([3, 11]);
  expect(ages.atLeast(6, 0)).toBeCloseTo(0.75 ** 5, 2);
  expect([ages.atLeast(1), ages.atLeast(pairs[0].maxAge + 1)]).toEqual([1, 0]);
});

test('round robin on N reliable sources has a mean of (N + 1)/2 and a peak of N', async () => {
  const { pairs, ages } = await simulate(star({ sources: 10 }), roundRobin(), { ages: true });
  const expected = { meanAge: 5.5, peakAge: 10, p50Age: 5, p95Age: 10, p99Age: 10, maxAge: 10 };
  for (const pair of pairs) expect(pair).toMatchObject(expected);
  expect(ages.atLeast(8)).toBeCloseTo(0.3, 12);
});

test('the statistics agree with those of a trace', async () => {
  const net = star({ reliabilities: [0.3, 0.6], arrivals: { rate: 0.2 } });
  const { pairs, trace } = await simulate(net, ageDifference(), {
    slots: 2000,
    warmup: 0,
    ages: true,
    trace: true,
  });
  const ages = trace.ages[0];
  const peaks = [1, ...ages].filter((age, i) => ages[i] <= age);
  const sorted = ages.toSorted((a, b) => a - b);
  expect(pairs[0]).toMatchObject({
    p95Age: sorted[1899],
    p99Age: sorted[1979],
    maxAge: sorted[1999],
  });
  expect(pairs[0].peakAge).toBeCloseTo(peaks.reduce((a, b) => a + b) / peaks.length, 9);
});

test('a starved pair takes few bins, and has no peak', async () => {
  const first = (net) => () => net.transmissions[0];
  const { pairs, ages } = await simulate(star({ sources: 2 }), first, {
    slots: 300_000,
    warmup: 0,
    ages: true,
  });
  expect(ages.shares[1].length).toBeLessThan(10_000);
  expect(pairs[1].peakAge).toBeUndefined();
  expect(pairs[1].p50Age / 150_000).toBeCloseTo(1, 2);
  expect(ages.atLeast(200_002, 1)).toBeCloseTo(1 / 3, 6);
});
