// The paper gives no parameters, so the defaults follow the network's own scale of costs. That scale
// is measured in a pilot: a short run of the age-difference baseline, which fits any network.
import { lateStart } from '../../model/arrivals';
import type { Cost } from '../../model/cost';
import { isDeterministic, type Network } from '../../model/network';
import type { Setup } from '../../model/policy';
import { fixedRoutes } from '../../search/routes';
import { ageDifference } from '../age-difference';

const pilot = ageDifference();

/** The pilot's least length: enough to fix a scale to a few percent, and little beside a run. */
const PILOT_SLOTS = 4000;
/** It is longer by this many rounds, so that its warm-up of a tenth serves every pair once. */
const PILOT_ROUNDS = 10;
/** No typical cost is this many times below the largest, as a step of 0 would never move a target. */
const WIDEST_SPREAD = 1000;

/** Under losses or relays Age Debt's costliest pair may exceed the pilot's, so it gets half as much again. */
const HEADROOM = 1.5;
/** Across relays it is the age that may be this many times the pilot's, which a steep cost magnifies. */
const RELAYED_AGE = 1.6;
/** A cost that jumps would ask for any headroom, and a target far above the costs no longer steers. */
const MOST_HEADROOM = 8;

/** The search for the age of a cost goes up by a tenth at a time, as a scale need be no finer. */
const AGE_STEP = 1.1;
/** It ends here, as a bounded cost may never reach the level that is sought. */
const OLDEST_AGE = 1e6;

/** About as many slots as it takes to serve every pair once, at one transmission a slot. */
export function roundLength(network: Network): number {
  return new Set(fixedRoutes(network).map((hop) => hop.transmission)).size;
}

/** Each pair's typical cost: its average in the pilot, and never 0, even for a deadline never missed. */
export async function typicalCosts(network: Network, { measure }: Setup): Promise<number[]> {
  // A short pilot would measure only the wait for a late start, so it then takes the run's own slots.
  const slots = startsLate(network) ? undefined : PILOT_SLOTS + PILOT_ROUNDS * roundLength(network);
  const costs = await measure(pilot, slots);
  const largest = costs.reduce((a, b) => Math.max(a, b)) || 1;
  return costs.map((cost) => Math.max(cost, largest / WIDEST_SPREAD));
}

/** Whether some pair of the pilot must first wait for its source to start, or for a link to come up. */
function startsLate(network: Network): boolean {
  if (lateStart(network.flows) > 0) return true;
  const down = new Set(
    network.channels
      .filter((channel) => channel.kind === 'steps' && !channel.repeat && channel.steps[0][1] === 0)
      .flatMap(({ directions }) => directions),
  );
  return down.size > 0 && fixedRoutes(network).some(({ delivery }) => down.has(delivery.direction));
}

/**
 * A target that Age Debt can reach for every pair. A lower one steers better, until some pair misses
 * it: that debt then grows without bound and takes the others' slots. Loss and relays each call for
 * room above the typical costs, and a steep cost across relays for more.
 */
export function reachableTarget(network: Network, typical: readonly number[]): number {
  const relayed = network.buffers.some(
    ({ flow, node }, i) => i >= network.pairs.length && node !== network.flows[flow].source,
  );
  const headroom = (cost: Cost, level: number): number => {
    if (!relayed) return isDeterministic(network) ? 1 : HEADROOM;
    if (cost.weight !== undefined) return HEADROOM;
    const age = ageOfCost(cost, level);
    const growth = cost.at(Math.ceil(RELAYED_AGE * age)) / cost.at(age) || 0;
    return Math.max(HEADROOM, Math.min(MOST_HEADROOM, growth));
  };
  const targets = typical.map((level, i) => headroom(network.pairs[i].cost, level) * level);
  return targets.reduce((a, b) => Math.max(a, b));
}

/** About the age at which a cost reaches a level. */
function ageOfCost(cost: Cost, level: number): number {
  let age = 1;
  while (age < OLDEST_AGE && cost.at(age) < level) age = Math.ceil(AGE_STEP * age);
  return age;
}
