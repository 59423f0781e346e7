// The figures of docs/solve.md. Run `npm run build`, then `node test/bench/solve.mjs`.
// With `--budgets`, it gives only the figures on budgets.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import library from '../../dist/index.js';

const { connectedGraphs, line, loadScenario, lowerBound, mcds, network } = library;
const { plan, randomNetwork, ring, simulate, solve, star } = library;

const reference = (name) => fileURLToPath(new URL(`../reference/${name}`, import.meta.url));
const short = (x) => Number(x.toPrecision(6));

async function timed(work) {
  const started = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(started);
  return { ...result, seconds: Number(((user + system) / 1e6).toPrecision(2)) };
}

const oneLink = (reliability, budgets) => star({ sources: 1, reliabilities: reliability, budgets });
const relay = (nodes, flows, budgets) => line({ nodes, reliabilities: 0.8, flows, budgets });
const budgeted = {};
for (const [name, net, optimum] of [
  ...readdirSync(reference('budgets')).map((file) => {
    const { scenario, optimum } = JSON.parse(readFileSync(reference(`budgets/${file}`), 'utf8'));
    return [file, network(scenario), optimum];
  }),
  ['one link, budget 0.001', oneLink(0.8, 0.001)],
  ['line of 3 nodes, budget 0.01', relay(3, undefined, 0.01)],
  ['line of 4 nodes, budget 0.05', relay(4, undefined, 0.05)],
  ['line of 3 nodes, two sources, budget 0.12', relay(3, { collectAt: 3 }, 0.12)],
  ['star of 3, budget 0.1', star({ sources: 3, reliabilities: 0.8, budgets: 0.1 })],
]) {
  const { total, policy, states, seconds } = await timed(() => solve(net));
  const run = await simulate(net, policy);
  budgeted[name] = {
    total: short(total),
    ...(optimum && { 'total / reference': short(total / optimum) }),
    states,
    seconds,
    'bound / total': short((await lowerBound(net)).total / total),
    'run / total': short(run.total / total),
    kept: run.budgetsKept,
  };
}
console.table(budgeted);

// What it costs to keep a budget within one run, where the run has few sends to even its luck out.
const SEEDS = 20;
const shortRuns = [];
for (const reliability of [0.8, 0.5]) {
  for (const budget of [0.1, 0.03, 0.01]) {
    const net = oneLink(reliability, budget);
    const { total, policy } = await solve(net);
    const row = { reliability, budget, broken: 0 };
    for (const slots of [20_000, 100_000]) {
      let excess = 0;
      for (let seed = 1; seed <= SEEDS; seed++) {
        const run = await simulate(net, policy, { slots, seed });
        excess += (run.total / total - 1) / SEEDS;
        if (!run.budgetsKept) row.broken++;
      }
      row[`% over in ${slots} slots`] = Number((100 * excess).toFixed(1));
    }
    shortRuns.push(row);
  }
}
console.table(shortRuns);
if (process.argv.includes('--budgets')) process.exit();

const listed = (table, folder) =>
  readFileSync(reference(table), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(',')[0])
    .map((name) => [name, loadScenario(reference(`${folder}/${name}.json`))]);
const small = {
  ...Object.fromEntries(listed('optimum.csv', 'scenarios')),
  ...Object.fromEntries(listed('dynamic/optimum.csv', 'dynamic')),
  'line of 10 nodes': line({ nodes: 10 }),
  'star of 7': star({ sources: 7 }),
  'star of 4, reliability 0.7': star({ sources: 4, reliabilities: 0.7 }),
  'ring of 5, all-to-all': ring({ nodes: 5, interference: 'single-node' }),
};
const solved = {};
for (const [name, net] of Object.entries(small)) {
  const { total, ageCap, states, seconds } = await timed(() => solve(net).catch(() => ({})));
  const share = short((await lowerBound(net)).total / total);
  solved[name] = total ? { total: short(total), ageCap, states, seconds, share } : { seconds };
}
console.table(solved);

const large = {
  'star of 20, age^2': star({ sources: 20, costs: 'age^2' }),
  ...Object.fromEntries(
    [10, 20, 50, 200, 1000].map((nodes) => [`random, ${nodes} nodes`, randomNetwork({ nodes })]),
  ),
  'random, 50 nodes, all-to-all': randomNetwork({ nodes: 50, flows: 'all-to-all' }),
  'random, 1000 nodes, all to one': randomNetwork({
    nodes: 1000,
    neighbours: 8,
    interference: { hops: 2 },
    flows: { collectAt: 0, route: 'shortest' },
  }),
};
const bounded = {};
for (const [name, net] of Object.entries(large)) {
  bounded[name] = { pairs: net.pairs.length, ...(await timed(() => lowerBound(net))) };
}
console.table(bounded);

const graphs = [];
for (const links of [...connectedGraphs(5), ...connectedGraphs(6)]) {
  const net = network({ links, interference: 'single-node', flows: 'all-to-all' });
  const { total, seconds } = await timed(() => lowerBound(net));
  graphs.push({ share: total / (await simulate(net, mcds())).total, seconds });
}
const summary = (values) => ({
  least: short(Math.min(...values)),
  mean: short(values.reduce((a, b) => a + b) / values.length),
  most: short(Math.max(...values)),
});
console.table({
  [`bound / MCDS on ${graphs.length} graphs`]: summary(graphs.map(({ share }) => share)),
  seconds: summary(graphs.map(({ seconds }) => seconds)),
});

// Whose is the gap? One lossy flow to the two last nodes, where the optimum is within reach.
const gaps = [];
for (const seed of [1, 2, 3, 4]) {
  for (const interference of ['node-exclusive', { hops: 2 }, 'single-node', 'single-link']) {
    const flows = [{ source: 0, destinations: [3, 4] }];
    const net = randomNetwork({ nodes: 5, neighbours: 2, seed, interference, flows });
    const { bracket } = await solve(net, { tolerance: 0.002 });
    const planned = await plan(net, { exact: false });
    const { total } = await simulate(net, planned.policy, { slots: 300_000 });
    gaps.push({ bound: (bracket[1] - planned.lowerBound) / total, policy: 1 - bracket[1] / total });
  }
}
console.table({
  [`the bound's part of the gap, on ${gaps.length} networks`]: summary(gaps.map((x) => x.bound)),
  "the policy's part": summary(gaps.map((x) => x.policy)),
});
