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

/** Some will turn out not to fit the network. */
export function baselines(network: Network, withTargets: boolean): Candidate[] {
  const round = roundLength(network);
  const fixed = slotWork(network, 0);
  const weighed = slotWork(network, network.transmissions.length);
  const debt = 1.5 * weighed + 20 * network.buffers.length;
  const pilot = weighed * (4400 + 11 * round);
  const epochs = 200 * Math.max(500, Math.min(5000, 5 * round));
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
    entry('gradient-descent', ageDebt({ targets: gradientDescent() }), debt, pilot + debt * epochs),
    ...(withTargets ? [entry('age-debt', ageDebt(), debt)] : []),
  ];
}
