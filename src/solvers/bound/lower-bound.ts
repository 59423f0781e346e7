// A cost that no policy can beat, on any network. docs/methods/plan.md derives it.
import { lastChange } from '../../model/channels';
import { COST_BOUND } from '../../model/cost';
import { checkNetwork, type Network } from '../../model/network';
import type { NodeName } from '../../model/spec';
import { announceEdits } from '../../simulation/check/edits';
import { runTask, stepOf } from '../../support/task';
import { sum } from '../../simulation/statistics';
import { bestCase, cutOffPairs } from './best-case';
import { Prices } from './prices';

export interface LowerBound {
  /** No policy has a lower average cost, summed over the pairs. */
  total: number;
  /** The argument that gave it. Where flows differ, the weakest of theirs. */
  method: 'star formula' | 'floods' | 'paths' | 'last hops';
  /** Where a link has steps that do not repeat: the slot of the last. The bound is for the long run after it. */
  after?: number;
  /** The pairs that no path joins by then. Each counts with its cost at an age of 1e15. */
  cutOff?: { source: NodeName; destination: NodeName }[];
}

/**
 * A lower bound on the average cost of every policy that keeps the network's budgets.
 * @example const { total } = await lowerBound(randomNetwork({ nodes: 20 }))
 */
export async function lowerBound(network: Network): Promise<LowerBound> {
  checkNetwork(network);
  announceEdits(network);
  const known = network.dynamic ? undefined : starFormula(network);
  return runTask('Bounding', async (task) => {
    const relaxed = bestCase(network);
    const pricings = Prices.of(relaxed);
    let best: LowerBound = {
      total: known ?? 0,
      method: known ? 'star formula' : pricings[0].method,
    };
    for (const [i, prices] of pricings.entries()) {
      await prices.climb(stepOf(task, i, pricings.length), (bound) => {
        // Rounding errors would lift a tight bound past the optimum in its last digits.
        const total = Number(bound.toPrecision(12));
        if (total > Number(best.total.toPrecision(12))) best = { total, method: prices.method };
        return false;
      });
    }
    return { ...best, ...longRun(relaxed) };
  });
}

function longRun(relaxed: Network): Pick<LowerBound, 'after' | 'cutOff'> {
  const after = lastChange(relaxed.channels);
  const cutOff = cutOffPairs(relaxed).map(({ source, destination }) => ({
    source: relaxed.nodes[source],
    destination: relaxed.nodes[destination],
  }));
  return { ...(after > 0 && { after }), ...(cutOff.length > 0 && { cutOff }) };
}

/** ((Σ√(w/p))² + Σw) / 2, where each pair has a linear cost and one link, and one link sends at a time. */
function starFormula({ interference, flows, pairs }: Network): number | undefined {
  const direct = flows.every(({ arcs }) => arcs.length === 1);
  const linear = pairs.every(({ cost }) => cost.weight !== undefined);
  if (interference.kind !== 'one' || !direct || !linear) return undefined;
  const roots = pairs.map(({ cost, flow }) =>
    Math.sqrt(cost.weight! / flows[flow].arcs[0].reliability),
  );
  const total = sum(roots) ** 2 / 2 + sum(pairs.map(({ cost }) => cost.at(1) - cost.weight! / 2));
  // It counts no cost above twice the total, so up to there the bound on costs makes no difference.
  return 2 * total < COST_BOUND ? total : undefined;
}
