// Runs whose intervals often miss, each with its true long-run cost. The costs are closed forms:
// src/policies/shares.ts has the FIFO queue's, src/model/channels.ts the on-off link's, and on one
// link of reliability p the age is geometric. Infinity stands for no long-run average.
import { fileURLToPath } from 'node:url';
import { ageDebt, flowControl, loadScenario, lookAhead, network, roundRobin, star } from 'age-debt';
import { distributed, line, solve } from 'age-debt';

const always =
  ({ transmissions }) =>
  () =>
    transmissions;
const onOff = (toBad, toGood) => ({ good: 1, bad: 0, toBad, toGood });
const onOffAge = (toBad, toGood) => 1 + toBad / (toGood * (toBad + toGood));
const fifo = (rate) => ({ arrivals: { rate, queue: 'fifo' } });
const fifoAge = (rate, p) => 1 / rate + 1 / p + ((rate / p) ** 2 * (1 - p)) / (p - rate) - 1;
const expCost = (k, p) => (p * Math.exp(k)) / (1 - (1 - p) * Math.exp(k));

/** Pair 0 has this link and flow. Beside it are `others` ordinary pairs, and all send in every slot. */
function link(reliability, flow, truth, { others = 0, ...options } = {}) {
  const sources = Array.from({ length: 1 + others }, (_, i) => i);
  const net = network({
    links: sources.map((i) => [i, 'hub', i === 0 ? reliability : 0.5]),
    interference: 'none',
    flows: sources.map((i) => ({ source: i, destinations: ['hub'], ...(i === 0 && flow) })),
  });
  return { net, policy: always, options, truth };
}

const dies = (slot) => ({
  steps: [
    [0, 1],
    [slot, 0],
  ],
});
const pair = star({ sources: 2, reliabilities: 0.8 });
const deadlines = star({ costs: ['age >= 5', 'age'], reliabilities: 0.8 });
const hidden = { others: 30, slots: 30_000 };

/** `truth` is the cost of `pair`, by default 0. Where there is no closed form, `longRun` measures it. */
export const doubtfulRuns = {
  'FIFO at load 0.9': link(0.5, fifo(0.45), fifoAge(0.45, 0.5)),
  'FIFO at load 0.95': link(0.5, fifo(0.475), fifoAge(0.475, 0.5)),
  'FIFO at load 0.98': link(0.5, fifo(0.49), fifoAge(0.49, 0.5)),
  'FIFO at load 0.99': link(0.5, fifo(0.495), fifoAge(0.495, 0.5)),
  'FIFO at load 1.004': link(0.5, fifo(0.502), Infinity),
  'long bursts': link(onOff(1e-4, 1e-3), {}, onOffAge(1e-4, 1e-3)),
  'shorter bursts': link(onOff(5e-4, 5e-3), {}, onOffAge(5e-4, 5e-3)),
  'rare bursts': link(onOff(1e-5, 1e-3), {}, onOffAge(1e-5, 1e-3)),
  'exp(age/2)': link(0.5, { cost: 'exp(age/2)' }, expCost(0.5, 0.5)),
  'exp(age/3)': link(0.5, { cost: 'exp(age/3)' }, expCost(1 / 3, 0.5)),
  'infinite mean': link(1, { cost: 'exp(age/30)', ...fifo(0.03) }, Infinity),
  'deadline of 14': link(0.5, { cost: 'age >= 14' }, 2 ** -13),
  'deadline of 18': link(0.5, { cost: 'age >= 18' }, 2 ** -17),
  'a dear deadline, never seen': link(0.5, { cost: 'age + 2^26 * (age >= 25)' }, 2 + 4),
  'a repeat longer than the run': link({ ...dies(3e6), repeat: 4e6 }, {}, 125_001.125),
  'a link dead since the warm-up': link(dies(100), {}, Infinity),
  '20 replications, FIFO at 0.98': link(0.5, fifo(0.49), fifoAge(0.49, 0.5), {
    slots: 5000,
    replications: 20,
  }),
  '5 replications, exp(age/2)': link(0.5, { cost: 'exp(age/2)' }, expCost(0.5, 0.5), {
    slots: 20_000,
    replications: 5,
  }),
  '5 replications, deadline of 18': link(0.5, { cost: 'age >= 18' }, 2 ** -17, {
    slots: 20_000,
    replications: 5,
  }),
  '50 slots': link(0.5, {}, 2, { slots: 50 }),
  '300 slots': link(0.3, {}, 1 / 0.3, { slots: 300 }),
  '2,000 slots of a poor link': link(0.02, {}, 50, { slots: 2000 }),
  'among 30, FIFO at 0.98': link(
    0.5,
    { ...fifo(0.49), cost: '0.001*age' },
    fifoAge(0.49, 0.5) / 1000,
    hidden,
  ),
  'among 30, exp(age/2)': link(0.5, { cost: 'exp(age/2)/1000' }, expCost(0.5, 0.5) / 1000, hidden),
  'among 30, deadline of 15': link(0.5, { cost: 'age >= 15' }, 2 ** -14, hidden),
  'a starved deadline': {
    net: deadlines,
    policy: (net) => () => net.transmissions[1],
    truth: Infinity,
  },
  'a jam from slot 70,000': {
    net: pair,
    policy: ({ transmissions }) => ({
      contends: true,
      decide: ({ slot }) => (slot < 70_000 ? transmissions[slot % 2] : transmissions),
    }),
    truth: Infinity,
  },
  'debts that never reach V': {
    net: star({ costs: ['age^2', 'age', 'age'], reliabilities: 0.7 }),
    policy: ageDebt({ targets: flowControl({ v: 100_000, maxTarget: 50 }) }),
    options: { slots: 10_000 },
    longRun: { warmup: 1e6, slots: 3e6 },
  },
  // Round robin serves each of three in every third slot, so the age is 3·(failures) + 1, 2 or 3.
  'exp(age/5), taking turns': {
    net: star({ costs: ['exp(age/5)', 'age', 'age'], reliabilities: 0.6 }),
    policy: roundRobin(),
    options: { slots: 30_000 },
    truth: (expCost(0.6, 0.6) * (1 + Math.exp(-0.2) + Math.exp(-0.4))) / 3,
  },
  'slow debts': {
    net: loadScenario(fileURLToPath(new URL('slow-debts.json', import.meta.url))),
    policy: lookAhead(),
    options: { slots: 10_000 },
    longRun: { slots: 300_000 },
    pair: 1,
  },
};

