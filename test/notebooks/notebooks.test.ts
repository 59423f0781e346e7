// Every notebook runs in the real kernel, with the small parameters of small/<its name>.json.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Kernel } from '../../src/jupyter/client';
import { formatNotebook, hasTag, INJECTED, readNotebook, sourceOf } from '../../src/jupyter/notebook';
import { ownNotebooks } from '../../src/jupyter/own-notebooks';
import { setParameters } from '../../src/jupyter/parameters';
import { KERNEL, OUTPUT_VARIABLE, PACKAGE_ROOT } from '../../src/jupyter/project';
import { runNotebook } from '../../src/jupyter/run-notebook';
import { scratch, snapshot } from '../jupyter/support';
import { TRIES } from './tries';
import { EXPLAINED, OF_SHORT_RUNS } from './warnings';

const folder = join(PACKAGE_ROOT, 'notebooks');
const files = readdirSync(folder).filter((file) => file.endsWith('.ipynb'));
const outputsOf = (notebook) => notebook.cells.flatMap((cell) => cell.outputs ?? []);
const complaintsOf = (notebook) =>
  outputsOf(notebook).flatMap(({ name, text }) => (name === 'stderr' ? [text].flat().join('').trim().split('\n') : []));
const besides = (patterns) => (line) => !patterns.some((pattern) => pattern.test(line));

let kernel;
beforeAll(async () => void (kernel = await Kernel.start(folder)));
afterAll(() => kernel.stop());

function smallNotebook(name, set = {}) {
  const notebook = readNotebook(join(folder, `${name}.ipynb`));
  const small = JSON.parse(readFileSync(join(__dirname, 'small', `${name}.json`), 'utf8'));
  const typed = Object.entries({ ...small, ...set }).map(([key, x]) => [key, JSON.stringify(x)]);
  setParameters([notebook], Object.fromEntries(typed));
  return notebook;
}

/** Fills in the notebook's outputs, and returns the files that it saved. */
async function run(notebook) {
  const out = scratch();
  await runNotebook(kernel, notebook, { variables: { [OUTPUT_VARIABLE]: out } });
  return Object.keys(snapshot(out));
}

test('start-here links to every notebook, and to the eight figures first', () => {
  const own = [...ownNotebooks().keys()];
  expect(own.map((name) => `${name}.ipynb`).sort()).toEqual(files.toSorted());
  expect(own.slice(0, 8).map((name) => name.slice(0, 4)).join()).toBe('fig1,fig2,fig3,fig4,fig5,fig6,fig7,fig8');
});

describe.each(files.map((file) => basename(file, '.ipynb')))('%s', (name) => {
  const path = join(folder, `${name}.ipynb`);
  const explained = (EXPLAINED[name] ?? []).map(([pattern]) => pattern);

  test('is committed as a plain run of reproduce leaves it, in under 500 KB', () => {
    const notebook = readNotebook(path);
    const code = notebook.cells.filter((cell) => cell.cell_type === 'code');
    expect(statSync(path).size).toBeLessThan(500_000);
    expect(notebook.metadata.kernelspec).toEqual(KERNEL);
    expect(code.map((cell) => cell.execution_count)).toEqual(code.map((_, index) => index + 1));
    expect(code.filter((cell) => hasTag(cell, 'parameters'))).toHaveLength(1);
    expect(code.filter((cell) => hasTag(cell, INJECTED))).toEqual([]);
    expect(formatNotebook(notebook) === readFileSync(path, 'utf8')).toBe(true);
  });

  test('gave, in that run, only the warnings that its text explains', () => {
    const notebook = readNotebook(path);
    const complaints = complaintsOf(notebook);
    expect(complaints.filter(besides(explained))).toEqual([]);
    for (const [pattern, words] of EXPLAINED[name] ?? []) {
      expect(complaints.join('\n')).toMatch(pattern);
      expect(notebook.cells.map(sourceOf).join('\n')).toContain(words);
    }
  });

  test('runs, and shows a table and a chart', async () => {
    const notebook = smallNotebook(name);
    const saved = await run(notebook);
    const outputs = outputsOf(notebook);
    expect(complaintsOf(notebook).filter(besides([...explained, ...OF_SHORT_RUNS]))).toEqual([]);
    expect(outputs.some(({ data }) => data?.['image/png'])).toBe(true);
    expect(outputs.some(({ data }) => /<table/.test(data?.['text/html']))).toBe(true);
    expect(saved.filter((file) => !existsSync(join(PACKAGE_ROOT, file))), 'not committed').toEqual([]);
    if (!name.startsWith('fig')) return;
    const endings = saved.map((file) => file.split('.').at(-1));
    expect(endings).toEqual(expect.arrayContaining(['svg', 'png', 'csv', 'json']));
  });
});

test.each(TRIES)('$notebook, to try: $says', async ({ says, set, edit, until, value, check, ...rest }) => {
  const notebook = smallNotebook(rest.notebook, set);
  expect(notebook.cells.map(sourceOf).join('\n')).toContain(says);
  const code = notebook.cells.filter((cell) => cell.cell_type === 'code').map(sourceOf);
  const needed = code.slice(0, code.findIndex((source) => source.includes(until)) + 1);
  // As one cell, and with nothing drawn, which is several times quicker.
  const original = needed.join(';\n').replaceAll('await show(', 'Array.of<unknown>(');
  const edited = edit ? original.replace(...edit) : original;
  if (edit) expect(edited).not.toBe(original);
  const source = `import * as library from 'age-debt';\n${edited};\nconsole.log(JSON.stringify(${value}))`;
  notebook.cells = [{ cell_type: 'code', metadata: {}, source }];
  await run(notebook);
  check(JSON.parse(outputsOf(notebook).findLast(({ name }) => name === 'stdout').text.trim().split('\n').at(-1)));
});
