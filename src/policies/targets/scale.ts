// The paper gives no parameters, so the defaults follow the network's own scale of costs.
import type { Network } from '../../model/network';
import type { Setup } from '../../model/policy';
import { ageDifference } from '../age-difference';

const pilot = ageDifference();

/** Each pair's typical cost: its average in a short run of the age-difference baseline. */
export async function typicalCosts(network: Network, { measure }: Setup): Promise<number[]> {
  return measure(pilot, 2000 + 10 * Math.min(network.buffers.length, 2000));
}
