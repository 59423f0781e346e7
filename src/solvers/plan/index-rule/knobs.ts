// The index rule's free parameters. Tuning begins at `start` and moves in steps of about `spread`.
import type { Network } from '../../../model/network';

const SHARED = {
  // The worth of a hop
  /** The power of the remaining sends by which it is divided. */
  share: { start: 0.8, spread: 0.15 },
  /** The power of the number of pairs beyond it, on top of their summed cost. */
  served: { start: 0.2, spread: 0.12 },
  /** The power of its depth in its route. */
  depth: { start: 0.25, spread: 0.15 },
  /** The log of the factor on a source's own sends. Below 0, updates under way go first. */
  launch: { start: -0.5, spread: 0.3 },
  /** The log of the factor on a send that leaves the route. */
  detour: { start: -0.4, spread: 0.25 },
  /** The log of the index's lead, and the lead's change per slot that the update has waited. */
  lead: { start: 0.7, spread: 0.6 },
  waited: { start: -0.35, spread: 0.3 },
  /** The log of the power to which links' weights are raised before they are added up. */
  sharpness: { start: -0.25, spread: 0.25 },

  // Routes
  /** The power of a link's number of conflicts in its length. */
  crowding: { start: 0.5, spread: 0.4 },
  /** From 0, the shortest tree, to 1, the tree of shortest paths. */
  directness: { start: 0.45, spread: 0.25 },
  /** The log of the share by which a unicast flow's other paths may be longer than its shortest. */
  slack: { start: -1.6, spread: 0.7 },

  // Costs that are not linear
  /** The log of the slots that an update takes per expected send. */
  pace: { start: 0, spread: 0.35 },
  /** The log of the mean of an uncertain further delay. */
  doubt: { start: 0, spread: 0.7 },
  /** The log of the small linear cost that keeps a flat cost from starving its pair. */
  floor: { start: -4, spread: 1.2 },
} as const;

type Shared = Record<keyof typeof SHARED, number>;

export interface Knobs extends Shared {
  /** The logs of a factor on each flow's sends, each link's length and each buffer's arrivals. */
  flows: Float64Array;
  links: Float64Array;
  buffers: Float64Array;
}

/** All knobs as one vector, with the step of each. */
export interface KnobSpace {
  start: Float64Array;
  spread: Float64Array;
  knobsOf(vector: Float64Array): Knobs;
}

const NAMES = Object.keys(SHARED) as (keyof Shared)[];

export function knobSpace({ flows, links, buffers }: Network): KnobSpace {
  // The more knobs of a kind, the smaller their steps. Past a hundred, noise hides their effect.
  const steps = ({ length }: readonly unknown[]): number[] =>
    new Array(length).fill(length > 100 ? 0 : 0.25 * Math.min(1, Math.sqrt(8 / length)));
  const spread = Float64Array.from([
    ...NAMES.map((name) => SHARED[name].spread),
    ...[flows, links, buffers].flatMap(steps),
  ]);
  const start = spread.map((_, i) => (i < NAMES.length ? SHARED[NAMES[i]].start : 0));
  const knobsOf = (vector: Float64Array): Knobs => {
    let end = NAMES.length;
    const next = ({ length }: readonly unknown[]): Float64Array =>
      vector.slice(end, (end += length));
    const shared = Object.fromEntries(NAMES.map((name, i) => [name, vector[i]])) as Shared;
    return { ...shared, flows: next(flows), links: next(links), buffers: next(buffers) };
  };
  return { start, spread, knobsOf };
}
