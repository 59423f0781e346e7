// One value as an item of a parcel. Whatever is not part of the language or the library is copied
// as it is now, the user's modules and packages too. Loading those again in a worker would lose
// their state, and would take up any edit made since they were imported.
import { types } from 'node:util';
import type { Network } from '../../model/network';
import { recipeOf } from '../../support/recipe';
import { FACTORIES } from '../../solvers/catalogue';
import { mapValues, replacing } from '../json';
import { bindingOf, originOf, UNREACHED, variablesOf } from './closure';
import { elementsOf, namedKeys, tagOf, type Watch, watchObject } from './contents';
import { HOSTED, isInternal, isNative, LANGUAGE, sourceOf } from './known';
import type { Namespaces } from './namespaces';
import { outlineOf } from './outline';
import type { Item, Property, Ref, Shape } from './parcel';
import { type Allowance, ENTRIES_PER_OBJECT, MOST_SENT_OBJECTS } from './size';
import { isStrict, mayPrecede, syntaxOf, type Use } from './syntax';

/** Why a value cannot be sent. `variable` is the one at fault, if that is not the value's own. */
export class Refusal {
  constructor(
    readonly verb: 'uses' | 'writes to',
    readonly variable?: string,
    readonly remark = '',
  ) {}
}

const unsendable = (variable?: string, what?: string): Refusal =>
  new Refusal('uses', variable, `, which ${what ? `holds ${what} and so ` : ''}cannot be sent`);

const TOO_LARGE = new Refusal(
  'uses',
  undefined,
  `, which is too large to send: the limit is ${MOST_SENT_OBJECTS.toLocaleString('en')} objects, ` +
    `or ${(MOST_SENT_OBJECTS * ENTRIES_PER_OBJECT).toLocaleString('en')} entries of lists and maps`,
);

/** What describing a value needs of the parcel that it goes into. */
export interface Packing {
  known: Map<unknown, string[]>;
  namespaces: Namespaces;
  allowance: Allowance;
  /** Notes a refusal, where the rest of the value can still be described. */
  refuse(refusal: Refusal): void;
  /** `name` is the variable that holds the value. */
  refer(value: unknown, name?: string): Ref;
  watch(watch: Watch, name?: string): void;
}

/** The members of a namespace that one function uses. */
class Excerpt {
  constructor(
    readonly namespace: Record<string, unknown>,
    readonly use: Use,
    readonly name: string,
    readonly user: object,
  ) {}
}

/** The function in whose text the variables of this value's item are named, if there is one. */
export function authorOf(value: unknown): object | undefined {
  if (typeof value === 'function') return value;
  return value instanceof Excerpt ? value.user : undefined;
}

type Description = Shape & Omit<Item, 'kind' | 'needs'>;

export function isNetwork(value: unknown): value is Network {
  if (typeof value !== 'object' || value === null || types.isProxy(value)) return false;
  return ['spec', 'transmissions', 'nodesBetween'].every((key) => Object.hasOwn(value, key));
}

/** Throws a Refusal if a copy would not behave as the value does. */
export function describe(value: object | symbol, packing: Packing): Description {
  const { known, refer, watch } = packing;
  if (known.has(value)) return { kind: 'known', path: known.get(value)! };
  if (typeof value === 'symbol') {
    const registered = Symbol.keyFor(value) !== undefined;
    return { kind: 'symbol', description: value.description, registered };
  }
  if (types.isProxy(value)) throw unsendable(undefined, 'a Proxy');
  if (value instanceof Excerpt) return describeExcerpt(value, packing);
  if (isNetwork(value)) return describeNetwork(value, packing);
  if (typeof value === 'object' && !packing.allowance.admits(value)) throw TOO_LARGE;

  watch(watchObject(value));
  const shape = typeof value === 'function' ? ofFunction(value, packing) : ofData(value, packing);
  const prototype = Object.getPrototypeOf(value);
  // Each kind of function has a prototype that comes with it, and that has no name.
  const inherits = typeof value !== 'function' || typeof prototype === 'function';
  return {
    ...shape,
    ...(inherits && { prototype: refer(prototype) }),
    properties: propertiesOf(value, packing),
    extensible: Object.isExtensible(value),
    frozen: Array.isArray(value) && Object.isFrozen(value),
  };
}

function ofData(value: object, { refer, refuse, known }: Packing): Shape {
  const owner = classOf(value);
  if (owner) return { kind: 'prototype', of: refer(owner) };
  for (let above = value; (above = Object.getPrototypeOf(above)) && !known.has(above);) {
    const maker = classOf(above);
    if (!maker || !syntaxOf(sourceOf(maker)).hasPrivateFields) continue;
    refuse(unsendable(undefined, '#private fields'));
  }
  const elements = (): Ref[] => elementsOf(value).map((x) => refer(x));
  if (Array.isArray(value)) return { kind: 'array', elements: elements() };
  if (types.isMap(value)) return { kind: 'map', elements: elements() };
  if (types.isSet(value)) return { kind: 'set', elements: elements() };
  if (types.isTypedArray(value)) {
    const { buffer, byteOffset: offset, length } = value;
    return { kind: 'typed', type: tagOf(value), buffer: refer(buffer), offset, length };
  }
  if (types.isArrayBuffer(value) || types.isDate(value) || types.isRegExp(value)) {
    return { kind: 'clone', value: structuredClone(value) };
  }
  if (['Object', 'Module'].includes(tagOf(value))) return { kind: 'object' };
  throw unsendable(undefined, `an object of the kind ${tagOf(value)}`);
}

