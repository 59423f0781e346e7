import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
export const CLI = join(ROOT, 'dist', 'cli', 'main.js');

const SCRATCH = mkdtempSync(join(tmpdir(), 'age-debt-'));
process.once('exit', () => rmSync(SCRATCH, { recursive: true, force: true }));

/** A new folder, with a space in its path, that lasts as long as this process. */
export function scratch() {
  return mkdtempSync(join(SCRATCH, 'a folder '));
}

/** An environment whose Jupyter set-up is in `home`, not the user's own. */
export function jupyterEnvironment(home) {
  const env = Object.entries(process.env).filter(([name]) => !/^(JUPYTER_|NODE_TEST)/.test(name));
  return {
    ...Object.fromEntries(env),
    JUPYTER_CONFIG_DIR: join(home, 'config'),
    JUPYTER_DATA_DIR: join(home, 'data'),
    JUPYTER_RUNTIME_DIR: join(home, 'runtime'),
  };
}

/** Resolves with the command's standard output, and rejects with all that it printed. */
export async function run(command, args, options) {
  try {
    return (await promisify(execFile)(command, args, { maxBuffer: 2 ** 26, ...options })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

/** A copy of the project's own files, unbuilt, as a fresh clone has them. */
export async function freshCheckout() {
  const copy = scratch();
  const listed = await run('git', ['ls-files', '-z', '-co', '--exclude-standard'], { cwd: ROOT });
  for (const file of listed.split('\0').filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(copy, file));
  }
  return copy;
}

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

export const NOTEBOOKS = readdirSync(join(ROOT, 'notebooks')).filter((x) => x.endsWith('.ipynb'));

export function onPath(name) {
  const paths = process.env.PATH.split(delimiter).map((folder) => join(folder, name));
  const found = paths.find(existsSync);
  if (!found) throw new Error(`${name} is not on PATH; .ci/run lists the packages to install`);
  return found;
}
