// How long a network takes to forget its start, found by running plain look-ahead on it.
import { BUDGET_TOLERANCE } from '../../model/budgets';
import type { Network } from '../../model/network';
import { CONSTANTS } from '../../policies/look-ahead/constants';
import { LookAhead } from '../../policies/look-ahead/scheduler';
import { SlotLoop } from '../../simulation/slots';
import { sum } from '../../simulation/statistics';
import { lookAheadWork } from './effort';
import type { Search, Spend } from './search';

/** The ages have forgotten the start once the run is this many times as old as their mean. */
const AGES_TO_FORGET = 3;
/** That is first asked after so many slots, and again whenever the run has grown by a third. */
const FIRST_LOOK = 30;
/** Ages that still grow by then, as in an overloaded queue, are not waited for. */
const LONGEST_WARMUP = 20_000;
/** The prices of sends have settled once the second half of the run keeps the budgets. */
const PRICES = { firstLook: 1000, longest: 100_000 };
/** The work between two reports of progress: a few milliseconds. */
const STRIDE_WORK = 5e6;

/** Undefined if finding out would be more work than `most`. */
export async function warmUp(
  network: Network,
  most: number,
  spend: Spend,
): Promise<Pick<Search, 'warmup' | 'ageSpan'> | undefined> {
  const rule = new LookAhead(network, undefined, CONSTANTS);
  const loop = new SlotLoop(network, rule).seed('warm-up', 0);
  const { slot } = lookAheadWork(network);
  const affordable = (more: number): boolean => (loop.slot + more) * slot < most;

  const { budgets } = network;
  for (let slots = PRICES.firstLook; budgets && affordable(slots + loop.slot); slots = loop.slot) {
    loop.forget();
    await advance(loop, slots, slot, spend);
    const kept = budgets.every((x, node) => loop.sends[node] <= x * slots * (1 + BUDGET_TOLERANCE));
    if (kept || loop.slot > PRICES.longest) break;
  }

  const start = loop.slot;
  const rising = network.pairs.filter(({ cost }) => cost.weight !== 0);
  for (let slots = FIRST_LOOK; affordable(slots); slots = Math.ceil((loop.slot - start) / 3)) {
    await advance(loop, slots, slot, spend);
    const ageSpan = loop.slot - start;
    const ages = sum(rising.map(({ index }) => loop.ages[index]));
    const settled = ageSpan * rising.length >= AGES_TO_FORGET * ages || ageSpan > LONGEST_WARMUP;
    if (settled) return { warmup: loop.slot, ageSpan };
  }
  return undefined;
}

/** Runs so many slots, and reports their work as it goes. */
export async function advance(
  loop: SlotLoop,
  slots: number,
  slotWork: number,
  spend: Spend,
): Promise<void> {
  const stride = Math.ceil(STRIDE_WORK / slotWork);
  for (let left = slots; left > 0; left -= stride) {
    const steps = Math.min(left, stride);
    loop.run(steps);
    await spend(steps * slotWork);
  }
}
