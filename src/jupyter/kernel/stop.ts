// The stop button. The sockets thread raises a flag in shared memory, so that code which never
// yields to the event loop still sees it: every loop and await in a cell checks it (transforms.ts),
// and so does every task of the library (progress.ts). They stop by throwing, so `finally` blocks
// run and the kernel's state stays sound.
import { AsyncLocalStorage } from 'node:async_hooks';
import { StoppedError } from '../../support/task';

/** Non-zero from a press of the button until the cell has ended. */
export const pressed: Int32Array = new Int32Array(new SharedArrayBuffer(4));

/** The cell that started the running code, which may have ended since. */
const cells = new AsyncLocalStorage<{ stopped: boolean }>();
const listeners = new Set<() => void>();

export function isStopped(): boolean {
  return pressed[0] !== 0 || cells.getStore()?.stopped === true;
}

/** Calls `listener` on a press, until the function returned is called. */
export function onStop(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Wakes whatever is waiting, once the flag is up. */
export function announceStop(): void {
  if (pressed[0] !== 0) for (const listener of listeners) listener();
}

/** Runs a cell. A press ends it at once, and whatever it left waiting throws when it resumes. */
export async function stoppable(run: () => Promise<void>): Promise<void> {
  const cell = { stopped: false };
  pressed[0] = 0;
  let forget = (): void => {};
  const stopped = new Promise<void>((resolve) => (forget = onStop(resolve)));
  try {
    await Promise.race([cells.run(cell, run), stopped]);
  } catch (error) {
    if (pressed[0] === 0) throw error;
  } finally {
    forget();
  }
  if (pressed[0] === 0) return;
  cell.stopped = true;
  announceStop();
  pressed[0] = 0;
  throw new StoppedError('stopped');
}

// The checks that transforms.ts puts into cells.
Object.defineProperties(globalThis, {
  __loop: {
    value(): void {
      if (pressed[0] !== 0) throw new StoppedError('stopped');
    },
  },
  __resume: {
    value(): void {
      if (isStopped()) throw new StoppedError('stopped');
    },
  },
});
