// Slotted ALOHA: in each slot a node tries one of its sends, each with a fixed chance.
//
// Threshold ALOHA (Yavascan and Uysal 2021): it stays silent until the receiver's age is G, and then
// tries with a higher chance. attempts.ts, thresholds.ts and trials.ts choose the defaults.
import type { Network } from '../../model/network';
import type { Policy, Scheduler, Setup } from '../../model/policy';
import { checkKeys, checkNumber, checkPositive } from '../../support/checks';
import type { Random } from '../../support/random';
import { withRecipe } from '../../support/recipe';
import { linearWeights } from '../requirements';
import { type Attempts, bestAttempts } from './attempts';
import { Contention } from './local-policy';
import { type Rules, thresholdRules } from './thresholds';
import { type Threshold, TRIED_THRESHOLDS, triedRules } from './trials';

export interface AlohaOptions {
  /**
   * Every send's chance of being tried in a slot. A node tries at most one, so one with more than
   * 1/chance sends shares its slots evenly. Default: the best for each, given linear costs.
   */
  chance?: number;
}

export interface ThresholdAlohaOptions extends AlohaOptions {
  /** G. Default: 2N on a star of N equal, reliable sources, and in general 0.74 of ALOHA's mean wait. */
  threshold?: number;
}

/** Slotted ALOHA, along each flow's pinned or shortest route. */
export function aloha(options: AlohaOptions = {}): Policy {
  const { chance } = checked(options, ['chance']);
  const byTrials = afterTrials([() => 0]);
  return withRecipe<Policy>('aloha', [{ ...options }], (network, setup) => {
    const { random } = setup;
    if (chance !== undefined) return attempting(network, random, () => ({ chance, threshold: 0 }));
    const attempts = bestAttempts(network, linearWeights(network, 'aloha'));
    if (hasArrivals(network)) return byTrials(network, setup, attempts);
    const { sends, chances } = attempts;
    const best = new Map(sends.map((send, t) => [send, { chance: chances[t], threshold: 0 }]));
    return attempting(network, random, ({ transmission }) => best.get(transmission)!);
  });
}

/** ALOHA in which a node with a recent delivery stays silent. */
export function thresholdAloha(options: ThresholdAlohaOptions = {}): Policy {
  const { chance, threshold } = checked(options, ['chance', 'threshold']);
  const byTrials = afterTrials(threshold === undefined ? TRIED_THRESHOLDS : [() => threshold]);
  return withRecipe<Policy>('thresholdAloha', [{ ...options }], (network, setup) => {
    const { random } = setup;
    if (chance !== undefined && threshold !== undefined)
      return attempting(network, random, () => ({ chance, threshold }));
    const attempts = bestAttempts(network, linearWeights(network, 'threshold-aloha'));
    if (chance === undefined && hasArrivals(network)) return byTrials(network, setup, attempts);
    return attempting(network, random, thresholdRules(network, attempts, { chance, threshold }));
  });
}

const hasArrivals = ({ flows }: Network): boolean => flows.some(({ arrivals }) => arrivals);

/** Trials use one fixed seed, so a policy makes them only once for each network. */
function afterTrials(thresholds: readonly Threshold[]) {
  const known = new WeakMap<Network, Rules>();
  return async (network: Network, setup: Setup, attempts: Attempts): Promise<Scheduler> => {
    const costsOf = (rules: Rules, slots: number): Promise<number[]> =>
      setup.measure((_, { random }) => attempting(network, random, rules), slots);
    if (!known.has(network))
      known.set(network, await triedRules(network, attempts, thresholds, costsOf));
    return attempting(network, setup.random, known.get(network)!);
  };
}

function checked(options: ThresholdAlohaOptions, keys: string[]): ThresholdAlohaOptions {
  checkKeys(options, keys);
  if (options.chance !== undefined)
    checkNumber(checkPositive(options.chance, ['chance']), ['chance'], 0, 1);
  if (options.threshold !== undefined) checkNumber(options.threshold, ['threshold']);
  return options;
}

/**
 * A send is due once its receiver's age is at its threshold, if it has news, and is then tried with
 * its chance. Where a node's due chances add up to more than 1, they are scaled down together.
 */
function attempting(network: Network, random: Random, ruleOf: Rules): Scheduler {
  return new Contention(
    network,
    ({ sends, random }) => {
      const rules = sends.map(ruleOf);
      const due = new Int32Array(sends.length);
      return () => {
        let [count, sum] = [0, 0];
        for (let i = 0; i < sends.length; i++) {
          const { age, senderAge, transmission } = sends[i];
          if (age < rules[i].threshold || age <= senderAge) continue;
          // One transmission that several neighbours hear has one chance.
          if (count > 0 && transmission === sends[due[count - 1]].transmission) continue;
          due[count++] = i;
          sum += rules[i].chance;
        }
        if (count === 0) return undefined;
        let draw = random() * Math.max(1, sum);
        for (let k = 0; k < count; k++)
          if ((draw -= rules[due[k]].chance) < 0) return sends[due[k]];
      };
    },
    random,
  );
}
