// Round robin: every hop of every flow's fixed route takes its turn, from the source outward.
// A hop shares the earliest slot that the interference rule lets it.
import type { Action, Network } from '../model/network';
import { Occupancy } from '../model/occupancy';
import type { Policy } from '../model/policy';
import { withRecipe } from '../support/recipe';
import { fixedRoutes } from '../search/routes';
import { periodic } from './periodic';

/** Serves the flows in turn along their shortest routes, whatever their ages. */
export function roundRobin(): Policy {
  return withRecipe('roundRobin', [], (network) => periodic(roundRobinSchedule(network)));
}

export function roundRobinSchedule(network: Network): Action[] {
  let waiting = [...new Set(fixedRoutes(network).map((hop) => hop.transmission))];
  if (network.interference.kind === 'one') return waiting.map((one) => [one]);
  const occupancy = new Occupancy(network);
  const schedule: Action[] = [];
  while (waiting.length > 0) {
    occupancy.clear();
    const taken = waiting.map(({ link }) => occupancy.take(link));
    schedule.push(waiting.filter((_, i) => taken[i]));
    waiting = waiting.filter((_, i) => !taken[i]);
  }
  return schedule;
}
