// A function in a network may read a variable that the user changes later.
import { expect, test, vi } from 'vitest';
import { isTrusted, lowerBound, plan, roundRobin, simulate, solve, star, verdict } from '../../src';
import { holdWarnings, setWarningListener } from '../../src/simulation/announce';

const run = (net) => holdWarnings(() => simulate(net, roundRobin(), { slots: 4000 }));

test.each([
  ['a power', 1, 2, (knob) => ({ costs: (age) => age ** knob.value })],
  ['a deadline', 300, 301, (knob) => ({ costs: (age) => age + +(age >= knob.value) })],
  ['a small term', 0, 1e-3, (knob) => ({ costs: (age) => (age < 3 ? knob.value : 2 ** age) })],
  ['a link', 0.9, 0.8, (knob) => ({ reliabilities: [() => () => knob.value, 1] })],
  ['arrivals', 0.9, 0.8, (knob) => ({ arrivals: (random) => () => random() < knob.value })],
])('changing %s warns until it is changed back or built again', async (_, before, after, keys) => {
  const knob = { value: before };
  const build = () => star({ sources: 2, ...keys(knob) });
  const net = build();
  expect((await run(net)).warnings).toBeUndefined();

  knob.value = after;
  const stale = await run(net);
  expect(stale.warningKinds[0]).toBe('stale-network');
  expect(stale.warnings[0]).toMatch(/knob\.value.*build the network again/s);
  expect(isTrusted(stale)).toBe(false);
  expect((await run(build())).warnings).toBeUndefined();

  knob.value = before;
  expect((await run(net)).warnings).toBeUndefined();
});

test.each(Object.entries({ solve, lowerBound, plan, verdict }))('%s warns too', async (_, call) => {
  let power = 1;
  const net = star({ sources: 2, costs: (age) => age ** power, targets: 5 });
  const heard = vi.fn();
  setWarningListener((runs) =>
    runs.forEach(({ warningKinds = [] }) => warningKinds.forEach(heard)),
  );
  await call(net);
  expect(heard).not.toHaveBeenCalled();
  power = 2;
  await call(net);
  expect(heard.mock.calls[0][0]).toBe('stale-network');
});
