// The least average cost of a small network, by dynamic programming.
//
// Capping ages can only lower costs, so the capped process's optimum is a lower bound. What its
// policy costs without the caps is an upper bound. Each flow's cap grows until the two meet.
import { checkKeys, checkNumber, checkPositive } from '../../support/checks';
import { NotApplicableError } from '../../support/errors';
import { checkNetwork, type Network } from '../../model/network';
import { runTask } from '../../support/task';
import { sum } from '../../simulation/statistics';
import { Budget, OutOfWork } from './budget';
import { firstCap, higherCaps } from './caps';
import { evaluate, type PairCost } from './evaluate';
import { ValueIteration } from './iterate';
import { Menus } from './menus';
import { explore } from './process';
import { Settings } from './settings';
import { type Solution, solutionOf } from './solution';
import { States } from './states';

export type { Solution };

export interface SolveOptions {
  /** The bracket's width to aim at, as a share of the total. Default 0.00001. */
  tolerance?: number;
  /** Scales the limit on work, which is counted and not timed. Default 1, a few seconds; at most 10. */
  effort?: number;
}

const WORK = 2e9;
const MOST_EFFORT = 10;
/** A network with more ages than this is refused without a try. */
const MOST_AGES = 32;
/** When the work runs out, a bracket this wide is still an answer. */
const WIDEST = 0.01;
const DIVERGES =
  'no optimum was found: a cost reaches its bound of 1e15 so often that its true average may be ' +
  'infinite. Use a cost that grows more slowly, or plan for a near-optimal policy';

/**
 * The optimal policy of a small network, and its cost. Refuses a network that is too large, or
 * that has FIFO queues, unseen links, steps or processes of your own.
 * @example const { total, policy } = await solve(star({ costs: ['15*age', 'exp(age)'] }))
 */
export async function solve(network: Network, options: SolveOptions = {}): Promise<Solution> {
  checkNetwork(network);
  checkKeys(options, ['tolerance', 'effort']);
  const { tolerance = 1e-5, effort = 1 } = options;
  checkNumber(tolerance, ['tolerance'], 1e-9, 1);
  checkNumber(checkPositive(effort, ['effort']), ['effort'], 0, MOST_EFFORT);
  const settings = new Settings(network);
  if (network.buffers.length > MOST_AGES) throw tooLarge(network, `over the limit of ${MOST_AGES}`);
  return runTask('Solving', (task) =>
    raiseCaps(network, settings, tolerance, new Budget(effort * WORK, task)),
  );
}

async function raiseCaps(
  network: Network,
  settings: Settings,
  tolerance: number,
  budget: Budget,
): Promise<Solution> {
  // An optimum near 0, as under a loose deadline, is found to within this much.
  const tiny = 1e-10 * Math.min(1, sum(network.pairs.map(({ cost }) => cost.at(1000))));
  const within = (share: number) => (total: number) => Math.max(share * total, tiny);
  const closed = ({ bracket: [low, high] }: Solution, share: number): boolean =>
    high - low <= within(share)(low);
  const menus = new Menus(network, settings, budget);
  let states = new States(network, network.flows.map(firstCap));
  let best: Solution | undefined;
  try {
    for (;;) {
      const process = await explore(network, states, settings, menus, budget);
      const iteration = new ValueIteration(process, budget);
      let costs: PairCost[] = [];
      // A rough solution is enough to show that the caps are too low.
      for (const share of [Math.max(tolerance / 4, WIDEST / 10), tolerance / 4]) {
        await iteration.narrow(within(share));
        const negligible = within(tolerance)(iteration.high) / 1000;
        costs = await evaluate(network, process, iteration.choices, negligible, budget);
        const found = solutionOf(network, settings, process, iteration, costs);
        if (!best || width(found) <= width(best)) best = found;
        if (closed(found, tolerance)) return found;
        if (sum(costs.flatMap(({ excess }) => excess)) > within(tolerance)(iteration.low)) break;
      }
      const allowed = within(tolerance / 2)(iteration.low) / costs.length;
      states = new States(network, higherCaps(network, states.caps, costs, allowed));
    }
  } catch (error) {
    if (!(error instanceof OutOfWork)) throw error;
    if (best && closed(best, Math.max(tolerance, WIDEST))) return best;
    if (best?.saturated) throw new NotApplicableError(DIVERGES);
    const [count, cap] = [states.count.toLocaleString('en'), Math.max(...states.caps)];
    throw tooLarge(network, `and the work ran out at ${count} states with ages up to ${cap}`);
  }
}

function width({ bracket: [low, high] }: Solution): number {
  return high - low;
}

function tooLarge({ nodes, pairs, buffers }: Network, reason: string): NotApplicableError {
  const size = `${nodes.length} nodes and ${pairs.length} pair${pairs.length === 1 ? '' : 's'}`;
  return new NotApplicableError(
    `too large to solve exactly: its ${size} make a state of ${buffers.length} ages, ${reason}. ` +
      'Use plan for a near-optimal policy and a bound on its gap',
  );
}
