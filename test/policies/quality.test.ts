// How good Age Debt is. Ratios on the paper's networks are those of independent prototypes.
import { describe, expect, test } from 'vitest';
import * as lib from '../../src';
import { mean } from '../../src/simulation/statistics';
import { rank } from '../../src/solvers/rank';
import {
  allToAll,
  flowControlled,
  range,
  referenceRows,
  scenario,
  total,
} from '../support/networks';

const { ageDebt, connectedGraphs, costsOf, line, mcds, network, randomNetwork, simulate } = lib;

async function againstMcds(networks, policy) {
  const ratios = [];
  for (const net of networks)
    ratios.push((await total(net, policy, 4000)) / (await total(net, mcds())));
  return ratios;
}

describe('on the 133 graphs', () => {
  const graphs = [...connectedGraphs(5), ...connectedGraphs(6)].map(allToAll);

  test("Age Debt with MCDS's costs as targets equals MCDS", async () => {
    for (const ratio of await againstMcds(graphs, ageDebt({ targets: costsOf(mcds()) }))) {
      expect(ratio).toBeCloseTo(1, 3);
    }
  });

  test('flow control is 1.05 times MCDS on average and 1.15 at worst', async () => {
    const ratios = await againstMcds(graphs, flowControlled({ v: 1000, maxTarget: 20 }));
    expect(mean(ratios)).toBeCloseTo(1.05, 2);
    expect(Math.max(...ratios)).toBeCloseTo(1.15, 2);
  });
});

test('on the 21 graphs with one source weighted 15, flow control is 0.90 times MCDS', async () => {
  // Which node is the heavy one moves this by a few hundredths, so every node takes its turn.
  const networks = connectedGraphs(5).flatMap((links) =>
    range(0, 4).map((heavy) => {
      const flows = range(0, 4).map((source) => ({
        source,
        destinations: 'all',
        cost: source === heavy ? '15*age' : 'age',
      }));
      return network({ links, interference: 'single-node', flows });
    }),
  );
  const ratios = await againstMcds(networks, flowControlled({ v: 100, maxTarget: 300 }));
  expect(Math.abs(mean(ratios) - 0.9)).toBeLessThan(0.03);
});

test.each([
  [
    'odd-even',
    (m) => m + 0.5,
    (m) => (Math.sqrt(Math.ceil(m / 2)) + Math.sqrt(Math.floor(m / 2))) ** 2,
  ],
  ['single-link', (m) => (3 * m - 1) / 2, (m) => m * m],
])(
  "on %s lines, the randomized policy's cost as target gives the optimum",
  async (interference, best, random) => {
    for (const m of [2, 5, 9, 14]) {
      const run = (tieBreak) =>
        total(
          line({ nodes: m + 1, interference }),
          ageDebt({ targets: random(m), sourceQueue: false, tieBreak }),
          2000,
        );
      expect(await run('age-difference')).toBe(best(m));
      expect(await run('first')).toBeGreaterThan(best(m));
      expect(await run('first')).toBeLessThan(random(m) * 1.001);
    }
  },
);

describe('flow control with its defaults', () => {
  test.each(referenceRows('optimum.csv'))(
    'is within 15% of the optimum on $scenario',
    async (row) => {
      const ratio =
        (await total(scenario(row.scenario), flowControlled(), 100_000)) / row.optimal_total;
      expect(ratio).toBeGreaterThan(0.99);
      expect(ratio).toBeLessThan(1.15);
    },
  );

  const rules = ['single-link', 'single-node', 'node-exclusive', { hops: 2 }];
  const collection = {
    nodes: 36,
    neighbours: 8,
    interference: { hops: 2 },
    flows: { collectAt: 0 },
  };
  test.each([
    ['sensor-tree', scenario('sensor-tree')],
    ['sensor-line', scenario('sensor-line')],
    ['36 nodes reporting to one', randomNetwork(collection)],
    ...range(0, 7).map((seed) => [
      `random network ${seed}`,
      randomNetwork({ nodes: 10 + 3 * seed, seed, interference: rules[seed % 4] }),
    ]),
  ])('starves no flow on %s', async (_, net) => {
    const { results } = await rank(net, {
      builtIn: ['age-difference', 'round-robin', 'randomized'],
      slots: 3000,
      warmup: 2000,
    });
    // One run gives both: slots 2,000 to 4,000 are summed on the way to the last 3,000.
    let early = 0;
    const watched = lib.wrapPolicy(flowControlled(), () => (action, { slot, costs }) => {
      if (slot > 2000 && slot <= 4000) early += costs.reduce((a, b) => a + b) / 2000;
      return action;
    });
    const late = await total(net, watched, 3000, { warmup: 6000 });
    expect(late).toBeLessThan(1.5 * results[0].total);
    expect(late).toBeLessThan(1.1 * early);
  });

  test('keeps a steep cost from crowding out a broadcast', async () => {
    const flows = [
      { source: 1, destinations: [6, 12], cost: 'age^2' },
      { source: 8, destinations: [2], cost: '10*age' },
      { source: 4, destinations: 'all' },
    ];
    const net = line({ nodes: 12, reliabilities: 0.7, interference: 'single-node', flows });
    const baseline = await total(net, lib.ageDifference());
    expect(await total(net, flowControlled())).toBeLessThan(1.5 * baseline);
  });

  test('follows costs far below 1', async () => {
    const run = (scale) =>
      total(
        lib.star({ costs: range(1, 6).map((i) => `${i * scale}*age`), reliabilities: 0.7 }),
        flowControlled(),
      );
    expect((1e4 * (await run(1e-4))) / (await run(1))).toBeCloseTo(1, 1.5);
  });
});

test('a deadline target is met where another source could take every slot', async () => {
  const net = lib.star({ costs: ['age >= 6', 'age'], reliabilities: 0.9, targets: [0.02, 2] });
  const { pairs } = await simulate(net, ageDebt());
  for (const { cost, target } of pairs) expect(cost).toBeLessThan(1.05 * target);
});

test('the result says whether the choice was exact', async () => {
  const choice = async (net) =>
    (await simulate(net, flowControlled({ v: 9, maxTarget: 9 }), { slots: 10 })).choice;
  expect(await choice(scenario('sensor-tree'))).toBe('exact');
  expect(await choice(lib.star({ sources: 100, interference: { atMost: 5 } }))).toBe('exact');
  expect(await choice(lib.grid({ rows: 5, columns: 5, interference: { hops: 2 } }))).toBe(
    'approximate',
  );
});
