// An output folder's format (docs/methods/sweeps.md). Every later release must read version 1.
//
//   sweep.json     the table's rows: each one's labels, its shard and the key of its run
//   runs/*.jsonl   a line for each finished run; one process writes each file, and only appends
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FileError } from '../formats/file-error';
import { quote } from '../support/errors';
import { isObject } from '../support/objects';
import { fromJson } from './json';
import type { Labels, Measured, Outcome } from './rows';

export const FORMAT = { format: 'age-debt-sweep', version: 1 } as const;
export const INDEX = 'sweep.json';
export const RUNS = 'runs';

export interface Index {
  format: string;
  version: number;
  /** The fingerprint of the code that made the runs. */
  code: string;
  shards: number;
  /** Which labels are parameters. Early releases left this out. */
  parameters?: string[];
  rows: { key: string; shard: number; labels: Labels }[];
}

/** Under a `revision`, `values` is a digest of what the run's own functions were seen to use. */
export type Stored = Outcome & { values?: string };

/** `void` withdraws the earlier lines with its key. */
export type Line = { key: string } & (Stored | { void: true });

export function readIndex(file: string): Index {
  const index = parse(readFileSync(file, 'utf8')) as Index | undefined;
  const fail = (reason: string): never => {
    throw new FileError(file, undefined, reason);
  };
  if (index?.format !== FORMAT.format) return fail('is damaged, or is not the index of a sweep');
  if (index.version !== FORMAT.version) {
    const found = quote(index.version);
    fail(`this age-debt reads sweeps of version ${FORMAT.version}, not ${found}; upgrade it`);
  }
  const sound = (row: Index['rows'][0]): boolean =>
    typeof row?.key === 'string' && Number.isInteger(row.shard) && isObject(row.labels);
  if (!Array.isArray(index.rows) || !index.rows.every(sound)) fail('its rows are damaged');
  return index;
}

/** The outcome of each of the wanted runs that has one, and notes on the lines that were damaged. */
export function readRuns(
  folder: string,
  wanted: ReadonlySet<string>,
): { outcomes: Map<string, Stored>; notes: string[] } {
  const outcomes = new Map<string, Stored>();
  const notes: string[] = [];
  const runs = join(folder, RUNS);
  const names = existsSync(runs) ? readdirSync(runs).filter((x) => /^[^.].*\.jsonl$/.test(x)) : [];
  for (const file of names.sort().map((name) => join(runs, name))) {
    const damaged: number[] = [];
    for (const [number, text] of wholeLines(readFileSync(file))) {
      const line = parse(text);
      if (!isLine(line)) damaged.push(number);
      else if (!wanted.has(line.key)) continue;
      else if ('void' in line) outcomes.delete(line.key);
      else if ('result' in line)
        outcomes.set(line.key, { result: line.result, values: line.values });
      else if (!succeeded(outcomes.get(line.key))) outcomes.set(line.key, { error: line.error });
    }
    const more = damaged.length > 1 ? `, and ${damaged.length - 1} more` : '';
    if (damaged.length > 0) notes.push(`${file}:${damaged[0]}: skipped a damaged record${more}`);
  }
  return { outcomes, notes };
}

export function succeeded(outcome: Outcome | undefined): outcome is { result: Measured } {
  return outcome !== undefined && 'result' in outcome;
}

/** Leaves out a last line with no end: it was torn, or is being written just now. */
function* wholeLines(bytes: Buffer): Generator<[number, string]> {
  for (let start = 0, number = 1, end; (end = bytes.indexOf('\n', start)) >= 0; start = end + 1) {
    yield [number++, bytes.toString('utf8', start, end)];
  }
}

function parse(text: string): unknown {
  try {
    return fromJson(text);
  } catch {
    return undefined;
  }
}

function isLine(line: unknown): line is Line {
  if (!isObject(line) || typeof line.key !== 'string') return false;
  if (!('result' in line)) return line.void === true || typeof line.error === 'string';
  const { total, low, high, details, pairs } = (line.result ?? {}) as Measured;
  const numbers = [total, low, high].every((x) => typeof x === 'number');
  return numbers && isObject(details) && Array.isArray(pairs) && pairs.every(Array.isArray);
}
