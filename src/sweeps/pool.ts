// The worker threads. They stay warm between sweeps, and do not keep the process alive.
import { join } from 'node:path';
import { Piscina } from 'piscina';

/** The longest wait that a timer allows. A pool that is closed ends its threads only when idle. */
const NEVER_MS = 2 ** 31 - 1;

let warm: Piscina | undefined;

/** A pool of at least so many threads. Use it at once, as a larger one may replace it. */
export function poolOf(threads: number): Piscina {
  if (warm && warm.maxThreads >= threads) return warm;
  void warm?.close();
  const pool = new Piscina({
    filename: join(__dirname, 'worker.js'),
    name: 'work',
    minThreads: threads,
    maxThreads: threads,
    closeTimeout: NEVER_MS,
    atomics: 'disabled',
    execArgv: [], // a worker cannot start under some of Node's flags, such as --input-type
  });
  // A thread has failed while idle or starting. Whatever waits for it must not wait for ever.
  pool.on('error', () => {
    if (warm === pool) warm = undefined;
    void pool.destroy();
  });
  return (warm = pool);
}
