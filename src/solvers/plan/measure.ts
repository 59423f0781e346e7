// What a candidate costs: exactly where that is known, and otherwise by simulation.
import { longestRepeat } from '../../model/channels';
import { SATURATED } from '../../simulation/check/long-run';
import { type PairResult, type Result, simulate } from '../../simulation/simulate';
import { type Interval, sum } from '../../simulation/statistics';
import { asFields, type Warned, warningsIn } from '../../simulation/warnings';
import { MOST_WORK } from './effort';
import type { Candidate, Search } from './search';

type Costs = 'total' | 'interval' | 'pairs' | 'saturated' | 'unstable';
type Sends = 'sends' | 'senders' | 'budgetsKept';

export interface Measured extends Pick<Result, Costs | Sends>, Warned {
  /** The slots simulated. None where the costs are exact. */
  slots?: number;
}

/** A run shorter than this many warm-ups says little about the long run. */
export const SHORTEST_RUN = 5;
/** As in `simulate`, a long run warms up for this share of its slots. */
const WARMUP_SHARE = 0.1;
/** Work that would pay for more slots than this is saved: the interval is narrow enough by then. */
const MOST_SLOTS = 2_000_000;

/** The slots that some work pays for, or the shortest run if that is longer, in whole repeats of any steps. */
export function slotsFor(
  { network, warmup }: Search,
  work: number,
  slotWork: number,
  least: number = 0,
): number {
  const paid = Math.min(MOST_SLOTS, work / slotWork / (1 + WARMUP_SHARE));
  const slots = Math.max(SHORTEST_RUN * warmup, least, paid);
  const repeat = longestRepeat(network.channels);
  const unit = repeat > 0 && repeat * slotWork <= MOST_WORK ? repeat : 1;
  return unit * Math.ceil(slots / unit);
}

/** Each label names channels of its own. */
export async function measure(
  search: Search,
  { policy, slotWork, setupWork = 0 }: Candidate,
  slots: number,
  label: string,
): Promise<Measured> {
  const warmup = Math.max(search.warmup, Math.floor(slots * WARMUP_SHARE));
  const seed = `${search.seed}/${label}`;
  const run = await simulate(search.network, policy, { slots, warmup, seed });
  await search.spend(setupWork + slotWork * (slots + warmup));
  const { total, sends, senders, budgetsKept, saturated } = run;
  return {
    total,
    interval: notBelowZero(run.interval),
    pairs: run.pairs.map((pair) => ({ ...pair, interval: notBelowZero(pair.interval) })),
    sends,
    senders,
    ...(budgetsKept !== undefined && { budgetsKept }),
    saturated,
    ...(run.unstable && { unstable: true }),
    // Targets are for the verdict to judge, which it does more strictly than a run.
    ...asFields(warningsIn(run).filter(({ kind }) => kind !== 'missed-target')),
    ...(run.period === undefined && { slots }),
  };
}

/** A run with what is known exactly of the candidate in place of what it measured. */
export function withExactCosts(run: Measured, candidate: Candidate): Measured {
  const { exactCosts = [], exactSends, saturated = false } = candidate;
  const total = sum(exactCosts);
  const pairs = exactCosts.map((cost, i): PairResult => {
    return { ...run.pairs[i], cost, interval: [cost, cost] };
  });
  const senders = [...(exactSends ?? run.senders)];
  return {
    total,
    interval: [total, total],
    pairs,
    sends: sum(senders.map(({ sends }) => sends)),
    senders,
    // A schedule and the exact optimum are both made to keep the budgets exactly.
    ...(run.budgetsKept !== undefined && { budgetsKept: true }),
    saturated,
    ...asFields(saturated ? [SATURATED] : []),
  };
}

/** No cost is negative, though Student's interval around a rare one reaches below 0. */
function notBelowZero([low, high]: Interval): Interval {
  return [Math.max(0, low), high];
}
