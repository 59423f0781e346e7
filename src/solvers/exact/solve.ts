// The least average cost of a small network, by dynamic programming.
//
// Capping ages can only lower costs, so the capped process's optimum is a lower bound. What its
// policy costs without the caps is an upper bound. Each flow's cap grows until the two meet.
import { checkKeys, checkNumber, checkPositive } from '../../model/checks';
import { InputError, NotApplicableError } from '../../model/errors';
import type { Flow } from '../../model/flows';
import type { Network } from '../../model/network';
import { hopCount, shortestPaths } from '../../model/paths';
import type { Policy } from '../../model/policy';
import type { NodeName } from '../../model/spec';
import { runTask } from '../../model/task';
import { sum } from '../../simulation/statistics';
import { Budget, OutOfWork } from './budget';
import { evaluate, type PairCost } from './evaluate';
import { ValueIteration } from './iterate';
import { Menus } from './menus';
import { explore, type Process } from './process';
import { LARGEST_CAP, States } from './states';

export interface SolveOptions {
  /** The bracket's width to aim at, as a share of the total. Default 0.00001. */
  tolerance?: number;
  /** Scales the limit on work, which is counted and not timed. Default 1: a few seconds. */
  effort?: number;
}

export interface Solution {
  /** The least average cost, summed over the pairs. It is the bracket's upper end. */
  total: number;
  /** No policy costs less than the first number, and `policy` costs no more than the second. */
  bracket: [low: number, high: number];
  /** Each pair's average cost under `policy`. */
  pairs: { source: NodeName; destination: NodeName; cost: number }[];
  policy: Policy;
  /** The largest of the flows' age caps. */
  ageCap: number;
  /** The number of states within the caps. */
  states: number;
  /** Whether the bound of 1e15 on a cost affects the total, so that the true one is larger. */
  saturated: boolean;
}

const WORK = 2e9;
const MOST_EFFORT = 20;
/** A network with more ages than this is refused without a try. */
const MOST_AGES = 32;
/** When the work runs out, a bracket this wide is still an answer. */
const WIDEST = 0.01;
const DIVERGES =
  'no optimum was found: a cost reaches its bound of 1e15 so often that its true average may be ' +
  'infinite. Use a cost that grows more slowly, or plan for a near-optimal policy';

/**
 * The optimal policy of a small network, and its cost. Refuses a network that is too large.
 * @example const { total, policy } = await solve(star({ costs: ['15*age', 'exp(age)'] }))
 */
export async function solve(network: Network, options: SolveOptions = {}): Promise<Solution> {
  if (!Array.isArray(network?.transmissions)) {
    throw new InputError('expected a network, as network(), star() or loadScenario() returns');
  }
  checkKeys(options, ['tolerance', 'effort']);
  const { tolerance = 1e-5, effort = 1 } = options;
  checkNumber(tolerance, ['tolerance'], 1e-9, 1);
  checkNumber(checkPositive(effort, ['effort']), ['effort'], 0, MOST_EFFORT);
  if (network.buffers.length > MOST_AGES) throw tooLarge(network, `over the limit of ${MOST_AGES}`);
  return runTask('Solving', (task) =>
    raiseCaps(network, tolerance, new Budget(effort * WORK, task)),
  );
}

async function raiseCaps(network: Network, tolerance: number, budget: Budget): Promise<Solution> {
  // An optimum of 0, as under a loose deadline, has no share to take: this much is then close enough.
  const tiny = 1e-10 * Math.min(1, sum(network.pairs.map(({ cost }) => cost.at(1000))));
  const within = (share: number) => (total: number) => Math.max(share * total, tiny);
  const closed = ({ bracket: [low, high] }: Solution, share: number): boolean =>
    high - low <= within(share)(low);
  const menus = new Menus(network, budget);
  let states = new States(network, network.flows.map(firstCap));
  let best: Solution | undefined;
  try {
    for (;;) {
      const process = await explore(network, states, menus, budget);
      const iteration = new ValueIteration(process, budget);
      let costs: PairCost[] = [];
      // A rough solution is enough to show that the caps are too low.
      for (const share of [Math.max(tolerance / 4, WIDEST / 10), tolerance / 4]) {
        await iteration.narrow(within(share));
        const negligible = within(tolerance)(iteration.high) / 1000;
        costs = await evaluate(network, process, iteration.choices, negligible, budget);
        const found = solution(network, process, iteration, costs);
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
    const reached = `${states.count.toLocaleString('en')} states`;
    throw tooLarge(
      network,
      `and the work ran out at ${reached} with ages up to ${Math.max(...states.caps)}`,
    );
  }
}

function width({ bracket: [low, high] }: Solution): number {
  return high - low;
}

function firstCap({ arcs, source, pairs }: Flow): number {
  const paths = shortestPaths(arcs, source, hopCount);
  return 2 + Math.max(...pairs.map(({ destination }) => paths.get(destination)!.distance));
}

/** Raises each cap until its pairs' excess would be `allowed`, but by a third at most. */
function higherCaps(
  { flows }: Network,
  caps: readonly number[],
  costs: PairCost[],
  allowed: number,
): number[] {
  const wanted = costs.map(({ excess }) => {
    let [slots, rest] = [excess.length, 0];
    while (slots > 0 && (rest += excess[slots - 1]) <= allowed) slots--;
    return slots;
  });
  const higher = caps.map((cap, flow) => {
    const slots = Math.max(...flows[flow].pairs.map(({ index }) => wanted[index]));
    return Math.min(cap + Math.min(slots, Math.ceil(cap / 3)), LARGEST_CAP);
  });
  if (higher.every((cap, flow) => cap === caps[flow])) throw new OutOfWork();
  return higher;
}

function solution(
  network: Network,
  process: Process,
  { low, choices }: ValueIteration,
  costs: PairCost[],
): Solution {
  const pairs = network.pairs.map(({ source, destination }, i) => ({
    source: network.nodes[source],
    destination: network.nodes[destination],
    cost: costs[i].capped + sum(costs[i].excess),
  }));
  const total = sum(pairs.map(({ cost }) => cost));
  return {
    total,
    bracket: [Math.min(Math.max(low, 0), total), total],
    pairs,
    policy: lookUp(network, process, choices),
    ageCap: Math.max(...process.states.caps),
    states: process.states.count,
    saturated: sum(costs.map(({ saturated }) => saturated)) > 1e-6 * total,
  };
}

/** Beyond a cap, the policy does what it does at the cap. */
function lookUp(solved: Network, { states, menus }: Process, choices: Int32Array): Policy {
  const actions = menus.map((menu, state) => menu.actions[choices[state]]);
  return (network) => {
    if (network.transmissions !== solved.transmissions) {
      throw new InputError('this policy was solved for another network; optimal() fits any');
    }
    return { decide: ({ ages }) => actions[states.find(ages)], memory: [] };
  };
}

function tooLarge({ nodes, pairs, buffers }: Network, reason: string): NotApplicableError {
  const size = `${nodes.length} nodes and ${pairs.length} pair${pairs.length === 1 ? '' : 's'}`;
  return new NotApplicableError(
    `too large to solve exactly: its ${size} make a state of ${buffers.length} ages, ${reason}. ` +
      'Use plan for a near-optimal policy and a bound on its gap',
  );
}
