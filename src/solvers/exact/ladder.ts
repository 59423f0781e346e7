// The process, laid out so that one pass over it covers a whole wait between two deliveries.
//
// A small budget means long waits, and value iteration sees only one slot further with each pass.
// So the states are put on rungs, in the order of their pairs' summed ages. Every slot without a
// delivery then leads up the ladder, and a pass that uses its own results as it goes (Gauss and
// Seidel's method) carries values all the way down, or chances all the way up.
//
// Where the process has draws, each end of a slot has a rung too, with one action that takes no time.
import type { Action, Network } from '../../model/network';
import type { Menu } from './menus';
import type { Process } from './process';
import type { States } from './states';

/** Its rows are the actions of all rungs. */
export interface Ladder {
  readonly states: States;
  /** Per state, its rung, and per rung, its state. The ends of slots are numbered after the states. */
  readonly rungOf: Int32Array;
  readonly order: Int32Array;
  /** Per rung: its height, its cost, the slots that it takes, and the row of its first action. */
  readonly heights: Int32Array;
  readonly costs: Float64Array;
  readonly slots: Uint8Array;
  readonly firstRow: Int32Array;
  /** Row r leads to the rung `targets[i]` with `chances[i]`, for i from `starts[r]` to `starts[r + 1]`. */
  readonly starts: Int32Array;
  readonly targets: Int32Array;
  readonly chances: Float64Array;
  /** Per row, its place in `actions`, which lists the idle action and then each menu's once. */
  readonly actionOf: Int32Array;
  readonly actions: readonly Action[];
}

export function ladderOf(network: Network, process: Process): Ladder {
  const { states, menus, offsets, successors, draws } = process;
  const ends = draws?.ends.count ?? 0;
  const outcomes = offsets[states.count] + (draws?.chances.length ?? 0);
  const rows = menus.reduce((count, { actions }) => count + actions.length, ends);
  const heightOf = heightsOf(network, process);
  const order = heightOf.map((_, i) => i).sort((a, b) => heightOf[a] - heightOf[b]);
  const heights = order.map((state) => heightOf[state]);
  const rungOf = new Int32Array(order.length);
  order.forEach((state, rung) => (rungOf[state] = rung));

  const [costs, slots] = [new Float64Array(order.length), new Uint8Array(order.length)];
  const [firstRow, starts] = [new Int32Array(order.length + 1), new Int32Array(rows + 1)];
  const [targets, chances] = [new Int32Array(outcomes), new Float64Array(outcomes)];
  const actionOf = new Int32Array(rows);
  const actions: Action[] = [[]];
  const firstAction = new Map<Menu, number>();
  for (const menu of new Set(menus)) {
    firstAction.set(menu, actions.length);
    actions.push(...menu.actions);
  }
  const firstSuccessor = draws ? states.count : 0;
  let [row, filled] = [0, 0];
  order.forEach((state, rung) => {
    if (state < states.count) {
      const menu = menus[state];
      const first = firstAction.get(menu)!;
      costs[rung] = process.costs[state];
      slots[rung] = 1;
      for (let action = 0, i = 0; action < menu.actions.length; action++) {
        for (; i < menu.starts[action + 1]; i++) {
          targets[filled] = rungOf[firstSuccessor + successors[offsets[state] + i]];
          chances[filled++] = menu.chances[i];
        }
        actionOf[row] = first + action;
        starts[++row] = filled;
      }
    } else if (draws) {
      const end = state - states.count;
      for (let i = draws.starts[end]; i < draws.starts[end + 1]; i++) {
        targets[filled] = rungOf[draws.targets[i]];
        chances[filled++] = draws.chances[i];
      }
      starts[++row] = filled;
    }
    firstRow[rung + 1] = row;
  });
  const moves = { firstRow, starts, targets, chances, actionOf, actions };
  return { states, rungOf, order, heights, costs, slots, ...moves };
}

/** Of the states and the ends of slots. An end comes just before the states that can follow it. */
function heightsOf({ pairs }: Network, { states, draws }: Process): Int32Array {
  const heights = new Int32Array(states.count + (draws?.ends.count ?? 0));
  for (let state = 0; state < states.count; state++) {
    for (let pair = 0; pair < pairs.length; pair++) heights[state] += 2 * states.age(state, pair);
  }
  for (let i = states.count; draws && i < heights.length; i++) {
    heights[i] = heights[draws.targets[draws.starts[i - states.count]]] - 1;
  }
  return heights;
}
