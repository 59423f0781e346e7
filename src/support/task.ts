// Long work reports its progress and can be stopped. The library only reports; a notebook or a
// terminal installs the monitor that shows it.
import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate } from 'node:timers/promises';

export interface Task {
  /** Aborts when the user stops the work. */
  readonly signal: AbortSignal;
  /**
   * Await this every few milliseconds of work. It reports the fraction done, lets the event loop
   * run now and then, and throws once the work has been stopped.
   */
  pause(fraction?: number): Promise<void>;
}

/** Shows one outermost task, and calls `stop` when the user asks for that. */
export type Monitor = (
  label: string,
  stop: () => void,
) => { update(fraction: number): void; end(): void };

export class StoppedError extends Error {
  override name: string = 'StoppedError';
}

const PAUSE_EVERY_MS = 50;
const enclosing = new AsyncLocalStorage<Task>();
let monitor: Monitor | undefined;

export function setMonitor(next: Monitor | undefined): void {
  monitor = next;
}

/** Runs `work` as a task. Inside another task it shares that one's stop button and bar. */
export async function runTask<T>(label: string, work: (task: Task) => Promise<T>): Promise<T> {
  const outer = enclosing.getStore();
  if (outer) return enclosing.run(silent(outer), work, outer);

  await null; // tslab dies if a SIGINT handler is set before the cell's first await
  const controller = new AbortController();
  const { signal } = controller;
  const view = monitor?.(label, () => controller.abort(new StoppedError(`${label}: stopped`)));
  let done = 0;
  let paused = performance.now();
  const pause = async (fraction = done): Promise<void> => {
    done = fraction;
    if (performance.now() - paused >= PAUSE_EVERY_MS) {
      view?.update(done);
      await setImmediate();
      paused = performance.now();
    }
    signal.throwIfAborted();
  };
  try {
    return await enclosing.run(silent({ signal, pause }), work, { signal, pause });
  } finally {
    view?.end();
  }
}

/** Step `index` of `count` equal steps, as a task of its own. */
export function stepOf(task: Task, index: number, count: number): Task {
  return {
    signal: task.signal,
    pause: (fraction) => task.pause(fraction === undefined ? fraction : (index + fraction) / count),
  };
}

/** Runs `work` as one of `count` equal steps: the task that it starts moves the bar through it. */
export function within<T>(task: Task, index: number, count: number, work: () => T): T {
  return enclosing.run(stepOf(task, index, count), work);
}

/** The task, for work inside it that can be stopped but does not move its bar. */
function silent(task: Task): Task {
  return { signal: task.signal, pause: () => task.pause() };
}

/** `, about 12 s left`, or nothing while it is too early to say. */
export function timeLeft(fraction: number, elapsedMs: number): string {
  if (fraction <= 0) return '';
  const seconds = Math.ceil((elapsedMs * (1 - fraction)) / fraction / 1000);
  return `, about ${seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`} left`;
}
