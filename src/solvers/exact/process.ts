// The Markov decision process of a network with capped ages: every state that can be reached from
// the first slot, and the state that follows each outcome of each action.
import type { Network } from '../../model/network';
import { type Budget, OutOfWork } from './budget';
import type { Menu, Menus } from './menus';
import type { States } from './states';

/** Whatever the effort, these keep the memory to about a gigabyte. */
const MOST_STATES = 4e6;
const MOST_SUCCESSORS = 5e7;

export interface Process {
  /** State 0 is the first slot's. */
  readonly states: States;
  /** Per state: its cost, its menu, and where its outcomes begin in `successors`. */
  readonly costs: Float64Array;
  readonly menus: readonly Menu[];
  readonly offsets: Int32Array;
  readonly successors: Int32Array;
}

/** Fills `states`, breadth first. */
export async function explore(
  network: Network,
  states: States,
  catalogue: Menus,
  budget: Budget,
): Promise<Process> {
  const width = network.buffers.length;
  const ages = new Int32Array(width + 1).fill(1, 0, width);
  const menus: Menu[] = [];
  const offsets = [0];
  let successors = new Int32Array(1024);
  const next = new Int32Array(width);

  const expand = (state: number): number => {
    for (let i = 0; i < width; i++) ages[i] = states.age(state, i);
    const { arrivals } = (menus[state] = catalogue.at(ages));
    const end = (offsets[state + 1] = offsets[state] + arrivals.length);
    if (end > MOST_SUCCESSORS || states.count > MOST_STATES) throw new OutOfWork();
    if (end > successors.length) successors = resized(successors, 2 * end);
    for (let outcome = 0; outcome < arrivals.length; outcome++) {
      advance(ages, arrivals[outcome], next);
      successors[offsets[state] + outcome] = states.add(next);
    }
    return (arrivals.length + 4) * (80 + 8 * width);
  };
  states.add(ages);
  for (let state = 0; state < states.count; state++) {
    if (budget.spend(expand(state))) await budget.pause();
  }
  const costs = costsOf(network, states);
  return { states, costs, menus, offsets: Int32Array.from(offsets), successors };
}

function advance(ages: Int32Array, arrivals: readonly number[], next: Int32Array): void {
  for (let i = 0; i < next.length; i++) next[i] = ages[i] + 1;
  for (let i = 0; i < arrivals.length; i += 2) {
    next[arrivals[i + 1]] = Math.min(next[arrivals[i + 1]], ages[arrivals[i]] + 1);
  }
}

function costsOf({ pairs }: Network, states: States): Float64Array {
  const costs = new Float64Array(states.count);
  for (const { index, flow, cost } of pairs) {
    const table = Float64Array.from({ length: states.caps[flow] }, (_, i) => cost.at(i + 1));
    for (let state = 0; state < costs.length; state++) {
      costs[state] += table[states.age(state, index) - 1];
    }
  }
  return costs;
}

function resized(values: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const longer = new Int32Array(length);
  longer.set(values);
  return longer;
}
