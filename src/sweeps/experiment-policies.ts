// The policies of an experiment file: built-in ones by name, and the user's own from their modules.
import { isAbsolute, join } from 'node:path';
import { checkKeys } from '../support/checks';
import { InputError, quote, unknownName } from '../support/errors';
import { isObject } from '../support/objects';
import type { Policy } from '../model/policy';
import { namedPolicy } from '../solvers/catalogue';
import { under } from '../formats/file-error';
import type { JsonObject } from '../formats/json';
import { digest } from './code';
import { mapValues, toJson } from './json';
import type { Modules } from './modules';
import { uncalled, versions } from './portable';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- it loads the compiler
const loader = (): typeof import('./modules') => require('./modules');

export class PolicyReader {
  private modules: Modules | undefined;
  /** By their descriptions, so that one which ignores a parameter is not run at each of its values. */
  private readonly made = new Map<string, Policy>();

  constructor(private readonly folder: string) {}

  all(given: unknown): Record<string, Policy> {
    if (Array.isArray(given) && given.length > 0) {
      const entries = given.map((name, i) => {
        if (typeof name !== 'string') {
          const reason = 'expected a name; for options, write "policies": { "name": { …options } }';
          throw new InputError(reason, ['policies', i]);
        }
        return [name, under(['policies', i], () => builtIn(name))];
      });
      return Object.fromEntries(entries);
    }
    if (!isObject(given) || Object.keys(given).length === 0) {
      throw new InputError(`expected a list such as ["whittle"], not ${quote(given)}`, [
        'policies',
      ]);
    }
    return mapValues(given, (entry, name) =>
      under(['policies', name], () => this.one(name, entry)),
    );
  }

  private one(name: string, entry: unknown): Policy {
    if (typeof entry === 'string') return builtIn(entry);
    if (!isObject(entry)) throw new InputError(`expected a policy's options, not ${quote(entry)}`);
    if ('module' in entry) {
      const text = toJson([name, entry]);
      if (!this.made.has(text)) this.made.set(text, this.own(name, entry));
      return this.made.get(text)!;
    }
    const { policy = name, ...options } = entry;
    return builtIn(policy as string, options);
  }

  private own(name: string, entry: JsonObject): Policy {
    const { module, export: named, options, ...rest } = entry;
    const [stray] = Object.keys(rest);
    if (stray && !/^(exp|opt)/.test(stray)) {
      throw new InputError(`write "options": { ${quote(stray)}: … } to pass this on`, [stray]);
    }
    checkKeys(entry, ['module', 'export', 'options']);
    if (typeof module !== 'string') {
      throw new InputError(`expected a file's path, not ${quote(module)}`, ['module']);
    }
    const path = isAbsolute(module) ? module : join(this.folder, module.replaceAll('\\', '/'));
    const { exports, version } = (this.modules ??= new (loader().Modules)()).open(path);
    // CommonJS has `module.exports = policy` for a default export.
    const all: JsonObject = {
      ...(typeof exports === 'function' && { default: exports }),
      ...exports,
    };
    const names = Object.keys(all);
    // Among other exports, the default one would hide a misspelt name.
    const key = String(named ?? (names.join() === 'default' ? 'default' : name));
    if (!Object.hasOwn(all, key)) {
      const hint =
        named === undefined && all.default
          ? ' (for the default one, write "export": "default")'
          : '';
      throw new InputError(`${module}: ${unknownName('export', key, names)}${hint}`, ['export']);
    }
    const value = all[key];
    const called = options !== undefined && typeof value === 'function';
    const policy = called ? loader().blamed(path, () => value(structuredClone(options))) : value;
    if (typeof policy !== 'function') {
      const what = `${module}: ${key}${called ? '(options)' : ''}`;
      throw new InputError(`${what} is ${quote(policy)}, not a policy`);
    }
    versions.set(
      policy,
      digest([versions.get(policy) ?? '', version, key, toJson(options ?? null)]),
    );
    if (!called) uncalled.set(policy, `${module}: ${key}`);
    return policy as Policy;
  }
}

function builtIn(name: string, options?: JsonObject): Policy {
  if (!/\.[cm]?[jt]s$/.test(name)) return namedPolicy(name, options);
  throw new InputError(`for a policy of your own, write "mine": { "module": ${quote(name)} }`);
}
