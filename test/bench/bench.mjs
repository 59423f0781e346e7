// `npm run bench [part…]`, with the parts below or the name of a script in this folder, such as
// `coverage`. Times include setting the policy up, and `seconds` includes building the network too.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const run = (file, ...args) => JSON.parse(execFileSync(file, args.map(String), { cwd: here('.') }));
const library = (name, slots) => run(process.execPath, here('workloads.mjs'), name, slots);
const script = (name) => execFileSync(process.execPath, [here(name)], { stdio: 'inherit' });
const round = (value, digits = 3) => Number(value.toPrecision(digits));
const fastest = (measure) =>
  [measure(), measure(), measure()].sort((a, b) => b.slotsPerSecond - a.slotsPerSecond)[0];

/** The compiled baseline, or undefined where there is no C++ compiler. */
function compile(folder) {
  const binary = join(folder, 'native');
  const flags = ['-O3', '-march=native', '-std=c++17', here('native.cpp'), '-o', binary];
  try {
    execFileSync(process.env.CXX ?? 'g++', flags, { stdio: 'inherit' });
    return binary;
  } catch (error) {
    console.error(`native.cpp was not compiled, so its columns are left out: ${error.message}`);
  }
}

function besideNative() {
  const folder = mkdtempSync(join(tmpdir(), 'age-debt-bench-'));
  const binary = compile(folder);
  const rows = Object.entries({ star: 1e7, line: 1e7, mesh: 3e6 }).map(([name, slots]) => {
    const ours = fastest(() => library(name, slots));
    const row = { 'slots/s': round(ours.slotsPerSecond), MB: round(ours.megabytes) };
    if (!binary) return [name, { ...row, cost: round(ours.cost, 5) }];
    const native = fastest(() => run(binary, name, slots));
    if (Math.abs(ours.cost / native.cost - 1) > 0.03) {
      console.error(`${name}: the costs differ by more than 3%`);
      process.exitCode = 1;
    }
    const ratio = round(ours.slotsPerSecond / native.slotsPerSecond, 2);
    const costs = { cost: round(ours.cost, 5), 'C++ cost': round(native.cost, 5) };
    return [name, { ...row, 'C++ slots/s': round(native.slotsPerSecond), ratio, ...costs }];
  });
  rmSync(folder, { recursive: true });
  console.table(Object.fromEntries(rows));
}

function alone(runs) {
  const rows = runs.map(([workload, slots]) => {
    const { seconds, slotsPerSecond, megabytes, choices } = library(workload, slots);
    const figures = { seconds: round(seconds), 'slots/s': round(slotsPerSecond) };
    return { workload, choices, slots, ...figures, MB: round(megabytes) };
  });
  console.table(rows);
}

function importTime() {
  const code = "const t = performance.now(); require('age-debt'); performance.now() - t";
  const times = Array.from({ length: 5 }, () => run(process.execPath, '-p', code));
  console.log(`Importing the library: ${round(times.sort((a, b) => a - b)[2])} ms (median of 5)`);
}

const parts = {
  native: besideNative,
  own: () =>
    alone([
      ['own index policy', 3e6],
      ['own plain policy', 3e6],
    ]),
  size: () =>
    alone([
      ['star, 20 sources', 1e5],
      ['star, 20 sources', 1e6],
      ['star, 200 sources', 1e6],
      ['star, 1000 sources', 2e5],
      ['star, 2000 sources', 2e5],
      ['line, 10 nodes', 1e6],
      ['line, 100 nodes', 1e6],
      ['ring, 6 nodes', 1e5],
      ['ring, 60 nodes', 1e5],
      ['collection, 25 nodes', 2e4],
      ['collection, 50 nodes', 2e4],
      ['collection, 250 nodes', 2e3],
      ['all-to-all, 50 nodes, single-node', 2e4],
      ['all-to-all, 50 nodes, 2 hops', 2e4],
    ]),
  scale: async () => {
    alone([
      ...[100, 300, 1000].map((nodes) => [`look-ahead, ${nodes} nodes, shortest routes`, 3e4]),
      ['look-ahead, 250 nodes, free routes', 2e4],
    ]);
    const { plan, randomNetwork } = await import('age-debt');
    const flows = { collectAt: 0, route: 'shortest' };
    const network = randomNetwork({ nodes: 1000, neighbours: 8, interference: { hops: 2 }, flows });
    const started = performance.now();
    const { method, total, gap } = await plan(network);
    const seconds = round((performance.now() - started) / 1000);
    console.table([{ plan: '1000 nodes', method, total: round(total), gap: round(gap), seconds }]);
  },
  import: importTime,
  sweep: () => import('./sweep.mjs'),
  notebooks: () => import('./notebooks.mjs'),
  solve: () => import('./solve.mjs'),
};
const BY_DEFAULT = ['native', 'own', 'size', 'import'];

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
const asked = process.argv.length > 2 ? process.argv.slice(2) : BY_DEFAULT;
const unknown = asked.find(
  (name) => !Object.hasOwn(parts, name) && !existsSync(here(`${name}.mjs`)),
);
if (unknown) {
  const known = Object.keys(parts).join(', ');
  throw new Error(`unknown part ${unknown}; expected ${known}, or a script in test/bench`);
}
for (const name of asked)
  await (Object.hasOwn(parts, name) ? parts[name]() : script(`${name}.mjs`));
