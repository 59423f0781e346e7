// Measures the policies that keep budgets: `node test/bench/budgets.mjs [part…]`.
import { readdirSync, readFileSync } from 'node:fs';
import { distributed, lookAhead, lowerBound, network, randomNetwork, randomStream } from 'age-debt';
import { simulate, solve, wrapPolicy } from 'age-debt';
import { smallNetwork, weightedStars } from '../support/families.mjs';
import { each, range, report, run } from './report.mjs';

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

/** Look-ahead that knows nothing of budgets, with each send dropped that would go over one. */
const dropping = (budget) =>
  wrapPolicy(lookAhead(), ({ nodes }) => {
    const used = nodes.map(() => 0);
    return (action, { slot }) =>
      action.filter(({ sender }) => used[sender] < budget * slot && ++used[sender]);
  });

await run({
  async small() {
    const folder = new URL('../reference/budgets/', import.meta.url);
    const ratios = await each(readdirSync(folder), async (file) => {
      const { scenario, optimum } = JSON.parse(readFileSync(new URL(file, folder), 'utf8'));
      return (await total(network(scenario), lookAhead(), 100_000)) / optimum;
    });
    report('reference networks ÷ optimum', ratios, { worst: 1.04 });

    const drawn = await each(range(40), async (seed) => {
      const [free, random] = [smallNetwork(seed), randomStream(seed, 'budgets')];
      const cut = ({ node, sends }) => [node, Math.max(0.05, sends * (0.3 + 0.7 * random()))];
      const net = network({
        ...free.spec,
        budgets: Object.fromEntries((await freeRates(free)).map(cut)),
      });
      const best = await solve(net, { tolerance: 0.005, effort: 0.1 }).catch(() => undefined);
      return best ? (await total(net, lookAhead(), 100_000)) / best.total : [];
    });
    report('random small ones ÷ optimum', drawn.flat(), { ninth: 1.04 });
  },

  /** Each node may send at a half, or a fifth, of the rate of the busiest when there are no budgets. */
  async meshes() {
    const rules = ['single-link', 'node-exclusive', { hops: 2 }, 'single-node'];
    for (const share of [0.5, 0.2]) {
      const rows = await each([10, 15, 20, 25, 30, 35, 40, 50].entries(), async ([i, nodes]) => {
        const free = randomNetwork({ nodes, interference: rules[i % 4], flows: { collectAt: 0 } });
        const budgets = share * Math.max(...(await freeRates(free)).map(({ sends }) => sends));
        const net = network({ ...free.spec, budgets });
        const own = await total(net, lookAhead(), 20_000);
        const dropped = (await simulate(free, dropping(budgets), { slots: 20_000 })).total;
        return [own / dropped, own / (await lowerBound(net)).total];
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
      const ratios = await each(weightedStars(), async ({ spec, flows }) => {
        const net = network({ ...spec, budgets: share / flows.length });
        return (await total(net, distributed(), 50_000)) / (await total(net, lookAhead(), 50_000));
      });
      report(`stars at ${share}, distributed ÷ look-ahead`, ratios, { worst: 1.1 });
    }
  },
});
