// Age Debt (Tripathi and Modiano 2021): keep a debt queue for each source-destination pair and
// for each node that helps it, and in each slot pick the action of least expected Lyapunov drift.
import { listActions } from '../../search/actions';
import { checkChoice, checkKeys } from '../../support/checks';
import { InputError } from '../../support/errors';
import type { Network } from '../../model/network';
import type { Policy, Scheduler } from '../../model/policy';
import { withRecipe } from '../../support/recipe';
import { givenTargets, madeTargets, type TargetRule, type Targets } from '../targets/targets';
import { Drift } from './drift';
import { type Chooser, Enumeration, type TieBreak } from './enumeration';
import { checkForwards, layOut } from './layout';
import { DebtQueues } from './queues';
import { SingleHop } from './single-hop';
import { Weighing } from './weighing';

export interface AgeDebtOptions {
  /**
   * One average cost per pair, one for all pairs, or a rule: `flowControl()`, `gradientDescent()`,
   * `costsOf(policy)`. Default: the targets in the network's flows.
   */
  targets?: number | readonly number[] | TargetRule;
  /** Minimise the expected drift itself (default), or Lemma 2's bound on it. */
  drift?: 'exact' | 'lemma-2';
  /** Equal drifts go to the larger age difference (default), or to the first or last action. */
  tieBreak?: TieBreak;
  /** Whether relays keep queues. Default true. */
  relayQueues?: boolean;
  /**
   * Whether a pair with relays has a queue at its source too. Default true. The paper has none.
   * The next four changes to its rule default to this one, so `false` gives the rule as published.
   */
  sourceQueue?: boolean;
  /** Whether a multicast flow's other destinations keep queues for the pairs beyond them. */
  destinationQueues?: boolean;
  /** Whether a forward counts only if it arrives, with expected sends (Σ 1/p) in place of hops. */
  lossAware?: boolean;
  /** Whether only shortest paths have queues and count in the drift. Other sends fill spare room. */
  shortestPaths?: boolean;
  /** Whether a forward is credited only with what it saves over the update its receiver holds. */
  netCredit?: boolean;
  /** Try every action, or weigh each transmission alone. Default `'auto'`: by the network's size. */
  search?: 'auto' | 'enumerate' | 'weigh';
}

type Rule = Required<Omit<AgeDebtOptions, 'targets'>>;

/** Each option's values, its default first. */
const CHOICES: { [Key in keyof Rule]: Rule[Key][] } = {
  drift: ['exact', 'lemma-2'],
  tieBreak: ['age-difference', 'first', 'last'],
  relayQueues: [true, false],
  sourceQueue: [true, false],
  destinationQueues: [true, false],
  lossAware: [true, false],
  shortestPaths: [true, false],
  netCredit: [true, false],
  search: ['auto', 'enumerate', 'weigh'],
};
const FOLLOW_SOURCE_QUEUE = ['destinationQueues', 'lossAware', 'shortestPaths', 'netCredit'];
export const RULE_OPTIONS: readonly string[] = Object.keys(CHOICES);

/** The most actions that `search: 'auto'` and `search: 'enumerate'` try in a slot. */
const MOST_ACTIONS = { auto: 500, enumerate: 100_000 };

/**
 * The Age Debt policy. With `sourceQueue: false` it is the rule as published.
 * @example ageDebt({ targets: flowControl() })
 */
export function ageDebt(options: AgeDebtOptions = {}): Policy {
  checkKeys(options, ['targets', ...RULE_OPTIONS]);
  const { targets } = options;
  const rule = ruleOf(options);
  const targetRule = typeof targets === 'function' ? targets : givenTargets(targets);
  return withRecipe<Policy>('ageDebt', [{ ...options }], async (network, setup) => {
    if (targets !== undefined || network.pairs.every(({ target }) => target !== undefined))
      checkForwards(network, rule);
    return scheduler(network, await madeTargets(targetRule, network, setup), rule);
  });
}

function ruleOf(options: AgeDebtOptions): Rule {
  const entries = Object.entries<unknown[]>(CHOICES).map(([key, choices]) => {
    const followed = FOLLOW_SOURCE_QUEUE.includes(key) ? options.sourceQueue : undefined;
    return [key, checkChoice(options[key as keyof Rule] ?? followed ?? choices[0], choices, [key])];
  });
  return Object.fromEntries(entries) as Rule;
}

function scheduler(network: Network, source: Targets, rule: Rule): Scheduler {
  const layout = layOut(network, rule);
  const queues = new DebtQueues(network, layout, rule);
  const { debts } = queues;
  const targets = source.values;
  const drift = new Drift(network, layout, queues, targets, rule.drift === 'exact');
  const usual = rule.search === 'auto' && rule.drift === 'exact';
  const chooser =
    usual && rule.tieBreak === 'age-difference' && SingleHop.fits(network)
      ? new SingleHop(network, debts, targets)
      : chooserFor(network, drift, rule);
  const seesChanges = network.channels.some(({ seen }) => seen);
  return {
    debts,
    targets,
    targetsMove: Boolean(source.next ?? source.update),
    memory: source.deterministic ? [debts, targets] : undefined,
    choice: chooser.choice,
    learnsFromSeed: source.learnsFromSeed,
    decide({ ages, reliabilities }) {
      if (seesChanges) drift.tell(reliabilities);
      const action = chooser.choose(ages);
      queues.beforeSlot(action, ages);
      return action;
    },
    overruled: (action, { ages }) => queues.beforeSlot(action, ages),
    update(state, action) {
      queues.afterSlot(action, state, source);
      source.update?.(debts, state);
    },
    learningSlots: () => source.learningSlots?.() ?? 0,
    details: () => source.details?.() ?? {},
  };
}

function chooserFor(network: Network, drift: Drift, rule: Rule): Chooser {
  const { search, tieBreak } = rule;
  if (search !== 'weigh') {
    const actions = listActions(
      network,
      network.interference.kind === 'one' ? Infinity : MOST_ACTIONS[search],
    );
    if (actions) return new Enumeration(network, drift, actions, tieBreak);
  }
  if (search !== 'enumerate') return new Weighing(network, drift, tieBreak);
  const most = MOST_ACTIONS.enumerate.toLocaleString('en');
  throw new InputError(`the network has over ${most} actions, too many to try; use "weigh"`, [
    'search',
  ]);
}
