// Each thread has its own `Math`, `Array.prototype` and so on, and its own library functions. They
// are sent by name, so a run counts only if they are alike in both threads, before it and after.
import { type Watch, watchObject } from './contents';
import { isNative, knownAt, LANGUAGE } from './known';
import type { Item } from './parcel';

/** A text for each built-in object, which is equal in two threads that have both left it alone. */
export type Inventory = Map<string, string>;

const { getPrototypeOf } = Object;

/** Prototypes that no global leads to directly. */
const UNNAMED = {
  'TypedArray.prototype': getPrototypeOf(Int8Array.prototype),
  'ArrayIterator.prototype': getPrototypeOf([].values()),
  'Iterator.prototype': getPrototypeOf(getPrototypeOf([].values())),
};

/** The built-in objects as they were when this was made. */
export class BuiltIns {
  readonly inventory: Inventory = new Map();
  private readonly watches = new Map<string, Watch>();
  private readonly originals = new Map<object, PropertyDescriptorMap>();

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
      this.add(item.path.slice(1).join('.'), knownAt(item.path) as object);
    }
  }

  /** Names one that has changed since. */
  change(): string | undefined {
    return [...this.watches].find(([, holds]) => !holds())?.[0];
  }

  /** Undoes the changes, as a worker goes on to other runs and other sweeps. */
  restore(): void {
    for (const [holder, properties] of this.originals) {
      const added = Reflect.ownKeys(holder).filter((key) => !Object.hasOwn(properties, key));
      for (const key of added) Reflect.deleteProperty(holder, key);
      Object.defineProperties(holder, properties);
    }
  }

  private add(name: string, holder: object): void {
    if (Object(holder) !== holder) return;
    const properties: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(holder);
    const keys = Reflect.ownKeys(holder).filter((key) => key !== 'random'); // no worker calls it
    const lines = keys.map((key) => `${String(key)} ${summaryOf(properties[key])}`);
    this.inventory.set(name, lines.sort().join());
    this.watches.set(name, watchObject(holder));
    this.originals.set(holder, properties);
  }
}

function summaryOf({ get, value = get }: PropertyDescriptor): string {
  if (typeof value === 'function') return `${isNative(value) ? 'native' : 'written'} ${value.name}`;
  return Object(value) === value ? 'object' : String(value);
}
