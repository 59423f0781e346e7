// The notebooks' "things to try" that name an outcome. notebooks.test.ts runs each.
import { expect } from 'vitest';

interface Try {
  notebook: string;
  /** Words of the notebook's text, so that the two cannot part. */
  says: string;
  /** Parameters, on top of those in small/. */
  set?: object;
  /** Code to find in a cell, and what to put in its place. */
  edit?: [string | RegExp, string];
  /** Cells run up to the one that holds this code. */
  until: string;
  /** An expression, in which `library` is the whole of age-debt, and a check of its value. */
  value: string;
  check(value): void;
}

export const TRIES: Try[] = [
  {
    notebook: 'fig1-relay',
    says: 'Set `target` to 2.4, which no policy can meet. The ages stay the same',
    set: { target: 2.4 },
    until: 'const results',
    value: 'results[3].total',
    check: (age) => expect(age).toBe(2.5), // the optimum: edges a and b in turn
  },
  {
    notebook: 'fig2-weighted-star',
    says: 'flow control turns into the myopic rule',
    set: { v: 10_000, sources: [12], slots: 20_000, replications: 1 },
    until: 'const runs',
    value: `runs.find(({ policy }) => policy === 'flow control').total / (await library.simulate(
      stars[0].network, library.indexPolicy((x) => x.reliability * x.cost(x.age)), { slots })).total`,
    check: (ratio) => expect(Math.abs(ratio - 1)).toBeLessThan(0.015),
  },
  {
    notebook: 'fig4-debts',
    says: 'Swap the last two `printedTargets`, and watch the growth stop',
    set: { printedTargets: [45.0, 14.52, 11.0, 17.2], slots: 2000 },
    until: 'const debts',
    value: 'debts[2].growth',
    check: (growth) => expect(growth).toBeLessThan(0.001),
  },
  {
    notebook: 'fig5-odd-even-line',
    says: '`await solve(networks[1].network)` gives the optimum of a short lossy line',
    set: { nodes: [3, 4], slots: 5000, reliability: 0.8 },
    until: 'const debtRuns',
    value: '[(await library.solve(networks[1].network)).total, debtRuns.at(-1).high]',
    check([optimum, reached]) {
      expect(optimum).toBeGreaterThan(3 / 0.8); // the mean time to cross three hops
      expect(optimum).toBeLessThan(reached);
    },
  },
  {
    notebook: 'fig6-single-link-line',
    says: 'On long lines the policies then pass below the optimum',
    set: { nodes: [8], interference: { hops: 2 } },
    until: 'const results',
    value: "results.pivot('nodes').rows[0]",
    check: (row) => expect(row['Age Debt']).toBeLessThan(row['optimal (one link at a time)']),
  },
  {
    notebook: 'fig7-all-graphs',
    says: 'for the 853 graphs on 7 nodes',
    set: { nodes: [7] },
    until: 'const graphs',
    value: 'graphs.length',
    check: (count) => expect(count).toBe(853), // OEIS A001349
  },
  {
    notebook: 'fig8-weighted-graphs',
    says: '3, which is a leaf in 9 of the 21 graphs; node 0 never is',
    set: { nodes: 5, heavyNode: 3 },
    until: 'const graphs',
    value: `[heavyNode, 0].map((node) => connectedGraphs(nodes)
      .filter((links) => links.filter((ends) => ends.includes(node)).length === 1).length)`,
    check: (leaves) => expect(leaves).toEqual([9, 0]),
  },
  {
    notebook: 'your-own-network',
    says: 'Set `deadline` to 6, and a bound proves the targets `infeasible`',
    set: { machines: ['crane', 'oven', 'robot'], meanAges: { press: 8, meter: 15 }, minReliability: 0.5, deadline: 6 },
    until: 'const factory',
    value: '(await verdict(factory, { seed })).verdict',
    check: (answer) => expect(answer).toBe('infeasible'),
  },
  {
    notebook: 'your-own-network',
    says: "set `routes` to `{ crane: ['crane', 'robot', 'east', 'gateway'] }`",
    set: { machines: ['crane', 'oven', 'robot'], routes: { crane: ['crane', 'robot', 'east', 'gateway'] } },
    until: 'const factory',
    value: '[0, 1].map((flow) => factory.transmissions.filter((x) => x.flow === flow).length)',
    check([crane, oven]) {
      expect(crane).toBe(3);
      expect(oven).toBeGreaterThan(3);
    },
  },
  {
    notebook: 'your-own-policy',
    says: "each one's mean age is then $4 / p$",
    set: { costs: ['age', 'age', 'age', 'age'], reliabilities: [0.9, 0.5, 0.7, 0.3] },
    edit: [
      /(?<=costliestFirst: Policy = )[^]*/,
      '(network, { random }) => () => network.transmissions[Math.floor(random() * costs.length)]',
    ],
    until: 'const costliestFirst',
    value: `(await simulate(network, costliestFirst, { slots: 200_000 }))
      .pairs.map(({ cost }, i) => cost * reliabilities[i])`,
    check: (scaled) => expect(scaled).toEqual(Array(4).fill(expect.closeTo(4, 0.5))),
  },
  {
    notebook: 'meeting-targets',
    says: 'both of its pairs end over, neither is given up',
    set: { ease: -0.5, slots: 50_000 },
    until: 'const runs',
    value: "[misses[2]['ratio to target'], misses[3]['ratio to target'], runs[1].warnings]",
    check([a, b, warnings]) {
      expect(Math.min(a, b)).toBeGreaterThan(1.02);
      expect(Math.max(a, b)).toBeLessThan(10); // a pair that is given up is 29 times over, or more
      expect(warnings[0]).toMatch(/2 targets were missed/);
    },
  },
  {
    notebook: 'changing-links',
    says: 'all four lines meet',
    set: { bad: 0.95, bursts: [20] },
    until: 'const runs',
    value: 'runs.map(({ total }) => total)',
    check: (totals) => expect(Math.max(...totals) / Math.min(...totals)).toBeLessThan(1.02),
  },
  {
    notebook: 'no-scheduler',
    says: 'they collide in every slot',
    set: { chance: 1 },
    until: 'const mine',
    value: 'result.collisions',
    check: (share) => expect(share).toBe(1),
  },
];
