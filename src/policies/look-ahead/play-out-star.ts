// The networks on which playing out beats the index: stars whose sources all have deadlines that the
// channel could keep on average. Those that it could not are overloaded, and are left to the index.
import type { Cost } from '../../model/cost';
import { type Network, oneAtATime, type Transmission } from '../../model/network';
import { LIMITS } from '../../support/limits';

/** With two sources an index loses little, and past a hundred a play-out sees too few of them. */
const SOURCES = { fewest: 3, most: 100 };
/** A play-out retries until an update arrives, which is unwise on a weaker link than this. */
const LEAST_RELIABILITY = 0.25;
/** A better link is played as this one, so that slots to spare are always worth something. */
const MOST_RELIABILITY = 0.999;

/** The lists are by pair. */
export interface DeadlineStar {
  readonly sends: readonly Transmission[];
  /** The age at which the cost steps up, and by how much. */
  readonly deadlines: Float64Array;
  readonly steps: Float64Array;
  /** The mean tries for a delivery, and the share of all tries that are lost. */
  readonly tries: Float64Array;
  readonly loss: number;
  /** The share of the slots that it would take to update every source just in time. */
  readonly load: number;
}

export function deadlineStar(network: Network): DeadlineStar | undefined {
  const star = anyDeadlineStar(network);
  return star && star.load <= 1 ? star : undefined;
}

export const isOverloaded = (network: Network): boolean =>
  (anyDeadlineStar(network)?.load ?? 0) > 1;

function anyDeadlineStar(network: Network): DeadlineStar | undefined {
  const { pairs, transmissions, flows } = network;
  const count = pairs.length;
  if (count < SOURCES.fewest || count > SOURCES.most || transmissions.length !== count) return;
  if (network.dynamic || network.budgets || !oneAtATime(network)) return;
  const direct = ({ flow, sender, deliveries }: Transmission): boolean =>
    sender === flows[flow].source &&
    deliveries.length === 1 &&
    deliveries[0].reliability >= LEAST_RELIABILITY;
  if (!transmissions.every(direct)) return;
  const sends = transmissions.toSorted((a, b) => a.deliveries[0].buffer - b.deliveries[0].buffer);
  const reliabilities = Float64Array.from(sends, ({ deliveries }) => deliveries[0].reliability);
  const deadlines = Float64Array.from(pairs, ({ cost }) => deadlineOf(cost));
  const load = reliabilities.reduce((sum, p, i) => sum + 1 / (p * (deadlines[i] - 1)), 0);
  if (Number.isNaN(load)) return;
  const steps = Float64Array.from(pairs, ({ cost }, i) => cost.at(deadlines[i]) - cost.at(1));
  const tries = reliabilities.map((p) => 1 / Math.min(p, MOST_RELIABILITY));
  return { sends, deadlines, steps, tries, load, loss: 1 - count / tries.reduce((a, b) => a + b) };
}

/** The age at which a cost takes its only step, or NaN if it has some other shape. */
function deadlineOf(cost: Cost): number {
  let [early, late]: number[] = [1, LIMITS.slots];
  while (late - early > 1) {
    const age = Math.floor((early + late) / 2);
    if (cost.at(age) > cost.at(1)) late = age;
    else early = age;
  }
  return cost.at(late) > cost.at(1) && cost.at(late) === cost.at(LIMITS.slots) ? late : NaN;
}
