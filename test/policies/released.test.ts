// A published policy with given parameters keeps its numbers. These are the first release's, at seed 7.
import { expect, test } from 'vitest';
import { ageDebt, ageDifference, flowControl, gradientDescent, line, maxWeight } from '../../src';
import { randomized, randomNetwork, simulate, star, whittle } from '../../src';

const networks = {
  star: star({ costs: ['3*age', 'age', '2*age'], reliabilities: [0.5, 0.8, 0.9] }),
  line: line({ nodes: 5, reliabilities: 0.8, interference: 'node-exclusive' }),
  mesh: randomNetwork({ nodes: 14, seed: 3, interference: { hops: 2 } }),
  heard: randomNetwork({ nodes: 8, seed: 2, interference: 'single-node' }),
};
const targets = flowControl({ v: 60, maxTarget: 40 });
const policies = {
  flowControl: ageDebt({ targets }),
  asPublished: ageDebt({ targets, sourceQueue: false }),
  gradientDescent: ageDebt({
    targets: gradientDescent({
      epochs: 6,
      epochSlots: 100,
      step: 0.5,
      threshold: 0.1,
      initialTargets: 5,
    }),
  }),
  maxWeight: maxWeight(),
  whittle: whittle(),
  randomized: randomized(),
  ageDifference: ageDifference(),
};
const released = {
  star: {
    flowControl: 17.11,
    asPublished: 17.11,
    gradientDescent: 20.696666666666665,
    maxWeight: 17.216666666666665,
    whittle: 16.56,
    randomized: 23.380000000000003,
    ageDifference: 16.946666666666665,
  },
  line: {
    flowControl: 6.55,
    asPublished: 6.086666666666667,
    gradientDescent: 6.16,
    randomized: 10.776666666666667,
    ageDifference: 6.043333333333333,
  },
  mesh: {
    flowControl: 260.48,
    asPublished: 1292.6066666666666,
    gradientDescent: 281.86,
    randomized: 586.8699999999999,
    ageDifference: 319.0833333333333,
  },
  heard: {
    flowControl: 34.55,
    asPublished: 34.016666666666666,
    gradientDescent: 32.71666666666667,
    randomized: 54.18666666666667,
    ageDifference: 36.64333333333333,
  },
};

test.each(Object.keys(released))('the totals on the %s are as released', async (name) => {
  for (const [policy, expected] of Object.entries(released[name])) {
    const { total } = await simulate(networks[name], policies[policy], { slots: 300, seed: 7 });
    expect(total, policy).toBe(expected);
  }
});
