// Who prints a run's warnings, and how many.
import { expect, onTestFinished, test, vi } from 'vitest';
import { ageDebt, compare, costsOf, roundRobin, simulate, star } from '../../src';
import { holdWarnings, setWarningListener } from '../../src/simulation/announce';
import { sumUpWarnings } from '../../src/simulation/warnings';

const tight = star({ sources: 2, targets: 1 });
const short = { slots: 200 };

function listen() {
  const calls = [];
  setWarningListener((runs) => calls.push(runs));
  onTestFinished(() => setWarningListener(undefined));
  return calls;
}

test('only the outermost call announces: not a trial run, nor work that is held', async () => {
  const calls = listen();
  await simulate(tight, ageDebt({ targets: costsOf(roundRobin()) }), short);
  const held = await holdWarnings(() => simulate(tight, roundRobin(), short));
  expect(held.warningKinds).toEqual(['missed-target']);
  expect(calls.map((runs) => runs.map((run) => run.warnings))).toEqual([[undefined]]);
});

test('compare announces once, and many warnings become a line for each kind', async () => {
  const calls = listen();
  const policies = Object.fromEntries([...'abcdef'].map((name) => [name, roundRobin()]));
  await compare(tight, policies, short);
  expect(calls).toHaveLength(1);
  expect(sumUpWarnings(calls[0])).toEqual([
    expect.stringMatching(/^6 of 6 runs missed a target. The first: a: 2 targets were missed/),
  ]);
  expect(sumUpWarnings(calls[0].slice(0, 4)).map((line) => line[0])).toEqual([...'abcd']);
  expect(sumUpWarnings(calls[0].slice(0, 5))).toHaveLength(1);
});

test("a script's loop prints a few lines, any new kind, and a count at exit", async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const once = vi.spyOn(process, 'once').mockImplementation(() => process);
  onTestFinished(() => vi.restoreAllMocks());
  for (let i = 0; i < 20; i++) await simulate(tight, roundRobin(), short);
  expect(warn.mock.calls[0][0]).toMatch(/^Warning: 2 targets were missed/);
  expect(warn.mock.calls.slice(7).join('\n')).toMatch(/^Warning: .*\nMore warnings .*$/);
  await simulate(star({ sources: 2, budgets: 0.1 }), roundRobin(), short);
  expect(warn.mock.lastCall[0]).toMatch(/2 budgets were broken/);
  once.mock.calls.find(([event]) => event === 'exit')[1]();
  expect(warn.mock.calls.join('\n')).toContain('20 of 21 runs missed a target');
});

test('a summary counts a run once for each kind, and gives one run in full', () => {
  const run = { warnings: [...'vwxyz'], warningKinds: Array(5).fill('policy') };
  expect(sumUpWarnings([run])).toEqual([...'vwxyz']);
  expect(sumUpWarnings([run, {}])).toEqual(['v']);
});
