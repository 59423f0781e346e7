// The least average cost of a small network, by dynamic programming.
//
// Capping ages can only lower costs, so the capped process's optimum is a lower bound. What its
// policy costs without the caps is an upper bound. Each flow's cap grows until the two meet.
import { checkKeys, checkNumber, checkPositive } from '../../support/checks';
import { NotApplicableError } from '../../support/errors';
import { checkNetwork, type Network } from '../../model/network';
import { announceEdits } from '../../simulation/check/edits';
import { runTask } from '../../support/task';
import { Attempt } from './attempt';
import { findOptimum } from './price-search';
import { Settings } from './settings';
import type { Solution } from './solution';
import { OutOfWork, Work } from './work';

export type { Solution };

export interface SolveOptions {
  /** The bracket's width to aim at, as a share of the total. Default 0.00001, or 0.001 with budgets. */
  tolerance?: number;
  /** Scales the limit on work, which is counted and not timed. Default 1, a few seconds; at most 10. */
  effort?: number;
}

/** The default tolerances. Budgets take a solution at each of many prices, so theirs is wider. */
const WIDTH = 1e-5;
const BUDGET_WIDTH = 1e-3;
const WORK = 2e9;
export const MOST_EFFORT = 10;
/** A network with more ages than this is refused without a try. */
const MOST_AGES = 32;
/** When the work runs out, a bracket this wide is still an answer. */
const WIDEST = 0.01;
const DIVERGES =
  'no optimum was found: a cost reaches its bound of 1e15 so often that its true average may be ' +
  'infinite. Use a cost that grows more slowly, or plan for a near-optimal policy';

/**
 * The optimal policy of a small network within its budgets, and its cost. Refuses a network that is
 * too large, or that has FIFO queues, unseen links, steps or processes of your own.
 * @example const { total, policy } = await solve(star({ costs: ['15*age', 'exp(age)'] }))
 */
export async function solve(network: Network, options: SolveOptions = {}): Promise<Solution> {
  checkNetwork(network);
  announceEdits(network);
  checkKeys(options, ['tolerance', 'effort']);
  const { tolerance = network.budgets ? BUDGET_WIDTH : WIDTH, effort = 1 } = options;
  checkNumber(tolerance, ['tolerance'], 1e-9, 1);
  checkNumber(checkPositive(effort, ['effort']), ['effort'], 0, MOST_EFFORT);
  const settings = new Settings(network);
  if (network.buffers.length > MOST_AGES) throw tooLarge(network, `over the limit of ${MOST_AGES}`);
  return runTask('Solving', async (task) => {
    const attempt = new Attempt(network, settings, tolerance, new Work(effort * WORK, task));
    try {
      return await findOptimum(attempt);
    } catch (error) {
      if (!(error instanceof OutOfWork)) throw error;
      const { best, states } = attempt;
      if (best && attempt.closed(best.bracket, Math.max(tolerance, WIDEST))) return best;
      if (best?.saturated) throw new NotApplicableError(DIVERGES);
      const [count, cap] = [states.count.toLocaleString('en'), Math.max(...states.caps)];
      throw tooLarge(network, `and the work ran out at ${count} states with ages up to ${cap}`);
    }
  });
}

/** The solution, or the reason why there is none. */
export function solveOrRefuse(
  network: Network,
  options?: SolveOptions,
): Promise<Solution | NotApplicableError> {
  return solve(network, options).catch((error) => {
    if (error instanceof NotApplicableError) return error;
    throw error;
  });
}

function tooLarge({ nodes, pairs, buffers }: Network, reason: string): NotApplicableError {
  const size = `${nodes.length} nodes and ${pairs.length} pair${pairs.length === 1 ? '' : 's'}`;
  return new NotApplicableError(
    `too large to solve exactly: its ${size} make a state of ${buffers.length} ages, ${reason}. ` +
      'Use plan for a near-optimal policy and a bound on its gap',
  );
}
