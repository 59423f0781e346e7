// One of N parts of a sweep, numbered from 1 as a job array's tasks are.
import { InputError, quote } from '../support/errors';

export interface Shard {
  index: number;
  count: number;
}

export const MOST_WORKERS = 1024;
const MOST_SHARDS = 100_000;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

export function parseShard(text: unknown, key = 'shard'): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(String(text)) ?? []).map(Number);
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  const wanted = `I/N with I from 1 to N, and N at most ${MOST_SHARDS.toLocaleString('en')}`;
  throw new InputError(`expected ${wanted}, not ${quote(text)}`, [key]);
}

/**
 * The shard of the run at a position. Taking turns would give one of two shards every run of the
 * slower of two policies; multiples of the golden ratio spread every such stride evenly.
 */
export function shardOf(position: number, count: number): number {
  return 1 + Math.floor(((position * GOLDEN_RATIO) % 1) * count);
}

/** `[2, 4, 5, 6]` as `2,4-6`, the form that `sbatch --array` takes. */
export function shardList(shards: readonly number[]): string {
  const spans: number[][] = [];
  for (const shard of shards) {
    const last = spans.at(-1);
    if (last?.at(-1) === shard - 1) last[1] = shard;
    else spans.push([shard]);
  }
  return spans.map((span) => span.join('-')).join(',');
}
