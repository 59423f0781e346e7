// What a policy asks of its arguments and of a network, and why one does not fit.
import { InputError, NotApplicableError, quote } from '../support/errors';
import { type Network, pairName } from '../model/network';
import { recipeOf } from '../support/recipe';

/** The transmission that takes a pair's updates straight from its source. */
export interface DirectLink {
  readonly transmission: number;
  /** The source's buffer. */
  readonly source: number;
  readonly direction: number;
  readonly reliability: number;
}

/** Each pair's direct link. */
export function directLinks(network: Network, policy: string): DirectLink[] {
  const direct = new Map<number, DirectLink>();
  for (const { index, flow, senderBuffer, deliveries } of network.transmissions) {
    if (senderBuffer !== network.sourceBuffers[flow]) continue;
    for (const { buffer, direction, reliability } of deliveries) {
      direct.set(buffer, { transmission: index, source: senderBuffer, direction, reliability });
    }
  }
  return network.pairs.map((pair) => {
    const link = direct.get(pair.index);
    if (link) return link;
    const reason = `${pairName(network, pair)} needs a relay`;
    throw new NotApplicableError(`${policy} is for single-hop networks, and ${reason}`);
  });
}

/** Each pair's weight w, where its cost is w·age. */
export function linearWeights(network: Network, policy: string): number[] {
  return network.pairs.map((pair) => {
    if (pair.cost.weight !== undefined) return pair.cost.weight;
    const reason = `${pairName(network, pair)} has the cost ${quote(pair.cost.label)}`;
    throw new NotApplicableError(`${policy} is for costs linear in age, and ${reason}`);
  });
}

/** Refuses anything but a function of the user's own as an argument of `factory`. */
export function checkFunction(value: unknown, factory: string, expected: string): void {
  const made = typeof value === 'function' && recipeOf(value);
  if (made === undefined) return;
  const found = made ? `${made.factory}()` : quote(value);
  throw new InputError(`${factory} takes ${expected}, not ${found}`);
}
