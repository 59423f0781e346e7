// Loads tslab's TypeScript ahead of everything that imports it, with two differences from `require`:
// V8's compiled form of its 9 MB is kept on disk, and its exports can be replaced (compiler.ts).
import { existsSync, readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { replaceFile } from '../formats/files';
import { PACKAGE_ROOT } from './project';

const filename = require.resolve('@tslab/typescript-for-tslab');
const { version } = JSON.parse(readFileSync(join(filename, '..', '..', 'package.json'), 'utf8'));
const name = `typescript-${version}-${process.version}-${process.arch}.v8`;
// In the package, so that only those who could change its code can change this.
const cache = join(PACKAGE_ROOT, '.cache', name);

const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(Module.wrap(readFileSync(filename, 'utf8')), { filename, cachedData });
const loaded = Object.assign(new Module(filename), { filename, loaded: true });
script.runInThisContext()({}, createRequire(filename), loaded, filename, dirname(filename));
loaded.exports = { ...loaded.exports, __esModule: true };
require.cache[filename] = loaded;

let kept = script.cachedDataRejected === false;

/** V8 compiles a function when it is first called, so call this once TypeScript has been used. */
export function keepCompiled(): void {
  if (kept) return;
  kept = true;
  try {
    replaceFile(cache, script.createCachedData());
  } catch {
    // A read-only package starts more slowly.
  }
}
