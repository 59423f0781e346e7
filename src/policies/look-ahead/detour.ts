// What it is worth to leave the route. A send's progress is the number of sends that it saves, on
// average. On the route that is 1, and a detour that makes less wastes the rest of its slot.
import type { Hop, Way } from './way';

/** What a shortcut loses if it overtakes an update that is under way, whose sends are then wasted. */
const OVERTAKING = 0.5;

/** The present reliability of one of the route's links, as a share of its usual one, up to 1. */
function stateOf(hop: Hop | undefined, reliabilities: Float64Array): number {
  return hop ? Math.min(1, reliabilities[hop.direction] / hop.reliability) : 1;
}

export function overtakingFactor(
  { hop, instead }: Way,
  ages: Int32Array,
  reliabilities: Float64Array,
): number {
  if (!instead || ages[instead.into.freshest] >= ages[hop.into.freshest]) return 1;
  return 1 - OVERTAKING * stateOf(instead.next, reliabilities);
}

/**
 * A detour buys time with wasted sends. Where gaps are long, slots are scarce and a little time
 * matters little, so `scarcity` grows with the gap. The worse the route's own link is just now, the
 * more a detour counts as a whole step.
 */
export function detourFactor(way: Way, reliabilities: Float64Array, scarcity: number): number {
  if (way.send.deliveries.length > 1) return 1; // a broadcast takes every way at once
  const progress = Math.min(1, reliabilities[way.hop.direction] * way.saving);
  const state = stateOf(way.instead, reliabilities);
  if (state === 1 || progress === 0) return 1 / (1 + scarcity * (1 - progress));
  const counted = progress ** state;
  return counted / progress / (1 + scarcity * (1 - counted));
}

/**
 * A source tries again with a fresh update, so its retries cost no age, while a relay's do. After m
 * retries Whittle's g·(g + 1)/2 is g·(g + 1 + 2m)/2. This is the ratio of a detour's to the route's.
 */
export function freshnessFactor(
  way: Way,
  reliabilities: Float64Array,
  gap: number,
  renewal: number,
): number {
  if (!way.instead) return 1;
  // However weak the link, the source would not wait on it for longer than the route takes.
  const retries = Math.max(0, Math.min(1 / reliabilities[way.hop.direction], way.saving) - 1);
  const usual = (1 / way.instead.reliability - 1) * stateOf(way.instead, reliabilities);
  return (gap + 1 + 2 * renewal * retries) / (gap + 1 + 2 * renewal * usual);
}