function ofFunction(code: object, packing: Packing): Shape {
  const { refer, refuse, watch } = packing;
  const recipe = recipeOf(code);
  if (recipe && Object.hasOwn(FACTORIES, recipe.factory)) {
    return { kind: 'recipe', factory: recipe.factory, args: recipe.args.map((x) => refer(x)) };
  }
  if (isNative(code)) {
    const binding = bindingOf(code);
    if (!binding) throw unsendable();
    const given = binding.given.map((x) => refer(x));
    return { kind: 'bound', target: refer(binding.target), given };
  }

  const source = sourceOf(code);
  const { uses, obstacle, ownName, ...syntax } = syntaxOf(source);
  if (obstacle) refuse(unsendable(obstacle));
  const values = variablesOf(code, uses.keys());
  const variables: Record<string, Ref> = {};
  for (const [name, use] of uses) {
    const value = values.get(name);
    if (name === ownName) {
      if (use.written || (values.has(name) && value !== code)) refuse(unsendable(name));
    } else if (!values.has(name)) {
      const refusal = refusalOfGlobal(name, use);
      if (refusal) refuse(refusal);
    } else if (
      value === UNREACHED ||
      (value === undefined && !isInternal(code) && mayPrecede(originOf(code), name))
    ) {
      refuse(new Refusal('uses', name, ', which has no value yet'));
    } else {
      variables[name] = capture(name, value, use, code, packing);
      watch(() => Object.is(variablesOf(code, [name]).get(name), value), name);
    }
  }
  const strict = isStrict(originOf(code));
  return { kind: 'function', code: syntax.code, strict, isMethod: syntax.isMethod, variables };
}

/** Each function gets its own copy of a variable, so none may assign to one. */
function capture(
  name: string,
  value: unknown,
  use: Use,
  user: object,
  { namespaces, refer, refuse }: Packing,
): Ref {
  if (use.written) refuse(new Refusal('writes to', name));
  if (namespaces.suffices(name, value, use)) return refer(new Excerpt(value, use, name, user));
  if (use.whole || !isModulesName(name, user)) return refer(value, name);
  return refer(value, [...use.members.keys()].map((key) => memberName(name, key)).join('` or `'));
}

/** A compiler turns `import { a } from './b'` into `b_1.a`, and an exported `a` into `exports.a`. */
function isModulesName(name: string, user: object): boolean {
  const isImported = (): boolean =>
    new RegExp(`\\b${name} = (\\w+\\()?require\\(`).test(originOf(user).script);
  return name === 'exports' || (/^\w+_\d+$/.test(name) && isImported());
}

/** It turns `import count from './count'` into `count_1.default`. */
function memberName(module: string, key: string): string {
  return key === 'default' ? module.replace(/_\d+$/, '') : key;
}

function describeExcerpt({ namespace, use, name, user }: Excerpt, packing: Packing): Description {
  const properties = [...use.members].map(([key, inner]): Property => {
    const shown = memberName(name, key);
    const value = namespace[key];
    packing.watch(() => Object.is(namespace[key], value), shown);
    return [key, { value: capture(shown, value, inner, user, packing) }];
  });
  return { kind: 'excerpt', properties, extensible: false };
}

function refusalOfGlobal(name: string, use: Use): Refusal | undefined {
  const isWritten = (x: Use): boolean => x.written || [...x.members.values()].some(isWritten);
  const [member] = use.members.keys();
  const shown = name === 'globalThis' && member ? `${name}.${member}` : name;
  if (isWritten(use)) return new Refusal('writes to', shown);
  if (!(name in globalThis) || HOSTED.includes(name)) return undefined;
  if (!LANGUAGE.includes(name)) return unsendable(shown);
  for (const key of use.members.keys()) {
    const { value, enumerable } =
      Object.getOwnPropertyDescriptor(Object(Reflect.get(globalThis, name)), key) ?? {};
    const isUsers = enumerable || (typeof value === 'function' && !isNative(value));
    if (isUsers) return new Refusal('uses', `${name}.${key}`, ', which has been given a new value');
  }
  return undefined;
}

function describeNetwork(network: Network, { refer, watch }: Packing): Description {
  const spec = replacing(network.spec, (x) =>
    typeof x === 'function' ? { $function: refer(x) } : undefined,
  );
  const outline = outlineOf(network);
  watch(() => outlineOf(network) === outline);
  return { kind: 'network', spec, outline, shared: false };
}

/** The class whose prototype this is, if it is one. */
function classOf(object: object): object | undefined {
  const maker = Object.getOwnPropertyDescriptor(object, 'constructor')?.value;
  const owns = typeof maker === 'function' && maker.prototype === object;
  return owns && isClass(maker) ? maker : undefined;
}

function isClass(code: object): boolean {
  return /^class\b/.test(sourceOf(code)) && syntaxOf(sourceOf(code)).isClass;
}

/** Its own properties, but for those that its text makes, such as a class's methods. */
function propertiesOf(object: object, { refer }: Packing): Property[] {
  const isCode = typeof object === 'function';
  const owner = isCode ? isClass(object) && object : classOf(object);
  const isMember = (part: unknown, key: string | symbol): boolean => {
    if (!owner || typeof part !== 'function') return false;
    const named = typeof key === 'symbol' || part.name.replace(/^[gs]et /, '') === key;
    return named && sourceOf(owner).includes(sourceOf(part));
  };
  const implied = isCode ? ['length', 'arguments', 'caller'] : owner ? ['constructor'] : [];
  if (types.isGeneratorFunction(object)) implied.push('prototype');

  return namedKeys(object).flatMap((key): Property[] => {
    const descriptor = Object.getOwnPropertyDescriptor(object, key)!;
    const { value, get, set, enumerable } = descriptor;
    if (implied.includes(key as string)) return [];
    if (!enumerable && isMember(value ?? get ?? set, key)) return [];
    return [[refer(key), mapValues({ ...descriptor }, (x) => refer(x))]];
  });
}
