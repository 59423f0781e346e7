// What a candidate costs: exactly where that is known, and otherwise by simulation.
import { longestRepeat } from '../../model/channels';
import { type Result, simulate } from '../../simulation/simulate';
import { sum } from '../../simulation/statistics';
import { MOST_WORK } from './effort';
import type { Candidate, Search } from './search';

export interface Measured extends Pick<
  Result,
  'total' | 'interval' | 'pairs' | 'saturated' | 'unstable' | 'warnings'
> {
  /** The slots simulated. None where the costs are exact. */
  slots?: number;
}

/** A run shorter than this many warm-ups says little about the long run. */
export const SHORTEST_RUN = 5;
const MOST_SLOTS = 2_000_000;

/** The slots that some work pays for, or the shortest run if that is longer, in whole repeats of any steps. */
export function slotsFor({ warmup, network }: Search, work: number, slotWork: number): number {
  const slots = Math.max(SHORTEST_RUN * warmup, Math.min(MOST_SLOTS, work / slotWork / 1.1));
  const whole = Math.min(
    Math.max(1, longestRepeat(network.channels)),
    MOST_WORK / slotWork,
    MOST_SLOTS,
  );
  return Math.ceil(whole * Math.ceil(slots / whole));
}

/** Each label names channels of its own. */
export async function measure(
  search: Search,
  { policy, slotWork, setupWork = 0, exactCosts, saturated = false }: Candidate,
  slots: number,
  label: string,
): Promise<Measured> {
  if (exactCosts) return { ...exactly(search, exactCosts), saturated };
  const warmup = Math.max(search.warmup, Math.floor(slots / 10));
  const run = await simulate(search.network, policy, {
    slots,
    warmup,
    seed: `${search.seed}/${label}`,
  });
  await search.spend(setupWork + slotWork * (slots + warmup));
  const { total, interval, pairs, period } = run;
  // Missed targets come first. They are the verdict's to judge, and a candidate's may not be the network's.
  const warnings = run.warnings?.slice(run.details.targetsMet === false ? 1 : 0) ?? [];
  return {
    total,
    interval,
    pairs,
    saturated: run.saturated,
    ...(run.unstable && { unstable: true }),
    ...(warnings.length > 0 && { warnings }),
    ...(period === undefined && { slots }),
  };
}

function exactly({ network }: Search, costs: readonly number[]): Omit<Measured, 'saturated'> {
  const pairs = network.pairs.map(({ source, destination, target }, i): Measured['pairs'][0] => ({
    source: network.nodes[source],
    destination: network.nodes[destination],
    cost: costs[i],
    interval: [costs[i], costs[i]],
    ...(target !== undefined && { target }),
  }));
  const total = sum(costs);
  return { total, interval: [total, total], pairs };
}
