// How much data a sweep sends. Each object that is sent is described, watched and made again in
// every worker, which for a large table takes far more time and memory than the runs do.
import { createHash } from 'node:crypto';
import { types } from 'node:util';
import { contentsOf } from './contents';
import { sourceOf } from './known';

/** In one sweep. So many take a few seconds and a few hundred MB to send. */
export const MOST_SENT_OBJECTS = 50_000;

/** What else costs about as much as an object: so many entries of a list or map, properties or bytes. */
export const ENTRIES_PER_OBJECT = 5;
const PROPERTIES_PER_OBJECT = 2;
const BYTES_PER_OBJECT = 400;

/** A function in a table is read through the inspector, which takes as long as so many objects. */
const OBJECTS_PER_FUNCTION = 20;

/** Data of up to this size is not counted, as each point of a large grid may have its own. */
const SMALL = 100;

export class Allowance {
  private left = MOST_SENT_OBJECTS;
  private readonly admitted = new Set<object>();

  /** `isFree` tells the objects that are not sent as data. */
  constructor(private readonly isFree: (object: object) => boolean) {}

  /** Whether an object fits, with all the data inside it. It looks no further than it must. */
  admits(root: object): boolean {
    if (this.admitted.has(root)) return true;
    const most = Math.max(this.left, SMALL);
    const found = new Set([root]);
    let size = 0;
    for (const object of found) {
      if ((size += sizeOf(object)) > most) return false;
      for (const part of typeof object === 'function' ? [] : partsOf(object)) {
        if (!isData(part) || this.admitted.has(part) || this.isFree(part)) continue;
        if (found.add(part).size > most) return false;
      }
    }
    if (size > SMALL) this.left -= size;
    for (const object of found) this.admitted.add(object);
    return true;
  }
}

function sizeOf(object: object): number {
  if (typeof object === 'function') return OBJECTS_PER_FUNCTION;
  if (types.isTypedArray(object)) return 1;
  if (types.isArrayBuffer(object)) return object.byteLength / BYTES_PER_OBJECT;
  if (types.isMap(object) || types.isSet(object)) return 1 + object.size / ENTRIES_PER_OBJECT;
  if (Array.isArray(object)) return 1 + object.length / ENTRIES_PER_OBJECT;
  return 1 + Object.keys(object).length / PROPERTIES_PER_OBJECT;
}

const isData = (part: unknown): part is object => Object(part) === part && !types.isProxy(part);

const partsOf = (object: object): unknown[] =>
  types.isTypedArray(object) ? [object.buffer, object.byteOffset] : contentsOf(object);

/** A digest of what can be seen of data that is not sent, of any size. A function is its text. */
export function digestOfData(root: object): string {
  const hash = createHash('sha256');
  const positions = new Map<unknown, number>();
  const textOf = (part: unknown): string => {
    if (typeof part === 'string') return `${part.length}:${part}`;
    if (Object(part) !== part) return String(part);
    if (!positions.has(part)) positions.set(part, positions.size);
    return `#${positions.get(part)}`;
  };
  textOf(root);
  for (const object of positions.keys()) {
    if (!isData(object)) continue;
    if (typeof object === 'function') hash.update(sourceOf(object));
    else if (types.isAnyArrayBuffer(object)) hash.update(Buffer.from(object));
    else hash.update(`${partsOf(object).map(textOf)};`);
  }
  return hash.digest('base64');
}
