// The code that makes a run's result. It is read as the library loads, because a notebook's kernel
// can outlive a rebuild, and the files then no longer say what it runs.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesUnder } from '../formats/files';

const FOLDERS = [
  'support',
  'model',
  'networks',
  'search',
  'policies',
  'simulation',
  'solvers',
  'sweeps',
];
const PACKAGES = ['jsep', 'seedrandom', 'tinyqueue'];

function sources(): string[] {
  const folders = FOLDERS.map((folder) => join(__dirname, '..', folder));
  const files = folders.flatMap((folder) => filesUnder(folder).map((file) => join(folder, file)));
  return files.filter((file) => file.endsWith('.js')).map((file) => readFileSync(file, 'utf8'));
}

const loaded = sources();

/** Whether the library has been rebuilt since it was loaded, so that a new worker would differ. */
export function codeChanged(): boolean {
  const now = sources();
  return now.length !== loaded.length || now.some((text, i) => text !== loaded[i]);
}

/** Changes with the loaded code, the packages that it computes with, and Node's major version. */
export function codeFingerprint(): string {
  return digest([...loaded, ...PACKAGES.map(versionOf), process.versions.node.split('.')[0]]);
}

export function digest(texts: readonly string[]): string {
  return createHash('sha256').update(texts.join('\0')).digest('hex').slice(0, 32);
}

function versionOf(name: string): string {
  const places = module.paths.map((folder) => join(folder, name, 'package.json'));
  const file = places.find(existsSync);
  return file ? JSON.parse(readFileSync(file, 'utf8')).version : '';
}
