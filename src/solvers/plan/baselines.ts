// The built-in policies as candidates, so that a plan is never worse than one of them.
// The stationary randomized policy is left out: it ignores the ages, and the others beat it.
import type { Action, Network } from '../../model/network';
import type { Policy } from '../../model/policy';
import { ageDebt, ageDifference, flowControl, gradientDescent } from '../../policies';
import { maxWeight, roundRobin, whittle } from '../../policies';
import { mcdsSchedule } from '../../policies/mcds';
import { periodic } from '../../policies/periodic';
import { roundLength } from '../../policies/targets/scale';
import { slotWork } from './effort';
import type { Candidate } from './search';

/** Age Debt's work in a slot, beside that of weighing each send once and for each buffer's debt. */
const DEBT_WORK = { weighing: 1.5, buffer: 20 };
/** About the slots of the trial run by which the target rules choose their defaults. */
const TRIAL_SLOTS = { fixed: 4400, perRoundSlot: 11 };
/** About how gradient descent learns by default: its epochs, each of some rounds, within limits. */
const EPOCHS = { count: 200, rounds: 5, shortest: 500, longest: 5000 };

/** Some will turn out not to fit the network. */
export function baselines(network: Network, withTargets: boolean): Candidate[] {
  const round = roundLength(network);
  const fixed = slotWork(network, 0);
  const weighed = slotWork(network, network.transmissions.length);
  const debt = DEBT_WORK.weighing * weighed + DEBT_WORK.buffer * network.buffers.length;
  const pilot = weighed * (TRIAL_SLOTS.fixed + TRIAL_SLOTS.perRoundSlot * round);
  const epoch = Math.max(EPOCHS.shortest, Math.min(EPOCHS.longest, EPOCHS.rounds * round));
  const learning = debt * EPOCHS.count * epoch;
  let floods: Action[] | undefined;
  const entry = (method: string, policy: Policy, slotWork: number, setupWork = 0): Candidate => {
    return { method, policy, slotWork, setupWork };
  };
  return [
    entry('whittle', whittle(), weighed),
    entry('max-weight', maxWeight(), weighed),
    entry('age-difference', ageDifference(), weighed),
    entry('mcds', () => periodic((floods ??= mcdsSchedule(network))), fixed),
    entry('round-robin', roundRobin(), fixed),
    entry('flow-control', ageDebt({ targets: flowControl() }), debt, pilot),
    entry('gradient-descent', ageDebt({ targets: gradientDescent() }), debt, pilot + learning),
    ...(withTargets ? [entry('age-debt', ageDebt(), debt)] : []),
  ];
}
