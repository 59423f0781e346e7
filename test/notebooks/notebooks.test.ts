// Every notebook runs in the real kernel, with the small parameters of small/<its name>.json.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatNotebook, hasTag, INJECTED, readNotebook } from '../../src/jupyter/notebook';
import { KERNEL, PACKAGE_ROOT } from '../../src/jupyter/project';
import { cli, scratch, snapshot } from '../jupyter/support';

const folder = join(PACKAGE_ROOT, 'notebooks');
const files = readdirSync(folder).filter((file) => file.endsWith('.ipynb'));
const outputsOf = (notebook) => notebook.cells.flatMap((cell) => cell.outputs ?? []);

describe.concurrent.each(files.map((file) => basename(file, '.ipynb')))('%s', (name) => {
  const path = join(folder, `${name}.ipynb`);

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

  test('runs, and shows a table and a chart', async ({ expect }) => {
    const small = JSON.parse(readFileSync(join(__dirname, 'small', `${name}.json`), 'utf8'));
    const set = Object.entries(small).map(([key, value]) => `--set=${key}=${JSON.stringify(value)}`);
    const out = scratch();
    const { code, stderr } = await cli(['reproduce', name, '--out', out, ...set]);
    expect(code, stderr).toBe(0);

    const outputs = outputsOf(readNotebook(join(out, 'notebooks', `${name}.ipynb`)));
    expect(outputs.filter((output) => output.name === 'stderr')).toEqual([]);
    expect(outputs.some(({ data }) => data?.['image/png'])).toBe(true);
    expect(outputs.some(({ data }) => /<table/.test(data?.['text/html']))).toBe(true);
    const saved = Object.keys(snapshot(out));
    expect(saved.filter((file) => !existsSync(join(PACKAGE_ROOT, file))), 'not committed').toEqual([]);
    if (!name.startsWith('fig')) return;
    const endings = saved.map((file) => file.split('.').at(-1));
    expect(endings).toEqual(expect.arrayContaining(['svg', 'png', 'csv', 'json']));
  });
});