/** Under round robin on n links, an age is n·(losses in a row) + one of 1 to n. */
function turns(reliabilities, cost, slots) {
  const n = reliabilities.length;
  let truth = 0;
  for (const p of reliabilities) {
    for (let age = 1; age < 200 * n; age++) {
      truth += (p * (1 - p) ** Math.floor((age - 1) / n) * cost(age)) / n;
    }
  }
  const net = star({ costs: cost, reliabilities });
  return { net, policy: roundRobin(), options: { slots }, truth, pair: 'total' };
}

/** Runs that are too noisy alone, for judging the mean of several. */
export const doubtfulMeans = {
  'squares in turn': turns([0.9, 0.5, 0.3], (age) => age ** 2, 10_000),
  'cubes in turn': turns([0.9, 0.5, 0.3], (age) => age ** 3, 2000),
  'fourth powers in turn': turns([0.5, 0.3], (age) => age ** 4, 5000),
  'deadline of 12': turns([0.5], (age) => +(age >= 12), 5000),
  'exp(age/2)': turns([0.5], (age) => Math.exp(age / 2), 5000),
};

/** Each network at two lengths, given as the sends that a node is allowed. */
export async function budgetedRuns() {
  const one = star({ sources: 1, reliabilities: 0.5, budgets: 0.1 });
  const squares = star({ sources: 1, reliabilities: 0.7, costs: 'age^2', budgets: 0.1 });
  const four = star({ reliabilities: [0.9, 0.7, 0.5, 0.8], budgets: 0.1 });
  const twelve = star({ sources: 12, reliabilities: 0.8, budgets: 0.05 });
  const relay = line({ nodes: 3, reliabilities: 0.7, budgets: 0.1 });
  const optimum = await solve(one);
  const cases = [
    ['one link', one, lookAhead(), [300, 5000]],
    ['squared ages', squares, lookAhead(), [1000, 5000]],
    ['twelve sensors', twelve, lookAhead(), [300, 5000]],
    ['a relay', relay, lookAhead(), [3000, 10_000]],
    ['four sensors, distributed', four, distributed(), [300, 5000]],
    ['a relay, distributed', relay, distributed(), [3000, 40_000]],
    ["one link, solve's policy", one, optimum.policy, [100, 5000], optimum.total],
  ];
  const entries = cases.flatMap(([name, net, policy, lengths, truth]) => {
    const slotsFor = (sends) => Math.round(sends / net.budgets[0]);
    const longRun = {
      warmup: slotsFor(20_000),
      slots: slotsFor(net === twelve ? 30_000 : 200_000),
    };
    const common = { net, policy, truth, longRun, pair: 'total' };
    return lengths.map((sends) => [
      `${name}, ${sends} sends`,
      { ...common, options: { slots: slotsFor(sends) } },
    ]);
  });
  return Object.fromEntries(entries);
}
