// Where Age Debt's targets come from. This is a separate choice from its drift rule.
import { checkNumber } from '../../support/checks';
import { InputError, NotApplicableError, quote } from '../../support/errors';
import { type Network, pairName } from '../../model/network';
import type { Details, Policy, Setup, State } from '../../model/policy';
import { withRecipe } from '../../support/recipe';

/** The targets of one run. */
export interface Targets {
  /** One per pair. `update` may change them in place. */
  readonly values: Float64Array;
  /** A pair's target for the next slot, where that follows from its own new debt. */
  next?(pair: number, debt: number): number;
  /** Called after each slot. Pair i's debt is `debts[i]`; its helpers' queues come after the pairs'. */
  update?(debts: Float64Array, state: State): void;
  /** True if the next targets follow from the debts and targets alone. */
  readonly deterministic?: boolean;
  /** As in a `Scheduler`. */
  learningSlots?(): number;
  readonly learnsFromSeed?: boolean;
  details?(): Details;
}

export type TargetRule = (network: Network, setup: Setup) => Targets | Promise<Targets>;

/** Calls a rule, and says what to write if the function was something else. */
export async function madeTargets(
  rule: TargetRule,
  network: Network,
  setup: Setup,
): Promise<Targets> {
  const made = await rule(network, setup);
  if (typeof made?.values?.[0] === 'number') return made;
  const reason =
    "expected numbers or a rule, such as flowControl(); for a policy's costs, write costsOf(policy)";
  throw new InputError(reason, ['targets']);
}

/** Targets that never change: the given ones, or else the network's own. */
export function givenTargets(given: number | readonly number[] | undefined): TargetRule {
  return (network) => {
    if (given !== undefined) return fixed(perPair(network, given, 'targets'));
    const without = network.pairs.find(({ target }) => target === undefined);
    if (!without) return fixed(network.pairs.map(({ target }) => target!));
    const reason = `age-debt needs a target for every pair, and ${pairName(network, without)} has none`;
    throw new NotApplicableError(`${reason}; flow control finds its own`);
  };
}

/**
 * Takes each pair's target from a run of another policy, as long as this run but on other channels.
 * @example ageDebt({ targets: costsOf(maxWeight()) })
 */
export function costsOf(policy: Policy): TargetRule {
  return withRecipe<TargetRule>('costsOf', [policy], async (_, { measure }) =>
    fixed(await measure(policy)),
  );
}

/** The same for a policy that needs none: infinite for a pair with none, or undefined if no pair has one. */
export async function optionalTargets(
  given: number | readonly (number | undefined)[] | TargetRule | undefined,
  network: Network,
  setup: Setup,
): Promise<Float64Array | undefined> {
  if (typeof given === 'function') {
    const made = await madeTargets(given, network, setup);
    if (!made.next && !made.update) return made.values;
    const reason = 'must stay fixed, as from costsOf(policy); to minimise the total, give none';
    throw new InputError(reason, ['targets']);
  }
  const asked = given ?? network.pairs.map(({ target }) => target);
  const has = (pair: number): boolean =>
    !Array.isArray(asked) || (asked[pair] ?? Infinity) !== Infinity;
  const filled = Array.isArray(asked)
    ? asked.map((x, pair) => (has(pair) ? x : 0))
    : (asked as number);
  const values = perPair(network, filled, 'targets').map((x, pair) => (has(pair) ? x : Infinity));
  return values.some(Number.isFinite) ? Float64Array.from(values) : undefined;
}

function fixed(values: readonly number[]): Targets {
  return { values: Float64Array.from(values), deterministic: true };
}

/** An option that is one number for all pairs, or a list with one for each. */
export function perPair(
  { pairs }: Network,
  given: number | readonly number[],
  key: string,
): number[] {
  if (!Array.isArray(given)) return pairs.map(() => checkNumber(given, [key]));
  if (given.length === pairs.length) return given.map((value, i) => checkNumber(value, [key, i]));
  throw new InputError(
    `expected one number or ${pairs.length}, one per pair, not ${quote(given)}`,
    [key],
  );
}
