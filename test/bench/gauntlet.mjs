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

/** Costs that are nearly 0, or whose mean rests on rare long waits, cannot be measured in one run. */
const WIDEST_INTERVAL = 0.05;

await run({
  weak: family('weak links, small', draw.weakLine, optimum, 400_000, { mean: 1.03, worst: 1.08 }),
  meshes: family('weak links, meshes', draw.weakMesh, baselineOrShortest, 20_000, {
    mean: 1,
    worst: 1.03,
  }),
  rare: family('rare deadlines', draw.rareDeadlines, optimum, 400_000, { mean: 1.08, worst: 1.3 }),
  stars: family('deadline stars', draw.deadlineStar, bestBaseline, 200_000, {
    mean: 1.03,
    worst: 1.15,
  }),
  bursts: family('unseen bursts', draw.burstyStar, bestBaseline, 200_000, { mean: 1, worst: 1.01 }),
  queues: family('queues', draw.queuedStar, bestBaseline, 200_000, { mean: 1.01, worst: 1.05 }),

  /** Draws small networks with every feature mixed, and prints the five furthest from the optimum. */
  async search() {
    const found = [];
    let [tooLarge, tooNoisy] = [0, 0];
    for (const i of range(200)) {
      const spec = draw.mixedNetwork(randomStream(SEED, 'search', i));
      const net = network(spec);
      const best = await solve(net, { tolerance: 0.005, effort: 0.05 }).catch(() => undefined);
      const own = best && (await simulate(net, lookAhead(), { slots: 100_000 }));
      if (!own) tooLarge++;
      else if (!(own.interval[1] - own.total < WIDEST_INTERVAL * own.total)) tooNoisy++;
      else found.push({ ratio: own.total / best.total, spec });
    }
    console.log(`Of 200 networks, ${tooLarge} are beyond solve, and ${tooNoisy} too noisy to tell`);
    report(
      'the rest ÷ optimum',
      found.map(({ ratio }) => ratio),
    );
    for (const { ratio, spec } of found.sort((a, b) => b.ratio - a.ratio).slice(0, 5))
      console.log(ratio.toFixed(3), JSON.stringify(spec));
  },
});
