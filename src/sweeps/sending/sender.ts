// Decides which runs of the user's own functions may be done in workers, and tells the user of those
// that may not. One line is printed for each cause, when the first such run starts in this thread.
import { quote } from '../../support/errors';
import type { Task } from '../../support/task';
import type { Part, Run } from '../grid';
import { BuiltIns } from './built-ins';
import type { OwnRun, Returned } from './own-run';
import { Packer, SOLVED } from './pack';
import type { Item } from './parcel';

type AnyPart = Part<object>;

export class Sender {
  private readonly packer = new Packer();
  readonly items: Item[] = this.packer.items;
  /** Why each of these stays in this thread. */
  private readonly kept = new Map<AnyPart, string>();
  /** Those seen to be as they were packed, since the last run in this thread. */
  private intact = new Set<AnyPart>();
  private readonly said = new Set<string>();
  builtIns!: BuiltIns;

  static async pack(runs: readonly Run[], task: Task): Promise<Sender> {
    const sender = new Sender();
    const { packer, kept } = sender;
    const parts = (sender.intact = new Set(runs.flatMap(partsOf)));
    for (const part of parts) {
      packer.pack(part.value);
      await task.pause();
    }
    packer.tieToNetworks();
    sender.builtIns = new BuiltIns(packer.items);
    for (const part of parts) {
      const obstacle = packer.obstacleTo(part.value);
      if (obstacle) kept.set(part, obstacle);
    }
    return sender;
  }

  packed({ network, policy, settings }: Run): OwnRun {
    const [networkId, policyId] = [network, policy].map(({ value }) => this.packer.idOf(value));
    return { network: networkId, policy: policyId, settings };
  }

  canSend(run: Run): boolean {
    return partsOf(run).every((part) => !this.kept.has(part));
  }

  /** Whether what was sent for a run is still what it would meet here, after the runs before it. */
  isCurrent(run: Run): boolean {
    return partsOf(run).every((part) => {
      if (this.intact.has(part)) return true;
      const name = this.packer.changeIn(part.value);
      const builtIn = this.builtIns.change();
      if (name === undefined && builtIn === undefined) return this.intact.add(part);
      if (name) this.keep(part, `uses ${name}, which another run has changed`);
      else this.keep(ownPart(run), `may use \`${builtIn}\`, which another run has changed`);
      return false;
    });
  }

  /** Notes why a worker has handed a run back. A failure says nothing yet, as it may fail here too. */
  takeBack(run: Run, why: Returned): void {
    const { network, policy } = run;
    if ('did' in why) this.keep(ownPart(run), why.did);
    if (!('changed' in why)) return;
    const { packer } = this;
    const id = why.changed;
    if (this.items[id].kind !== 'network') {
      const part = packer.reaches(policy.value, id) ? policy : network;
      if (packer.isInSolver(part.value, id)) return this.keep(part, SOLVED);
      return this.keep(part, `changes ${packer.nameOf(part.value, id)}`);
    }
    const reason = 'needs a network as it was built, and that network has changed';
    this.keep(network.whole ? policy : network, reason);
  }

  /** Notes a run that failed in a worker, and has now succeeded here. */
  differs(run: Run, failed: string): void {
    if (!this.canSend(run)) return; // it was withdrawn, and so stopped
    this.keep(ownPart(run), `fails in a worker (${failed})`);
    this.explain(run);
  }

  /** Call this before doing a run in this thread, where it may change anything. */
  startHere(run: Run): void {
    this.intact.clear();
    this.explain(run);
  }

  private explain(run: Run): void {
    const part = partsOf(run).find((x) => this.kept.has(x));
    if (!part) return;
    const who = part === run.policy ? quote(run.labels.policy) : "A network's own function";
    const line = `${who} runs on one core, as it ${this.kept.get(part)}.`;
    if (!this.said.has(line)) console.warn(line);
    this.said.add(line);
  }

  private keep(part: AnyPart, reason: string): void {
    if (!this.kept.has(part)) this.kept.set(part, reason);
  }
}

/** The part to name when a run's own functions are at fault, and it is not known which. */
function ownPart({ policy, network }: Run): AnyPart {
  return policy.whole ? network : policy;
}

function partsOf({ policy, network }: Run): AnyPart[] {
  return [policy, network];
}
