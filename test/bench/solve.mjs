// The figures of docs/methods/solve.md. After `npm run build`:
//   node test/bench/solve.mjs [reach] [runs] [planned] [far]
// With no names it runs them all, which takes about three minutes.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { line, loadScenario, lowerBound, network, plan, simulate, solve, star } from 'age-debt';

const reference = (name) => fileURLToPath(new URL(`../reference/${name}`, import.meta.url));
const short = (x, figures = 6) => Number(x.toPrecision(figures));
const percent = (share) => Number((100 * share).toFixed(1));
const budgeted = (name) => JSON.parse(readFileSync(reference(`budgets/${name}.json`), 'utf8'));

async function solved(net, options) {
  const started = process.cpuUsage();
  const { total, states } = await solve(net, options);
  const { user, system } = process.cpuUsage(started);
  const seconds = short((user + system) / 1e6, 2);
  const share = short((await lowerBound(net)).total / total, 3);
  return { optimum: short(total), states, seconds, 'bound / optimum': share };
}

async function reach() {
  const networks = {
    'four-costs': loadScenario(reference('scenarios/four-costs.json')),
    diamond: loadScenario(reference('scenarios/diamond.json')),
    'arrivals-star': loadScenario(reference('dynamic/arrivals-star.json')),
    'bursty-star': loadScenario(reference('dynamic/bursty-star.json')),
    collect: network(budgeted('collect').scenario),
    'reliable line of 10 nodes': line({ nodes: 10 }),
    'reliable star of 7': star({ sources: 7 }),
    'star of 4, reliability 0.7': star({ sources: 4, reliabilities: 0.7 }),
    'star of 3, budgets 0.1': star({ sources: 3, reliabilities: 0.8, budgets: 0.1 }),
    'line of 3 nodes, budgets 0.01': line({ nodes: 3, reliabilities: 0.8, budgets: 0.01 }),
  };
  const rows = {};
  for (const [name, net] of Object.entries(networks)) rows[name] = await solved(net);
  return rows;
}

const far = async () => ({
  'reliable star of 8': await solved(star({ sources: 8 }), { effort: 4 }),
});

const SEEDS = 40;
const WITH_BUDGETS = {
  'link 0.8, budget 0.1': star({ sources: 1, reliabilities: 0.8, budgets: 0.1 }),
  'relay 0.8, budgets 0.1': line({ nodes: 3, reliabilities: 0.8, budgets: 0.1 }),
  'link 0.8, budget 0.01': star({ sources: 1, reliabilities: 0.8, budgets: 0.01 }),
  'link 0.5, budget 0.01': star({ sources: 1, reliabilities: 0.5, budgets: 0.01 }),
};

/** How default runs of a policy compare with its long-run total. */
async function defaultRuns(net, policy, total) {
  const runs = [];
  for (let i = 1; i <= SEEDS; i++) runs.push(await simulate(net, policy, { seed: `bench ${i}` }));
  const missed = runs.filter(({ interval: [low, high] }) => total < low || total > high);
  return {
    '% over': percent(runs.reduce((sum, run) => sum + run.total / total - 1, 0) / SEEDS),
    [`missed, of ${SEEDS}`]: missed.length,
    'with no warning': missed.filter(({ warnings }) => !warnings).length,
    'budgets broken': runs.filter(({ budgetsKept }) => !budgetsKept).length,
  };
}

async function runs() {
  const rows = {};
  for (const [name, net] of Object.entries(WITH_BUDGETS)) {
    const { policy, total } = await solve(net);
    rows[name] = await defaultRuns(net, policy, total);
  }
  return rows;
}

/** A plan that is not solve's has no exact total, so a long run stands for it. */
async function planned() {
  const rows = {};
  for (const [name, net] of Object.entries(WITH_BUDGETS)) {
    const { policy, method } = await plan(net, { exact: false, effort: 0.3 });
    const { total } = await simulate(net, policy, { slots: 5_000_000 });
    rows[name] = { method, ...(await defaultRuns(net, policy, total)) };
  }
  return rows;
}

const parts = { reach, runs, planned, far };
const named = process.argv.slice(2);
const unknown = named.find((name) => !Object.hasOwn(parts, name));
if (unknown) {
  console.error(`unknown part "${unknown}"; expected ${Object.keys(parts).join(', ')}`);
  process.exit(2);
}
console.warn = () => {}; // the tables count the warnings
for (const name of named.length > 0 ? named : Object.keys(parts))
  console.table(await parts[name]());
