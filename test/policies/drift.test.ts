// Expected values: a brute-force evaluation of the paper's equations (support/naive-age-debt.ts).
import { describe, expect, test } from 'vitest';
import { ageDebt, network, simulate, star } from '../../src';
import { NaiveAgeDebt } from '../support/naive-age-debt';
import { flowControlled, range, sendsOf, smallSpec, watched } from '../support/networks';

const PUBLISHED = {
  sourceQueue: false,
  destinationQueues: false,
  lossAware: false,
  shortestPaths: false,
  netCredit: false,
};
const DEFAULT = Object.fromEntries(Object.keys(PUBLISHED).map((key) => [key, true]));

/** Per slot: what the library's action saves against idling, and what the best action saves. */
async function savings(seed, options, rule, slots = 20) {
  const spec = smallSpec(seed);
  const net = network(spec);
  const targets = net.pairs.map(({ cost }, i) => cost.at(1) * (1 + (i % 3)) + 0.125);
  const naive = new NaiveAgeDebt(spec, targets, { ...rule, drift: options.drift });
  const counted = (action) =>
    action.map((one) => sendsOf([one])).filter((sends) => naive.counts(sends));
  const actions = naive.actions(counted(net.transmissions));
  const found = [];
  const before = (_, action) => {
    const idle = naive.expected([]);
    // Flows share no queue, so their savings add up. The chosen action is still evaluated whole.
    const known = new Map();
    const savingOf = (sends) => {
      const key = sends.map(({ delivery }) => delivery).join();
      if (!known.has(key)) known.set(key, idle - naive.expected(sends));
      return known.get(key);
    };
    const saving = (sends) =>
      net.flows.reduce((sum, _, k) => sum + savingOf(sends.filter(({ flow }) => flow === k)), 0);
    const best = Math.max(...actions.map(saving));
    found.push({ chosen: idle - naive.expected(counted(action).flat()), best });
  };
  const after = ({ arrived, ages }, action, { debts }) => {
    const sends = sendsOf(action);
    naive.advance(
      sends,
      sends.filter(({ delivery }) => arrived[delivery]),
    );
    expect(net.buffers.map(({ flow, node }) => naive.ages[flow][node])).toEqual([
      ...ages.slice(0, -1),
    ]);
    const all = naive.debts.flatMap((queues) => [...queues.values()]);
    const sorted = (values) => [...values].sort((a, b) => a - b);
    expect(sorted(debts)).toEqual(sorted(all).map((debt) => expect.closeTo(debt, 6)));
  };
  await simulate(net, watched(ageDebt({ ...options, targets }), { before, after }), {
    slots,
    warmup: 0,
    seed,
  });
  return found;
}

describe('on small random networks, under every interference rule', () => {
  test.each([
    ['as published', { sourceQueue: false }, PUBLISHED],
    ["as published, by Lemma 2's rule", { sourceQueue: false, drift: 'lemma-2' }, PUBLISHED],
    [
      'with only the source queue',
      { ...PUBLISHED, sourceQueue: true },
      { ...PUBLISHED, sourceQueue: true },
    ],
    ['loss-aware', { sourceQueue: false, lossAware: true }, { ...PUBLISHED, lossAware: true }],
    ['by default', {}, DEFAULT],
  ])('the action has the least expected drift, %s', async (_, options, rule) => {
    let mattered = 0;
    for (const seed of range(0, 23)) {
      for (const { chosen, best } of await savings(
        seed,
        { ...options, search: 'enumerate' },
        rule,
      )) {
        expect(chosen, `seed ${seed}`).toBeCloseTo(best, 6);
        if (best > 0) mattered++;
      }
    }
    expect(mattered).toBeGreaterThan(300);
  });

  test('weighing transmissions one by one gives up under 5% of the saving in drift', async () => {
    const shares = [];
    for (const seed of range(0, 23)) {
      const slots = (await savings(seed, { search: 'weigh' }, DEFAULT)).filter(
        ({ best }) => best > 1e-9,
      );
      shares.push(...slots.map(({ chosen, best }) => chosen / best));
    }
    expect(shares.reduce((a, b) => a + b) / shares.length).toBeGreaterThan(0.95);
    expect(Math.min(...shares)).toBeGreaterThan(0.5);
  });
});

test('the transmissions cover every link direction on a simple path to a destination', () => {
  for (const seed of range(0, 47)) {
    const spec = smallSpec(seed);
    const offered = sendsOf(network(spec).transmissions).map(({ flow, from, to }) =>
      [flow, from, to].join(),
    );
    const needed = new NaiveAgeDebt(spec, [], PUBLISHED).pairs.flatMap(({ k, paths }) =>
      paths.flatMap((path) => path.slice(1).map((to, i) => [k, path[i], to].join())),
    );
    expect(offered).toEqual(expect.arrayContaining(needed));
  }
});

test('on a star, the one-pass choice is the one that enumeration makes', async () => {
  for (const reliabilities of [1, [0.9, 0.5, 0.5, 0.7, 1]]) {
    const net = star({ costs: ['3*age', 'age^2', 'age^2', 'age >= 6', 'age'], reliabilities });
    const run = (search) =>
      simulate(net, flowControlled({}, { search }), { slots: 2000, trace: true });
    expect(await run('auto')).toEqual(await run('enumerate'));
  }
});
