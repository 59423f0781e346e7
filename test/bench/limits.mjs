// Tries every row of docs/limits.md just past its limit, each in a process with capped memory.
// Fails unless each is refused, by that limit and within about a second of CPU time.
// `node test/bench/limits.mjs sweep` tries only the cases whose names hold "sweep".
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import * as library from 'age-debt';

const MOST_SECONDS = 1.5;
const MOST_MEGABYTES = 500;

const { ageDebt, line, loadTopology, network, roundRobin, simulate, star, sweep } = library;
const { readExperiment } = createRequire(import.meta.url)('../../dist/sweeps/experiment.js');

const count = (n) => [...Array(n).keys()];
const text = (n, part, gap = '\n') => count(n).map(part).join(gap);
const chain = (nodes) => count(nodes - 1).map((i) => [i, i + 1]);
/** So many different links among 1,000 nodes. */
const dense = (n) => count(n).map((i) => [i % 1000, (i + 1 + Math.floor(i / 1000)) % 1000]);
const build = (links, flows, interference = 'single-link') =>
  network({ links, flows, interference });
const run = (options) => simulate(star({ sources: 2 }), roundRobin(), options);
const one = (destinations) => [{ source: 0, destinations }];

/** A case that reads a file. The file is made beforehand, by another process. */
const topology = (content, options) => ({ content, read: (path) => loadTopology(path, options) });
const experiment = (given) => ({
  content: () => JSON.stringify({ policies: ['round-robin'], ...given }),
  read: readExperiment,
});
const gml = (body) => `graph [ node [ id 0 ] node [ id 1 ]\n${body} ]`;
const graphml = (body) => `<graphml><graph><node id="0"/><node id="1"/>\n${body}</graph></graphml>`;
const edges = (write) => dense(100_001).map(write).join('\n');
const fixed = { networks: { a: star({ sources: 2 }) }, policies: { a: roundRobin() } };
const stars = { a: { star: { sources: '$a' } } };
const sizes = count(1001).map((i) => i + 1);

/** By the first words of a row of docs/limits.md. */
const CASES = {
  'Nodes in': { chart: () => library.networkChart(line({ nodes: 1501 })) },
  Nodes: {
    code: () => build(chain(10_001), one([1])),
    'edge list': topology(() => chain(10_001).join('\n')),
    positions: topology(() => text(10_001, (i) => `${i} 0`), { range: 1 }),
  },
  Links: { code: () => build(dense(100_001), one([1])) },
  'Source-destination pairs': { code: () => build(chain(317), 'all-to-all') },
  Transmissions: {
    line: () => build(chain(1416), { collectAt: 0 }),
    mesh: () => build(dense(2000), { collectAt: 0 }),
  },
  'Pairs of conflicting links': {
    mesh: () => build(dense(37_000), one('all'), { hops: 2 }),
  },
  Forwards: {
    'multicast line': () =>
      simulate(build(chain(2100), one(count(2100).slice(2))), ageDebt({ targets: 9 }), {
        slots: 1,
      }),
  },
  Hops: { 'broadcast line': () => simulate(build(chain(2002), one('all')), library.lookAhead()) },
  Slots: { slots: () => run({ slots: 1e9 + 1 }), 'warm-up': () => run({ warmup: 1e9 + 1 }) },
  Replications: { code: () => run({ replications: 10_001 }) },
  'Values in a trace': { code: () => run({ slots: 1e7, trace: { slots: 1e7 + 1 } }) },
  'Characters in a cost': { code: () => star({ costs: [`age${'+0'.repeat(499)}`] }) },
  'Runs in a sweep': {
    seeds: () => sweep({ ...fixed, seeds: count(1_000_001) }),
    parameters: () => sweep({ ...fixed, parameters: { slots: sizes, warmup: count(1000) } }),
    'networks by function': () =>
      sweep({
        ...fixed,
        networks: ({ a }) => ({ a: star({ sources: a }) }),
        parameters: { a: sizes },
        seeds: count(1000),
      }),
    'policies by function': () =>
      sweep({
        ...fixed,
        policies: ({ a }) => ({ a: ageDebt({ targets: a }), b: roundRobin() }),
        parameters: { a: sizes },
        seeds: count(500),
      }),
    experiment: experiment({
      networks: stars,
      parameters: { a: sizes },
      seeds: count(500),
      policies: ['whittle', 'mcds'],
    }),
    'experiment on graphs': experiment({
      networks: { a: { graphs: 8, interference: 'single-node', flows: 'all-to-all' } },
      seeds: count(90),
    }),
  },
  Size: {
    'on disk': topology(() => Buffer.alloc(2 ** 26 + 1, '1 2\n')),
    unzipped: topology(() => gzipSync(Buffer.alloc(2 ** 26 + 1, '1 2\n'))),
  },
  Nesting: {
    JSON: topology(() => '{"a":'.repeat(65)),
    GML: topology(() => 'graph [ '.repeat(65)),
    GraphML: topology(() => '<graphml>'.repeat(65)),
  },
  'Values in JSON': {
    JSON: topology(() => JSON.stringify({ links: count(599_999) })),
    scenario: {
      content: () => JSON.stringify({ links: dense(200_000) }),
      read: library.loadScenario,
    },
    GML: topology(() => gml('x 1\n'.repeat(599_996))),
  },
  'Elements in GraphML': { GraphML: topology(() => graphml('<data key="x"/>\n'.repeat(249_997))) },
  Edges: {
    'edge list': topology(() => edges(([a, b]) => `${a} ${b} 0.5`)),
    CSV: topology(() => `source,target,pdr\n${edges(([a, b]) => `"${a}","${b}",0.5`)}`),
    dictionaries: topology(() => edges(([a, b]) => `${a} ${b} {'pdr': 0.5}`)),
    matrix: topology(() => text(317, () => text(317, () => '0.5', ','))),
    'wide matrix': topology(() => text(1000, (i) => text(1000, (j) => +((i + j) % 9 === 0), ','))),
    positions: topology(() => text(448, (i) => `${i} 0`), { range: 999 }),
    K7: topology(() => `datetime,src,dst,channel,pdr\n${edges(([a, b]) => `0,${a},${b},11,1`)}`),
    JSON: topology(() =>
      JSON.stringify({ links: dense(100_001).map(([source, target]) => ({ source, target })) }),
    ),
    GML: topology(() => gml('edge [ source 0 target 1 ]\n'.repeat(100_001))),
    GraphML: topology(() => graphml('<edge source="0" target="1"/>\n'.repeat(100_001))),
    graph6: topology(() => `~?F?${'~'.repeat((448 * 447) / 12)}`),
  },
  Graphs: { graph6: topology(() => 'DQc\n'.repeat(300_001)) },
  Columns: { matrix: topology(() => text(2101, () => text(2101, () => 0, ','))) },
  'Characters in a row': { 'edge list': topology(() => `a ${'b'.repeat(59_999)}`) },
};

