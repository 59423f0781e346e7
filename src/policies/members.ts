// A scheduler may be an object of a class, whose methods and getters `{ ...scheduler }` leaves out.

/** The names of an object's own members and of those that its classes give it. */
export function membersOf(object: object): string[] {
  const names = Object.keys(object);
  // Stop at the root by its place, as a notebook's objects have another Object.prototype.
  let from = Object.getPrototypeOf(object);
  for (; from && Object.getPrototypeOf(from); from = Object.getPrototypeOf(from)) {
    names.push(...Object.getOwnPropertyNames(from));
  }
  return [...new Set(names)].filter((name) => name !== 'constructor');
}

/** Makes an object's methods its own, so that `{ ...scheduler, decide }` keeps `update` and the rest. */
export function ownMethods(object: object): void {
  for (const name of membersOf(object).filter((name) => !Object.hasOwn(object, name))) {
    const value: unknown = Reflect.get(object, name);
    if (typeof value === 'function') Reflect.set(object, name, value.bind(object));
  }
}
