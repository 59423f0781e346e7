// Threshold ALOHA's defaults. For N equal sources, Yavascan and Uysal's G = 2.2N and chance 4.69/N give
// a mean age of 1.4169N, but have a second steady state in which all are due and the channel is
// jammed. G = 2N and 3.5/N have only one, and carry over to any network as multiples of ALOHA's own.
//
// Other networks jam sooner: those with several channels, or several sends or receivers at a node.
// So the chances are lowered until the network is expected to recover from the worst start, with all
// sends due.
import type { Network } from '../../model/network';
import type { Attempts } from './attempts';
import type { LocalSend } from './node';
import { LEAST_SILENCE, perNode } from './rivals';

/** A send is tried with this chance, once its receiver's age is at this threshold. */
export interface Rule {
  readonly chance: number;
  readonly threshold: number;
}

export type Rules = (send: LocalSend) => Rule;

/** The threshold as a share of ALOHA's wait, which is e·N. */
const THRESHOLD = 2 / Math.E;
/** The odds of a try as a multiple of ALOHA's chance: the first of these that does not jam. */
const ODDS = [3.5, 3, 2.6, 2.2, 1.9, 1.6, 1.4, 1.2, 1.1, 1];
/** The estimate is rough on small networks, so the usual odds stand unless it puts them this far above ALOHA. */
export const LEEWAY = 1.25;
/** One channel recovers in five of `waitAfterJam`'s rounds. A network that needs over twice as many is too near a jam. */
const RECOVERY_ROUNDS = 10;

/** The parts of each send's rule that are not given. If no odds beat ALOHA, they are ALOHA's. */
export function thresholdRules(network: Network, attempts: Attempts, given: Partial<Rule>): Rules {
  const { sends, chances, reliabilities } = attempts;
  const clear = attempts.clear(chances);
  const plain = (t: number): Rule => ({ chance: chances[t], threshold: 0 });
  const raised = (odds: number, t: number, reliability: number): Rule => {
    const x = chances[t];
    const wait = 1 / (x * clear[t] * reliability);
    return {
      chance: given.chance ?? Math.max(x, (odds * x) / (1 + odds * x)),
      threshold: Math.max(0, THRESHOLD * (wait - 1)),
    };
  };
  const waitUnder = (ruleOf: (t: number) => Rule): number =>
    waitAfterJam(network, attempts, [...sends.keys()].map(ruleOf));
  const toBeat = given.chance === undefined ? waitUnder(plain) : Infinity;
  const odds = ODDS.find((odds, i) => {
    const wait = waitUnder((t) => raised(odds, t, reliabilities[t]));
    return wait <= (i === 0 ? LEEWAY : 1) * toBeat;
  });

  const places = new Map(sends.map((send, t) => [send, t]));
  return ({ transmission, delivery }) => {
    const t = places.get(transmission)!;
    const rule = odds === undefined ? plain(t) : raised(odds, t, delivery.reliability);
    return { chance: rule.chance, threshold: given.threshold ?? rule.threshold };
  };
}

/**
 * The weighted sum of the ages that the sends add, some time after all were due at once. It treats
 * them as independent: one that rests for r slots and then needs w is due in a share w/(r + w) of the
 * slots. Each round finds the waits from these shares, and the shares from the waits. The sum is
 * infinite if a FIFO queue does not drain.
 */
export function waitAfterJam(
  { flows }: Network,
  attempts: Attempts,
  rules: readonly Rule[],
): number {
  const { sends, weights, reliabilities, receivers } = attempts;
  const own = sends.map(({ flow, sender }) =>
    sender === flows[flow].source ? flows[flow].arrivals : undefined,
  );
  const rates = own.map((arrivals) => arrivals?.rate ?? 1);
  // With no queue, a due send can be tried only in a slot that brings an update.
  const tries = rules.map(({ chance }, t) => chance * (own[t]?.queue === 'none' ? rates[t] : 1));
  const rests = rules.map(({ threshold }, t) => {
    // A FIFO queue with a backlog delivers only old updates, so its threshold gives it no rest.
    if (own[t]?.queue === 'fifo') return 0;
    const gap = own[t]?.queue === 'latest' ? 1 / rates[t] : 1;
    return Math.max(gap - 1, Math.ceil(threshold) - gap);
  });
  // A send is due if any of its receivers is. They count as one, but for those that a loss sets apart.
  const apart = receivers.map((count, t) => 1 + (count - 1) * (1 - reliabilities[t]));
  let waits: number[] = [];
  let due = sends.map(() => 1);
  for (let round = 0; round < RECOVERY_ROUNDS; round++) {
    const asked = tries.map((chance, t) => chance * due[t]);
    const busy = perNode(sends, asked);
    const granted = sends.map(({ sender }) => 1 / Math.max(1, busy[sender]));
    const clear = attempts.clear(asked.map((x, t) => x * granted[t]));
    waits = tries.map((chance, t) => {
      return 1 / (chance * granted[t] * Math.max(LEAST_SILENCE, clear[t]) * reliabilities[t]);
    });
    due = waits.map((wait, t) =>
      own[t]?.queue === 'fifo'
        ? Math.min(1, rates[t] * wait)
        : 1 - (rests[t] / (rests[t] + wait)) ** apart[t],
    );
  }
  if (due.some((share, t) => own[t]?.queue === 'fifo' && share === 1)) return Infinity;
  return waits.reduce((sum, wait, t) => {
    const cycle = rests[t] + wait;
    return sum + (weights[t] * (cycle ** 2 + wait * (wait - 1) + cycle)) / (2 * cycle);
  }, 0);
}