async function attempt(row, name, path) {
  const given = CASES[row][name];
  const before = process.cpuUsage();
  let message = 'was not refused';
  try {
    await (given.read ? given.read(path) : given());
  } catch (error) {
    message = error instanceof library.InputError ? error.message : `crashed: ${error.name}`;
  }
  const { user, system } = process.cpuUsage(before);
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(JSON.stringify({ message, seconds: +((user + system) / 1e6).toFixed(2), megabytes }));
}

function measure(row, name, limit, path) {
  const child = (...args) =>
    spawnSync(
      process.execPath,
      [`--max-old-space-size=${MOST_MEGABYTES}`, fileURLToPath(import.meta.url), ...args],
      { encoding: 'utf8', timeout: 60_000 },
    );
  // Not here, as a child's peak memory starts at its parent's.
  if (CASES[row][name].content) child('--write', row, name, path);
  const { status, stdout } = child('--attempt', row, name, path);
  if (status !== 0) return { fault: 'ran out of time or memory' };
  const { message, seconds, megabytes } = JSON.parse(stdout);
  const fault = [
    !new RegExp(`(limit is|to) ${limit}(?!,?\\d)`).test(message) && message.slice(0, 80),
    seconds > MOST_SECONDS && 'slow',
    megabytes > MOST_MEGABYTES && 'too much memory',
  ].find(Boolean);
  return { 'CPU seconds': seconds, 'peak MB': megabytes, ...(fault && { fault }) };
}

function tryAll(only = '') {
  const page = readFileSync(new URL('../../docs/limits.md', import.meta.url), 'utf8');
  const folder = mkdtempSync(join(tmpdir(), 'age-debt-limits-'));
  const results = {};
  for (const [, title, limit] of page.matchAll(/^\| (.*?) +\| (\d.*?) +\|$/gm)) {
    const row = Object.keys(CASES).find((words) => title.startsWith(words));
    if (!row) results[title] = { fault: 'has no case here' };
    for (const name of Object.keys(CASES[row] ?? {})) {
      if (!`${row}: ${name}`.includes(only)) continue;
      results[`${row}: ${name}`] = measure(row, name, limit, join(folder, 'input'));
    }
  }
  rmSync(folder, { recursive: true });
  console.table(results);
  const all = Object.values(results);
  if (all.length === 0 || all.some(({ fault }) => fault)) process.exitCode = 1;
}

const [mode, row, name, path] = process.argv.slice(2);
if (mode === '--write') writeFileSync(path, CASES[row][name].content());
else if (mode === '--attempt') await attempt(row, name, path);
else tryAll(mode);
