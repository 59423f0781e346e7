import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Kernel } from '../../src/jupyter/client';
import { scratch } from './support';

const folder = scratch();
let kernel;

async function run(code, onOutput?) {
  const outputs = [];
  const reply = await kernel.request('execute_request', { code }, ({ header, content }) => {
    outputs.push({ type: header.msg_type, ...content });
    onOutput?.(outputs.at(-1));
  });
  const streams = outputs.filter(({ type }) => type === 'stream');
  return { ...reply, outputs, streams, text: streams.map(({ text }) => text).join('') };
}

/** Runs code that would never end, and presses the stop button once `ready` holds of an output. */
async function stop(code, ready = (output) => output.text?.includes('go')) {
  let pressed;
  const result = await run(code, (output) => {
    if (ready(output)) pressed ??= sleep(50).then(() => kernel.interrupt());
  });
  expect(result.traceback).toEqual(['Stopped. Variables from earlier cells are kept.']);
  expect((await run('kept')).text).toBe('42\n');
  return result;
}

beforeAll(async () => {
  kernel = await Kernel.start(folder);
  const first = await run(`
    import { maxWeight, simulate, star } from 'age-debt';
    const network = star({ costs: ['age', 'age'], reliabilities: [0.5, 0.8] });
    const kept = 42;
    const wait = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));`);
  expect(first.traceback).toBeUndefined();
});
afterAll(() => kernel.stop());

describe('cells', () => {
  test('5,000 lines arrive whole, in too few messages for Jupyter to throttle', async () => {
    const { text, streams } = await run('for (let i = 0; i < 5000; i++) console.log(i)');
    expect(text).toBe(Array.from({ length: 5000 }, (_, i) => `${i}\n`).join(''));
    expect(streams.length).toBeLessThan(1000);
  });

  test('2,000 displays arrive whole', async () => {
    const { outputs } = await run(`
      import { display } from 'tslab';
      for (let i = 0; i < 2000; i++) display.text(String(i));`);
    expect(outputs.filter(({ type }) => type === 'display_data')).toHaveLength(2000);
  });

  test('a cell can be rerun, and later cells see the new values', async () => {
    await run('const size = 1; class Box { size = size }');
    await run('const twice = () => 2 * size');
    await run('const size = 5; class Box { size = size }');
    expect((await run('[twice(), new Box().size]')).text).toBe('[ 10, 5 ]\n');
  });

  test("`{ name }` takes an earlier cell's variable, unless a nearer one hides it", async () => {
    const { text } = await run('[{ kept }, ((kept) => ({ kept }))(1), { Math }.Math.abs(-2)]');
    expect(text).toBe('[ { kept: 42 }, { kept: 1 }, 2 ]\n');
  });

  test('the checks of the stop button change no meaning', async () => {
    const { text } = await run(`
      const seen = [];
      outer: for (const a of [1, 2]) for (const b of [1, 2]) if (b > a) continue outer; else seen.push(b);
      do seen.push((await (await wait(0), Promise.resolve(3))) ** 2); while (false)
      await (async () => { for await (const c of [Promise.resolve(4)]) seen.push(c) })();
      seen`);
    expect(text).toBe('[ 1, 1, 2, 9, 4 ]\n');
  });

  test('a forgotten await on the last line is supplied', async () => {
    expect((await run('wait(10).then(() => 7)')).text).toBe('7\n');
  });

  test('type errors and bad input are short errors that name the cause', async () => {
    expect((await run('\nstar({ source: 3 })')).traceback.join()).toMatch(/^2:8 - .*'source'/);
    const { traceback } = await run('await simulate(network, maxWeight(), { slots: -1 })');
    expect(traceback).toEqual([expect.stringMatching(/^InputError: slots: expected/)]);
  });

  test("completion and hover help know the library's names", async () => {
    const ask = (type, typed) =>
      kernel.request(type, { code: typed.replace('|', ''), cursor_pos: typed.indexOf('|') });
    const complete = async (typed) => (await ask('complete_request', typed)).matches;
    expect(await complete("import { saveFi| } from 'age-debt'")).toEqual(['saveFigure']);
    expect(await complete('network.transmi|')).toContain('transmissions');
    expect(await complete('simulate(network, maxWeight(), { warm| })')).toEqual(['warmup']);
    for (const typed of ['simu|late', 'simulate|', 'simulate(|', 'await simulate(|)']) {
      const { data } = await ask('inspect_request', typed);
      expect(data['text/plain'], typed).toMatch(/network: Network[^]*Runs a policy/);
    }
  });
});

describe('the stop button', () => {
  test('stops a long run, whose bar gives the time left and then goes', async () => {
    const timeLeft = (output) => /\d+%, about \d+ \w+ left/.test(output.data?.['text/plain']);
    const forever = 'await simulate(network, maxWeight(), { slots: 1e9, replications: 1000 })';
    const { outputs } = await stop(forever, timeLeft);
    expect(outputs.findLast(({ data }) => data).data).toEqual({ 'text/plain': '' });
  });

  test.each([
    ['a loop', 'console.log("go"); for (;;);'],
    ['a loop after an await', 'await wait(1); console.log("go"); while (true) {}'],
    ['a promise that never settles', 'console.log("go"); await new Promise(() => {})'],
    [
      'many short runs',
      'console.log("go"); for (;;) await simulate(network, maxWeight(), { slots: 20 })',
    ],
    [
      'a policy that never decides',
      'await simulate(network, () => () => { console.log("go"); for (;;); })',
    ],
  ])('stops %s', (_, code) => stop(code));

  test.skipIf(process.platform === 'win32')('stops a recursion', () =>
    stop('const f = (n) => (n < 2 ? n : f(n - 1) + f(n - 2)); console.log("go"); f(99)'),
  );

  test('stops a loop in a file that the notebook imports', async () => {
    writeFileSync(join(folder, 'spin.ts'), 'export function spin() { for (;;); }');
    await stop('import { spin } from "./spin"; await null; console.log("go"); spin()');
  });

  test('pressed between library calls, it keeps the rest of the cell from running', async () => {
    await run('let release, after = false; const gate = new Promise((r) => (release = r))');
    await stop('console.log("go"); await gate; after = true');
    expect((await run('release(); await wait(20); after')).text).toBe('false\n');
  });

  test('a stopped rerun leaves the values of the run before', async () => {
    await run('const answer = 7');
    await stop('console.log("go"); const answer = await new Promise(() => {})');
    expect((await run('answer')).text).toBe('7\n');
  });

  test('does nothing when no cell is running', async () => {
    await kernel.interrupt();
    await sleep(300);
    expect((await run('for (const i of [1]) await wait(i); kept')).text).toBe('42\n');
  });
});
