// JSON has no NaN or Infinity, so a sweep writes those as `{ "$number": "Infinity" }`.
import { isObject } from '../support/objects';

export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, x: unknown) =>
    typeof x === 'number' && !Number.isFinite(x) ? { $number: String(x) } : x,
  );
}

export function fromJson(text: string): unknown {
  if (!text.includes('"$number"')) return JSON.parse(text);
  return JSON.parse(text, (_, x) => (typeof x?.$number === 'string' ? Number(x.$number) : x));
}

export function mapValues<T>(
  object: Record<string, unknown>,
  map: (x: unknown, key: string) => T,
): Record<string, T> {
  return Object.fromEntries(Object.entries(object).map(([key, x]) => [key, map(x, key)]));
}

/** A copy of some data, in which each part is what `replace` gives, unless that is undefined. */
export function replacing(data: unknown, replace: (part: unknown) => unknown): unknown {
  const replaced = replace(data);
  if (replaced !== undefined) return replaced;
  const copy = (part: unknown): unknown => replacing(part, replace);
  return Array.isArray(data) ? data.map(copy) : isObject(data) ? mapValues(data, copy) : data;
}
