// Every way that one update of a flow can spread: the sets of nodes that have heard it, and the
// actions that lead from one set to the next.
import { listActions } from '../../search/actions';
import type { Action, Network, Transmission } from '../../model/network';
import { metersOf } from './capacity';

/** A set is a bit mask. */
const MOST_NODES = 30;
const MOST_ACTIONS = 500;

export interface Move {
  /** Those of all its sends. */
  readonly meters: readonly number[];
  /** The chance that nobody new hears it. */
  readonly stay: number;
  /** Otherwise: the stages that can follow, and their chances. */
  readonly next: readonly number[];
  readonly chances: readonly number[];
}

export interface Stage {
  /** Bit i stands for the flow's pair i. Its relays come after them. */
  readonly heard: number;
  /** The fewest and the most slots in which it is reached, if every slot informs someone. */
  readonly earliest: number;
  readonly latest: number;
  readonly moves: readonly Move[];
}

export interface Spread {
  /** Each comes before all that can follow it. In the first, only the source has the update. */
  readonly stages: readonly Stage[];
  /** The number of moves and of their outcomes. */
  readonly size: number;
}

/** Undefined if the size would pass `limit`. */
export function spreadOf(
  network: Network,
  sends: readonly Transmission[],
  limit: number,
): Spread | undefined {
  const buffers = [...new Set(sends.flatMap((x) => x.deliveries.map(({ buffer }) => buffer)))];
  if (buffers.length > MOST_NODES) return undefined;
  const bits = new Map(buffers.sort((a, b) => a - b).map((buffer, i) => [buffer, 1 << i]));
  const everyPair = 2 ** network.flows[sends[0].flow].pairs.length - 1;

  const found = new Map<number, { action: Action; outcomes: Map<number, number> }[]>([[0, []]]);
  let size = 0;
  for (const [heard, moves] of found) {
    if ((heard & everyPair) === everyPair) continue;
    // After the first slot the source sends newer updates, never this one.
    const useful = sends.filter(
      ({ senderBuffer, deliveries }) =>
        (bits.has(senderBuffer) ? heard & bits.get(senderBuffer)! : heard === 0) &&
        deliveries.some(({ buffer }) => !(heard & bits.get(buffer)!)),
    );
    const actions = listActions({ ...network, transmissions: useful }, MOST_ACTIONS);
    if (!actions) return undefined;
    for (const action of actions.filter(({ length }) => length > 0)) {
      const outcomes = outcomesOf(action, heard, bits, limit);
      if ((size += 1 + outcomes.size) > limit) return undefined;
      moves.push({ action, outcomes });
      for (const next of outcomes.keys()) if (!found.has(next)) found.set(next, []);
    }
  }

  const sets = [...found.keys()].sort((a, b) => a - b);
  const places = new Map(sets.map((heard, i) => [heard, i]));
  const earliest = sets.map((heard) => (heard === 0 ? 0 : Infinity));
  const latest = sets.map(() => 0);
  const stages = sets.map((heard, i) => {
    const moves = found.get(heard)!.map(({ action, outcomes }) => {
      const stay = heard === 0 ? 0 : (outcomes.get(heard) ?? 0);
      outcomes.delete(heard);
      const next = [...outcomes.keys()].map((set) => places.get(set)!);
      for (const stage of next) {
        earliest[stage] = Math.min(earliest[stage], earliest[i] + 1);
        latest[stage] = Math.max(latest[stage], latest[i] + 1);
      }
      const meters = action.flatMap((send) => metersOf(network, send));
      return { meters, stay, next, chances: [...outcomes.values()] };
    });
    return { heard, earliest: earliest[i], latest: latest[i], moves };
  });
  return { stages, size };
}

/** The chance of each set after the action. Stops early once there are more than `limit`. */
function outcomesOf(
  action: Action,
  heard: number,
  bits: Map<number, number>,
  limit: number,
): Map<number, number> {
  let outcomes = new Map([[heard, 1]]);
  for (const { buffer, reliability } of action.flatMap(({ deliveries }) => deliveries)) {
    const after = new Map<number, number>();
    const add = (set: number, chance: number): void => {
      if (chance > 0) after.set(set, (after.get(set) ?? 0) + chance);
    };
    for (const [set, chance] of outcomes) {
      add(set | bits.get(buffer)!, chance * reliability);
      add(set, chance * (1 - reliability));
    }
    if ((outcomes = after).size > limit) break;
  }
  return outcomes;
}
