// The workers of one sweep, and the runs that they share out.
import { setMaxListeners } from 'node:events';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { sum } from '../simulation/statistics';
import { isWhole, type Run } from './grid';
import { poolOf } from './pool';
import { failure } from './rows';
import type { Sender } from './sending/sender';
import type { Assignment, Report } from './worker';

type Shared = Omit<Assignment, 'status' | 'port'>;

export class Crew {
  /** Per worker, its run's position and the fraction of it done. */
  private readonly statuses: Float64Array[] = [];
  private readonly positions: Map<Run, number>;
  private readonly withdrawn: Uint8Array;
  private readonly dismissal = new AbortController();

  /** They take the runs in this order. `receive` hears of each as it ends. */
  constructor(
    private readonly runs: readonly Run[],
    private readonly sender: Sender | undefined,
    private readonly receive: (run: Run, report: Report[1]) => void,
  ) {
    this.positions = new Map(runs.map((run, i) => [run, i]));
    this.withdrawn = new Uint8Array(new SharedArrayBuffer(runs.length));
  }

  /** How much of the runs in progress is done. */
  get progress(): number {
    return sum(this.statuses.map((status) => status[1]));
  }

  /** Whether a run is one of theirs, and has not been withdrawn. */
  wants(run: Run): boolean {
    return this.withdrawn[this.positions.get(run) ?? -1] === 0;
  }

  withdraw(isUnwanted: (run: Run) => boolean): void {
    this.runs.forEach((run, i) => (this.withdrawn[i] ||= Number(isUnwanted(run))));
  }

  /** Call this when no run is wanted any more. It ends any worker that is still in one. */
  dismiss(): void {
    this.withdrawn.fill(1);
    if (this.statuses.some((status) => status[0] >= 0)) this.dismissal.abort();
  }

  /** Returns when no worker is at work any more. A fault that is not one run's aborts `halt`. */
  async work(workers: number, halt: AbortController): Promise<void> {
    const { runs, sender, withdrawn, dismissal } = this;
    if (runs.length === 0) return;
    const shared: Shared = {
      runs: runs.map((run) =>
        isWhole(run)
          ? { spec: run.network.data, policy: run.policy.data, settings: run.settings }
          : sender!.packed(run),
      ),
      items: sender?.items ?? [],
      inventory: sender?.builtIns.inventory ?? new Map(),
      next: new Int32Array(new SharedArrayBuffer(4)),
      withdrawn,
    };
    const threads = Math.min(workers, runs.length);
    setMaxListeners(0, dismissal.signal);
    if (halt.signal.aborted) return;
    halt.signal.addEventListener('abort', () => dismissal.abort());
    const employ = (): Promise<void> => this.employ(threads, shared).catch((x) => halt.abort(x));
    await Promise.all(Array.from({ length: threads }, employ));
  }

  /** Keeps one worker busy. If it crashes, its run has failed, and a new worker goes on. */
  private async employ(threads: number, shared: Shared): Promise<void> {
    const { runs } = this;
    const { signal } = this.dismissal;
    const status = new Float64Array(new SharedArrayBuffer(16));
    this.statuses.push(status.fill(-1, 0, 1));
    const receive = ([position, report]: Report): void => this.receive(runs[position], report);
    while (Atomics.load(shared.next, 0) < runs.length) {
      const { port1, port2: port } = new MessageChannel();
      port1.on('message', receive);
      const assignment: Assignment = { ...shared, status, port };
      const working = poolOf(threads).run(assignment, { signal, transferList: [port] as never });
      const crash = await working.then(
        () => undefined,
        (error: Error) => error,
      );
      for (let left; (left = receiveMessageOnPort(port1));) receive(left.message);
      port1.close();
      if (!crash || signal.aborted) return;
      const run = runs[status[0]];
      if (!run) throw new Error(`a worker could not start: ${crash.message}`, { cause: crash });
      status.set([-1, 0]);
      this.receive(run, failure(`its worker crashed: ${crash.message}`));
    }
  }
}
