// Age Debt (Tripathi and Modiano 2021): keep a debt queue for each source-destination pair and
// for each node that helps it, and in each slot pick the action of least expected Lyapunov drift.
import { listActions } from '../../model/actions';
import { checkChoice, checkKeys } from '../../model/checks';
import { InputError } from '../../model/errors';
import type { Action, Network } from '../../model/network';
import type { Details, Policy, Scheduler, State } from '../../model/policy';
import { withRecipe } from '../../model/recipe';
import { givenTargets, type TargetRule, type Targets } from '../targets/targets';
import { type Chooser, Enumeration, type TieBreak, Weighing } from './choosers';
import { Drift } from './drift';
import { type Layout, layOut } from './layout';
import { DebtQueues } from './queues';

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
  /** Whether a pair with relays has a queue at its source too. Default true; the paper has none. */
  sourceQueue?: boolean;
  /** The same for a multicast flow's other destinations on the way. Default: as `sourceQueue`. */
  destinationQueues?: boolean;
  /** Credit a forward only if it arrives, and count expected sends for hops. Default true. */
  lossAware?: boolean;
  /** Try every action, or weigh each transmission alone. Default `'auto'`: by the network's size. */
  search?: 'auto' | 'enumerate' | 'weigh';
}

type Rule = Required<Omit<AgeDebtOptions, 'targets'>>;

const DEFAULTS: Rule = {
  drift: 'exact',
  tieBreak: 'age-difference',
  relayQueues: true,
  sourceQueue: true,
  destinationQueues: true,
  lossAware: true,
  search: 'auto',
};
export const RULE_OPTIONS: readonly string[] = Object.keys(DEFAULTS);

/** The most actions that `search: 'auto'` and `search: 'enumerate'` try in a slot. */
const MOST_ACTIONS = { auto: 500, enumerate: 100_000 };

/**
 * The Age Debt policy. `{ sourceQueue: false, lossAware: false }` is the rule as published.
 * @example ageDebt({ targets: flowControl() })
 */
export function ageDebt(options: AgeDebtOptions = {}): Policy {
  checkKeys(options, ['targets', ...RULE_OPTIONS]);
  const { targets } = options;
  const rule = ruleOf(options);
  const targetRule = typeof targets === 'function' ? targets : givenTargets(targets);
  return withRecipe<Policy>('ageDebt', [{ ...options }], async (network, setup) => {
    return new AgeDebt(network, await targetRule(network, setup), rule);
  });
}

function ruleOf(options: AgeDebtOptions): Rule {
  const defaults = { ...DEFAULTS, destinationQueues: options.sourceQueue ?? true };
  const pick = <K extends keyof Rule>(key: K, choices: Rule[K][]): Rule[K] =>
    checkChoice((options[key] ?? defaults[key]) as Rule[K], choices, [key]);
  return {
    drift: pick('drift', ['exact', 'lemma-2']),
    tieBreak: pick('tieBreak', ['age-difference', 'first', 'last']),
    relayQueues: pick('relayQueues', [true, false]),
    sourceQueue: pick('sourceQueue', [true, false]),
    destinationQueues: pick('destinationQueues', [true, false]),
    lossAware: pick('lossAware', [true, false]),
    search: pick('search', ['auto', 'enumerate', 'weigh']),
  };
}

class AgeDebt implements Scheduler {
  readonly debts: Float64Array;
  readonly targets: Float64Array;
  readonly memory: Scheduler['memory'];
  readonly choice: Scheduler['choice'];
  private readonly queues: DebtQueues;
  private readonly chooser: Chooser;

  constructor(
    network: Network,
    private readonly source: Targets,
    rule: Rule,
  ) {
    const layout = layOut(network, rule);
    this.queues = new DebtQueues(network, layout, rule.lossAware);
    this.debts = this.queues.debts;
    this.targets = source.values;
    const drift = new Drift(network, layout, this.debts, this.targets, rule.drift === 'exact');
    this.chooser = chooserFor(network, layout, drift, rule);
    this.choice = this.chooser.choice;
    this.memory = source.deterministic ? [this.debts, this.targets] : undefined;
  }

  decide({ ages }: State): Action {
    const action = this.chooser.choose(ages);
    this.queues.beforeSlot(action, ages);
    return action;
  }

  update(state: State, action: Action): void {
    this.queues.afterSlot(action, state, this.targets);
    this.source.update?.(this.debts, state);
  }

  learningSlots(): number {
    return this.source.learningSlots?.() ?? 0;
  }

  details(): Details {
    return this.source.details?.() ?? {};
  }
}

function chooserFor(network: Network, layout: Layout, drift: Drift, rule: Rule): Chooser {
  const { search, tieBreak } = rule;
  if (search !== 'weigh') {
    const actions = listActions(
      network,
      network.interference.kind === 'one' ? Infinity : MOST_ACTIONS[search],
    );
    if (actions) return new Enumeration(network, layout, drift, actions, tieBreak);
  }
  if (search !== 'enumerate') return new Weighing(network, layout, drift, tieBreak);
  const most = MOST_ACTIONS.enumerate.toLocaleString('en');
  throw new InputError(`the network has over ${most} actions, too many to try; use "weigh"`, [
    'search',
  ]);
}
