// The figures of docs/methods/plan.md, with `plan`'s default settings. After `npm run build`:
//   node test/bench/plan.mjs [stars] [lines] [graphs] [weighted] [optimum] [budgets] [deadlines] [lossy]
// With no names it runs them all, which takes about five minutes. Of the larger families it plans
// every fifth network, or all of them with `--all`. `--cases` lists each network.
import { readdirSync, readFileSync } from 'node:fs';
import { cpus, loadavg } from 'node:os';
import { fileURLToPath } from 'node:url';
import { connectedGraphs, line, loadScenario, lookAhead, mcds, network, plan } from 'age-debt';
import { randomNetwork, randomStream, rank, simulate, star } from 'age-debt';

const OTHERS = [
  'flow-control',
  'look-ahead',
  'gradient-descent',
  'max-weight',
  'whittle',
  'randomized',
  'age-difference',
  'mcds',
  'round-robin',
  'optimal',
];
const ROUNDING = 1e-9;

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const sampled = (list) => list.filter((_, i) => process.argv.includes('--all') || i % 5 === 0);
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const reference = (name) => fileURLToPath(new URL(`../reference/${name}`, import.meta.url));
const margin = ({ total, interval }) => interval[1] - total;

/** Plans a network, and notes the processor time that it took. */
async function timed(net, options) {
  const before = process.cpuUsage();
  const found = await plan(net, options);
  const { user, system } = process.cpuUsage(before);
  return { ...found, seconds: (user + system) / 1e6 };
}

/** One case: the plan, and `own`, its cost, against a baseline's. Worse means beyond both intervals. */
function against(name, found, baseline, own = found) {
  const noise = margin(own) + margin(baseline) + ROUNDING * own.total;
  const { method, gap, seconds } = found;
  const worse = own.total > baseline.total + noise;
  return { name, total: own.total, ratio: own.total / baseline.total, worse, gap, method, seconds };
}

const exactly = (total) => ({ total, interval: [total, total] });

function row(networks, cases, target, met) {
  if (process.argv.includes('--cases')) console.table(cases);
  const of = (key) => cases.map((one) => one[key]);
  return {
    networks: `${networks} (${cases.length})`,
    target,
    'mean ratio': +mean(of('ratio')).toFixed(4),
    'worst ratio': +Math.max(...of('ratio')).toFixed(4),
    'mean gap': +mean(of('gap')).toFixed(4),
    'mean s': +mean(of('seconds')).toFixed(1),
    'most s': +Math.max(...of('seconds')).toFixed(1),
    met: met({ ratio: mean(of('ratio')), never: !of('worse').includes(true), cases }),
  };
}

async function stars() {
  const weighted = (reliability) => (n) => {
    const draw = randomStream(1, 'reliabilities');
    const costs = range(1, n).map((i) => `${i / n}*age`);
    return star({
      costs,
      reliabilities: costs.map((_, i) => 0.6 + 0.4 * reliability(i / (n - 1), draw)),
    });
  };
  const costs = ['15*age', 'exp(age)', 'age^2', 'age^3'];
  const families = {
    'Figure 2, drawn reliabilities': weighted((_, draw) => draw()),
    'Figure 2, even reliabilities': weighted((place) => place),
    'Figure 3': (n) => star({ costs: range(0, n - 1).map((i) => costs[i % 4]) }),
  };
  const rows = [];
  for (const [name, starOf] of Object.entries(families)) {
    const cases = [];
    for (const n of sampled(range(2, 20))) {
      const net = starOf(n);
      const found = await timed(net);
      const run = { slots: 500_000 };
      const { results } = await rank(net, { builtIn: ['max-weight', 'whittle'], ...run });
      const own = found.slots ? await simulate(net, found.policy, run) : found;
      cases.push(against(n, found, results[0], own));
    }
    rows.push(row(name, cases, 'never above max-weight or Whittle', ({ never }) => never));
  }
  const four = against(4, await timed(families['Figure 3'](4)), exactly(87.72));
  return [...rows, row('four costs', [four], '87.72', () => four.total.toFixed(2) === '87.72')];
}

async function lines() {
  const optima = { 'odd-even': (hops) => hops + 0.5, 'single-link': (hops) => (3 * hops - 1) / 2 };
  const cases = [];
  for (const [interference, optimum] of Object.entries(optima)) {
    for (const nodes of range(3, 15)) {
      const found = await timed(line({ nodes, interference }));
      cases.push(against(`${interference} ${nodes}`, found, exactly(optimum(nodes - 1))));
    }
  }
  const met = ({ never }) => never && cases.every(({ gap }) => gap === 0);
  return [row('Figures 5 and 6', cases, 'the optimum, with a gap of 0', met)];
}

async function againstMcds(name, graphs, flowLists, most = 1) {
  const cases = [];
  for (const flows of flowLists) {
    for (const [i, links] of graphs.entries()) {
      const net = network({ links, interference: 'single-node', flows });
      cases.push(against(i, await timed(net), await simulate(net, mcds())));
    }
  }
  const target = `never above MCDS; mean at most ${most}`;
  return [row(name, cases, target, ({ never, ratio }) => never && ratio <= most)];
}

