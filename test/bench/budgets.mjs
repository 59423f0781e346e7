// Measures the policies that keep budgets: `node test/bench/budgets.mjs [part…]`. SEED draws
// other networks.
import { readdirSync, readFileSync } from 'node:fs';
import {
  ageDifference,
  distributed,
  lookAhead,
  lowerBound,
  network,
  randomNetwork,
} from 'age-debt';
import { randomStream, roundRobin, simulate, star, wrapPolicy } from 'age-debt';
import { weightedStars } from '../support/families.mjs';
import { pinnedRoutes, widerMixture } from '../support/gauntlet.mjs';
import { each, mean, range, report, run } from './report.mjs';

const SEED = process.env.SEED ?? 1;

/** The run's total, which fails the benchmark if a budget was broken or a pair starved. */
async function total(net, policy, slots) {
  const { total, budgetsKept, warningKinds = [] } = await simulate(net, policy, { slots });
  if (budgetsKept === false || warningKinds.includes('starved')) {
    console.log(`FAILS with ${warningKinds}: ${JSON.stringify(net.spec)}`);
    process.exitCode = 1;
  }
  return total;
}

const freeRates = async (net) => (await simulate(net, lookAhead(), { slots: 5000 })).senders;

/** A policy that knows nothing of budgets, with each send dropped that would go over one. */
const dropping = (policy, budgets) =>
  wrapPolicy(policy, ({ nodes }) => {
    const used = nodes.map(() => 0);
    return (action, { slot }) =>
      action.filter(({ sender }) => used[sender] < budgets[sender] * (slot + 1) && ++used[sender]);
  });

async function dropped(net, policy, slots) {
  const free = network({ ...net.spec, budgets: undefined });
  return (await simulate(free, dropping(policy, net.budgets), { slots })).total;
}

/** Targets a tenth above what look-ahead reaches when the first flow counts four times. */
async function meetsTargets(spec, slots) {
  const [first, ...others] = spec.flows;
  const tilted = network({ ...spec, flows: [{ ...first, cost: `4*(${first.cost})` }, ...others] });
  const { pairs } = await simulate(tilted, lookAhead(), { slots });
  const targets = pairs.map(({ source, cost }) => (1.1 * cost) / (source === first.source ? 4 : 1));
  const { targetsMet, budgetsKept } = await simulate(network(spec), lookAhead({ targets }), {
    slots,
  });
  return targetsMet && budgetsKept;
}

await run({
  async small() {
    const folder = new URL('../reference/budgets/', import.meta.url);
    const ratios = await each(readdirSync(folder), async (file) => {
      const { scenario, optimum } = JSON.parse(readFileSync(new URL(file, folder), 'utf8'));
      return (await total(network(scenario), lookAhead(), 100_000)) / optimum;
    });
    report('reference networks ÷ optimum', ratios, { worst: 1.04 });
  },

  /** Mixtures with FIFO queues and unseen links, which have no known optimum. */
  async wider() {
    const slots = 100_000;
    const rows = await each(range(50), async (i) => {
      const spec = widerMixture(randomStream(SEED, 'wider', i));
      const net = network(spec);
      const { total: own, budgetsKept } = await simulate(net, lookAhead(), { slots });
      const rivals = [lookAhead(), ageDifference(), roundRobin()];
      const pinned = await each(
        pinnedRoutes(spec),
        async (one) => (await simulate(network(one), lookAhead(), { slots })).total,
      );
      return {
        bound: own / (await lowerBound(net)).total,
        baseline: own / Math.min(...(await each(rivals, (rival) => dropped(net, rival, slots)))),
        pinned: own / Math.min(...pinned),
        kept: budgetsKept,
        met: await meetsTargets(spec, slots),
      };
    });
    // A network with one route has no ratio to a pinned one, and a bound of 0 gives none either.
    const column = (key) => rows.map((row) => row[key]).filter((x) => x > 0 && x < Infinity);
    report('wider mixtures ÷ lower bound', column('bound'));
    report('  ÷ the best policy that drops the excess', column('baseline'), { mean: 1 });
    report('  ÷ the best pinned route', column('pinned'), { worst: 1.1 });
    console.log(
      `  budgets kept on ${column('kept').length}, and targets met on ${column('met').length}`,
    );
    if (column('kept').length < rows.length) process.exitCode = 1;
  },

  /** One link in runs that allow few sends, against the closed form of the best threshold. */
  async short() {
    const budgets = 0.02;
    for (const p of [1, 0.8, 0.5, 0.25]) {
      const wait = 1 / (p * budgets);
      const best = (wait * wait + wait + (1 - p) / p ** 2) / (2 * wait);
      const net = star({ sources: 1, reliabilities: p, budgets });
      const figures = await each([300, 1000, 3000], async (sends) => {
        const runs = await each(range(20), (i) =>
          simulate(net, lookAhead(), { slots: sends / budgets, seed: `${SEED}/${i}` }),
        );
        const broken = runs.filter(({ budgetsKept }) => !budgetsKept).length;
        return `${sends} sends ${(mean(runs.map(({ total }) => total)) / best).toFixed(3)} (${broken} broken)`;
      });
      console.log(`a link of ${p} ÷ optimum: ${figures.join(', ')}`);
    }
  },

  /** Each node may send at a half, or a fifth, of the rate of the busiest when there are no budgets. */
  async meshes() {
    const rules = ['single-link', 'node-exclusive', { hops: 2 }, 'single-node'];
    for (const share of [0.5, 0.2]) {
      const rows = await each([10, 12, 14, 16, 18, 20, 25, 30].entries(), async ([i, nodes]) => {
        const free = randomNetwork({
          nodes,
          seed: SEED,
          interference: rules[i % 4],
          flows: { collectAt: 0 },
        });
        const budgets = share * Math.max(...(await freeRates(free)).map(({ sends }) => sends));
        const net = network({ ...free.spec, budgets });
        const own = await total(net, lookAhead(), 20_000);
        return [
          own / (await dropped(net, lookAhead(), 20_000)),
          own / (await lowerBound(net)).total,
        ];
      });
      report(
        `meshes at ${share} ÷ dropping the excess`,
        rows.map(([ratio]) => ratio),
        { worst: 1 },
      );
      report(
        '  ÷ lower bound',
        rows.map(([, ratio]) => ratio),
      );
    }
  },

  /** The sources' budgets add up to a half, or to nine tenths, of the slots. */
  async stars() {
    for (const share of [0.5, 0.9]) {
      const ratios = await each(weightedStars().slice(0, 12), async ({ spec, flows }) => {
        const net = network({ ...spec, budgets: share / flows.length });
        return (await total(net, distributed(), 30_000)) / (await total(net, lookAhead(), 30_000));
      });
      report(`stars at ${share}, distributed ÷ look-ahead`, ratios, { worst: 1.1 });
    }
  },
});
