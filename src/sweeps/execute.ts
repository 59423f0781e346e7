// Does a list of runs, with the outcomes that doing them one by one in this thread would give.
//
// A run that is all data can be done anywhere, at any time. A run of the user's own functions may
// depend on what the runs before it have changed. So workers do such runs ahead of time, on copies,
// and this thread goes through them in order. It takes a worker's outcome if the copies are still
// current and the run left them unchanged. Otherwise it does the run itself. It also repeats a run
// that failed, so that the error names the user's cell and line. Such runs are stored in
// that order too, so a stop loses any that had finished ahead of an earlier one.
import { StoppedError, type Task, within } from '../support/task';
import { Crew } from './crew';
import { isWhole, type Run } from './grid';
import { uncalled } from './portable';
import { failure, measure, type Outcome } from './rows';
import type { Sender } from './sending/sender';
import type { Report } from './worker';

const REPORT_EVERY_MS = 100;

export class Execution {
  /** Aborts when the user stops the sweep or it cannot go on, as on a full disk. */
  private readonly halt = new AbortController();
  private sender: Sender | undefined;
  private crew = new Crew([], undefined, () => {});
  private ended = 0;
  /** What workers have said of own runs that this thread has not yet come to. */
  private readonly reports = new Map<Run, Report[1]>();
  private readonly doneHere = new Set<Run>();
  private fractionHere = 0;
  /** Wakes this thread if it is waiting for a report. */
  private wake = (): void => {};

  constructor(
    private readonly runs: readonly Run[],
    private readonly task: Task,
    private readonly keep: (run: Run, outcome: Outcome) => void,
  ) {}

  /**
   * Returns or throws only when no thread is at work any more.
   * @param stored Whether each outcome should be kept as early as it can be.
   */
  async run(workers: number, stored: boolean): Promise<void> {
    const { runs, task, halt } = this;
    const inOrder = workers > 0 ? runs.filter((run) => !isWhole(run)) : runs;
    if (workers > 0) await this.hire(inOrder, stored);
    task.signal.throwIfAborted();
    const abort = (error: unknown): void => halt.abort(error);
    const stop = (): void => abort(task.signal.reason);
    task.signal.addEventListener('abort', stop);
    halt.signal.addEventListener('abort', () => this.wake());
    const timer = setInterval(() => this.pause().catch(abort), REPORT_EVERY_MS);
    await Promise.all([
      this.crew.work(workers, halt).catch(abort),
      this.goThrough(inOrder).catch(abort),
    ]);
    clearInterval(timer);
    task.signal.removeEventListener('abort', stop);
    halt.signal.throwIfAborted();
  }

  private async hire(own: readonly Run[], stored: boolean): Promise<void> {
    if (own.length > 0) {
      const { Sender } = await import('./sending/sender.js'); // it loads the compiler
      this.sender = await Sender.pack(own, this.task);
    }
    const sent = own.filter((run) => this.sender!.canSend(run));
    const whole = this.runs.filter(isWhole);
    // The largest networks first, so that no long run is left to start when the rest are done. But
    // own runs keep their order if this thread has work that waits for them.
    const size = ({ network }: Run): number => network.value.transmissions.length;
    const bySize = (runs: Run[]): Run[] =>
      runs.sort((a, b) => size(b) - size(a) || a.network.id - b.network.id);
    const awaited = stored || sent.length < own.length;
    const queue = awaited ? [...sent, ...bySize(whole)] : bySize([...sent, ...whole]);
    this.crew = new Crew(queue, this.sender, (run, report) => this.receive(run, report));
  }

  private receive(run: Run, report: Report[1]): void {
    if (isWhole(run)) return this.end(run, report as Outcome);
    if (this.doneHere.has(run)) return;
    this.reports.set(run, report);
    if (!isOutcome(report)) this.sender!.takeBack(run, report);
    this.withdrawLike(run);
    this.wake();
  }

  /** If a run turns out to belong in this thread, so do the others with its policy or network. */
  private withdrawLike(run: Run): void {
    const isKept = (other: Run): boolean => !isWhole(other) && !this.sender!.canSend(other);
    if (this.sender && isKept(run) && this.crew.wants(run)) this.crew.withdraw(isKept);
  }

  private async goThrough(runs: readonly Run[]): Promise<void> {
    for (const run of runs) {
      const report = await this.reportOn(run);
      this.reports.delete(run);
      if (report && isOutcome(report)) {
        this.end(run, report);
        continue;
      }
      this.doneHere.add(run);
      this.withdrawLike(run);
      this.sender?.startHere(run);
      const outcome = await this.here(run);
      if (report && 'failed' in report && 'result' in outcome) {
        this.sender!.differs(run, report.failed);
        this.withdrawLike(run);
      }
      this.end(run, outcome);
    }
  }

  /** Waits for a worker's report on a run, unless none will come or it would not count. */
  private async reportOn(run: Run): Promise<Report[1] | undefined> {
    const { sender, reports, halt } = this;
    const isDue = (): boolean => reports.has(run) || sender!.canSend(run);
    if (!sender || !isDue() || !sender.isCurrent(run)) return undefined;
    while (!reports.has(run) && isDue()) {
      halt.signal.throwIfAborted();
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    return reports.get(run);
  }

  private async here({ network, policy, settings }: Run): Promise<Outcome> {
    const { signal } = this.halt;
    const pause = (fraction = this.fractionHere): Promise<void> => {
      this.fractionHere = fraction;
      return this.pause();
    };
    await pause(0);
    const start = (): Promise<Outcome> => measure(network.value, policy.value, settings);
    const outcome = await within({ signal, pause }, start).catch((error: unknown) => {
      if (signal.aborted || error instanceof StoppedError) throw error;
      return failure(inExperimentsTerms(error, policy.value));
    });
    this.fractionHere = 0;
    return outcome;
  }

  private async pause(): Promise<void> {
    const done = this.ended + this.reports.size + this.fractionHere + this.crew.progress;
    await this.task.pause(Math.min(1, done / this.runs.length));
    this.halt.signal.throwIfAborted();
  }

  private end(run: Run, outcome: Outcome): void {
    try {
      this.keep(run, outcome);
    } catch (error) {
      this.halt.abort(error);
    }
    if (++this.ended === this.runs.length) this.crew.dismiss();
  }
}

/** What the simulator says of a function that makes policies, when it is given as a policy. */
const UNCALLED = /^call the function|^slot 1: the policy picked (async|function|(\(.*\)|\w+) =>)/;

/** Its advice to write `power()` cannot be followed in an experiment file. */
function inExperimentsTerms(error: unknown, policy: object): unknown {
  const name = uncalled.get(policy);
  if (!name || !UNCALLED.test(Object(error).message)) return error;
  return `${name} makes a policy from options, so give it "options": { … }, even if empty`;
}

function isOutcome(report: Report[1]): report is Outcome {
  return 'result' in report || 'error' in report;
}
