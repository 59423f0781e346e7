import { checkChoice, checkKeys, checkNumber, checkPositive } from '../../support/checks';
import type { Seed } from '../../support/random';
import { runSettings } from '../../simulation/simulate';

export interface PlanOptions {
  /** Default 1. */
  seed?: Seed;
  /** Scales the work, which is counted and not timed. Default 1: under a second for 6 nodes. */
  effort?: number;
  /** Whether to try for the exact optimum first. Default true. */
  exact?: boolean;
  /** Whether meeting the network's targets comes before a low total. Default true. */
  meetTargets?: boolean;
}

export type Settings = Required<PlanOptions>;

export const PLANNED_OPTIONS: readonly string[] = ['seed', 'effort', 'exact', 'meetTargets'];
const MOST_EFFORT = 1000;

/** The options, checked and with their defaults. */
export function planSettings(options: PlanOptions): Settings {
  checkKeys(options, PLANNED_OPTIONS);
  const { effort = 1, exact = true, meetTargets = true } = options;
  return {
    seed: runSettings({ seed: options.seed }).seed,
    effort: checkNumber(checkPositive(effort, ['effort']), ['effort'], 0, MOST_EFFORT),
    exact: checkChoice(exact, [true, false], ['exact']),
    meetTargets: checkChoice(meetTargets, [true, false], ['meetTargets']),
  };
}
