// Notebook cells compile without `strict`, and files not at all, so values are checked at run time.
import { InputError, type KeyPath, quote, unknownName } from './errors';
import { isObject } from './objects';

/** Refuses anything but an object whose keys are all known. */
export function checkKeys(value: unknown, known: readonly string[], path: KeyPath = []): void {
  if (!isObject(value)) {
    throw new InputError(`expected an object with ${known.join(', ')}, not ${quote(value)}`, path);
  }
  const key = Object.keys(value).find((name) => !known.includes(name));
  if (key !== undefined) throw new InputError(unknownName('key', key, known), [...path, key]);
}

export function checkList(value: unknown, what: string, path: KeyPath): void {
  if (!Array.isArray(value)) throw new InputError(`expected ${what}, not ${quote(value)}`, path);
}

export function checkNumber(value: unknown, path: KeyPath, least = 0, most = Infinity): number {
  if (typeof value === 'number' && Number.isFinite(value) && value >= least && value <= most) {
    return value;
  }
  throw new InputError(`expected a number ${range(least, most)}, not ${quote(value)}`, path);
}

export function checkPositive(value: unknown, path: KeyPath): number {
  if (typeof value === 'number' && Number.isFinite(value) && value > 0) return value;
  throw new InputError(`expected a number above 0, not ${quote(value)}`, path);
}

export function checkInteger(value: unknown, path: KeyPath, least = 0, most = Infinity): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) {
    return value;
  }
  throw new InputError(`expected a whole number ${range(least, most)}, not ${quote(value)}`, path);
}

export function checkChoice<T>(value: T, choices: readonly T[], path: KeyPath): T {
  if (choices.includes(value)) return value;
  throw new InputError(`expected ${choices.map(quote).join(' or ')}, not ${quote(value)}`, path);
}

function range(least: number, most: number): string {
  return most === Infinity
    ? `of ${least} or more`
    : `from ${least} to ${most.toLocaleString('en')}`;
}
