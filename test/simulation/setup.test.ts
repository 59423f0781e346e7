// What a policy does before it is measured: its intervals, its progress, and the mistakes that it shows.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ageDebt, ageDifference, costsOf, flowControl, gradientDescent, grid } from '../../src';
import { indexPolicy, lookAhead, maxWeight, plan, planned, randomNetwork } from '../../src';
import { simulate as aloud, star } from '../../src';
import { setMonitor } from '../../src/support/task';
import { flowControlled, range } from '../support/networks';
import { compare, simulate } from './quiet';

describe('two seeds measure one policy', () => {
  const net = grid({ rows: 2, columns: 3, reliabilities: 0.7 });
  const given = { epochs: 6, epochSlots: 200, step: 1, threshold: 0.2, initialTargets: 6 };

  test.each([
    ['flow control', flowControlled()],
    ['costsOf', ageDebt({ targets: costsOf(ageDifference()) })],
    ['gradient descent', ageDebt({ targets: gradientDescent({ epochs: 4 }) })],
  ])('%s has the same targets under each', async (_, policy) => {
    const chosen = async (seed) => {
      const { details, trace, total } = await simulate(net, policy, {
        slots: 500,
        seed,
        trace: true,
      });
      return { total, setup: [details, details.v ? [] : trace.targets.map((x) => x.at(-1))] };
    };
    const [a, b] = [await chosen(2), await chosen('other')];
    expect(a.setup).toEqual(b.setup);
    expect(a.total).not.toBe(b.total);
  });

  test('planned is the plan of its own seed, not of the run', async () => {
    // At so low an effort, the plan of seed 3 is another one.
    const mesh = randomNetwork({ nodes: 5, interference: 'single-link' });
    const policy = planned({ effort: 0.01, exact: false });
    const own = await plan(mesh, { effort: 0.01, exact: false });
    const run = { slots: 500, seed: 3 };
    expect((await simulate(mesh, policy, run)).total).toBe(
      (await simulate(mesh, own.policy, run)).total,
    );
  });

  // With 30 runs and true 95% intervals, fewer than 25 cover the mean once in 300 tries.
  test.each([
    ['flow control', flowControlled(), 10_000],
    ['gradient descent as published', ageDebt({ targets: gradientDescent(given) }), 1000],
  ])('the intervals of %s cover the mean over seeds', async (_, policy, slots) => {
    const runs = [];
    for (const seed of range(1, 30)) runs.push(await simulate(net, policy, { slots, seed }));
    const mean = runs.reduce((sum, { total }) => sum + total, 0) / runs.length;
    expect(
      runs.filter(({ interval: [low, high] }) => low <= mean && mean <= high).length,
    ).toBeGreaterThanOrEqual(25);
  });
});

describe('progress', () => {
  afterEach(() => (setMonitor(undefined), vi.restoreAllMocks()));

  test('moves through a trial run, and names it and its policy', async () => {
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (now += 9));
    const shown = [];
    setMonitor(() => ({ update: (fraction, text) => shown.push([fraction, text]), end() {} }));
    await compare(
      star({ sources: 3, reliabilities: 0.5 }),
      { mine: flowControlled() },
      { slots: 1 },
    );
    const trial = shown.filter(([, text]) => /^Comparing: \d+% \(mine, trial run: \d+%/.test(text));
    expect(trial.length).toBeGreaterThan(1);
    expect(trial.at(-1)[0]).toBeGreaterThan(trial[0][0]);
    expect(shown.map(([x]) => x)).toEqual(shown.map(([x]) => x).toSorted((a, b) => a - b));
  });
});

describe('small traps', () => {
  const net = star({ sources: 2 });
  afterEach(() => vi.restoreAllMocks());

  test.each([
    [maxWeight, /write maxWeight\(\)/],
    [ageDebt, /write ageDebt\(\)/],
    [lookAhead, /write lookAhead\(\)/],
    [planned, /write planned\(\)/],
    [flowControl(), /write ageDebt\(\{ targets: flowControl\(…\) \}\)/],
  ])('what is not a policy says what to write (%#)', (policy, message) =>
    expect(simulate(net, policy)).rejects.toThrow(message),
  );

  test.each([indexPolicy(({ age }) => -age), (network) => () => network.transmissions[2]])(
    'a policy that never sends gets a warning (%#)',
    async (policy) => {
      const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
      const { warnings } = await aloud(net, policy, { slots: 100 });
      expect(warnings).toEqual([expect.stringMatching(/sent nothing/)]);
      expect(warn).toHaveBeenCalledOnce();
    },
  );
});
