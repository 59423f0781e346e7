// Listing and writing files. A file is written whole or not at all.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** The files under a folder, relative to it and sorted. None if there is no such folder. */
export function filesUnder(folder: string): string[] {
  if (!fs.existsSync(folder)) return [];
  const entries = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return entries.filter((entry) => fs.statSync(join(folder, entry)).isFile()).sort();
}

/** Makes sure of a folder to write in. Node's own recursive mkdir never returns under /proc. */
export function makeFolder(folder: string): void {
  const path = resolve(folder);
  if (!fs.existsSync(dirname(path)) && dirname(path) !== path) makeFolder(dirname(path));
  try {
    fs.mkdirSync(path);
  } catch (error) {
    if (!fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw error;
  }
  fs.accessSync(path, fs.constants.W_OK);
}

/** The draft's name is random, as processes on two machines can have the same id. */
export function replaceFile(file: string, content: string | Uint8Array): void {
  makeFolder(dirname(file));
  const draft = `${file}.${randomUUID()}.tmp`;
  try {
    fs.writeFileSync(draft, content, { flush: true });
    fs.renameSync(draft, file);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

export function writeFiles(root: string, files: Map<string, string | Uint8Array>): void {
  for (const [name, content] of files) replaceFile(join(root, name), content);
}
