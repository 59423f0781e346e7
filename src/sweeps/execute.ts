// Does a list of runs: in workers those that can be sent there, and meanwhile the others here.
import { setMaxListeners } from 'node:events';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { StoppedError, type Task, within } from '../support/task';
import { sum } from '../simulation/statistics';
import { isWhole, type Run } from './grid';
import { withPool } from './pool';
import { failure, measure, type Outcome } from './rows';
import type { Assignment, Report } from './worker';

const REPORT_EVERY_MS = 100;

export class Execution {
  /** Aborts when the user stops the sweep or it cannot go on, as on a full disk. */
  private readonly halt = new AbortController();
  private readonly ended = new Set<Run>();
  /** Per thread, its run's position and the fraction of it done. */
  private readonly statuses: Float64Array[] = [];

  constructor(
    private readonly runs: readonly Run[],
    private readonly task: Task,
    private readonly keep: (run: Run, outcome: Outcome) => void,
  ) {}

  /** Returns or throws only when no thread is at work any more. */
  async run(workers: number): Promise<void> {
    const { runs, task, halt } = this;
    task.signal.throwIfAborted();
    setMaxListeners(0, halt.signal);
    const abort = (error: unknown): void => halt.abort(error);
    const stop = (): void => abort(task.signal.reason);
    task.signal.addEventListener('abort', stop);
    const timer = setInterval(() => this.pause().catch(abort), REPORT_EVERY_MS);
    const sent = (run: Run): boolean => workers > 0 && isWhole(run);
    await Promise.all([
      this.inWorkers(runs.filter(sent), workers).catch(abort),
      this.here(runs.filter((run) => !sent(run))).catch(abort),
    ]);
    clearInterval(timer);
    task.signal.removeEventListener('abort', stop);
    halt.signal.throwIfAborted();
  }

  private async pause(): Promise<void> {
    const done = this.ended.size + sum(this.statuses.map((status) => status[1]));
    await this.task.pause(Math.min(1, done / this.runs.length));
    this.halt.signal.throwIfAborted();
  }

  private end(run: Run, outcome: Outcome): void {
    this.ended.add(run);
    try {
      this.keep(run, outcome);
    } catch (error) {
      this.halt.abort(error);
    }
  }

  private newStatus(): Float64Array {
    const status = new Float64Array(new SharedArrayBuffer(16));
    this.statuses.push(status);
    return status;
  }

  private async here(runs: readonly Run[]): Promise<void> {
    const { signal } = this.halt;
    const status = this.newStatus();
    const pause = (fraction = status[1]): Promise<void> => {
      status[1] = fraction;
      return this.pause();
    };
    for (const run of runs) {
      await pause(0);
      const start = (): Promise<Outcome> =>
        measure(run.network.value, run.policy.value, run.settings);
      const outcome = await within({ signal, pause }, 0, 1, start).catch((error: unknown) => {
        if (signal.aborted || error instanceof StoppedError) throw error;
        return failure(error);
      });
      status[1] = 0;
      this.end(run, outcome);
    }
  }

  private async inWorkers(runs: Run[], workers: number): Promise<void> {
    if (runs.length === 0) return;
    // The largest networks first, so that no long run is left to start when the rest are done.
    const size = ({ network }: Run): number => network.value.transmissions.length;
    runs.sort((a, b) => size(b) - size(a) || a.network.id - b.network.id);
    const shared = {
      runs: runs.map((x) => ({
        spec: x.network.data,
        policy: x.policy.data,
        settings: x.settings,
      })),
      next: new Int32Array(new SharedArrayBuffer(4)),
    };
    const threads = Math.min(workers, runs.length);
    await withPool(threads, (piscina) => {
      const employ = (): Promise<void> =>
        this.employ(piscina, runs, shared).catch((error) => this.halt.abort(error));
      return Promise.all(Array.from({ length: threads }, employ));
    });
  }

  /** Keeps one worker busy. If it crashes, its run has failed, and a new worker goes on. */
  private async employ(
    piscina: Piscina,
    runs: readonly Run[],
    shared: Pick<Assignment, 'runs' | 'next'>,
  ): Promise<void> {
    const { signal } = this.halt;
    const status = this.newStatus();
    const receive = ([position, outcome]: Report): void => this.end(runs[position], outcome);
    while (Atomics.load(shared.next, 0) < runs.length) {
      const { port1, port2: port } = new MessageChannel();
      port1.on('message', receive);
      status.set([-1, 0]);
      const assignment: Assignment = { ...shared, status, port };
      const crash = await piscina.run(assignment, { signal, transferList: [port] as never }).then(
        () => undefined,
        (error: Error) => error,
      );
      for (let left; (left = receiveMessageOnPort(port1));) receive(left.message);
      port1.close();
      signal.throwIfAborted();
      if (!crash) return;
      const run = runs[status[0]];
      if (!run) throw new Error(`a worker could not start: ${crash.message}`, { cause: crash });
      if (!this.ended.has(run)) this.end(run, failure(`its worker crashed: ${crash.message}`));
    }
  }
}
