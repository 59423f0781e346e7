// What it costs a policy that its helper and its constants are in an earlier cell, in the real
// kernel. Times are of the processor, and each is the least of a few rounds.
import assert from 'node:assert';
import { cpus, tmpdir } from 'node:os';
import { Kernel } from 'age-debt/dist/jupyter/client.js';

const TARGET = 2;
const ROUNDS = 5;

const helpers = `
  let scale = 2;
  const shape = { offset: 1 };
  function urgency(age: number, reliability: number) {
    return reliability * age * (age + shape.offset);
  }`;
const policy = `
  const mine = indexPolicy(({ age, reliability }) =>
    scale * urgency(age, reliability) + shape.offset);`;
const calls = {
  simulate: `(await simulate(net, mine, { slots })).total`,
  compare: `(await compare(net, { mine }, { slots })).map((x) => x.total)`,
  rank: `(await rank(net, { policies: { mine }, builtIn: [], slots })).results[0].total`,
};

/** Gives the last line that a cell prints. */
async function run(kernel, code) {
  let text = '';
  const reply = await kernel.request('execute_request', { code }, ({ content }) => {
    if (content.name === 'stdout') text += content.text;
  });
  assert.strictEqual(reply.status, 'ok', reply.traceback?.join('\n'));
  return text.trim().split('\n').at(-1);
}

/** Each form has a kernel of its own, as the second policy that V8 meets is slower in any cell. */
async function measure(cells) {
  const kernel = await Kernel.start(tmpdir());
  try {
    await run(
      kernel,
      `import { compare, indexPolicy, rank, simulate, star } from 'age-debt';
      const net = star({ sources: 20, reliabilities: 0.7 }), slots = 500_000;
      const ${Array.from({ length: 200 }, (_, i) => `other${i} = ${i}`)};`,
    );
    for (const cell of cells) await run(kernel, cell);
    const results = {};
    for (const [name, call] of Object.entries(calls)) {
      for (let round = 0; round < ROUNDS; round++) {
        const timed = `const started = process.cpuUsage(), total = ${call};
          console.log(JSON.stringify([process.cpuUsage(started).user / 1000, total]))`;
        const [ms, total] = JSON.parse(await run(kernel, timed));
        results[name] = { ms: Math.min(ms, results[name]?.ms ?? Infinity), total };
      }
    }
    return results;
  } finally {
    await kernel.stop();
  }
}

console.log(`${cpus()[0].model}, Node ${process.versions.node}. Least of ${ROUNDS} rounds.`);
const own = await measure([helpers + policy]);
const earlier = await measure([helpers, policy]);
const rows = Object.keys(calls).map((name) => {
  assert.deepStrictEqual(earlier[name].total, own[name].total);
  const ratio = earlier[name].ms / own[name].ms;
  return {
    call: name,
    'own cell (ms)': Math.round(own[name].ms),
    'earlier cell (ms)': Math.round(earlier[name].ms),
    ratio: +ratio.toFixed(2),
    target: TARGET,
    met: ratio <= TARGET,
  };
});
console.table(rows);
