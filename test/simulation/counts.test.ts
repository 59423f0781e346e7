// Sends and deliveries. Expected values are closed forms, or are counted again from a trace.
import { expect, test } from 'vitest';
import { aloha, line, network, roundRobin, star } from '../../src';
import { simulate as run } from './quiet';

const all =
  ({ transmissions }) =>
  () =>
    transmissions;

test('sending from the age h on takes 1/(p(h - 1) + 1) sends per slot, of which p deliver', async () => {
  const threshold =
    ({ transmissions }) =>
    ({ ages }) =>
      ages[0] >= 5 ? transmissions[0] : undefined;
  const { sends, pairs } = await run(star({ sources: 1, reliabilities: 0.8 }), threshold);
  expect(sends).toBeCloseTo(1 / 4.2, 2);
  expect(pairs[0].deliveries).toBeCloseTo(0.8 / 4.2, 2);
});

test('over a period the counts are exact', async () => {
  const { period, sends, senders, pairs } = await run(star({ sources: 3 }), roundRobin(), {
    slots: 1000,
  });
  expect([period, sends]).toEqual([3, 1]);
  expect(senders).toEqual([1, 2, 3].map((node) => ({ node, sends: 1 / 3 })));
  expect(pairs.map((pair) => pair.deliveries)).toEqual([1 / 3, 1 / 3, 1 / 3]);
});

test('sends that collide count, as in the trace', async () => {
  const net = line({ nodes: 6, reliabilities: 0.8, interference: { hops: 1 } });
  const options = { slots: 2000, warmup: 0, trace: true };
  const { senders, pairs, trace } = await run(net, aloha({ chance: 0.4 }), options);
  const sent = trace.actions.flat();
  expect(sent.some((x) => x.collided)).toBe(true);
  for (const { node, sends } of senders) {
    expect(sends).toBe(sent.filter((x) => x.sender === node).length / 2000);
  }
  const fresher = trace.ages[0].filter((age, i) => age <= (trace.ages[0][i - 1] ?? 1));
  expect(pairs[0].deliveries).toBe(fresher.length / 2000);
});

test('a broadcast is one send, and two updates in one slot are one delivery', async () => {
  const links = [
    ['s', 'a'],
    ['a', 'd'],
    ['s', 'd'],
  ];
  const flows = [{ source: 's', destinations: ['a', 'd'] }];
  const fromSource =
    ({ transmissions }) =>
    () =>
      transmissions.find((x) => x.sender === 0);
  const heard = await run(network({ links, flows, interference: 'single-node' }), fromSource, {
    slots: 100,
  });
  expect(heard.sends).toBe(1);

  // In every other slot d hears the relay's update and then the source's, each fresher than the last.
  const net = network({
    links,
    flows: [{ source: 's', destinations: ['d'] }],
    interference: 'none',
  });
  const [toRelay, onward, direct] = net.transmissions;
  const turns =
    () =>
    ({ slot }) =>
      slot % 2 ? [onward, direct] : [toRelay];
  expect((await run(net, turns, { slots: 100 })).pairs[0].deliveries).toBe(0.5);
});

test('budgets are listed, judged and traced', async () => {
  const net = network({
    links: [
      ['s', 'off'],
      ['off', 'd'],
      ['s', 'd'],
    ],
    interference: 'single-link',
    flows: [{ source: 's', destinations: ['d'] }],
    budgets: { s: 0.5, off: 0 },
  });
  const budgetDebts = Float64Array.of(7, 8, 9);
  const everyOther = ({ transmissions }) => ({
    budgetDebts,
    decide: ({ slot }) => (slot % 2 ? transmissions.at(-1) : undefined),
  });
  const kept = await run(net, everyOther, { slots: 200, trace: { slots: 2 } });
  expect(kept.senders).toEqual([
    { node: 's', sends: 0.5, budget: 0.5 },
    { node: 'off', sends: 0, budget: 0 },
  ]);
  expect([kept.budgetsKept, kept.warnings]).toEqual([true, undefined]);
  expect(kept.trace.budgetDebts).toEqual([
    { node: 's', debts: [7, 7] },
    { node: 'off', debts: [8, 8] },
  ]);

  const broken = await run(star({ sources: 1, budgets: 0.5 }), all, { slots: 200 });
  expect([broken.budgetsKept, broken.warningKinds]).toEqual([false, ['broken-budget']]);
  expect(broken.warnings[0]).toMatch(/node 1 averages 1 sends per slot, against 0.5/);
});
