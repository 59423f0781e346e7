// Makes a parcel's values again in a worker, each when it is first needed, and watches them.
import { type Network, network } from '../../model/network';
import type { NetworkSpec } from '../../model/spec';
import { FACTORIES } from '../../solvers/catalogue';
import { mapValues, replacing } from '../json';
import { type Watch, watchObject } from './contents';
import { knownAt } from './known';
import { outlineOf } from './outline';
import { type Item, reach, type Ref } from './parcel';

type Kind<Name> = Extract<Item, { kind: Name }>;

/** Gives a new function, and the means to set the variables that it closes over. */
type Maker = () => [made: object, bind: (...values: unknown[]) => void];

/** Functions of one text come from one maker, so that V8 optimises them once. */
const makers = new Map<string, Maker>();

/** Stands behind an excerpt, in case a function reaches for another member through `this`. */
const NOT_SENT = new Proxy(
  {},
  {
    get(_, key) {
      throw new Error(`${String(key)} was not sent`);
    },
  },
);

export class Unpacker {
  private readonly values = new Map<number, unknown>();
  private readonly watches = new Map<number, Watch>();
  private readonly reached = new Map<number, number[]>();
  /** A function gets its variables after it is made, as they may lead back to it. */
  private readonly unfinished: (() => void)[] = [];

  constructor(private readonly items: readonly Item[]) {}

  get(id: number): unknown {
    const value = this.valueOf({ id });
    this.finish();
    return value;
  }

  /** Lets go of a network that no function refers to, as a sweep may have thousands. */
  release(id: number): void {
    if ((this.items[id] as Kind<'network'>).shared) return;
    for (const map of [this.values, this.watches, this.reached]) map.delete(id);
  }

  /** An item behind this one that is not as it was sent. */
  changeIn(root: number): number | undefined {
    if (!this.reached.has(root)) {
      const ids = Array.from(
        reach(root, (id) => this.items[id]),
        ([id]) => id,
      );
      this.reached.set(root, ids.reverse()); // a network last, as it may differ through its functions
    }
    return this.reached.get(root)!.find((id) => this.watches.get(id)?.() === false);
  }

  private finish(): void {
    for (let next; (next = this.unfinished.pop());) next();
  }

  private valueOf(ref: Ref): unknown {
    if (typeof ref !== 'object' || ref === null) return ref;
    const { id } = ref;
    if (this.values.has(id)) return this.values.get(id);
    const item = this.items[id];
    const value = item.kind === 'network' ? this.networkOf(id, item) : this.make(item);
    if (this.values.has(id)) return this.values.get(id); // making it has led back to it
    this.values.set(id, value);
    if (!item.properties) return value;
    const fill = (): void => {
      this.fill(value as object, item);
      this.watches.set(id, watchObject(value as object));
    };
    if (typeof value === 'function') this.unfinished.push(fill);
    else fill();
    return value;
  }

  private make(item: Item): unknown {
    const all = (refs: Ref[]): never[] => refs.map((ref) => this.valueOf(ref) as never);
    switch (item.kind) {
      case 'known':
        return knownAt(item.path);
      case 'symbol':
        return item.registered ? Symbol.for(item.description!) : Symbol(item.description);
      case 'object':
        return Object.create((this.valueOf(item.prototype) as object) ?? null);
      case 'excerpt':
        return Object.create(NOT_SENT);
      case 'array':
        return [];
      case 'map':
        return new Map();
      case 'set':
        return new Set();
      case 'clone':
        return structuredClone(item.value);
      case 'typed': {
        const Type = Reflect.get(globalThis, item.type);
        return new Type(this.valueOf(item.buffer), item.offset, item.length);
      }
      case 'function':
        return this.functionOf(item);
      case 'bound':
        return Reflect.apply(Function.prototype.bind, this.valueOf(item.target), all(item.given));
      case 'prototype':
        return Reflect.get(this.valueOf(item.of) as object, 'prototype');
      case 'recipe':
        return FACTORIES[item.factory](...all(item.args));
      case 'inside':
        return item.path.reduce((holder, key) => Object(holder)[key], this.valueOf(item.network));
      default:
        throw new Error(`an item of the kind ${item.kind} cannot be made`);
    }
  }

  private fill(object: object, item: Item): void {
    if ('elements' in item) {
      const elements = item.elements.map((ref) => this.valueOf(ref));
      if (Array.isArray(object)) object.length = elements.length;
      elements.forEach((element, i) => {
        if (object instanceof Set) object.add(element);
        else if (!(object instanceof Map)) (object as unknown[])[i] = element;
        else if (i % 2 === 1) object.set(elements[i - 1], element);
      });
    }
    if ('prototype' in item) Object.setPrototypeOf(object, this.valueOf(item.prototype) as object);
    for (const [key, descriptor] of item.properties!) {
      const property = mapValues(descriptor, (ref) => this.valueOf(ref as Ref));
      Object.defineProperty(object, this.valueOf(key) as string, property);
    }
    if (item.frozen) Object.freeze(object);
    if (!item.extensible) Object.preventExtensions(object);
  }

  private functionOf({ code, strict, isMethod, variables }: Kind<'function'>): object {
    const names = Object.keys(variables).join();
    const text = `${strict ? "'use strict';" : ''} ${names && `var ${names};`}
      return [${code}, function () { [${names}] = arguments; }];`;
    if (!makers.has(text)) makers.set(text, new Function(text) as Maker);
    const [made, bind] = makers.get(text)!();
    this.unfinished.push(() => bind(...Object.values(variables).map((ref) => this.valueOf(ref))));
    if (!isMethod) return made;
    const { value, get, set } = Object.getOwnPropertyDescriptor(made, Reflect.ownKeys(made)[0])!;
    return value ?? get ?? set;
  }

  private networkOf(id: number, { spec, outline }: Kind<'network'>): Network {
    const given = replacing(spec, (x) => this.valueOf(Object(x).$function)) as NetworkSpec;
    this.finish(); // its functions are about to be called
    if (this.values.has(id)) return this.values.get(id) as Network;
    const made = network(given);
    this.watches.set(id, () => outlineOf(made) === outline);
    return made;
  }
}
