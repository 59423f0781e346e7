// Long work reports its progress and can be stopped. The library only reports; a notebook or a
// terminal installs the monitor that shows it.
import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate } from 'node:timers/promises';

/** A named part of some work, and the fraction of that part that is done. */
export interface Phase {
  name: string;
  fraction: number;
}

export interface Task {
  /** Aborts when the user stops the work. */
  readonly signal: AbortSignal;
  /**
   * Await this every few milliseconds of work. It reports the fraction done, lets the event loop
   * run now and then, and throws once the work has been stopped.
   */
  pause(fraction?: number, phase?: Phase): Promise<void>;
}

/** Shows one outermost task, and calls `stop` when the user asks for that. */
export type Monitor = (
  label: string,
  stop: () => void,
) => { update(fraction: number, text: string): void; end(): void };

export class StoppedError extends Error {
  override name: string = 'StoppedError';
}

const PAUSE_EVERY_MS = 50;
/** Gives the task of any work that starts inside other work. */
const enclosing = new AsyncLocalStorage<(label: string) => Task>();
let monitor: Monitor | undefined;

export function setMonitor(next: Monitor | undefined): void {
  monitor = next;
}

/** Runs `work` as a task. Inside another task it shares that one's stop button and bar. */
export async function runTask<T>(label: string, work: (task: Task) => Promise<T>): Promise<T> {
  const inner = enclosing.getStore()?.(label);
  if (inner) return enclosing.run(() => silent(inner), work, inner);

  await null; // tslab dies if a SIGINT handler is set before the cell's first await
  const controller = new AbortController();
  const { signal } = controller;
  const view = monitor?.(label, () => controller.abort(new StoppedError(`${label}: stopped`)));
  const describe = describer(label);
  let done = 0;
  let current: Phase | undefined;
  let paused = performance.now();
  const pause = async (fraction?: number, phase?: Phase): Promise<void> => {
    if (fraction !== undefined) [done, current] = [Math.max(done, fraction), phase];
    if (performance.now() - paused >= PAUSE_EVERY_MS) {
      view?.update(done, describe(done, current));
      await setImmediate();
      paused = performance.now();
    }
    signal.throwIfAborted();
  };
  try {
    return await enclosing.run(() => silent({ signal, pause }), work, { signal, pause });
  } finally {
    view?.end();
  }
}

/** One of a task's `count` equal steps, as a task of its own. A name makes it a phase. */
export function stepOf(task: Task, index: number, count: number, name?: string): Task {
  const pause: Task['pause'] = (fraction, inner) => {
    if (fraction === undefined) return task.pause();
    const own = name && {
      name: inner ? `${name}, ${inner.name}` : name,
      fraction: inner?.fraction ?? fraction,
    };
    return task.pause((index + fraction) / count, own || inner);
  };
  return { signal: task.signal, pause };
}

/** Runs `work`, so that a task that it starts moves this one's bar. The one may depend on its label. */
export function within<T>(task: Task | ((label: string) => Task), work: () => T): T {
  return enclosing.run(typeof task === 'function' ? task : () => task, work);
}

/** The task, for work inside it that can be stopped but does not move its bar. */
function silent(task: Task): Task {
  return { signal: task.signal, pause: () => task.pause() };
}

/** Phases differ too much in length to foretell the whole, so the time left is the present one's. */
function describer(label: string): (done: number, phase?: Phase) => string {
  const percent = (fraction: number): string => `${Math.floor(100 * fraction)}%`;
  let since = { name: '', fraction: 0, time: performance.now() };
  return (done, phase) => {
    const { name, fraction } = phase ?? { name: '', fraction: done };
    if (name !== since.name || fraction < since.fraction)
      since = { name, fraction, time: performance.now() };
    const ms = ((performance.now() - since.time) * (1 - fraction)) / (fraction - since.fraction);
    const seconds = Math.ceil(ms / 1000);
    const time = seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
    const left = Number.isFinite(ms) ? `, about ${time} left` : '';
    return `${label}: ${percent(done)}${phase ? ` (${name}: ${percent(fraction)}${left})` : left}`;
  };
}
