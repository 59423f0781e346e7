// When a source gets its updates, and which of them it keeps.
//
// Against a source that always has a fresh update, and under a policy that ignores the state,
// `latest` adds 1/rate - 1 to the mean age for Bernoulli arrivals, and (every - 1)/2 for periodic.
import { checkChoice, checkInteger, checkKeys, checkNumber } from '../support/checks';
import { InputError, type KeyPath, quote } from '../support/errors';
import { LIMITS } from '../support/limits';
import { checkProcess, meanOf, type Process } from './process';
import type { ArrivalsSpec, Queue } from './spec';

export type Arrivals = {
  readonly queue: Queue;
  /** The mean number of updates in a slot. */
  readonly rate: number;
  /** Says whether an update arrives in each slot. */
  readonly start: Process<boolean>;
} & ({ readonly kind: 'bernoulli' | 'own' } | ({ readonly kind: 'periodic' } & Period));

interface Period {
  readonly every: number;
  /** The slot of the first update. */
  readonly first: number;
  /** The updates' place in the period: `first` modulo `every`. */
  readonly offset: number;
}

const FORMS = '{ "rate": chance }, { "every": slots } or, in code, { process }';

export function compileArrivals(given: ArrivalsSpec, path: KeyPath): Arrivals {
  const spec = typeof given === 'function' ? { process: given } : given;
  if (typeof spec !== 'object') throw new InputError(`expected ${FORMS}, not ${quote(spec)}`, path);
  checkKeys(spec, ['rate', 'every', 'offset', 'process', 'queue'], path);
  const { rate, every, offset, process, queue: named = 'latest' } = spec;
  const queue = checkChoice<Queue>(named as Queue, ['latest', 'none', 'fifo'], [...path, 'queue']);
  if ([rate, every, process].filter((x) => x !== undefined).length !== 1) {
    throw new InputError(`expected exactly one of ${FORMS}`, path);
  }
  if (every !== undefined) return periodic(queue, every, offset ?? 0, path);
  if (offset !== undefined) throw new InputError('only goes with "every"', [...path, 'offset']);
  return process ? own(queue, process, path) : bernoulli(queue, rate!, [...path, 'rate']);
}

function bernoulli(queue: Queue, rate: number, path: KeyPath): Arrivals {
  if (checkNumber(rate, path, 0, 1) === 0) {
    throw new InputError('is 0, so no update would ever arrive', path);
  }
  return { queue, kind: 'bernoulli', rate, start: (random) => () => random() < rate };
}

function periodic(queue: Queue, every: number, first: number, path: KeyPath): Arrivals {
  checkInteger(every, [...path, 'every'], 1, LIMITS.slots);
  const offset = checkInteger(first, [...path, 'offset'], 0, LIMITS.slots) % every;
  const start = () => (slot: number) => slot >= first && slot % every === offset;
  return { queue, kind: 'periodic', rate: 1 / every, every, first, offset, start };
}

function own(queue: Queue, process: Process<boolean>, path: KeyPath): Arrivals {
  const isFlag = (value: unknown): boolean =>
    typeof value === 'boolean' || value === 0 || value === 1;
  const start = checkProcess(process, isFlag, 'true or false', path);
  return { queue, kind: 'own', rate: meanOf(start), start };
}

/**
 * The slot of the last first update that comes a whole period late or more, or 0. Until then some
 * source is silent, so only after it is there a long run.
 */
export function lateStart(flows: readonly { readonly arrivals?: Arrivals }[]): number {
  return flows.reduce((last, { arrivals }) => {
    const late = arrivals?.kind === 'periodic' && arrivals.first >= arrivals.every;
    return late ? Math.max(last, arrivals.first) : last;
  }, 0);
}
