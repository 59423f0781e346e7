// The user's files that Node loads itself. (The compiler loads `.ts` and `.js`, and follows edits.)
import { statSync } from 'node:fs';
import { relative } from 'node:path';

const LOADED_BY_NODE = /\.(mjs|cjs|json)$/;
const IN_PACKAGE = /[\\/]node_modules[\\/]/;

const stamps = new Map<string, string | undefined>();

/** Changes whenever the file does. */
export function stampOf(path: string): string | undefined {
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    return found && `${found.ino} ${found.size} ${found.ctimeMs}`;
  } catch {
    return undefined;
  }
}

/** Call this when a cell has ended. */
export function noteLoadedFiles(): void {
  for (const file of Object.keys(require.cache)) {
    if (!LOADED_BY_NODE.test(file) || IN_PACKAGE.test(file) || stamps.has(file)) continue;
    stamps.set(file, stampOf(file));
  }
}

/** Lets the next import read an edited file again. Node never does that for an ES module. */
export function forgetEditedFiles(): void {
  for (const [file, stamp] of stamps) {
    if (stampOf(file) === stamp) continue;
    stamps.delete(file);
    if (!file.endsWith('.mjs')) {
      delete require.cache[file];
      continue;
    }
    console.warn(
      `Warning: ${relative(process.cwd(), file)} has changed, but a .mjs file keeps its old code ` +
        'until the kernel restarts. A .js or .ts file is loaded again by its import.',
    );
  }
}
