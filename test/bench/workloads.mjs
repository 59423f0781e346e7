// The benchmark's runs. `node workloads.mjs NAME SLOTS` makes one and prints its figures as JSON,
// so that each has a process, and a peak of memory, of its own.
import { fileURLToPath } from 'node:url';
import * as lib from 'age-debt';

const { ageDebt, flowControl, indexPolicy, loadScenario, randomNetwork, simulate, star } = lib;
const scenario = (name) => loadScenario(fileURLToPath(new URL(`${name}.json`, import.meta.url)));
const byDefault = () => ageDebt({ targets: flowControl() });
const asPublished = () =>
  ageDebt({ targets: flowControl({ v: 100, maxTarget: 50, minTarget: 1 }), sourceQueue: false });

const collection = (nodes, route) =>
  randomNetwork({
    nodes,
    neighbours: 8,
    interference: { hops: 2 },
    flows: { collectAt: 0, route },
  });
const broadcast = (nodes, interference) =>
  randomNetwork({ nodes, neighbours: 8, interference, flows: 'all-to-all' });

const workloads = {
  star: () => [scenario('star'), asPublished()],
  line: () => [scenario('line'), asPublished()],
  mesh: () => [scenario('mesh'), asPublished()],
  'own index policy': () => [
    scenario('star'),
    indexPolicy(({ age, reliability, cost }) => reliability * age * cost(age)),
  ],
  'own plain policy': () => [
    scenario('star'),
    ({ transmissions }) =>
      ({ ages }) =>
        transmissions.reduce((a, b) => (ages[b.flow] > ages[a.flow] ? b : a)),
  ],
  'collection, 25 nodes': () => [collection(25), byDefault()],
  'collection, 50 nodes': () => [collection(50), byDefault()],
  'collection, 250 nodes': () => [collection(250), byDefault()],
  'all-to-all, 50 nodes, single-node': () => [broadcast(50, 'single-node'), byDefault()],
  'all-to-all, 50 nodes, 2 hops': () => [broadcast(50, { hops: 2 }), byDefault()],
};
for (const nodes of [100, 300, 1000]) {
  const network = () => collection(nodes, 'shortest');
  workloads[`look-ahead, ${nodes} nodes, shortest routes`] = () => [network(), lib.lookAhead()];
}
workloads['look-ahead, 250 nodes, free routes'] = () => [collection(250), lib.lookAhead()];
for (const sources of [20, 200, 1000, 2000]) {
  const network = () => star({ sources, reliabilities: 0.8 });
  workloads[`star, ${sources} sources`] = () => [network(), byDefault()];
}

for (const nodes of [10, 100]) {
  workloads[`line, ${nodes} nodes`] = () => [lib.line({ nodes, reliabilities: 0.9 }), byDefault()];
}
for (const nodes of [6, 60]) {
  const network = () => lib.ring({ nodes, reliabilities: 0.9, interference: 'single-node' });
  workloads[`ring, ${nodes} nodes`] = () => [network(), byDefault()];
}

const [name, slots] = [process.argv[2], Number(process.argv[3])];
const started = performance.now();
const [network, policy] = workloads[name]();
const built = performance.now();
const { total } = await simulate(network, policy, { slots, warmup: 0 });
const [seconds, running] = [started, built].map((since) => (performance.now() - since) / 1000);
const megabytes = process.resourceUsage().maxRSS / 1024;
const figures = { cost: total, seconds, slotsPerSecond: slots / running, megabytes };
console.log(JSON.stringify({ ...figures, choices: network.transmissions.length }));
