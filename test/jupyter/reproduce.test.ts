import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { formatNotebook } from '../../src/jupyter/notebook';
import { setParameters } from '../../src/jupyter/parameters';
import { cli, scratch, snapshot, writeNotebook } from './support';

const cwd = scratch();
const reproduce = (...args) => cli(['reproduce', ...args], { cwd });
/** What a first run, of both notebooks into another folder, gave and wrote, and what it found. */
let outcome, first, untouched;

beforeAll(async () => {
  writeNotebook(cwd, 'mine1-star', [
    "import { maxWeight, saveFigure, simulate, star, table } from 'age-debt';",
    'const parameters = { seed: 1, sources: 3, fail: false };',
    `const network = star({ sources: parameters.sources });
     const slowly = async (...setup: [any, any]) => {
       await new Promise((resolve) => setTimeout(resolve, 600)); // long enough for a progress bar
       return maxWeight()(...setup);
     };
     const { total } = await simulate(network, slowly, { seed: parameters.seed });
     await saveFigure('star', { table: table([{ total }]), parameters });`,
    "if (parameters.fail) throw new Error('out of cheese');",
  ]);
  writeNotebook(cwd, 'mine10-crash', ['process.exit(3)']);
  untouched = snapshot(cwd);
  const out = join(scratch(), 'new');
  outcome = await reproduce('mine', '--out', out);
  first = snapshot(out);
});

describe('reproduce', () => {
  test('writes the results, and the notebook with its outputs and no progress bar', () => {
    // Three reliable sources served in turn have ages 1, 2 and 3.
    expect(first['data/results/star.csv'].split(/\s+/)).toEqual(['total', '6', '']);
    expect(JSON.parse(first['data/results/star.json'])).toEqual({
      seed: 1,
      parameters: { seed: 1, sources: 3, fail: false },
    });
    const text = ['Saved data/results/star.csv\n', 'Saved data/results/star.json\n'];
    expect(JSON.parse(first['notebooks/mine1-star.ipynb']).cells[2].outputs).toEqual([
      { output_type: 'stream', name: 'stdout', text },
    ]);
  });

  test('--out leaves the project untouched, and one failure does not sink the rest', () => {
    expect(outcome.code).toBe(1);
    expect(outcome.stderr).toMatch(/mine10-crash.ipynb: cell 1 of 1 failed[^]*kernel died/);
    expect(snapshot(cwd)).toEqual(untouched);
  });

  test('--set changes parameters, and a plain run then restores every byte', async () => {
    const set = await reproduce('mine1', '--set', 'sources=4', '--set', 'seed=2');
    expect(set).toMatchObject({ code: 0 });
    const changed = snapshot(cwd);
    expect(changed['data/results/star.csv']).toMatch(/^10$/m);
    expect(JSON.parse(changed['data/results/star.json']).seed).toBe(2);
    expect(changed['notebooks/mine1-star.ipynb']).toContain('{\\"sources\\":4,\\"seed\\":2}');
    await reproduce('mine1-star.ipynb');
    expect(snapshot(cwd)).toEqual({ ...untouched, ...first });
  });

  test('a failing cell is named, and what earlier cells saved is not kept', async () => {
    const before = snapshot(cwd);
    const { code, stderr } = await reproduce('mine1', '--set', 'sources=4', '--set', 'fail=true');
    expect(code).toBe(1);
    expect(stderr).toMatch(
      /mine1-star.ipynb: cell 4 of 4 failed\n> if \(par.*\nError: out of cheese/,
    );
    expect(snapshot(cwd)).toEqual(before);
  });

  test.each([
    [['mine1', '--set', 'source=4'], 'unknown parameter "source"; did you mean "sources"?'],
    [['mine1', '--set', 'sources=four'], '--set sources takes a number, not "four"'],
    [['mine1-stra'], 'unknown notebook "mine1-stra"; did you mean "mine1-star"?'],
  ])('refuses %j', async (args, message) => {
    expect(await reproduce(...args)).toEqual({
      code: 2,
      stdout: '',
      stderr: `age-debt: ${message}\n`,
    });
  });
});

describe('the cell of --set', () => {
  function injected(values, nbformat_minor = 5) {
    const source = "const parameters = { label: 'a', seed: 1, open: undefined }";
    const cells = [{ cell_type: 'code', metadata: { tags: ['parameters'] }, source }];
    const notebook = { cells, metadata: {}, nbformat_minor };
    setParameters([notebook], values);
    return JSON.parse(formatNotebook(notebook)).cells[1];
  }

  test.each([
    ['label', '007', '007'],
    ['label', '1.10', '1.10'],
    ['label', '"quoted"', 'quoted'],
    ['seed', '007', 7],
    ['open', '007', '007'],
    ['open', '.5', 0.5],
    ['open', '[1]', [1]],
  ])('reads %s=%s', (name, text, value) => {
    expect(injected({ [name]: text }).source[1]).toContain(JSON.stringify({ [name]: value }));
  });

  test('has an id only from format 4.5 on', () => {
    expect([4, 5].map((minor) => 'id' in injected({ seed: '2' }, minor))).toEqual([false, true]);
  });
});
