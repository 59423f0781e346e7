// How much faster a sweep is with two workers than with one. It needs two idle cores.
import assert from 'node:assert';
import { availableParallelism, cpus, loadavg } from 'node:os';
import { ageDebt, connectedGraphs, flowControl, mcds, network } from 'age-debt';
import { star, sweep, whittle } from 'age-debt';

const TARGET = 1.7;
const ROUNDS = 3;

const debt = ageDebt({ targets: flowControl() });
const sweeps = {
  'graphs on 6 nodes': {
    networks: connectedGraphs(6).map((links, graph) => {
      const made = network({ links, interference: 'single-node', flows: 'all-to-all' });
      return { graph, network: made };
    }),
    policies: { mcds: mcds(), debt },
    slots: 50_000,
  },
  'short runs on stars': {
    networks: [5, 10, 20].map((sources) => {
      return { sources, network: star({ sources, reliabilities: 0.7 }) };
    }),
    policies: { whittle: whittle(), debt },
    seeds: [...Array(100).keys()],
    slots: 25_000,
  },
};

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
console.log(`Load average ${loadavg()[0].toFixed(1)}. Warm workers, median of ${ROUNDS} rounds.`);
const results = {};
for (const [name, options] of Object.entries(sweeps)) {
  const expected = await sweep({ ...options, workers: 2 });
  const seconds = { 1: [], 2: [] };
  for (let round = 0; round < ROUNDS; round++) {
    for (const workers of [1, 2]) {
      const started = performance.now();
      const rows = await sweep({ ...options, workers });
      seconds[workers].push((performance.now() - started) / 1000);
      assert.deepStrictEqual(rows, expected);
    }
  }
  const [one, two] = [median(seconds[1]), median(seconds[2])];
  results[name] = {
    runs: expected.length,
    'one worker (s)': +one.toFixed(2),
    'two workers (s)': +two.toFixed(2),
    'speed-up': +(one / two).toFixed(2),
    [`at least ${TARGET}`]: one / two >= TARGET,
  };
}
console.table(results);
