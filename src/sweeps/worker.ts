// A worker thread. It takes the next run from a counter that all workers share, until none is left,
// so long and short runs balance and no worker waits for the main thread.
import type { MessagePort } from 'node:worker_threads';
import { type Network, network } from '../model/network';
import type { Policy } from '../model/policy';
import type { NetworkSpec } from '../model/spec';
import { setMonitor } from '../support/task';
import type { RunOptions } from '../simulation/simulate';
import { rebuild } from './portable';
import { failure, measure, type Outcome } from './rows';

export interface Assignment {
  /** Runs on one network are next to each other, and share the object that describes it. */
  runs: { spec: unknown; policy: unknown; settings: RunOptions }[];
  /** Shared: the position of the next run that nobody has taken. */
  next: Int32Array;
  /** Shared: the position of this worker's run, and the fraction of it done. */
  status: Float64Array;
  /** Takes a Report of each run as it ends. */
  port: MessagePort;
}

export type Report = [position: number, outcome: Outcome];

export async function work({ runs, next, status, port }: Assignment): Promise<void> {
  setMonitor(() => ({ update: (fraction) => (status[1] = fraction), end() {} }));
  let built: { spec: unknown; network: Network } | undefined;
  for (let i; (i = Atomics.add(next, 0, 1)) < runs.length;) {
    status[0] = i;
    const { spec, policy, settings } = runs[i];
    let outcome: Outcome;
    try {
      if (!built || built.spec !== spec) built = { spec, network: network(spec as NetworkSpec) };
      outcome = await measure(built.network, rebuild(policy) as Policy, settings);
    } catch (error) {
      outcome = failure(error);
    }
    status[1] = 0;
    port.postMessage([i, outcome] satisfies Report);
  }
}
