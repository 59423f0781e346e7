// The paper gives no parameters, so the defaults follow the network's own scale of costs.
import type { Network } from '../../model/network';
import type { Setup } from '../../model/policy';
import { fixedRoutes } from '../../model/routes';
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
