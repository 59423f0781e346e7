import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { built, cli, experimentFile, scratch, warnings } from './support';

const { indexPolicy, readSweep, star, sweep } = built('index.js');
const { readExperiment } = built('sweeps/experiment.js');
const { runGrid } = built('sweeps/sweep.js');

const shape = { reliabilities: [0.9, 0.4, 0.6] };
const FILES = {
  'mine.ts': `import { indexPolicy, type Policy } from 'age-debt';
    import { weigh } from './weigh.js';
    export const mine = ({ k }: { k: number }): Policy =>
      indexPolicy(({ age, reliability }) => age * weigh(reliability) ** k);
    export const faulty: Policy = () => (state: any) =>
      state.missing.field;`,
  'weigh.ts': `import { power } from './power.json'; export const weigh = (x: number) => x ** power;`,
  'power.json': '{ "power": 1 }',
  'first.js': 'module.exports = (network) => () => network.transmissions[0];',
  'last.mjs': 'export default (network) => () => network.transmissions.at(-1);',
  'both.mjs': 'export const power = () => () => () => []; export default power;',
  'broken.ts': '\nexport const = 1;',
  'throws.js': '\n\nthrow new Error("not today");',
};

function setUp(policies, parameters?, revision?) {
  const folder = scratch();
  const write = (name, text) => writeFileSync(join(folder, name), text);
  for (const [name, text] of Object.entries(FILES)) write(name, text);
  const content = { networks: { a: { star: shape } }, policies, parameters, revision, slots: 200 };
  const [file, out] = [experimentFile(content, folder), join(folder, 'out')];
  const run = () => runGrid(readExperiment(file).grid, { out, revision, workers: 0 });
  return { file, out, write, run };
}

const swept = [{ mine: { module: 'mine.ts', options: { k: '$k' } } }, { k: [0, 1, 3] }] as const;

