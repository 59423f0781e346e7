// Times the eight figures: all together from cold, and each one's rerun in a warm kernel.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Kernel } from '../../dist/jupyter/client.js';
import { readNotebook } from '../../dist/jupyter/notebook.js';
import { OUTPUT_VARIABLE, PACKAGE_ROOT } from '../../dist/jupyter/project.js';
import { runNotebook } from '../../dist/jupyter/run-notebook.js';

const out = mkdtempSync(join(tmpdir(), 'age-debt-bench-'));
const cwd = join(PACKAGE_ROOT, 'notebooks');
const since = (start) => Number(((performance.now() - start) / 1000).toFixed(1));

const started = performance.now();
const cli = join(PACKAGE_ROOT, 'dist', 'cli', 'main.js');
execFileSync(process.execPath, [cli, 'reproduce', 'fig', '--out', out], { stdio: 'ignore' });
const rows = [{ notebook: 'all eight, from cold', seconds: since(started) }];

const cell = (source) => ({ cell_type: 'code', metadata: {}, source });
for (const file of readdirSync(cwd).filter((name) => name.startsWith('fig'))) {
  const [first, again] = [0, 1].map(() => readNotebook(join(cwd, file)));
  const clock = cell('console.log(Date.now() - rerunStarted)');
  first.cells.push(cell('const rerunStarted = Date.now()'), ...again.cells, clock);
  const kernel = await Kernel.start(cwd);
  await runNotebook(kernel, first, { variables: { [OUTPUT_VARIABLE]: out } });
  await kernel.stop();
  rows.push({ notebook: `${file}, rerun`, seconds: Math.round(clock.outputs[0].text / 100) / 10 });
}
console.table(rows);
rmSync(out, { recursive: true });
