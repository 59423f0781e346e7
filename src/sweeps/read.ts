import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { checkKeys } from '../support/checks';
import { InputError } from '../support/errors';
import { INDEX, readIndex, readRuns, succeeded } from './folder';
import { type SweepRow, tableOf } from './rows';
import { shardList } from './shard';

export interface StoredSweep {
  /** The finished runs of all shards, in the sweep's order. */
  rows: SweepRow[];
  /** How many runs have not finished. */
  missingRuns: number;
  /** The shards, numbered from 1, that those belong to. */
  missingShards: number[];
  shards: number;
}

/**
 * Reads a sweep's output folder as one table, whatever release wrote it. Missing shards and failed
 * runs are named in a warning, and the runs' own warnings are summed up.
 * @example const { rows, missingShards } = readSweep('out/seven-nodes')
 */
export function readSweep(path: string, options: { pairs?: boolean } = {}): StoredSweep {
  checkKeys(options, ['pairs']);
  const file = existsSync(path) && statSync(path).isFile() ? path : join(path, INDEX);
  if (!existsSync(file)) throw new InputError(`no sweep is stored in ${path}: it has no ${INDEX}`);
  const { rows, shards, parameters = [] } = readIndex(file);
  const { outcomes, notes } = readRuns(dirname(file), new Set(rows.map(({ key }) => key)));
  const all = rows.map(({ key, labels }) => ({ labels, outcome: outcomes.get(key) }));
  const missing = rows.filter(({ key }) => !outcomes.has(key));
  const missingShards = [...new Set(missing.map(({ shard }) => shard))].sort((a, b) => a - b);
  if (missing.length > 0) {
    const which = `shard${missingShards.length > 1 ? 's' : ''} ${shardList(missingShards)}`;
    const where = shards > 1 ? `, from ${which} of ${shards}` : '';
    notes.push(`${missing.length} of ${rows.length} runs are missing${where}.`);
  }
  for (const note of notes) console.warn(note);
  const { pairs = [...outcomes.values()].some((x) => succeeded(x) && x.result.pairs[0]?.[3]) } =
    options;
  const table = tableOf(all, parameters, !!pairs);
  return { rows: table, missingRuns: missing.length, missingShards, shards };
}
