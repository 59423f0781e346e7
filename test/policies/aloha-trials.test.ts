// ALOHA's defaults where sources have arrivals. L is the rate of updates, and N the number of sources.
import { describe, expect, test } from 'vitest';
import { aloha, line, simulate, star, thresholdAloha, wrapPolicy } from '../../src';
import { bestAttempts } from '../../src/policies/contention/attempts';
import { TRIED_THRESHOLDS, triedRules } from '../../src/policies/contention/trials';
import { range, total } from '../support/networks';

const sources = (N, arrivals) => star({ sources: N, arrivals });

describe('on stars', () => {
  test('with rare updates and no queue, each is sent: the age is 1/(L(1 - L)^(N - 1))', async () => {
    const net = sources(10, { rate: 0.1, queue: 'none' });
    expect((await total(net, aloha(), 10_000)) / (100 / 0.9 ** 9)).toBeCloseTo(1, 1);
  });

  test('updates that come together keep the chance 1/N, and those that never do get 1', async () => {
    // Each of 4 sources gets through in 27 periods of 256, and the age averages 5 × 256/27 - 2.
    const together = sources(4, { every: 5, queue: 'none' });
    expect(await total(together, aloha(), 10_000)).toBeLessThan(1.15 * 4 * ((5 * 256) / 27 - 2));
    const inTurn = range(0, 3).map((offset) => ({ every: 4, offset, queue: 'none' }));
    expect(await total(star({ arrivals: inTurn }), aloha(), 1000)).toBe(4 * 2.5);
  });

  test('a threshold still pays where updates are frequent', async () => {
    const net = sources(10, { rate: 0.4 });
    expect(await total(net, thresholdAloha(), 5000)).toBeLessThan(
      0.8 * (await total(net, aloha(), 5000)),
    );
  });

  test('a given threshold is kept', async () => {
    const run = { slots: 500, ages: true };
    const { pairs } = await simulate(
      sources(2, { rate: 0.5 }),
      thresholdAloha({ threshold: 30 }),
      run,
    );
    for (const { peakAge } of pairs) expect(peakAge).toBeGreaterThanOrEqual(30);
  });

  test('trials are made once, and not at all for a given chance', async () => {
    const net = sources(2, { rate: 0.5 });
    const trialsOf = async (policy) => {
      let count = 0;
      await policy(net, { random: () => 0.5, measure: async () => [++count] });
      return count;
    };
    const policy = wrapPolicy(aloha(), () => (action) => action);
    expect([await trialsOf(policy), await trialsOf(policy)]).toEqual([3, 0]);
    expect(await trialsOf(thresholdAloha({ chance: 0.3 }))).toBe(0);
  });
});

describe('the trials', () => {
  /** Made-up trials, whose totals come from `totalOf(the first send's rule, the trial's number)`. */
  async function search(net, totalOf, thresholds = [() => 0]) {
    const attempts = bestAttempts(
      net,
      net.pairs.map(() => 1),
    );
    const send = { transmission: attempts.sends[0] };
    const tried = [];
    const rules = await triedRules(net, attempts, thresholds, async (rules, slots) => [
      totalOf(rules(send), tried.push({ ...rules(send), slots })),
    ]);
    return { tried, best: rules(send) };
  }
  const higherIsBetter = ({ chance }) => 1 / chance;

  test('go on past one that is no better, and stop after two', async () => {
    const { tried, best } = await search(
      sources(20, { rate: 1e-4 }),
      (_, i) => [5, 6, 4, 4, 7, 1][i - 1],
    );
    expect(tried).toHaveLength(5);
    expect(best.chance).toBeCloseTo(1.3 ** 2 / 20, 6);
  });

  test.each([0.01, 0.02, 0.03])(
    'let FIFO queues of rate %f drain: t(1 - t)^(N - 1) > L',
    async (rate) => {
      const { best } = await search(sources(10, { rate, queue: 'fifo' }), higherIsBetter);
      const served = (t) => t * (1 - t) ** 9;
      expect(served(best.chance)).toBeGreaterThan(rate);
      expect(served(1.3 * best.chance)).toBeLessThan(rate);
    },
  );

  test("start a relay at plain ALOHA's chance, whatever its source's queue", async () => {
    const firstChance = async (queue) => {
      const flows = [{ source: 3, destinations: [1], arrivals: { rate: 0.5, queue } }];
      const net = line({ nodes: 3, interference: 'single-link', flows });
      const attempts = bestAttempts(net, [1]);
      const relay = attempts.sends.find(({ sender }) => sender === 1);
      const tried = [];
      await triedRules(net, attempts, [() => 0], async (rules) => [
        tried.push(rules({ transmission: relay }).chance),
      ]);
      return tried[0];
    };
    // Two senders on one channel each get 1/2.
    for (const queue of ['latest', 'none', 'fifo'])
      expect(await firstChance(queue)).toBeCloseTo(0.5);
  });

  test('start a FIFO source at odds of e times its rate over its reliability', async () => {
    const arrivals = [0.3, 0.01, 0.01].map((rate) => ({ rate, queue: 'fifo' }));
    const { tried } = await search(star({ arrivals, reliabilities: 0.5 }), () => 1);
    expect(tried[0].chance / (1 - tried[0].chance)).toBeCloseTo(0.6 * Math.E, 6);
  });

  test.each([
    [0.5, 3000],
    [0.01, 10_000],
    [1e-6, 50_000],
  ])('at the rate %f last for %i slots', async (rate, slots) => {
    expect((await search(sources(2, { rate }), () => 1)).tried[0].slots).toBe(slots);
  });

  test('last for 100 waits of 4 periods, where two sources have updates together and no queue', async () => {
    const { tried } = await search(sources(2, { every: 20, queue: 'none' }), () => 1);
    expect(tried[0].slots / (100 * 4 * 20)).toBeCloseTo(1, 3);
  });

  test('take thresholds from the wait, which is 4 slots for two sources, or 4 periods with no queue', async () => {
    const thresholds = async (arrivals, totalOf = () => 1) => {
      const { tried } = await search(sources(2, arrivals), totalOf, TRIED_THRESHOLDS);
      return [...new Set(tried.map(({ threshold }) => +threshold.toFixed(1)))];
    };
    expect(await thresholds({ every: 10 })).toEqual([0, 1, 2, 3]);
    expect(await thresholds({ every: 10, queue: 'none' })).toEqual([0, 10, 20, 30]);
    // Chances that rose 1.3³ times shorten the wait by as much.
    expect(await thresholds({ every: 10, queue: 'none' }, higherIsBetter)).toEqual([
      0, 4.6, 9.1, 13.7,
    ]);
  });
});
