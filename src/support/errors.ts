import { distance } from 'fastest-levenshtein';

/** The keys that lead to a value inside a network's description: `['flows', 2, 'cost']`. */
export type KeyPath = readonly (string | number)[];

/** The input is at fault, not the library. The command line prints its message and exits 2. */
export class InputError extends Error {
  override name: string = 'InputError';

  constructor(
    readonly reason: string,
    readonly path: KeyPath = [],
  ) {
    super(path.length > 0 ? `${formatPath(path)}: ${reason}` : reason);
  }
}

/** A policy or solver does not fit this network. A ranking skips it and says why. */
export class NotApplicableError extends InputError {
  override name: string = 'NotApplicableError';
}

/** `['flows', 2, 'cost']` as `flows[2].cost`. */
function formatPath(path: KeyPath): string {
  const steps = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`));
  return steps.join('').replace(/^\./, '');
}

/** A user's value, short enough for a message and with control characters escaped. */
export function quote(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? String(value));
  return text.length > 80 ? `${text.slice(0, 79)}…` : text;
}

/** `unknown node "huub"; did you mean "hub"?` */
export function unknownName(kind: string, name: unknown, known: readonly unknown[]): string {
  const typed = String(name).toLowerCase().slice(0, 80);
  const gaps = known.map((other) => distance(typed, String(other).toLowerCase().slice(0, 80)));
  const least = gaps.reduce((a, b) => Math.min(a, b), Infinity);
  const start = `unknown ${kind} ${quote(name)}`;
  if (known.length === 0) return start;
  if (least > Math.max(2, typed.length / 3) && known.length <= 12) {
    return `${start}; expected one of ${known.map(quote).join(', ')}`;
  }
  return `${start}; did you mean ${quote(known[gaps.indexOf(least)])}?`;
}
