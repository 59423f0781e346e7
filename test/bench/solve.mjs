// The figures of docs/solve.md. Run `npm run build`, then `node test/bench/solve.mjs`.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import library from '../../dist/index.js';

const { connectedGraphs, line, loadScenario, lowerBound, mcds, network } = library;
const { randomNetwork, ring, simulate, solve, star } = library;

const reference = (name) => fileURLToPath(new URL(`../reference/${name}`, import.meta.url));
const short = (x) => Number(x.toPrecision(6));

async function timed(work) {
  const started = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(started);
  return { ...result, seconds: Number(((user + system) / 1e6).toPrecision(2)) };
}

const scenarios = readFileSync(reference('optimum.csv'), 'utf8').trim().split('\n').slice(1);
const small = {
  ...Object.fromEntries(
    scenarios
      .map((row) => row.split(',')[0])
      .map((name) => [name, loadScenario(reference(`scenarios/${name}.json`))]),
  ),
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
