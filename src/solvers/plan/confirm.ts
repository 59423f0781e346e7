// The measurement that a plan reports, on channels that the search did not see. A run that is in
// doubt is made longer, and one that still is says so.
import { lastChange } from '../../model/channels';
import { figure } from '../../simulation/check/words';
import { sum } from '../../simulation/statistics';
import {
  asFields,
  doubtsOf,
  type Warning,
  type WarningKind,
  warningsIn,
} from '../../simulation/warnings';
import { hasLongRunAverage } from '../long-run';
import { isBelow } from '../rounding';
import { interestOn } from './budgets';
import { MOST_WORK } from './effort';
import { measure, type Measured, slotsFor, withExactCosts } from './measure';
import { highestCosts } from './rare';
import type { Candidate, Search } from './search';
import { debtsGrow, easedAims, meetsTargets, worstLoad } from './targets';

export interface Choice {
  candidate: Candidate;
  measured: Measured;
}

/** Debts take thousands of slots to settle, so targets and budgets are judged on at least this many. */
const SLOTS_TO_JUDGE = 60_000;
/** A run is made this many times longer, which halves its interval, and at most so many times. */
const LONGER = 4;
const MOST_LENGTHENINGS = 2;
/** At effort 1, no run is made longer than this work pays for. */
const LONGEST_RUN = MOST_WORK / 4;
/** The doubts about a total that a longer run may remove. */
const WANTS_SLOTS: readonly WarningKind[] = ['too-short', 'unsettled', 'rare-events'];
/** Each easing halves the room between an aim and its target, so a third would leave too little. */
const MOST_EASINGS = 2;
/** Easing the aims gains a few per cent at best, so it is not tried past this cost ÷ target. */
const HOPELESS = 1.1;

/** Measures a candidate, for longer if that may remove a doubt. */
export async function confirm(
  search: Search,
  candidate: Candidate,
  work: number,
  label: string,
): Promise<Choice> {
  const choice = await firstRun(search, candidate, work, label);
  return lengthen(search, choice, label, (run) => {
    const doubts = doubtsOf(run).warningKinds ?? [];
    const doubtful = doubts.some((kind) => WANTS_SLOTS.includes(kind)) || run.budgetsKept === false;
    return doubtful && hasLongRunAverage(run);
  });
}

/**
 * Measures a candidate that is to meet the targets. If it aims at costs that it cannot reach, its
 * debts grow for ever, and a run of any length may flatter it. So it is given easier aims.
 */
export async function testTargets(
  search: Search,
  candidate: Candidate,
  work: number,
  label: string,
): Promise<Choice> {
  const { network } = search;
  let choice = await firstRun(search, candidate, work, label);
  for (let easings = 0; easings < MOST_EASINGS; easings++) {
    const { aims, aimedAt } = choice.candidate;
    if (!aims || !debtsGrow(aims, choice.measured)) break;
    if (worstLoad(choice.measured) > HOPELESS) return choice;
    choice = await firstRun(search, aimedAt!(easedAims(aims, choice.measured)), work, label);
  }
  return lengthen(search, choice, label, (run) => {
    return worstLoad(run) < 1 && hasLongRunAverage(run) && !meetsTargets(network, run);
  });
}

function firstRun(
  search: Search,
  candidate: Candidate,
  work: number,
  label: string,
): Promise<Choice> {
  const { slotWork } = candidate;
  const least = search.judged ? Math.min(SLOTS_TO_JUDGE, LONGEST_RUN / slotWork) : 0;
  // With exact costs and sends, a run has only the deliveries left to count.
  const paid = candidate.exactSends ? 0 : work;
  return run(search, candidate, slotsFor(search, paid, slotWork, least), label);
}

/** A longer run has the same channels, so that a doubt is not lost by drawing again. */
async function lengthen(
  search: Search,
  choice: Choice,
  label: string,
  needed: (run: Measured) => boolean,
): Promise<Choice> {
  for (let times = 0; times < MOST_LENGTHENINGS; times++) {
    const { candidate, measured } = choice;
    const slots = LONGER * (measured.slots ?? Infinity);
    if (slots * candidate.slotWork > search.effort * LONGEST_RUN || !needed(measured)) break;
    choice = await run(search, candidate, slots, label);
  }
  return choice;
}

async function run(
  search: Search,
  candidate: Candidate,
  slots: number,
  label: string,
): Promise<Choice> {
  const { exactCosts, aims } = candidate;
  const measured = await measure(search, candidate, slots, label);
  if (exactCosts) return { candidate, measured: withExactCosts(measured, candidate) };
  const warnings = [...warningsIn(measured).map(forPlans), ...underBound(search, measured)];
  if (aims && debtsGrow(aims, measured) && !measured.warningKinds?.includes('unsettled')) {
    const text = "the policy's debts were still growing, so its costs may change in a longer run";
    warnings.push({ kind: 'unsettled', text });
  }
  return { candidate, measured: { ...measured, ...asFields(warnings) } };
}

/** A run's check asks for more slots, which the user of a plan cannot set. */
function forPlans({ kind, text }: Warning): Warning {
  const wantsSlots = WANTS_SLOTS.includes(kind);
  return { kind, text: wantsSlots ? `${text}. For a longer run in a plan, raise "effort"` : text };
}

/** The bound is proven and the run is not, so if they disagree the run is wrong. */
function underBound({ network, bound }: Search, measured: Measured): Warning[] {
  const { total, interval, pairs, senders } = measured;
  if (!isBelow(total, bound) || !hasLongRunAverage(measured)) return [];
  if (measured.budgetsKept === false || lastChange(network.channels) > 0) return [];
  const seen = `the measured total, ${figure(total)}, is under the lower bound, ${figure(bound)}`;
  // Deadlines that were seldom or never missed may cost a little more than the interval shows.
  const unseen = highestCosts(network, measured).map((most, i) => most - pairs[i].interval[1]);
  const high = interval[1] + sum(unseen.filter(Number.isFinite));
  if (!isBelow(high * interestOn(senders), bound)) {
    const text = `${seen}, but within the run's margin of error. The true total is at least the bound`;
    return [{ kind: 'policy', text }];
  }
  const text =
    `${seen}, so the run missed something rare and costly, such as a long outage. ` +
    'Believe the bound, and not these costs';
  return [{ kind: 'too-short', text }];
}
