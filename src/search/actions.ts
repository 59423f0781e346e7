// Lists the paper's action set S, where it is small enough to list.
import type { Action, Network, Transmission } from '../model/network';
import { Occupancy } from '../model/occupancy';

/**
 * Every conflict-free action, each before its own parts, so that the idle action comes last.
 * Undefined if there are more than `limit`.
 */
export function listActions(network: Network, limit: number): Action[] | undefined {
  const { transmissions, interference } = network;
  if (transmissions.length >= limit) return undefined;
  if (interference.kind === 'one') return [...transmissions.map((one) => [one]), []];

  const occupancy = new Occupancy(network);
  const actions: Action[] = [];
  const extend = (action: Action, candidates: readonly Transmission[]): boolean => {
    if (2 ** action.length > limit) return false; // its parts alone are too many
    occupancy.clear();
    for (const { link } of action) occupancy.take(link);
    const fitting = candidates.filter(({ link }) => occupancy.fits(link));
    const listed = fitting.every((next, i) => extend([...action, next], fitting.slice(i + 1)));
    return listed && actions.push(action) <= limit;
  };
  return extend([], transmissions) ? actions : undefined;
}
