// A namespace is a module's exports, or the variables of a notebook's cells. Of one of those, only
// the members that a function names are sent, so the rest need not be fit to send.
import { types } from 'node:util';
import { tagOf } from './contents';
import { sourceOf } from './known';
import { syntaxOf, type Use } from './syntax';

/** The tag of the `exports` by which a cell reaches the variables of earlier ones. */
export const CELLS = 'Cells';

/** The getters with which compilers pass on an export: `function () { return m[k]; }`. */
const FORWARDS = /^(function ?\w* ?\(\) ?\{\s*return [\w$.[\]]+;?\s*\}|\(\) ?=> ?[\w$.]+)$/;

export class Namespaces {
  private readonly modules = new Set(Object.values(require.cache).map((x) => x!.exports));

  /** Whether a copy of the members in `use` can stand for this value. */
  suffices(name: string, value: unknown, use: Use): value is Record<string, unknown> {
    if (use.whole || Object(value) !== value) return false;
    const holder = value as object;
    if (types.isProxy(holder)) return false;
    if (name === 'exports' && tagOf(holder) === CELLS) return true;
    if (name !== 'exports' && !this.isModule(holder)) return false;
    return [...use.members].every(([key, { called }]) => {
      const property = Object.getOwnPropertyDescriptor(holder, key);
      if (!property || (property.get && !FORWARDS.test(sourceOf(property.get)))) return false;
      const member = Reflect.get(holder, key);
      return !(called && typeof member === 'function' && syntaxOf(sourceOf(member)).usesThis);
    });
  }

  private isModule(holder: object): boolean {
    if (types.isModuleNamespaceObject(holder) || Object.hasOwn(holder, '__esModule')) return true;
    const wrapped = Object.getOwnPropertyDescriptor(holder, 'default')?.value;
    return this.modules.has(holder) || (wrapped !== undefined && this.modules.has(wrapped));
  }
}
