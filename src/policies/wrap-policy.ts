// Building on another policy: it proposes an action, and a wrapper changes or vetoes it.
//
// Copying a scheduler with `{ ...inner, decide }` is no substitute. A copy loses the methods of a
// user's class, claims the original's `memory`, and does not tell it that its action was changed.
import type { Action, Network, Transmission } from '../model/network';
import type { Details, Policy, Scheduler, Setup, State } from '../model/policy';
import { InputError, quote } from '../support/errors';
import { type Random, randomStream } from '../support/random';
import { withRecipe } from '../support/recipe';
import { membersOf } from './members';
import { checkFunction } from './requirements';
import { setUp } from './set-up';

/** Given the inner policy's action, always as a list, returns what to send in its place. */
export type Change = (action: Action, state: State) => Action | Transmission | undefined;

/** A wrapper at work in one run. Only `decide` is required. */
export interface Wrapper {
  decide: Change;
  /** Called at the end of each slot, after the inner policy's own, with what was really sent. */
  update?(state: State, action: Action): void;
  /** As in a `Scheduler`. A run is taken as deterministic only if the inner policy gives it too. */
  readonly memory?: Scheduler['memory'];
  /** These two are added to the inner policy's. */
  details?(costs: readonly number[]): Details;
  warnings?(costs: readonly number[]): string[];
}

const FORM = '(network) => (action, state) => the action to take';

/**
 * Another policy, with its actions changed or vetoed. It learns of what was really sent, and its
 * debts, targets, details and all else are passed on. Where nodes contend, the wrapper is given the
 * sends that have started after any back-off, so the rivals of a vetoed node stay silent.
 * @example wrapPolicy(maxWeight(), () => (action, { slot }) => (slot % 10 < 8 ? action : []))
 */
export function wrapPolicy(
  inner: Policy,
  wrap: (network: Network, setup: Setup) => Change | Wrapper | Promise<Change | Wrapper>,
): Policy {
  if (typeof inner !== 'function') {
    throw new InputError(
      `wrapPolicy takes a policy first, such as maxWeight(), not ${quote(inner)}`,
    );
  }
  checkFunction(wrap, 'wrapPolicy', `a function second, of the form ${FORM}`);
  return withRecipe<Policy>('wrapPolicy', [inner, wrap], async (network, setup) => {
    const [same, own] = twoStreams(setup.random);
    const scheduler = await setUp(inner, network, { ...setup, random: same });
    const made = await wrap(network, { ...setup, random: own });
    const wrapper = typeof made === 'function' ? { decide: made } : made;
    if (typeof wrapper?.decide === 'function') return wrapped(network, scheduler, wrapper);
    throw new InputError(`a wrapper must have the form ${FORM}`);
  });
}

function wrapped({ transmissions }: Network, inner: Scheduler, wrapper: Wrapper): Scheduler {
  const isOwn = (one: Transmission): boolean => Boolean(one) && transmissions[one.index] === one;
  const own: Scheduler = {
    decide(state) {
      const action = listOf(wrapper.decide(listOf(inner.decide(state)), state));
      // The simulator refuses anything else, and says why.
      if (action.every(isOwn)) inner.overruled?.(action, state);
      return action;
    },
    update(state, action) {
      inner.update?.(state, action);
      wrapper.update?.(state, action);
    },
    memory: inner.memory && wrapper.memory && [...inner.memory, ...wrapper.memory],
    details: (costs) => ({ ...inner.details?.(costs), ...wrapper.details?.(costs) }),
    warnings: (costs) => [...(inner.warnings?.(costs) ?? []), ...(wrapper.warnings?.(costs) ?? [])],
  };
  return passOn(inner, own);
}

/** A new list, as a policy may keep its own from slot to slot and a wrapper may edit this one. */
function listOf(picked: Action | Transmission | undefined): Action {
  if (picked === undefined) return [];
  return Array.isArray(picked) ? [...picked] : [picked as Transmission];
}

/** Gives `own` every member of `inner` that it lacks. Each is read afresh, as it may be a getter. */
function passOn(inner: Scheduler, own: Scheduler): Scheduler {
  for (const key of membersOf(inner).filter((key) => !Object.hasOwn(own, key))) {
    const value: unknown = Reflect.get(inner, key);
    const method = typeof value === 'function' ? value.bind(inner) : undefined;
    Object.defineProperty(own, key, {
      enumerable: true,
      get: () => method ?? Reflect.get(inner, key),
    });
  }
  return own;
}

/** How many wrappers a stream has been handed down through, so that each gets different numbers. */
const depths = new WeakMap<Random, number>();

/** The stream as it was, and an independent one: a wrapper's draws must not shift the inner policy's. */
function twoStreams(random: Random): [same: Random, own: Random] {
  const first = random();
  const unread = [first];
  const same = (): number => unread.pop() ?? random();
  const depth = (depths.get(random) ?? 0) + 1;
  depths.set(same, depth);
  return [same, randomStream(first, 'wrapper', depth)];
}
