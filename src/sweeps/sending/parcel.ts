// The user's own functions, and all that they refer to, as data that can be sent to a worker.
// pack.ts makes a parcel, and unpack.ts makes the values again. Each object is one item, so two
// functions that share an object here share its copy there.

/** A primitive as it is, or the position of an item. */
export type Ref = string | number | boolean | bigint | null | undefined | { id: number };

/** A property, with a Ref for its key and for each of `value`, `get` and `set` that it has. */
export type Property = [key: Ref, descriptor: Record<string, Ref>];

/** How to make a value, before it is given its prototype and properties. */
export type Shape =
  /** Part of the language or of the library, which a worker has too. */
  | { kind: 'known'; path: string[] }
  | { kind: 'symbol'; description: string | undefined; registered: boolean }
  | { kind: 'object' }
  /** Those members of a module, or of the cells' variables, that a function names. */
  | { kind: 'excerpt' }
  /** A map's elements are its keys and values in turn. */
  | { kind: 'array' | 'map' | 'set'; elements: Ref[] }
  /** A date, a regular expression or the bytes of typed arrays. */
  | { kind: 'clone'; value: object }
  | { kind: 'typed'; type: string; buffer: Ref; offset: number; length: number }
  | {
      kind: 'function';
      code: string;
      strict: boolean;
      isMethod: boolean;
      variables: Record<string, Ref>;
    }
  | { kind: 'bound'; target: Ref; given: Ref[] }
  /** The prototype that comes with a class. */
  | { kind: 'prototype'; of: Ref }
  | { kind: 'recipe'; factory: string; args: Ref[] }
  /** `spec` has `{ $function: Ref }` for each function. `shared` if a function refers to it. */
  | { kind: 'network'; spec: unknown; outline: string; shared: boolean }
  /** A part of a network, such as one of its transmissions. */
  | { kind: 'inside'; network: Ref; path: string[] }
  | { kind: 'refused' };

export type Item = Shape & {
  /** The items that it refers to. */
  needs: number[];
  prototype?: Ref;
  properties?: Property[];
  frozen?: boolean;
  extensible?: boolean;
};

/** Each item that `root` needs, the nearest first, with the item through which it is reached. */
export function* reach(
  root: number,
  itemAt: (id: number) => Item,
): Generator<[id: number, from: number | undefined]> {
  const found = new Map<number, number | undefined>([[root, undefined]]);
  for (const [id, from] of found) {
    yield [id, from];
    for (const next of itemAt(id).needs) if (!found.has(next)) found.set(next, id);
  }
}
