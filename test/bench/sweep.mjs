// What a table that is too large to send costs a sweep, and how much faster a sweep is on two cores
// than on one. The second needs two idle cores.
import assert from 'node:assert';
import { availableParallelism, cpus, loadavg } from 'node:os';
import { ageDebt, connectedGraphs, flowControl, indexPolicy, mcds, network } from 'age-debt';
import { star, sweep, whittle } from 'age-debt';
import { setWarningListener } from 'age-debt/dist/simulation/announce.js';

/** Built-in policies are compared with one worker, and your own with none. */
const BUILT_IN = { fewer: 1, target: 1.7 };
const OWN = { fewer: 0, target: 1.6 };
const ROUNDS = 3;

const debt = ageDebt({ targets: flowControl() });
const stars = [5, 10, 20].map((sources) => {
  return { sources, network: star({ sources, reliabilities: 0.7 }) };
});
const gain = (age, senderAge) => age - senderAge;
const sweeps = {
  'graphs on 6 nodes': {
    ...BUILT_IN,
    networks: connectedGraphs(6).map((links, graph) => {
      const made = network({ links, interference: 'single-node', flows: 'all-to-all' });
      return { graph, network: made };
    }),
    policies: { mcds: mcds(), debt },
    slots: 50_000,
  },
  'short runs on stars': {
    ...BUILT_IN,
    networks: stars,
    policies: { whittle: whittle(), debt },
    seeds: [...Array(100).keys()],
    slots: 25_000,
  },
  'your own formula': {
    ...OWN,
    networks: stars,
    parameters: { k: [0.5, 1, 1.5, 2] },
    policies: ({ k }) => ({
      mine: indexPolicy(
        ({ age, senderAge, reliability }) => reliability * gain(age, senderAge) ** k,
      ),
    }),
    seeds: [1, 2, 3, 4],
    slots: 150_000,
  },
};

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
console.log(`Load average ${loadavg()[0].toFixed(1)}. Warm workers, median of ${ROUNDS} rounds.`);
// The benchmark is of speed, and some of its runs are too short to trust.
setWarningListener(() => {});

// First, while the process's peak of memory is still this sweep's own.
{
  const lookup = Array.from({ length: 1e6 }, (_, age) => ({ age, index: age / 3 }));
  const mine = indexPolicy(({ age }) => lookup[age].index);
  const started = process.cpuUsage();
  await sweep({ networks: stars, policies: { mine }, slots: 20_000 });
  const { user, system } = process.cpuUsage(started);
  const [seconds, megabytes] = [(user + system) / 1e6, process.resourceUsage().maxRSS >> 10];
  console.log(`A million rows: ${seconds.toFixed(1)} s of the processor, ${megabytes} MB in all.`);
}

const results = {};
for (const [name, { fewer, target, ...options }] of Object.entries(sweeps)) {
  const expected = await sweep({ ...options, workers: 2 });
  const seconds = { [fewer]: [], 2: [] };
  for (let round = 0; round < ROUNDS; round++) {
    for (const workers of [fewer, 2]) {
      const started = performance.now();
      const rows = await sweep({ ...options, workers });
      seconds[workers].push((performance.now() - started) / 1000);
      assert.deepStrictEqual(rows, expected);
    }
  }
  const [one, two] = [median(seconds[fewer]), median(seconds[2])];
  results[name] = {
    runs: expected.length,
    'compared with': `workers: ${fewer}`,
    'one core (s)': +one.toFixed(2),
    'two cores (s)': +two.toFixed(2),
    'speed-up': +(one / two).toFixed(2),
    target,
    met: one / two >= target,
  };
}
console.table(results);
