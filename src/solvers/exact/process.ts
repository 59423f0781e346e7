// The Markov decision process of a network with capped ages: every state that can be reached from
// the first slot, and the state that follows each outcome of each action.
//
// Where arrivals or links change, an outcome leads only to the end of its slot, and a draw from there
// to the next state. That adds the draws to the outcomes, where one step would multiply them.
import type { Network } from '../../model/network';
import { OutOfWork, type Work } from './work';
import type { Menu, Menus } from './menus';
import { type Draw, type Settings, START } from './settings';
import { LARGEST_CAP, States } from './states';

/** Whatever the effort, these keep the memory under about two gigabytes. */
const MOST_STATES = 4e6;
const MOST_SUCCESSORS = 5e7;

export interface Process {
  /** State 0 is the first slot's or, with draws, that of an idle slot before it. */
  readonly states: States;
  /** Per state: its cost, its menu, and where its outcomes begin in `successors`. */
  readonly costs: Float64Array;
  readonly menus: readonly Menu[];
  readonly offsets: readonly number[];
  readonly successors: Int32Array;
  /** From the ends of slots, which the successors then are, to states. */
  readonly draws: Between | undefined;
}

/** What exploring needs of a call of `solve`. */
type Attempt = Readonly<{ network: Network; states: States; settings: Settings; work: Work }>;

/** Fills the attempt's states, breadth first. */
export async function explore(attempt: Attempt, catalogue: Menus): Promise<Process> {
  const { network, states, settings, work } = attempt;
  const width = network.buffers.length;
  const ages = new Int32Array(width + 1).fill(1, 0, width);
  const menus: Menu[] = [];
  const offsets = [0];
  let successors = new Int32Array(1024);
  const next = new Int32Array(width);
  const between = network.dynamic ? new Between(attempt) : undefined;
  const ends = between?.ends ?? states;

  const expand = (state: number): number => {
    for (let i = 0; i < width; i++) ages[i] = states.age(state, i);
    const setting = states.setting(state);
    if (setting === START) ages.fill(0);
    const { arrivals } = (menus[state] = catalogue.at(ages, setting));
    const end = (offsets[state + 1] = offsets[state] + arrivals.length);
    const stored = between ? end + 4 * between.targets.length : end;
    if (stored > MOST_SUCCESSORS || states.count > MOST_STATES) throw new OutOfWork();
    if (end > successors.length) successors = resized(successors, 2 * end);
    for (let outcome = 0; outcome < arrivals.length; outcome++) {
      advance(ages, arrivals[outcome], next);
      if (between) for (const source of settings.unbuffered) next[source] = LARGEST_CAP;
      successors[offsets[state] + outcome] = ends.add(next, setting);
    }
    return (arrivals.length + 4 + (between?.draw() ?? 0) / 2) * (80 + 8 * width);
  };
  states.add(ages, between ? START : 0);
  for (let state = 0; state < states.count; state++) {
    if (work.spend(expand(state))) await work.pause();
  }
  const costs = costsOf(network, states);
  return { states, costs, menus, offsets, successors, draws: between };
}

/** The ends of slots, and the states that can follow each. */
class Between {
  readonly ends: States;
  /** End e leads to `targets[i]` with `chances[i]`, for i from `starts[e]` to `starts[e + 1]`. */
  readonly starts: number[] = [0];
  readonly targets: number[] = [];
  readonly chances: number[] = [];
  private readonly bySetting: Draw[][] = [];
  private readonly ages: Int32Array;

  constructor(private readonly attempt: Attempt) {
    this.ends = new States(attempt.network, attempt.states.caps);
    this.ages = new Int32Array(attempt.network.buffers.length);
  }

  /** Adds the states that follow the ends found since the last call, and counts the draws. */
  draw(): number {
    const { ends, starts, targets, chances, ages, bySetting } = this;
    const { states, settings } = this.attempt;
    const before = targets.length;
    for (let end = starts.length - 1; end < ends.count; end++) {
      const last = ends.setting(end);
      for (const { chance, setting, fresh } of (bySetting[last] ??= settings.draws(last))) {
        for (let i = 0; i < ages.length; i++) ages[i] = ends.age(end, i);
        for (const source of fresh) ages[source] = 0;
        targets.push(states.add(ages, setting));
        chances.push(chance);
      }
      starts.push(targets.length);
    }
    return targets.length - before;
  }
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