describe("a policy in the user's module", () => {
  it('runs in shards and workers, and gives the rows of the same sweep written as code', async () => {
    warnings();
    const { file, out } = setUp(...swept);
    for (const shard of ['1/2', '2/2']) {
      const { status, stderr } = cli([
        'sweep',
        file,
        '--out',
        out,
        '--shard',
        shard,
        '--workers=1',
      ]);
      expect([status, stderr]).toEqual([0, expect.not.stringContaining('one core')]);
    }
    const expected = await sweep({
      networks: { a: star(shape) },
      parameters: swept[1],
      policies: ({ k }) => ({
        mine: indexPolicy(({ age, reliability }) => age * reliability ** k),
      }),
      slots: 200,
      workers: 0,
    });
    expect(readSweep(out).rows).toEqual(expected);
  });

  it('is computed again when its file changes, or one that it imports, and only then', async () => {
    warnings();
    const others = { first: { module: 'first.js' }, last: { module: 'last.mjs' }, whittle: {} };
    const { write, run } = setUp({ ...swept[0], ...others }, swept[1]);
    const before = await run();
    expect(before).toMatchObject({ computed: 6 });
    expect(before.rows.flatMap(({ error }) => error ?? [])).toEqual([]);
    expect(await run()).toMatchObject({ computed: 0, reused: 6, rows: before.rows });
    for (const name of ['mine.ts', 'weigh.ts']) {
      write(name, `${FILES[name]} // edited`);
      expect(await run()).toMatchObject({ computed: 3, rows: before.rows });
    }
    write('power.json', '{ "power": 3 }');
    expect((await run()).rows[4].total).toBe(before.rows[8].total); // (p³)¹ = (p¹)³
  });

  it('is computed again when data that it read on loading changes', async () => {
    warnings();
    const { write, run } = setUp({ mine: { module: 'reads.mjs' } });
    write(
      'reads.mjs',
      `import { readFileSync } from 'node:fs';
      const i = +readFileSync(new URL('i.txt', import.meta.url));
      export const mine = (network) => () => network.transmissions[i];`,
    );
    const computed = [];
    for (const text of ['0', '0', '1'])
      computed.push((write('i.txt', text), (await run()).computed));
    expect(computed).toEqual([1, 0, 1]);
  });

  const UNSENDABLE = {
    'an outer counter': 'let n = 0; const pick = () => i + 0 * n++;',
    'a #private field':
      'const o = new (class { #i = i; f() { return this.#i } })(), pick = () => o.f();',
    'process.env': 'const pick = () => i + (process.env.NO_SUCH_VARIABLE ? 1 : 0);',
  };
  const reading = (
    code,
  ) => `const i = +require('node:fs').readFileSync(__dirname + '/i.txt'); ${code}
    exports.mine = (network) => () => network.transmissions[pick()];`;

  it.each(Object.keys(UNSENDABLE))('is not reused if it has %s', async (kind) => {
    const warned = warnings();
    const { write, run } = setUp({ mine: { module: 'reads.js' } });
    write('reads.js', reading(UNSENDABLE[kind]));
    const [before, after] = [
      (write('i.txt', '0'), await run()),
      (write('i.txt', '1'), await run()),
    ];
    expect(after.computed).toBe(1);
    expect(after.rows[0].total).not.toBe(before.rows[0].total);
    expect(warned()).toContain('Set `revision`');
  });

  it("resumes under the experiment's revision, until its data is seen to change", async () => {
    warnings();
    const { file, out, write, run } = setUp({ mine: { module: 'reads.js' } }, undefined, 'a');
    write('reads.js', reading(UNSENDABLE['an outer counter']));
    write('i.txt', '0');
    await run();
    expect(cli(['sweep', file, '--out', out]).stderr).toContain('0 computed, 1 reused');
    write('i.txt', '1');
    expect(await run()).toMatchObject({ computed: 1 });
    expect(() => readExperiment(setUp(['whittle'], undefined, 2).file)).toThrow(
      /revision: expected a name, not 2/,
    );
  });

  it.each([
    ["import { statSync } from 'node:fs'", 'statSync', /uses `statSync`, .* Node's/],
    ["import count from 'counter'", 'count', /uses `counter`, .* the package counter .* thread\.$/],
    ["import { n } from './n.js'", 'n.x++', /changes `n`\.$/],
    ['export let calls = 0', 'calls++', /writes to `calls`\.$/],
  ])("is kept on one core in its writer's words: %s", async (start, use, message) => {
    const warned = warnings();
    const { file, write } = setUp({ mine: { module: 'uses.ts' } });
    mkdirSync(join(file, '../node_modules/counter'), { recursive: true });
    write(
      'node_modules/counter/index.js',
      'function _typeof() { _typeof = () => 1 } module.exports = () => _typeof()',
    );
    write('n.js', 'module.exports = { n: { x: 0 } }');
    write(
      'uses.ts',
      `${start}; export const mine = (net) => () => (${use}, net.transmissions[0]);`,
    );
    await runGrid(readExperiment(file).grid, { workers: 1 });
    expect(warned().match(/^.* on one core.*$/gm)).toEqual([expect.stringMatching(message)]);
  });

  it('names the line of an error in a run', () => {
    const { file, out } = setUp({ faulty: { module: 'mine.ts' } });
    const { stderr } = cli(['sweep', file, '--out', out, '--workers=0']);
    expect(stderr).toContain("(reading 'field') (mine.ts, line 6)");
  });

  it('asks for "options" if it makes a policy, and is the default export on request', async () => {
    warnings();
    const policies = {
      mine: { module: 'mine.ts' },
      power: { module: 'both.mjs' },
      x: { module: 'both.mjs', export: 'default', options: {} },
    };
    const { rows } = await setUp(policies).run();
    expect(rows.map(({ error }) => error)).toEqual([
      expect.stringMatching(/^mine\.ts: mine makes a policy .*"options"/),
      expect.stringMatching(/^both\.mjs: power makes a policy/),
      undefined,
    ]);
  });

  it.each([
    [{ module: 'absent.ts' }, /policies\.x\.module: there is no file/],
    [{ module: 5 }, /policies\.x\.module: expected a file's path/],
    [{ module: 'mine.ts', export: 'mien' }, /unknown export "mien"; did you mean "mine"/],
    [{ module: 'both.mjs' }, /unknown export "x".*write "export": "default"/],
    [{ module: 'mine.ts', k: 1 }, /policies\.x\.k: write "options": \{ "k"/],
    [{ module: 'power.json', export: 'power' }, /power is 1, not a policy/],
    [{ module: 'broken.ts' }, /broken\.ts:2: /],
    [{ module: 'throws.js' }, /throws\.js:3: not today/],
    ['mine.ts', /write "mine": \{ "module": "mine.ts" \}/],
  ])('is refused with the place of a fault: %j', (x, message) => {
    expect(() => readExperiment(setUp({ x }).file)).toThrow(message);
  });
});
