// A run of the user's own functions in a worker. It counts only if it leaves all that was sent as it
// found it, since then no other run can tell where or when it was done. Otherwise it is handed back.
import { isMainThread } from 'node:worker_threads';
import type { Network } from '../../model/network';
import type { Policy } from '../../model/policy';
import type { RunOptions } from '../../simulation/simulate';
import { measure, type Outcome } from '../rows';
import type { Item } from './parcel';
import { Unpacker } from './unpack';

/** The network and the policy are items of the parcel. */
export interface OwnRun {
  network: number;
  policy: number;
  settings: RunOptions;
}

/** Why a run is handed back: the item that it changed, what it called, or how it failed. */
export type Returned = { changed: number } | { called: string } | { failed: string };

// Each loop in a cell calls this, to look at the stop button. A worker is stopped by ending it, but
// a call to a function that is missing is slower than a call to one that does nothing.
if (!isMainThread) Object.defineProperty(globalThis, '__loop', { value: () => {} });

export class OwnRunner {
  private unpacker: Unpacker;
  private last: OwnRun | undefined;

  constructor(private readonly items: readonly Item[]) {
    this.unpacker = new Unpacker(items);
  }

  /** An item that the present run has changed so far. */
  change(): number | undefined {
    const { unpacker, last } = this;
    return unpacker.changeIn(last!.policy) ?? unpacker.changeIn(last!.network);
  }

  async run(run: OwnRun): Promise<Outcome | Returned> {
    const { unpacker, last } = this;
    if (last && last.network !== run.network) unpacker.release(last.network);
    this.last = run;
    let report: Outcome | Returned;
    const restore = forbidCalls();
    try {
      const network = unpacker.get(run.network) as Network;
      const policy = unpacker.get(run.policy) as Policy;
      report = structuredClone(await measure(network, policy, run.settings));
    } catch (error) {
      report = { failed: String(Object(error).message ?? error) };
    }
    const called = restore();
    const changed = this.change();
    if (called) report = { called };
    else if (changed !== undefined) report = { changed };
    if (!('result' in report)) this.unpacker = new Unpacker(this.items);
    return report;
  }
}

/** What every thread has, but whose calls must come in the sweep's order or not at all. */
const FORBIDDEN = [
  { holder: Math, key: 'random', name: 'Math.random' },
  ...Object.keys(console)
    .filter((key) => typeof Reflect.get(console, key) === 'function')
    .map((key) => ({ holder: console, key, name: `console.${key}` })),
];

let firstCall: string | undefined;

/** Makes those throw. The function returned undoes that, and names the first that was called. */
function forbidCalls(): () => string | undefined {
  firstCall = undefined;
  const before = FORBIDDEN.map(({ holder, key }) => Reflect.get(holder, key));
  for (const { holder, key, name } of FORBIDDEN) {
    Reflect.set(holder, key, () => {
      firstCall ??= name; // the user's code may catch the error
      throw new Error(`${name} was called in a worker`);
    });
  }
  return () => {
    FORBIDDEN.forEach(({ holder, key }, i) => Reflect.set(holder, key, before[i]));
    return firstCall;
  };
}
