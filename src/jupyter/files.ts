import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The files under a folder, relative to it and sorted. None if there is no such folder. */
export function filesUnder(folder: string): string[] {
  if (!existsSync(folder)) return [];
  const entries = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return entries.filter((entry) => statSync(join(folder, entry)).isFile()).sort();
}

/** Writes each file whole or not at all, making its folder if need be. */
export async function writeFiles(
  root: string,
  files: Map<string, string | Uint8Array>,
): Promise<void> {
  const { default: writeFileAtomic } = await import('write-file-atomic');
  for (const [name, content] of files) {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileAtomic.sync(path, Buffer.from(content));
  }
}
