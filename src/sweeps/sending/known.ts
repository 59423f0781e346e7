// The values that every thread has, which are sent by name: the language's, a few of Node's, and
// the library's functions. None of them reaches outside a run, so a run can safely be done twice.
// The exceptions are `Math.random` and `console`, which a worker guards (own-run.ts).
import { createRequire } from 'node:module';
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { originOf } from './closure';

const words = (text: string): string[] => text.trim().split(/\s+/);

/** The language's globals that a function may name. */
export const LANGUAGE: readonly string[] = words(`
  undefined NaN Infinity isFinite isNaN parseFloat parseInt Math JSON Reflect Object Array Boolean
  Number BigInt String Symbol RegExp Date Map Set WeakMap WeakSet Promise Proxy ArrayBuffer DataView
  Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float32Array
  Float64Array BigInt64Array BigUint64Array`);

/** And those to which Node adds, or which it writes itself. */
export const HOSTED: readonly string[] = words(`
  Error RangeError TypeError SyntaxError AggregateError console performance structuredClone`);

const NODE_MODULES = words('node:assert node:assert/strict node:path node:util node:util/types');
const LIBRARY = join(__dirname, '..', '..');
const FOLDERS = words('support model networks search policies simulation solvers');
const GLOBAL = 'global';

const load = createRequire(join(LIBRARY, 'index.js'));

/** Each such value, with the path at which `knownAt` finds it. */
export function knownValues(): Map<unknown, string[]> {
  const paths = new Map<unknown, string[]>();
  const add = (value: unknown, path: string[]): void => {
    if (!paths.has(value)) paths.set(value, path);
  };
  /** Its functions and symbols, and its prototype's. */
  const addMembers = (holder: object, path: string[], fits: (x: object) => boolean): void => {
    for (const key of Object.getOwnPropertyNames(holder)) {
      const { value } = Object.getOwnPropertyDescriptor(holder, key)!;
      if (key === 'prototype') {
        add(value, [...path, key]);
        addMembers(value, [...path, key], fits);
      } else if (typeof value === 'symbol' || (typeof value === 'function' && fits(value))) {
        add(value, [...path, key]);
      }
    }
  };
  for (const name of [...LANGUAGE, ...HOSTED, 'Function']) {
    const value = Reflect.get(globalThis, name);
    if (Object(value) !== value) continue;
    add(value, [GLOBAL, name]);
    addMembers(value, [GLOBAL, name], isNative);
  }
  add(Buffer, [GLOBAL, 'Buffer']);
  addMembers(Buffer, [GLOBAL, 'Buffer'], () => true);
  for (const name of NODE_MODULES) {
    add(load(name), [name]);
    addMembers(load(name), [name], () => true);
  }
  for (const [file, loaded] of Object.entries(load.cache)) {
    const steps = relative(LIBRARY, file).split(sep);
    if (!FOLDERS.includes(steps[0])) continue;
    for (const [name, value] of Object.entries(loaded!.exports)) {
      if (typeof value !== 'function') continue;
      const path = [`./${steps.join('/')}`, name];
      add(value, path);
      if (value.prototype) add(value.prototype, [...path, 'prototype']);
    }
  }
  return paths;
}

/** Whether a function is Node's, the library's or a package's, whose variables no user knows. */
export function isInternal(code: object): boolean {
  return /^node:/.test(fileOf(code)) || isLibrarys(code) || !!packageOf(code);
}

export function isLibrarys(code: object): boolean {
  return fileOf(code).startsWith(LIBRARY + sep) && !packageOf(code);
}

/** The name of the other package that a function comes from, if there is one. */
export function packageOf(code: object): string | undefined {
  const file = fileOf(code);
  if (file.startsWith(LIBRARY + sep))
    return file.startsWith(join(LIBRARY, 'vendor')) ? 'danfo' : undefined;
  return /.*\/node_modules\/((@[^/]+\/)?[^/]+)/.exec(file.replaceAll(sep, '/'))?.[1];
}

/** Whether a function was made by `solve` or `plan`. */
export function isSolvers(code: object): boolean {
  return fileOf(code).startsWith(join(LIBRARY, 'solvers') + sep);
}

function fileOf(code: object): string {
  const url = isNative(code) ? 'node:' : originOf(code).url;
  return url.startsWith('file:') ? fileURLToPath(url) : url;
}

export function knownAt([home, ...keys]: readonly string[]): unknown {
  return keys.reduce((holder, key) => holder[key], home === GLOBAL ? globalThis : load(home));
}

export function sourceOf(code: object): string {
  return Function.prototype.toString.call(code);
}

/** Whether it is built in, or made by `bind`: either way it has no text. */
export function isNative(code: object): boolean {
  return /^function [^(]*\(\) \{ \[native code\] \}$/.test(sourceOf(code));
}
