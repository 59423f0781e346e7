// A run of the user's own functions in a worker. It counts only if it leaves all that was sent as it
// found it, since then no other run can tell where or when it was done. Otherwise it is handed back.
import { isMainThread } from 'node:worker_threads';
import type { Network } from '../../model/network';
import type { Policy } from '../../model/policy';
import type { RunOptions } from '../../simulation/simulate';
import { measure, type Outcome } from '../rows';
import { BuiltIns, type Inventory } from './built-ins';
import type { Item } from './parcel';
import { Unpacker } from './unpack';

/** The network and the policy are items of the parcel. */
export interface OwnRun {
  network: number;
  policy: number;
  settings: RunOptions;
}

/** Why a run is handed back. */
export type Returned =
  /** The item that it changed. */
  | { changed: number }
  /** What it did that only the calling thread may, such as "calls `Math.random`". */
  | { did: string }
  | { failed: string };

if (!isMainThread) {
  // Outside strict mode, `this` may be the global object, and each thread has its own.
  const refuse = (): never => forbid('uses the global object, as its `this`');
  const standIn = new Proxy({}, new Proxy({}, { get: () => refuse }));
  Object.defineProperties(globalThis, {
    __this: { value: (_: unknown, self: unknown) => (self === globalThis ? standIn : self) },
    // Each loop in a cell calls this, to look at the stop button. A worker is stopped by ending it,
    // but a call to a function that is missing is slower than a call to one that does nothing.
    __loop: { value: () => {} },
  });
}

export class OwnRunner {
  private unpacker: Unpacker;
  private last: OwnRun | undefined;
  private readonly builtIns: BuiltIns;
  private readonly unlike: string | undefined;

  /** @param inventory Of the calling thread's built-in objects. */
  constructor(
    private readonly items: readonly Item[],
    inventory: Inventory,
  ) {
    this.unpacker = new Unpacker(items);
    this.builtIns = new BuiltIns(items);
    const ours = this.builtIns.inventory;
    this.unlike = [...inventory].find(([name, text]) => ours.get(name) !== text)?.[0];
  }

  /** An item that the present run has changed so far. */
  change(): number | undefined {
    const { unpacker, last } = this;
    return unpacker.changeIn(last!.policy) ?? unpacker.changeIn(last!.network);
  }

  async run(run: OwnRun): Promise<Outcome | Returned> {
    const { unpacker, last, builtIns, unlike } = this;
    if (unlike) return { did: `may use \`${unlike}\`, which has been changed in this thread` };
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
    const did = restore();
    const altered = builtIns.change();
    if (altered) builtIns.restore();
    const changed = this.change();
    if (did) report = { did };
    else if (altered) report = { did: `changes \`${altered}\`` };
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

let firstOffence: string | undefined;

function forbid(deed: string): never {
  firstOffence ??= deed; // the user's code may catch the error
  throw new Error(`it ${deed}`);
}

/** Makes those throw. The function returned undoes that, and says what was first forbidden. */
function forbidCalls(): () => string | undefined {
  firstOffence = undefined;
  const before = FORBIDDEN.map(({ holder, key }) => Reflect.get(holder, key));
  for (const { holder, key, name } of FORBIDDEN) {
    Reflect.set(holder, key, () => forbid(`calls \`${name}\``));
  }
  return () => {
    FORBIDDEN.forEach(({ holder, key }, i) => Reflect.set(holder, key, before[i]));
    return firstOffence;
  };
}
