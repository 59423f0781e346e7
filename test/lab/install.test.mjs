// The package as its users get it: installed in an empty folder, far from the checkout.
import assert from 'node:assert/strict';
import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { startLab } from './support/lab.mjs';
import { CLI, freshCheckout, NOTEBOOKS, readJson, ROOT, run, scratch } from './support/machine.mjs';

const FIGURE = 'fig1';

const SOURCES = {
  async 'npm pack'() {
    const folder = scratch();
    await run('npm', ['pack', '--pack-destination', folder], { cwd: ROOT });
    return join(folder, readdirSync(folder)[0]);
  },
  async 'a git URL'() {
    const cwd = await freshCheckout();
    const git = (...args) => run('git', args, { cwd });
    await git('init');
    await git('add', '.');
    await git('-c', 'user.name=CI', '-c', 'user.email=ci@example.com', 'commit', '-m', 'Copy');
    return `git+${pathToFileURL(cwd)}`;
  },
};

// Three reliable sources served in turn have ages 1, 2 and 3.
const PROGRAM = `
  import { maxWeight, simulate, star, table } from 'age-debt';
  import * as dfd from 'age-debt/danfo';
  // @ts-expect-error The types are real, not any.
  export const wrong = () => star({ sources: 'three' });
  simulate(star({ sources: 3 }), maxWeight()).then(({ total }) => {
    const exact: number = total;
    const { frame } = table([{ exact, n: 3 }]);
    // @ts-expect-error So are danfo's.
    void (() => new dfd.DataFrame([]).head('two'));
    const twice = table(dfd.concat({ dfList: [frame, frame], axis: 0 })).frame;
    if (twice instanceof dfd.DataFrame) console.log(twice.values[1][0]);
  });`;

/** The bytes of every file that a run wrote. */
function written(out) {
  const entries = readdirSync(out, { recursive: true }).filter((name) => name.includes('.'));
  return Object.fromEntries(entries.map((name) => [name, readFileSync(join(out, name), 'latin1')]));
}

let expected;
before(async () => {
  const out = scratch();
  // Second in a kernel here, and first in the installed packages, which must make no difference.
  const flags = ['--jobs', '1', '--out', out];
  await run(process.execPath, [CLI, 'reproduce', 'fig4', FIGURE, ...flags], { cwd: ROOT });
  expected = Object.fromEntries(Object.entries(written(out)).filter(([x]) => x.includes(FIGURE)));
});

