// The paper gives no parameters, so the defaults follow the network's own scale of costs.
import type { Cost } from '../../model/cost';
import { isDeterministic, type Network } from '../../model/network';
import type { Setup } from '../../model/policy';
import { fixedRoutes } from '../../search/routes';
import { ageDifference } from '../age-difference';

const pilot = ageDifference();

/** About as many slots as it takes to serve every pair once, at one transmission a slot. */
export function roundLength(network: Network): number {
  return new Set(fixedRoutes(network).map((hop) => hop.transmission)).size;
}

/**
 * Each pair's typical cost: its average in a short run of the age-difference baseline. A pair that
 * cost next to nothing there, as with a deadline never missed, counts as a thousandth of the largest.
 */
export async function typicalCosts(network: Network, { measure }: Setup): Promise<number[]> {
  const costs = await measure(pilot, 4000 + 10 * roundLength(network));
  const largest = costs.reduce((a, b) => Math.max(a, b)) || 1;
  return costs.map((cost) => Math.max(cost, largest / 1000));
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
    if (!relayed) return isDeterministic(network) ? 1 : 1.5;
    if (cost.weight !== undefined) return 1.5;
    let age = 1;
    while (age < 1e6 && cost.at(age) < level) age = Math.ceil(1.1 * age);
    return Math.max(1.5, Math.min(8, cost.at(Math.ceil(1.6 * age)) / cost.at(age) || 0));
  };
  const targets = typical.map((level, i) => headroom(network.pairs[i].cost, level) * level);
  return targets.reduce((a, b) => Math.max(a, b));
}
