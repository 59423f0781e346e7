// The built-in policies by name, for the command line, experiment files and workers.
import { checkKeys } from '../support/checks';
import { InputError, unknownName } from '../support/errors';
import type { Policy } from '../model/policy';
import * as policies from '../policies';
import { RULE_OPTIONS } from '../policies/age-debt/age-debt';
import { FLOW_CONTROL_OPTIONS } from '../policies/targets/flow-control';
import { GRADIENT_DESCENT_OPTIONS } from '../policies/targets/gradient-descent';
import { optimal } from './exact/optimal';
import { PLANNED_OPTIONS } from './plan/options';
import { planned } from './plan/planned';

type Options = Record<string, unknown>;

interface Entry {
  options: readonly string[];
  make(options: Options): Policy;
}

/** Age Debt under a target rule, with the options of both in one list. */
function ageDebtWith(
  rule: (options: Options) => policies.TargetRule,
  own: readonly string[],
): Entry {
  const only = (options: Options, keys: readonly string[]): Options =>
    Object.fromEntries(Object.entries(options).filter(([key]) => keys.includes(key)));
  return {
    options: [...own, ...RULE_OPTIONS],
    make: (options) =>
      policies.ageDebt({ ...only(options, RULE_OPTIONS), targets: rule(only(options, own)) }),
  };
}

const plain = (make: () => Policy): Entry => ({ options: [], make });

const CATALOGUE = new Map<string, Entry>([
  ['age-debt', { options: ['targets', ...RULE_OPTIONS], make: policies.ageDebt }],
  ['flow-control', ageDebtWith(policies.flowControl, FLOW_CONTROL_OPTIONS)],
  ['gradient-descent', ageDebtWith(policies.gradientDescent, GRADIENT_DESCENT_OPTIONS)],
  ['look-ahead', { options: ['targets'], make: policies.lookAhead }],
  ['max-weight', plain(policies.maxWeight)],
  ['whittle', plain(policies.whittle)],
  ['randomized', plain(policies.randomized)],
  ['age-difference', plain(policies.ageDifference)],
  ['mcds', plain(policies.mcds)],
  ['round-robin', plain(policies.roundRobin)],
  ['aloha', { options: ['chance'], make: policies.aloha }],
  ['threshold-aloha', { options: ['chance', 'threshold'], make: policies.thresholdAloha }],
  ['distributed', { options: ['minislots'], make: policies.distributed }],
  ['optimal', plain(optimal)],
  ['planned', { options: PLANNED_OPTIONS, make: planned }],
]);

export const POLICY_NAMES: readonly string[] = [...CATALOGUE.keys()];

export function namedPolicy(name: string, options: Options = {}): Policy {
  const entry = entryOf(name);
  if (entry.options.length === 0 && Object.keys(options).length > 0) {
    throw new InputError(`${name} takes no options`, [Object.keys(options)[0]]);
  }
  checkKeys(options, entry.options);
  return entry.make(options);
}

function entryOf(name: string): Entry {
  const entry = CATALOGUE.get(name);
  if (!entry) throw new InputError(unknownName('policy', name, POLICY_NAMES));
  return entry;
}

/** The functions that a recipe can name. */
export const FACTORIES: Readonly<Record<string, (...args: never[]) => unknown>> = {
  ...policies,
  optimal,
  planned,
};
