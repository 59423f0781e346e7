// A function in a network may read a variable that the user changes later.
import { expect, test } from 'vitest';
import { isTrusted, roundRobin, simulate, star } from '../../src';
import { holdWarnings } from '../../src/simulation/announce';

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
