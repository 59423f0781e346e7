// A worker builds a network again from its spec. That gives the same network unless the user has
// edited it since, or a cost or process of theirs now gives other values. An outline tells.
import { createHash } from 'node:crypto';
import { types } from 'node:util';
import { fingerprintOf } from '../../model/edits';
import type { Network } from '../../model/network';

/** A digest of all the data in a network, and of what its functions gave when it was built. */
export function outlineOf(network: Network): string {
  const hash = createHash('sha256');
  const text = JSON.stringify(network, (_, value: unknown) => {
    const fingerprint = fingerprintOf(value as object);
    if (fingerprint !== undefined) hash.update(String(fingerprint));
    if (typeof value !== 'object') return typeof value === 'function' ? 'function' : value;
    if (!types.isTypedArray(value)) return value;
    hash.update(value);
    return value.length;
  });
  return hash.update(text).digest('base64');
}

/** Calls `found` with each of the wanted objects that is inside a network, and the keys to it. */
export function findInside(
  network: Network,
  wanted: (object: object) => boolean,
  found: (object: object, path: string[]) => void,
): void {
  const path: string[] = [];
  const visit = (object: object): void => {
    if (path.length > 0 && wanted(object)) found(object, [...path]);
    if (types.isTypedArray(object)) return;
    for (const [key, inner] of Object.entries(object)) {
      if (typeof inner !== 'object' || inner === null) continue;
      path.push(key);
      visit(inner);
      path.pop();
    }
  };
  visit(network);
}
