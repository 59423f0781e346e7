// Age Debt with no scheduler. Each node sets a back-off timer (timer.ts) from its own debt times its
// index (branch.ts). The first to expire silences its rivals, and equal timers collide.
//
// A destination keeps its pairs' debts. Their weights travel back on acknowledgements, one hop at a
// time, and each source's tree travels forward on its packets, so a node acts on stale ones.
// A node with a budget takes its own price off its indices, and routes avoid small budgets.
import { oneAtATime, toldReliabilities } from '../../model/network';
import type { Policy } from '../../model/policy';
import { checkInteger, checkKeys } from '../../support/checks';
import { withRecipe } from '../../support/recipe';
import { Routing } from '../look-ahead/routing';
import { optionalTargets } from '../targets/targets';
import { DebtStation } from './debt-station';
import { Contention } from './local-policy';

export interface DistributedOptions {
  /** The values that a back-off timer can take. Default 64. */
  minislots?: number;
}

/**
 * Look-ahead with no central scheduler. It takes the network's targets and budgets.
 * @example await simulate(star({ sources: 20 }), distributed({ minislots: 256 }))
 */
export function distributed(options: DistributedOptions = {}): Policy {
  checkKeys(options, ['minislots']);
  const minislots = checkInteger(options.minislots ?? 64, ['minislots'], 2, 1_000_000);
  return withRecipe<Policy>('distributed', [{ ...options }], async (network, setup) => {
    const targets = await optionalTargets(undefined, network, setup);
    const common = {
      network,
      minislots,
      routing: new Routing(network),
      costs: network.budgets && Float64Array.from(network.budgets, costOfSend),
      told: toldReliabilities(network),
      scratch: new Int32Array(network.buffers.length + 1),
      oneChannel: network.interference.kind === 'count' || oneAtATime(network),
    };
    const traced = {
      debts: targets && new Float64Array(targets.length),
      budgetDebts: network.budgets && new Float64Array(network.nodes.length),
    };
    let position = 0;
    const contention = new Contention(
      network,
      (node) => new DebtStation(common, node, position++, traced),
      setup.random,
    );
    return Object.assign(contention, { ...traced, targets });
  });
}

/** A relay must also listen, so it would send in at most half the slots. */
const BUSIEST = 0.5;

/** A source cannot see a relay's price, so it counts a send as the share of the budget that it uses. */
function costOfSend(budget: number): number {
  return budget > 0 ? Math.max(1, BUSIEST / budget) : 1;
}
