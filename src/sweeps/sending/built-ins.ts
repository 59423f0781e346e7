// Each thread has its own `Math`, `Array.prototype` and so on, and its own library functions. They
// are sent by name, so a run counts only if they are alike in both threads, before it and after.
import { isNative, knownAt, LANGUAGE } from './known';
import type { Item } from './parcel';

/** A line for each property, which is equal in two threads that have both left it alone. */
export type Inventory = Map<string, string>;

type Key = string | symbol;
type Properties = Map<Key, PropertyDescriptor>;

const { getPrototypeOf } = Object;

/** Prototypes that no global leads to directly. */
const UNNAMED = {
  'TypedArray.prototype': getPrototypeOf(Int8Array.prototype),
  'ArrayIterator.prototype': getPrototypeOf([].values()),
  'Iterator.prototype': getPrototypeOf(getPrototypeOf([].values())),
};

/** The built-in objects as they were when this was made. */
export class BuiltIns {
  private readonly holders = new Map<object, { name: string; properties: Properties }>();

  /** It takes in the language's objects, and those of the library's that a parcel names. */
  constructor(items: readonly Item[]) {
    for (const name of [...LANGUAGE, 'Function']) {
      const value = Reflect.get(globalThis, name);
      this.add(name, value);
      this.add(`${name}.prototype`, value?.prototype);
    }
    for (const [name, value] of Object.entries(UNNAMED)) this.add(name, value);
    for (const item of items) {
      if (item?.kind !== 'known' || !item.path[0].startsWith('./')) continue;
      this.add(item.path.slice(1).join('.'), knownAt(item.path));
    }
  }

  inventory(): Inventory {
    const lines: Inventory = new Map();
    for (const { name, properties } of this.holders.values()) {
      for (const [key, { value, get }] of properties) {
        lines.set(nameOf(name, key), summaryOf(get ?? value));
      }
    }
    lines.delete('Math.random'); // a worker never calls it
    return lines;
  }

  /** Names a property that is not as another thread has it. */
  differenceFrom(theirs: Inventory): string | undefined {
    const ours = this.inventory();
    return [...theirs.keys(), ...ours.keys()].find((name) => theirs.get(name) !== ours.get(name));
  }

  /** Names a property that has been added, replaced or deleted since. */
  change(): string | undefined {
    for (const [holder, { name, properties }] of this.holders) {
      const [key] = changedKeys(holder, properties);
      if (key !== undefined) return nameOf(name, key);
    }
    return undefined;
  }

  /** Undoes the changes, as a worker goes on to other runs and other sweeps. */
  restore(): void {
    for (const [holder, { properties }] of this.holders) {
      for (const key of changedKeys(holder, properties)) {
        if (properties.has(key)) Reflect.defineProperty(holder, key, properties.get(key)!);
        else Reflect.deleteProperty(holder, key);
      }
    }
  }

  private add(name: string, holder: unknown): void {
    if (Object(holder) !== holder || this.holders.has(holder as object)) return;
    const object = holder as object;
    const properties: Properties = new Map(
      Reflect.ownKeys(object).map((key) => [key, Object.getOwnPropertyDescriptor(object, key)!]),
    );
    this.holders.set(object, { name, properties });
  }
}

function changedKeys(holder: object, before: Properties): Key[] {
  const keys = Reflect.ownKeys(holder);
  const changed = keys.filter((key) => {
    const [then, now] = [before.get(key), Object.getOwnPropertyDescriptor(holder, key)!];
    return !then || !Object.is(then.value, now.value) || then.get !== now.get;
  });
  if (changed.length === 0 && keys.length === before.size) return changed;
  return [...changed, ...[...before.keys()].filter((key) => !Object.hasOwn(holder, key))];
}

const nameOf = (holder: string, key: Key): string =>
  typeof key === 'symbol' ? `${holder}[${key.description}]` : `${holder}.${key}`;

function summaryOf(value: unknown): string {
  if (typeof value === 'function') return `${isNative(value) ? 'native' : 'written'} ${value.name}`;
  return Object(value) === value ? 'object' : String(value);
}
