import type { Task } from '../../support/task';

/** The work between two pauses: a few milliseconds. */
const PAUSE_EVERY = 2e6;

export class OutOfWork extends Error {}

/** Work is counted, not timed, so that a result repeats. One unit is about one multiply-add. */
export class Work {
  private spent = 0;
  private paused = 0;

  constructor(
    private readonly limit: number,
    private readonly task: Task,
  ) {}

  /** Throws `OutOfWork` past the limit. Says whether it is time to await `pause`. */
  spend(units: number): boolean {
    if ((this.spent += units) > this.limit) throw new OutOfWork();
    return this.spent - this.paused > PAUSE_EVERY;
  }

  pause(): Promise<void> {
    this.paused = this.spent;
    return this.task.pause(this.spent / this.limit);
  }
}
