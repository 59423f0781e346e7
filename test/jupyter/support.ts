import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { Dealer } from 'zeromq';
import { filesUnder } from '../../src/formats/files';
import { KERNEL, PACKAGE_ROOT } from '../../src/jupyter/project';
import { address, encode, message } from '../../src/jupyter/wire';

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A new folder with a space in its path, far from any node_modules. */
export function scratch() {
  folders.push(realpathSync(mkdtempSync(join(tmpdir(), 'age debt '))));
  return folders.at(-1);
}

export function cli(args, options = {}) {
  const main = join(PACKAGE_ROOT, 'dist', 'cli', 'main.js');
  return new Promise<{ code; stdout: string; stderr: string }>((resolve) =>
    execFile(process.execPath, [main, ...args], options, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout, stderr }),
    ),
  );
}

export function writeNotebook(root, name, sources) {
  const cells = sources.map((source, index) => ({
    cell_type: 'code',
    id: `cell-${index}`,
    metadata: source.startsWith('const parameters') ? { tags: ['parameters'] } : {},
    source,
    execution_count: null,
    outputs: [],
  }));
  const notebook = { cells, metadata: { kernelspec: KERNEL }, nbformat: 4, nbformat_minor: 5 };
  mkdirSync(join(root, 'notebooks'), { recursive: true });
  writeFileSync(join(root, 'notebooks', `${name}.ipynb`), JSON.stringify(notebook));
}

/** Every file under a folder, with its bytes. */
export function snapshot(folder) {
  const read = (file) => [file.replaceAll('\\', '/'), readFileSync(join(folder, file), 'latin1')];
  return Object.fromEntries(filesUnder(folder).map(read));
}

/** Presses a kernel's stop button, as Jupyter does. */
export async function interrupt({ connection }) {
  const control = new Dealer();
  control.connect(address(connection, connection.control_port));
  await control.send(encode(connection.key, message('interrupt_request', {})));
  await control.receive();
  control.close();
}
