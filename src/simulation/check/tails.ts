// Ages too rare for a run to have met them may still add more to a cost than its interval allows.
// How rare they are is worked out twice: from the links alone, and from the waits that the run saw.
import { type Cost, COST_BOUND } from '../../model/cost';
import type { Pair } from '../../model/flows';
import { pairName } from '../../model/network';
import type { Warning } from '../warnings';
import { marginOf, type Run } from './run';
import { figure, whole } from './words';

/** The age is over `reach` in this `share` of the slots, and each further age is `stall` times as likely. */
interface Tail {
  reach: number;
  share: number;
  stall: number;
  /** Whether no policy has a lighter tail. Otherwise it is an estimate. */
  proven: boolean;
}

/** Ages are tried in steps of this share of the reach, up to this multiple of it. */
const BEYOND = { step: 1 / 16, most: 4 };
/** What they add to a cost matters once it is this share of the cost's margin. */
const UNSEEN_SHARE = { proven: 0.1, estimated: 0.5 };
/** Fewer updates than this say too little about the longest waits. */
const FEWEST_WAITS = 100;

export function unseenAges(run: Run): Warning | undefined {
  for (const pair of run.network.pairs) {
    const margin = marginOf(run.pairs[pair.index]);
    if (pair.cost.weight !== undefined || !(margin > 0)) continue;
    for (const tail of [leastTail(pair, run), seenTail(pair, run)]) {
      if (!tail) continue;
      const added = costBeyond(tail, pair.cost);
      if (added <= margin * UNSEEN_SHARE[tail.proven ? 'proven' : 'estimated']) continue;
      const text =
        `the cost of ${pairName(run.network, pair)} may be too low: ages over ${whole(tail.reach)} ` +
        `are too rare for a run of this length, yet they ${tail.proven ? 'add at least' : 'may add about'} ` +
        `${figure(added)} to its mean. ${cureForRareAges([pair], run)}`;
      return { kind: 'rare-events', text };
    }
  }
}

/** A cost that grows g times in each slot of a wait has no variance once g² · stall passes 1. */
export function cureForRareAges(pairs: readonly Pair[], run: Run): string {
  const endless = pairs.some((pair) => {
    const stall = Math.max(run.prospects.stall(pair), seenTail(pair, run)?.stall ?? 0);
    return run.prospects.growth(pair) ** 2 * stall > 1;
  });
  return endless
    ? 'With a cost this steep the mean or its variance may be infinite, so use a gentler one'
    : 'Run 10 to 100 times the slots';
}

/** The tail if the pair had the network to itself. */
function leastTail(pair: Pair, run: Run): Tail | undefined {
  const stall = run.prospects.stall(pair);
  if (stall === 0 || stall === 1) return;
  // An age over `reach` need not come even once in a run of this length.
  const reach = Math.ceil(Math.log(run.slots * run.replications.length) / -Math.log(stall));
  return { reach, share: stall ** reach, stall, proven: true };
}

/**
 * The tail under this policy. Of n waits, most reach the usual age and one reached the greatest, so
 * the chance falls n times between the two. It is taken to go on falling at that rate. The rate of
 * deliveries alone would not do: it is the same whether or not a policy hurries to an old pair.
 */
function seenTail(pair: Pair, run: Run): Tail | undefined {
  if (!run.policyDraws && !run.prospects.atRisk(pair)) return;
  const { cost, deliveries } = run.pairs[pair.index];
  const slots = run.slots * run.replications.length;
  const waits = deliveries * slots;
  const reach = run.replications.reduce((most, { peaks }) => Math.max(most, peaks[pair.index]), 0);
  // Over many hops an update is old when it arrives, which only the cost shows.
  let usual = Math.ceil(1 / deliveries);
  while (usual < reach && pair.cost.at(usual) < cost) usual += Math.ceil(BEYOND.step * usual);
  if (waits < FEWEST_WAITS || usual >= reach) return;
  const stall = waits ** (-1 / (reach - usual));
  return { reach, share: stall / (1 - stall) / slots, stall, proven: false };
}

/** What the tail's ages add to the mean cost, erring on the low side. */
function costBeyond({ reach, share, stall }: Tail, cost: Cost): number {
  const step = Math.ceil(BEYOND.step * reach);
  let [added, before] = [0, cost.at(reach)];
  for (let age = reach + step; age <= BEYOND.most * reach && before < COST_BOUND; age += step) {
    const now = cost.at(age);
    added += (now - before) * share * stall ** (age - 1 - reach);
    before = now;
  }
  return added;
}
