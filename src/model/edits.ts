// A network reads its user's functions when it is built: it tabulates each cost, and measures each
// process's mean. A function that reads an outer variable can give other values later. So each
// leaves a fingerprint of its values here, which is taken again before the network is used.
import { asWritten } from '../support/as-written';
import { quote } from '../support/errors';

const fingerprints = new WeakMap<object, { name: string; take: () => number; first: number }>();

/** `compiled` is what the network keeps of the user's function. */
export function watch(compiled: object, kind: string, given: unknown, take: () => number): void {
  const name = `${kind} ${quote(asWritten(String(given)))}`;
  fingerprints.set(compiled, { name, take, first: take() });
}

/** What the function behind this part of a network gave when the network was built. */
export function fingerprintOf(compiled: object): number | undefined {
  return fingerprints.get(compiled)?.first;
}

/** The first of these whose function has changed its values since, named as the user wrote it. */
export function firstEdited(compiled: Iterable<object>): string | undefined {
  for (const part of new Set(compiled)) {
    const print = fingerprints.get(part);
    if (print && print.take() !== print.first) return print.name;
  }
}
