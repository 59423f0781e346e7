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
import type { Inventory } from './sending/built-ins';
import { type OwnRun, OwnRunner, type Returned } from './sending/own-run';
import type { Item } from './sending/parcel';

/** A run that is all data. Runs on one network are next to each other, and share its `spec`. */
interface WholeRun {
  spec: unknown;
  policy: unknown;
  settings: RunOptions;
}

export interface Assignment {
  runs: (WholeRun | OwnRun)[];
  /** The parcel of the user's own functions. */
  items: Item[];
  inventory: Inventory;
  /** Shared: the position of the next run that nobody has taken. */
  next: Int32Array;
  /** Shared: 1 for each run that the main thread has taken back. */
  withdrawn: Uint8Array;
  /** Shared: the position of this worker's run, or -1, and the fraction of it done. */
  status: Float64Array;
  /** Takes a Report of each run as it ends. */
  port: MessagePort;
}

export type Report = [position: number, outcome: Outcome | Returned];

export async function work(assignment: Assignment): Promise<void> {
  const { runs, items, inventory, next, withdrawn, status, port } = assignment;
  const own = new OwnRunner(items, inventory);
  setMonitor((_, stop) => {
    let [updates, due] = [0, 1];
    const update = (fraction: number): void => {
      status[1] = fraction;
      if (withdrawn[status[0]]) stop();
      // A run that will be handed back need not finish. Looking takes time, so it gets rarer.
      if ('spec' in runs[status[0]] || ++updates < due) return;
      due *= 2;
      if (own.change() !== undefined) stop();
    };
    return { update, end() {} };
  });

  let built: { spec: unknown; network: Network } | undefined;
  const runWhole = async ({ spec, policy, settings }: WholeRun): Promise<Outcome> => {
    if (!built || built.spec !== spec) built = { spec, network: network(spec as NetworkSpec) };
    return measure(built.network, rebuild(policy) as Policy, settings);
  };
  for (let i; (i = Atomics.add(next, 0, 1)) < runs.length;) {
    if (withdrawn[i]) continue;
    status[0] = i;
    const run = runs[i];
    const outcome = await ('spec' in run ? runWhole(run).catch(failure) : own.run(run));
    status.set([-1, 0]);
    port.postMessage([i, outcome] satisfies Report);
  }
}
