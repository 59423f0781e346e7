// What an object holds, one level deep, and whether that has changed. No getter is called.
import { isDeepStrictEqual, types } from 'node:util';

/** Says whether something is still as it was when the watch was made. */
export type Watch = () => boolean;

export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/** Its own keys, but for a list's positions, which are slow to go through. */
export function namedKeys(object: object): (string | symbol)[] {
  const typed = types.isTypedArray(object);
  if (!typed && !Array.isArray(object)) return Reflect.ownKeys(object);
  const bare = typed
    ? new (Reflect.get(globalThis, tagOf(object)))(object.buffer, object.byteOffset, object.length)
    : Array.from(object);
  if (isDeepStrictEqual(object, bare)) return [];
  return Reflect.ownKeys(object).filter((key) => !/^(\d+|length)$/.test(String(key)));
}

export function elementsOf(object: object): unknown[] {
  if (types.isMap(object)) return [...Map.prototype.entries.call(object)].flat();
  if (types.isSet(object)) return [...Set.prototype.values.call(object)];
  if (types.isDate(object)) return [object.getTime()];
  return Array.isArray(object) ? ([] as unknown[]).concat(object) : [];
}

/** Its elements, its prototype, and the key and the value or accessors of each property. */
export function contentsOf(object: object): unknown[] {
  const contents = elementsOf(object);
  contents.push(Object.getPrototypeOf(object), Object.isExtensible(object));
  for (const key of namedKeys(object)) {
    const { value, get, set } = Object.getOwnPropertyDescriptor(object, key)!;
    contents.push(key, get ?? value, set);
  }
  return contents;
}

export function watchObject(object: object): Watch {
  if (types.isArrayBuffer(object)) {
    const before = Buffer.from(object.slice(0));
    return () => before.equals(Buffer.from(object));
  }
  const before = contentsOf(object);
  return () => {
    const now = contentsOf(object);
    for (let i = 0; i < now.length; i++) if (!Object.is(now[i], before[i])) return false;
    return now.length === before.length;
  };
}
