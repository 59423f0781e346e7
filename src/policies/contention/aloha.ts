// Slotted ALOHA: in each slot a node tries one of its sends, each with a fixed chance.
//
// Threshold ALOHA (Yavascan and Uysal 2021): it stays silent until the receiver's age is G, and then
// tries with a higher chance. For N equal sources their G = 2.2N and 4.69/N give a mean age of 1.4169N,
// but have a second steady state in which the channel is jammed. G = 2N and 3.5/N have only one.
import type { Network, Transmission } from '../../model/network';
import type { Policy, Scheduler } from '../../model/policy';
import { checkKeys, checkNumber, checkPositive } from '../../support/checks';
import type { Random } from '../../support/random';
import { withRecipe } from '../../support/recipe';
import { linearWeights } from '../requirements';
import { bestAttempts } from './attempts';
import { Contention } from './local-policy';
import type { LocalSend } from './node';

export interface AlohaOptions {
  /** Every send's chance of being tried in a slot. Default: the best for each, given linear costs. */
  chance?: number;
}

export interface ThresholdAlohaOptions extends AlohaOptions {
  /** G. Default: 2N on a star of N equal, reliable sources, and in general 0.74 of ALOHA's mean wait. */
  threshold?: number;
}

/** The threshold as a share of ALOHA's wait, which is e·N, and the odds of a try as a multiple of its. */
const THRESHOLD = 2 / Math.E;
const ODDS = 3.5;

/** Slotted ALOHA, along each flow's pinned or shortest route. */
export function aloha(options: AlohaOptions = {}): Policy {
  const { chance } = checked(options, ['chance']);
  return withRecipe<Policy>('aloha', [{ ...options }], (network, { random }) => {
    const best =
      chance === undefined ? bestAttempts(network, linearWeights(network, 'aloha')) : undefined;
    return attempting(network, random, (send) => [
      chance ?? best!.get(send.transmission)!.chance,
      0,
    ]);
  });
}

/** ALOHA in which a node with a recent delivery stays silent. */
export function thresholdAloha(options: ThresholdAlohaOptions = {}): Policy {
  const { chance, threshold } = checked(options, ['chance', 'threshold']);
  return withRecipe<Policy>('thresholdAloha', [{ ...options }], (network, { random }) => {
    if (chance !== undefined && threshold !== undefined)
      return attempting(network, random, () => [chance, threshold]);
    const best = bestAttempts(network, linearWeights(network, 'threshold-aloha'));
    return attempting(network, random, ({ transmission, delivery }) => {
      const { chance: x, through } = best.get(transmission)!;
      const wait = 1 / (through * delivery.reliability);
      return [
        chance ?? Math.max(x, (ODDS * x) / (1 + ODDS * x)),
        threshold ?? Math.max(0, THRESHOLD * (wait - 1)),
      ];
    });
  });
}

function checked(options: ThresholdAlohaOptions, keys: string[]): ThresholdAlohaOptions {
  checkKeys(options, keys);
  if (options.chance !== undefined)
    checkNumber(checkPositive(options.chance, ['chance']), ['chance'], 0, 1);
  if (options.threshold !== undefined) checkNumber(options.threshold, ['threshold']);
  return options;
}

/** A send is tried with its chance once its receiver's age is at its threshold, if it has news. */
function attempting(
  network: Network,
  random: Random,
  ruleOf: (send: LocalSend) => [chance: number, threshold: number],
): Scheduler {
  return new Contention(
    network,
    ({ sends, random }) => {
      const rules = sends.map(ruleOf);
      return () => {
        let [draw, last] = [NaN, undefined as Transmission | undefined];
        for (let i = 0; i < sends.length; i++) {
          const send = sends[i];
          if (send.age < rules[i][1] || send.age <= send.senderAge || send.transmission === last)
            continue;
          if (!last) draw = random();
          if ((draw -= rules[i][0]) < 0) return send;
          last = send.transmission;
        }
      };
    },
    random,
  );
}
