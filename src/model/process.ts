// Arrivals and changing links are both processes: something that gives a value in each slot.
import { InputError, type KeyPath, quote } from '../support/errors';
import { type Random, randomStream } from '../support/random';
import { watch } from './edits';

/**
 * Given a seeded stream, returns the function that is called for each slot in turn, from slot 0.
 * Any state belongs inside, as a run may start the process more than once.
 */
export type Process<T> = (random: Random) => (slot: number) => T;

const SAMPLED_SLOTS = 20_000;
/** Fewer, since every run takes this sample again. */
const WATCHED_SLOTS = 2_000;

/** A user's process, with each of its values checked. */
export function checkProcess<T extends number | boolean>(
  process: Process<T>,
  valid: (value: unknown) => boolean,
  expected: string,
  path: KeyPath,
): Process<T> {
  const start: Process<T> = (random) => {
    const next = typeof process === 'function' ? process(random) : undefined;
    if (typeof next !== 'function') {
      throw new InputError(`a process has the form (random) => (slot) => ${expected}`, path);
    }
    return (slot) => {
      const value = next(slot);
      if (valid(value)) return value;
      throw new InputError(`gave ${quote(value)} in slot ${slot}, not ${expected}`, path);
    };
  };
  watch(start, 'process', process, () => meanOf(start, WATCHED_SLOTS));
  return start;
}

/** The mean of a fixed sample. It is never 0, as the process may only be slow to start. */
export function meanOf(process: Process<number | boolean>, slots: number = SAMPLED_SLOTS): number {
  const next = process(randomStream('sample'));
  let sum = 0;
  for (let slot = 0; slot < slots; slot++) sum += +next(slot);
  return (sum || 1) / slots;
}
