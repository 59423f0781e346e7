/** The call that made a built-in policy or target rule, so that a worker can make it again. */
export interface Recipe {
  /** The name under which the library exports the function that was called. */
  readonly factory: string;
  /** Plain data, and other values that have recipes. */
  readonly args: readonly unknown[];
}

const recipes = new WeakMap<object, Recipe>();

export function withRecipe<T extends object>(factory: string, args: unknown[], made: T): T {
  recipes.set(made, { factory, args });
  return made;
}

export function recipeOf(made: object): Recipe | undefined {
  return recipes.get(made);
}
