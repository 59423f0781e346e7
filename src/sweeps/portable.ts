// Networks and policies as plain data, to send to a worker and to recognise again.
import { recipeOf } from '../support/recipe';
import { FACTORIES } from '../solvers/catalogue';
import { replacing, toJson } from './json';

/** For a policy from an experiment's module, a digest of the files and options that made it. */
export const versions = new WeakMap<object, string>();

/** The exports that an experiment takes as policies, with no `options`, each with its name. */
export const uncalled = new WeakMap<object, string>();

export interface Portable {
  data: unknown;
  /** The same for equal data. */
  text: string;
  /** False if it holds a user's own function, of which the data has only the source text. */
  whole: boolean;
}

/** A network's spec or a policy, with each built-in function replaced by its recipe. */
export function portable(value: unknown): Portable {
  let whole = true;
  const convert = (x: unknown): unknown => {
    if (Object(x) !== x) return x;
    if (Array.isArray(x)) return Array.from(x, convert);
    const recipe = recipeOf(x as object);
    if (recipe && Object.hasOwn(FACTORIES, recipe.factory)) {
      return { $factory: recipe.factory, args: recipe.args.map(convert) };
    }
    // By its tag, as a notebook's objects have another Object.prototype.
    if (Object.prototype.toString.call(x) === '[object Object]') {
      const entries = Object.entries(x as object).sort(([a], [b]) => (a < b ? -1 : 1));
      return Object.fromEntries(entries.map(([key, inner]) => [key, convert(inner)]));
    }
    whole = false;
    return { $source: String(x) };
  };
  const data = convert(value);
  return { data, text: toJson(data), whole };
}

/** Makes again what `portable` described whole. */
export function rebuild(data: unknown): unknown {
  return replacing(data, (part) => {
    const { $factory, args } = Object(part);
    return $factory && FACTORIES[$factory](...(rebuild(args) as never[]));
  });
}
