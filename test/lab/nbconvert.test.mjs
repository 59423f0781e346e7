// Jupyter's own tools, from Debian, as an independent check of the kernel and the notebooks.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { CLI, jupyterEnvironment, NOTEBOOKS, readJson } from './support/machine.mjs';
import { ROOT, run, scratch } from './support/machine.mjs';

test('nbformat validates every notebook', async () => {
  const program = `
import json, sys, nbformat
for path in sys.argv[1:]:
    notebook = json.load(open(path, encoding="utf-8"))
    ids = [cell["id"] for cell in notebook["cells"]]  # nbformat would repair these
    assert len(ids) == len(set(ids)), path
    nbformat.validate(notebook)
    print(path)`;
  const cwd = join(ROOT, 'notebooks');
  const valid = await run('/usr/bin/python3', ['-c', program, ...NOTEBOOKS], { cwd });
  assert.deepEqual(valid.trim().split('\n'), NOTEBOOKS);
});

test('nbconvert runs a notebook with the registered kernel, and gets the committed tables', async () => {
  const env = jupyterEnvironment(scratch());
  const cwd = join(scratch(), 'notebooks');
  const name = NOTEBOOKS.find((file) => file.startsWith('fig1-'));
  cpSync(join(ROOT, 'notebooks', name), join(cwd, name));
  await run(process.execPath, [CLI, 'kernel'], { env });
  const flags = ['--execute', '--to', 'notebook', '--output', 'executed'];
  await run('/usr/bin/jupyter', ['nbconvert', ...flags, name], { cwd, env });

  const tables = (file) =>
    readJson(cwd, file)
      .cells.flatMap((cell) => cell.outputs ?? [])
      .map((output) => [output.data?.['text/html']].flat().join(''))
      .filter((html) => html.includes('<table'));
  assert.ok(tables(name).length > 0);
  assert.deepEqual(tables('executed.ipynb'), tables(name));
});
