// Look-ahead against its best rival on networks that are hard for it: `node test/bench/gauntlet.mjs
// [part…]`. SEED draws other networks.
import { ageDifference, lookAhead, maxWeight, network, randomStream, roundRobin } from 'age-debt';
import { simulate, solve, whittle } from 'age-debt';
import * as draw from '../support/gauntlet.mjs';
import { each, range, report, run } from './report.mjs';

const SEED = process.env.SEED ?? 1;
const total = async (net, policy, slots) => (await simulate(net, policy, { slots })).total;
const least = async (net, policies, slots) =>
  Math.min(...(await each(policies, (policy) => total(net, policy, slots))));

const optimum = async (net) => (await solve(net, { tolerance: 0.005 })).total;

const bestBaseline = (net, slots) => {
  const index = net.pairs[0].cost.weight ? maxWeight() : whittle();
  return least(net, [roundRobin(), ageDifference(), index], slots);
};

async function baselineOrShortest(net, slots) {
  const pinned = network({ ...net.spec, flows: { ...net.spec.flows, route: 'shortest' } });
  const own = await total(pinned, lookAhead(), slots);
  return Math.min(own, await least(net, [roundRobin(), ageDifference()], slots));
}

const family = (name, scenario, rival, slots, goal) => async () => {
  const ratios = await each(range(12), async (i) => {
    const net = network(scenario(randomStream(SEED, name, i - 1)));
    return (await total(net, lookAhead(), slots)) / (await rival(net, slots));
  });
  report(`${name} ÷ ${rival.name}`, ratios, goal);
};

/** A run cannot measure an optimum that is smaller than this. */
const LEAST_OPTIMUM = 0.01;

/** Draws until `solve` has reached 100 networks, and prints the three furthest from the optimum. */
const mixtures = (budgeted, goal) => async () => {
  const found = [];
  for (let i = 0; found.length < 100; i++) {
    const spec = draw.mixture(randomStream(SEED, 'mixture', i), budgeted);
    const net = network(spec);
    const best = await solve(net, { tolerance: 0.005, effort: 0.15 }).catch(() => undefined);
    if (!(best?.total > LEAST_OPTIMUM)) continue;
    const own = await simulate(net, lookAhead(), { slots: 300_000, warmup: 100_000 });
    found.push({ ratio: own.total / best.total, spec, broken: own.budgetsKept === false });
  }
  const broken = found.filter((x) => x.broken).length;
  if (broken > 0) process.exitCode = 1;
  const label = budgeted ? `mixtures with budgets, ${broken} broken,` : 'mixtures';
  report(
    `${label} ÷ optimum`,
    found.map(({ ratio }) => ratio),
    goal,
  );
  for (const { ratio, spec } of found.sort((a, b) => b.ratio - a.ratio).slice(0, 3))
    console.log(ratio.toFixed(3), JSON.stringify(spec));
};

await run({
  weak: family('weak links, small', draw.weakLine, optimum, 400_000, { mean: 1.03, worst: 1.08 }),
  meshes: family('weak links, meshes', draw.weakMesh, baselineOrShortest, 20_000, {
    mean: 1,
    worst: 1.03,
  }),
  rare: family('rare deadlines', draw.rareDeadlines, optimum, 400_000, { mean: 1.08, worst: 1.3 }),
  bursts: family('unseen bursts', draw.burstyStar, bestBaseline, 200_000, { mean: 1, worst: 1.01 }),
  queues: family('queues', draw.queuedStar, bestBaseline, 200_000, { mean: 1.01, worst: 1.05 }),
  mixtures: mixtures(false, { mean: 1.01, ninth: 1.02 }),
  budgets: mixtures(true, { mean: 1.03, ninth: 1.06, worst: 1.5 }),
});
