// What a policy is. Built-in policies and users' own come through this one door.
import type { Action, Network, Transmission } from './network';
import type { Random, Seed } from '../support/random';

/** What a policy sees. The simulator updates it in place; a policy only reads it. */
export interface State {
  /** The number of slots that have passed. */
  readonly slot: number;
  /** The age of each of `network.buffers`. Pair i's age is `ages[i]`. */
  readonly ages: Int32Array;
  /** Each pair's cost at its age. */
  readonly costs: Float64Array;
  /** Per delivery of the last action, 1 if it arrived and 0 if it was lost. */
  readonly arrived: Uint8Array;
  /** What the policy is told of each link in this slot, by a delivery's `direction`. */
  readonly reliabilities: Float64Array;
}

/** Picks what to send: some of `network.transmissions`, one of them, or nothing. */
export type Decide = (state: State) => Action | Transmission | undefined;

/** A policy at work in one run. Only `decide` is required. */
export interface Scheduler {
  decide: Decide;
  /** Under `wrapPolicy`: called before the slot, with the action that is taken in place of its own. */
  overruled?(action: Action, state: State): void;
  /** Called at the end of each slot, with the new ages and costs. */
  update?(state: State, action: Action): void;
  /** How many more slots it wants for learning before the warm-up starts; 0 when it is ready. */
  learningSlots?(): number;
  /**
   * Learning runs on channels that are the same for every seed, so that two seeds measure one policy.
   * With this it runs on the seed's own, and further runs then find the interval. A policy whose
   * luck lasts the whole run, as that of `solve` does under budgets, sets it for those further runs.
   */
  readonly learnsFromSeed?: boolean;
  /** Whether its senders decide alone. Sends that break the interference rule then collide. */
  readonly contends?: boolean;
  /**
   * All that its decisions depend on besides the ages, in arrays that it updates in place.
   * Giving this declares it deterministic, so that a repeated state yields the exact average.
   */
  readonly memory?: readonly (Float64Array | Int32Array)[];
  /** Whether each action is the best by the policy's own rule, or found by a heuristic search. */
  readonly choice?: 'exact' | 'approximate';
  /** Per pair, for traces and for the check that a run has settled. */
  readonly debts?: Float64Array;
  /** The same per node, for its budget. */
  readonly budgetDebts?: Float64Array;
  /** Per pair, or Infinity for none. If they stay fixed, the run is judged by them and not the network's. */
  readonly targets?: Float64Array;
  /** Set where `targets` are only a means of steering, as under flow control, and not to be met. */
  readonly targetsMove?: boolean;
  /** Facts for the result, such as the parameters that it chose. */
  details?(costs: readonly number[]): Details;
  /** What its user should be told, given each pair's average cost. */
  warnings?(costs: readonly number[]): string[];
}

export type Details = Record<string, number | string | boolean>;

/** What the simulator offers a policy that is being set up. */
export interface Setup {
  /** The run's seed, the same in all its replications. */
  readonly seed: Seed;
  /** The policy's own stream, apart from the channels'. */
  readonly random: Random;
  /** Each pair's average cost under another policy, over `slots` (default: as long as this run), whatever the seed. */
  measure(policy: Policy, slots?: number): Promise<number[]>;
}

/**
 * A policy is one function. Given the network, it returns the function that decides each slot.
 * @example const lazy: Policy = (network) => (state) => network.transmissions[state.slot % 2];
 */
export type Policy = (
  network: Network,
  setup: Setup,
) => Decide | Scheduler | Promise<Decide | Scheduler>;