const graphs = () =>
  againstMcds(
    'Figure 7',
    sampled([...connectedGraphs(5), ...connectedGraphs(6)]),
    ['all-to-all'],
    0.98,
  );

async function weighted() {
  const [first, ...others] = range(0, 4).map((heavy) =>
    range(0, 4).map((source) => ({
      source,
      destinations: 'all',
      cost: source === heavy ? '15*age' : 'age',
    })),
  );
  return [
    ...(await againstMcds('Figure 8', connectedGraphs(5), [first], 0.65)),
    ...(await againstMcds('Figure 8, other heavy nodes', sampled(connectedGraphs(5)), others)),
  ];
}

async function optimum() {
  const known = readFileSync(reference('optimum.csv'), 'utf8').trim().split(/\r?\n/).slice(1);
  const cases = [];
  for (const [name, best] of known.map((text) => text.split(','))) {
    const net = loadScenario(reference(`scenarios/${name}.json`));
    const found = await timed(net, { exact: false });
    const own = found.slots ? await simulate(net, found.policy, { slots: 1_000_000 }) : found;
    cases.push(against(name, found, exactly(+best), own));
  }
  const met = () => cases.every(({ ratio }) => ratio <= 1.03);
  return [row('optimum.csv, exact solver off', cases, 'each at most 1.03', met)];
}

async function budgets() {
  const cases = [];
  for (const file of readdirSync(reference('budgets'))) {
    const { optimum, scenario } = JSON.parse(readFileSync(reference(`budgets/${file}`), 'utf8'));
    const net = network(scenario);
    const found = await timed(net, { exact: false });
    const own = await simulate(net, found.policy, { slots: 1_000_000 });
    cases.push({ ...against(file, found, exactly(optimum), own), kept: own.budgetsKept });
  }
  const met = () => cases.every(({ ratio, kept }) => kept && ratio <= 1.03);
  return [row('budgets, exact solver off', cases, 'budgets kept; each at most 1.03', met)];
}

/** Stars whose deadlines are about as tight as their sources can keep together. */
async function deadlines() {
  const cases = [];
  for (const sources of [5, 6, 7, 8, 12, 16]) {
    const draw = randomStream(sources, 'planned deadlines');
    const reliabilities = range(1, sources).map(() => 0.6 + 0.4 * draw());
    const costs = reliabilities.map(
      (p) => `age > ${Math.ceil((sources * (0.8 + 1.2 * draw())) / p)}`,
    );
    const net = star({ costs, reliabilities });
    const found = await timed(net);
    const run = { slots: 200_000 };
    const own = await simulate(net, found.policy, run);
    cases.push(against(sources, found, await simulate(net, lookAhead(), run), own));
  }
  return [row('stars with deadlines', cases, 'never above look-ahead', ({ never }) => never)];
}

async function lossy() {
  const [best, flowControl] = [[], []];
  const rules = ['node-exclusive', { hops: 2 }, 'single-node', 'single-link'];
  const meshes = [10, 20, 30, 50].flatMap((nodes) =>
    rules.map((interference, i) => ({ nodes, interference, seed: 201 + i })),
  );
  for (const mesh of sampled(meshes)) {
    const [net, name] = [randomNetwork(mesh), JSON.stringify(mesh)];
    const found = await timed(net);
    const run = { slots: 30_000 };
    const own = await simulate(net, found.policy, run);
    const { results } = await rank(net, { builtIn: OTHERS, ...run });
    const paper = results.find(({ policy }) => policy === 'flow-control');
    best.push(against(name, found, results[0], own));
    flowControl.push(against(name, found, paper, own));
  }
  return [
    row('lossy, 10 to 50 nodes', best, 'never above another policy', ({ never }) => never),
    row(
      'lossy, 10 to 50 nodes',
      flowControl,
      'mean at most 0.9 of flow control',
      ({ ratio }) => ratio <= 0.9,
    ),
  ];
}

const parts = { stars, lines, graphs, weighted, optimum, budgets, deadlines, lossy };
const named = process.argv.slice(2).filter((word) => !['--cases', '--all'].includes(word));
const unknown = named.find((name) => !Object.hasOwn(parts, name));
if (unknown) {
  console.error(`unknown part "${unknown}"; expected ${Object.keys(parts).join(', ')}`);
  process.exit(2);
}
console.log(
  `${cpus()[0].model}, Node ${process.versions.node}, load average ${loadavg()[0].toFixed(1)}`,
);
console.warn = () => {}; // the tables say where a difference is more than noise
const rows = [];
for (const name of named.length > 0 ? named : Object.keys(parts))
  rows.push(...(await parts[name]()));
console.table(rows);
if (rows.some(({ met }) => !met)) process.exitCode = 1;
