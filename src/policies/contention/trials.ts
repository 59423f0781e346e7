// ALOHA's defaults where sources have `arrivals`. A source with no update is silent, so its rivals
// can try more often. How much more depends on the queues, and on whether updates come together.
// So short trial runs raise the chances, all by one factor, for as long as the total falls.
//
// Chances that are too high can run well for longer than any trial, and then jam for good. So none is
// tried unless thresholds.ts expects the network to recover from having all its sends due.
import type { Network } from '../../model/network';
import type { Attempts } from './attempts';
import { LEEWAY, type Rule, type Rules, waitAfterJam } from './thresholds';

/** Each trial raises the chances by this factor, until so many in a row have been no better. */
const STEP = 1.3;
const PATIENCE = 2;
/** A trial lasts for so many of a send's mean gaps between deliveries, within these limits on its slots. */
const TRIAL = { gaps: 100, fewest: 3000, most: 50_000 };

/** A send's threshold, given its mean wait under plain ALOHA. */
export type Threshold = (wait: number) => number;

/** A busy channel does best near the last of these shares of the wait. */
export const TRIED_THRESHOLDS = [0, 0.25, 0.5, 0.75].map((share) => (wait: number) => share * wait);

/** The rules of the least total. `thresholds` are in rising order, and `costsOf` makes a trial run. */
export async function triedRules(
  network: Network,
  attempts: Attempts,
  thresholds: readonly Threshold[],
  costsOf: (rules: Rules, slots: number) => Promise<number[]>,
): Promise<Rules> {
  const { sends, chances, clear, reliabilities } = attempts;
  const clears = clear(chances);
  const starts = sends.map(({ flow, sender }, t) => {
    const { arrivals, source } = network.flows[flow];
    const { rate = 1, queue, kind } = arrivals ?? {};
    const wait = 1 / (chances[t] * clears[t] * reliabilities[t]);
    // `ready` is the share of slots in which a send that is due can be tried.
    const start = { chance: chances[t], wait, ready: 1, gap: Math.max(wait, 1 / rate) };
    if (sender !== source || queue === undefined || queue === 'latest') return start;
    // A FIFO queue must send every update, however light its weight, and only 1/e of tries may be clear.
    const odds = (Math.E * rate) / reliabilities[t];
    if (queue === 'fifo') return { ...start, chance: Math.max(chances[t], odds / (1 + odds)) };
    // With no queue, a higher chance makes up for rare updates, unless they come together.
    return kind === 'bernoulli'
      ? { ...start, chance: chances[t] / rate }
      : { ...start, ready: rate, gap: wait / rate };
  });
  const gap = starts.reduce((sum, { gap }) => sum + gap, 0) / sends.length;
  const slots = Math.ceil(Math.min(TRIAL.most, Math.max(TRIAL.fewest, TRIAL.gaps * gap)));

  let plainFactor = 1;
  const raised = (factor: number, thresholdOf: Threshold): Rule[] =>
    starts.map(({ chance, wait, ready }) => ({
      chance: Math.min(1, factor * chance),
      threshold: thresholdOf(wait / Math.min(1, ready * plainFactor)),
    }));
  const allowed = LEEWAY * waitAfterJam(network, attempts, raised(1, thresholds[0]));

  let best: { rules?: Rules; total: number; factor: number } = { total: Infinity, factor: 1 };
  for (const thresholdOf of thresholds) {
    let [least, misses] = [Infinity, 0];
    // A higher threshold leaves fewer rivals, so its chances start from the best so far.
    for (let { factor } = best; misses < PATIENCE; factor *= STEP) {
      const tried = raised(factor, thresholdOf);
      if (factor > 1 && waitAfterJam(network, attempts, tried) > allowed) break;
      const bySend = new Map(sends.map((send, t) => [send, tried[t]]));
      const rules: Rules = ({ transmission }) => bySend.get(transmission)!;
      const total = (await costsOf(rules, slots)).reduce((a, b) => a + b);
      [least, misses] = total < least ? [total, 0] : [least, misses + 1];
      if (total < best.total) best = { rules, total, factor };
      if (tried.every(({ chance }) => chance === 1)) break;
    }
    if (thresholdOf === thresholds[0]) plainFactor = best.factor;
  }
  return best.rules!;
}
