// The worker threads. They stay warm between sweeps, and do not keep the process alive.
import { join } from 'node:path';
import type { Piscina } from 'piscina';

interface Pool {
  piscina: Piscina;
  users: number;
}

let warm: Pool | undefined;

/** Lends `use` a pool of at least so many threads. */
export async function withPool(
  threads: number,
  use: (piscina: Piscina) => Promise<unknown>,
): Promise<void> {
  const { Piscina } = await import('piscina');
  if (!warm || warm.piscina.maxThreads < threads) {
    if (warm?.users === 0) void warm.piscina.destroy();
    const piscina = new Piscina({
      filename: join(__dirname, 'worker.js'),
      name: 'work',
      minThreads: threads,
      maxThreads: threads,
      atomics: 'disabled',
      execArgv: [], // a worker cannot start under some of Node's flags, such as --input-type
    });
    // A thread has failed while idle or starting. Whatever waits for it must not wait for ever.
    piscina.on('error', () => {
      if (warm?.piscina === piscina) warm = undefined;
      void piscina.destroy();
    });
    warm = { piscina, users: 0 };
  }
  const pool = warm;
  pool.users++;
  try {
    await use(pool.piscina);
  } finally {
    if (--pool.users === 0 && pool !== warm) void pool.piscina.destroy();
  }
}