for (const [name, source] of Object.entries(SOURCES)) {
  describe(`installed from ${name}`, () => {
    const cwd = scratch();
    before(async () => {
      writeFileSync(join(cwd, 'package.json'), '{}');
      const flags = ['--prefer-offline', '--no-audit', '--no-fund'];
      const url = await source();
      // npm 12 refuses a git URL unless it is allowed.
      if (url.startsWith('git+')) flags.push('--allow-git=root');
      await run('npm', ['install', ...flags, url], { cwd });
    });

    test("reproduces a figure to the checkout's bytes, its table included", async () => {
      await run('npx', ['--no', 'age-debt', 'reproduce', FIGURE, '--out', 'out'], { cwd });
      const files = written(join(cwd, 'out'));
      assert.deepEqual(Object.keys(files).sort(), Object.keys(expected).sort());
      for (const file in files) assert.ok(files[file] === expected[file], `${file} differs`);
      assert.ok(Object.values(files).some((text) => text.includes('<table')));
      assert.ok(existsSync(join(cwd, 'node_modules/age-debt/dist/vendor/LICENSES.txt')));
    });

    test('imports, typed, from ESM and from CommonJS', async () => {
      for (const file of ['use.mts', 'use.cts']) writeFileSync(join(cwd, file), PROGRAM);
      const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
      const options = ['--strict', '--module', 'node16', '--target', 'es2022'];
      await run(process.execPath, [tsc, ...options, 'use.mts', 'use.cts'], { cwd });
      for (const file of ['use.mjs', 'use.cjs']) {
        assert.equal((await run(process.execPath, [file], { cwd, env: {} })).trim(), '6');
      }
    });

    test('the kernel has danfo, finds a file made after its import failed, and names a line', async () => {
      const { Kernel } = createRequire(join(cwd, 'x'))('age-debt/dist/jupyter/client');
      const kernel = await Kernel.start(cwd);
      const cell = (code) => kernel.request('execute_request', { code });
      const code = `import { table } from 'age-debt'; import * as dfd from 'danfojs-node';
        import { name } from './later';
        const frame = dfd.concat({ dfList: [table([{ a: 1, b: 2 }]).frame, new dfd.DataFrame([{ a: 3, b: 4 }])], axis: 0 });
        frame.column(name)`;
      try {
        assert.match((await cell(code)).evalue, /Cannot find module '.\/later'/);
        writeFileSync(join(cwd, 'later.ts'), 'export const name = "c"');
        const { traceback } = await cell(code);
        assert.match(
          traceback.join('\n'),
          /^Error: .*Column not found.*\n +at cell \[2\], line 4.*$/,
        );
      } finally {
        await kernel.stop();
      }
    });

    test("a cell's own policy runs in the workers, and a slip keeps its rows", async () => {
      const { Kernel } = createRequire(join(cwd, 'x'))('age-debt/dist/jupyter/client');
      writeFileSync(join(cwd, 'power.ts'), 'export const power = (x: number, k: number) => x ** k');
      const kernel = await Kernel.start(cwd);
      const cell = async (code) => {
        let text = '';
        const collect = ({ content }) => (text += content.text ?? '');
        const { evalue } = await kernel.request('execute_request', { code }, collect);
        return evalue ?? text;
      };
      try {
        await cell(`import { indexPolicy, star, sweep, table } from 'age-debt';
          import { power } from './power';
          import { distance } from 'fastest-levenshtein';
          const weigh = (source, k) => power(distance('', 'a'.repeat(source)), k);`);
        await cell(`const options = {
          networks: { three: star({ reliabilities: [0.9, 0.5, 0.7] }) },
          parameters: { k: [0, 2] },
          policies: ({ k }) => ({ mine: indexPolicy(({ age, source }) => age * weigh(source, k)) }),
        };
        const expected = JSON.stringify(await sweep({ ...options, workers: 0 }));
        require('age-debt/dist/simulation/simulate').simulate = undefined; // the kernel's own`);
        const slip = await cell(`const rows = await sweep(options); table(rows, ['totl'])`);
        assert.match(slip, /did you mean "total"/);
        assert.equal(await cell('JSON.stringify(rows) === expected'), 'true\n');
      } finally {
        await kernel.stop();
      }
    });

    test("an experiment runs the user's module in shards, and again after an edit", async () => {
      const networks = { three: { star: { sources: 3 } } };
      const experiment = { networks, policies: { mine: { module: 'mine.ts' } }, slots: 300 };
      writeFileSync(join(cwd, 'experiment.json'), JSON.stringify(experiment));
      const sweep = async (index) => {
        const source = `import { indexPolicy } from 'age-debt';
          export default indexPolicy(({ age }): number => ${index});`;
        writeFileSync(join(cwd, 'mine.ts'), source);
        const flags = ['--out', 'swept', '--shard', '1/2', '--json'];
        const command = ['--no', 'age-debt', 'sweep', 'experiment.json', ...flags];
        const { computed, rows } = JSON.parse(await run('npx', command, { cwd }));
        return [computed, rows[0].total];
      };
      assert.deepEqual(await sweep('age'), [1, 6]);
      assert.deepEqual(await sweep('age'), [0, 6]);
      assert.deepEqual(await sweep('2 * age'), [1, 6]);
    });

    test('lab gives editable copies, and keeps changes to them', async () => {
      const visit = async () => (await startLab(['npx', '--no', 'age-debt', 'lab'], cwd)).stop();
      await visit();
      assert.deepEqual(readdirSync(join(cwd, 'notebooks')), NOTEBOOKS);
      const copy = join(cwd, 'notebooks', NOTEBOOKS[0]);
      appendFileSync(copy, '\n\n');
      const edited = readFileSync(copy, 'utf8');
      await visit();
      assert.ok(readFileSync(copy, 'utf8') === edited);
      const { argv } = readJson(cwd, '.cache/age-debt/kernels/age-debt/kernel.json');
      assert.ok(argv[1].includes(join('node_modules', 'age-debt')));
    });
  });
}
