// Writes an output folder. No file has two writers, so shards need no locks on a shared file system,
// and no file is reopened, so a torn record is never followed by another.
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { makeFolder, replaceFile } from '../formats/files';
import { InputError, quote } from '../support/errors';
import { codeFingerprint, digest } from './code';
import {
  FORMAT,
  INDEX,
  type Index,
  type Line,
  readIndex,
  readRuns,
  RUNS,
  succeeded,
} from './folder';
import { type Grid, isWhole, type Part, type Run } from './grid';
import { toJson } from './json';
import { versions } from './portable';
import type { Outcome } from './rows';
import type { Packer } from './sending/pack';
import { shardOf } from './shard';

/** A line survives its process as soon as it is written, and a power cut once it is flushed. */
const FLUSH_EVERY_MS = 1000;

// eslint-disable-next-line @typescript-eslint/no-require-imports -- it loads the compiler
const packing = (): typeof import('./sending/pack') => require('./sending/pack');

/** What tells a network or a policy from others whose runs might be reused in its place. */
interface Marks {
  /** What goes into the keys of its runs. */
  key: string;
  /** Whether that covers all that it depends on. */
  complete: boolean;
  /** Under a `revision`. It is not in the key, on which shards must agree whatever each one sees. */
  values?: string;
}

export class Store {
  /** Whether the folder held a sweep before this one. */
  readonly wasFilled: boolean;
  private readonly marks = new Map<Part<object>, Marks>();
  private packer: Packer | undefined;
  private readonly keys = new Map<Run, string>();
  private log: number | undefined;
  private flushed = 0;
  private broken: Error | undefined;

  /** Writes the sweep's index into the folder, which it makes if need be. */
  constructor(
    private readonly folder: string,
    { runs, rows, parameters }: Grid,
    shards: number,
    private readonly revision: string | undefined,
  ) {
    const code = codeFingerprint();
    const twins = new Map<string, number>();
    for (const run of runs) {
      const marks = this.marksOf(run);
      const inputs = [code, ...marks.map(({ key }) => key), toJson(run.settings)];
      if (!marks.every(({ complete }) => complete)) {
        // Closures of one text are told apart by their labels and, failing that, by their order.
        const name = toJson([revision, run.labels]);
        twins.set(name, (twins.get(name) ?? 0) + 1);
        inputs.push(name, String(twins.get(name)));
      }
      this.keys.set(run, digest(inputs));
    }
    const shard = new Map(runs.map((run, i) => [run, shardOf(i, shards)]));
    const listed = rows.map(({ run, labels }) => {
      return { key: this.keys.get(run)!, shard: shard.get(run)!, labels };
    });
    this.wasFilled = fs.existsSync(join(folder, INDEX));
    this.writing(() => this.writeIndex({ ...FORMAT, code, shards, parameters, rows: listed }));
  }

  /** The results that need not be computed again. A failed run is always tried again. */
  resume(runs: readonly Run[]): { outcomes: Map<Run, Outcome>; notes: string[] } {
    const keyOf = (run: Run): string => this.keys.get(run)!;
    const { outcomes: stored, notes } = readRuns(this.folder, new Set(runs.map(keyOf)));
    const outcomes = new Map<Run, Outcome>();
    const stale: Line[] = [];
    for (const run of runs) {
      const outcome = stored.get(keyOf(run));
      if (!succeeded(outcome)) continue;
      const same =
        this.revision === undefined
          ? this.marksOf(run).every(({ complete }) => complete)
          : stored.get(keyOf(run))!.values === this.valuesOf(run);
      if (same) outcomes.set(run, outcome);
      else stale.push({ key: keyOf(run), void: true });
    }
    if (stale.length > 0) {
      this.append(stale); // so that a sweep cut short does not read as a mixture of old and new
      const why =
        this.revision === undefined
          ? 'what they refer to may have changed. Set `revision` to reuse such runs.'
          : 'values that they use have changed.';
      notes.push(`Repeating ${stale.length} stored runs of your own functions, as ${why}`);
    }
    return { outcomes, notes };
  }

  keep(run: Run, outcome: Outcome): void {
    this.append([{ key: this.keys.get(run)!, ...outcome, values: this.valuesOf(run) }]);
  }

  close(): void {
    const { log } = this;
    if (log === undefined) return;
    try {
      this.writing(() => fs.fsyncSync(log));
    } finally {
      fs.closeSync(log);
    }
  }

  private valuesOf(run: Run): string | undefined {
    if (this.revision === undefined || isWhole(run)) return undefined;
    return digest(this.marksOf(run).map(({ values = '' }) => values));
  }

  /** Each is found once, before any run can change what it stands for. */
  private marksOf({ network, policy }: Run): Marks[] {
    return [network, policy].map(
      (part) => this.marks.get(part) ?? this.marks.set(part, this.mark(part)).get(part)!,
    );
  }

  private mark({ whole, text, value }: Part<object>): Marks {
    const version = versions.get(value);
    const key = digest([text, whole ? '' : (version ?? '')]);
    if (whole || (version ?? this.revision) === undefined) return { key, complete: whole };
    this.packer ??= new (packing().Packer)();
    // What cannot be sent to a worker cannot be seen whole either.
    if (!this.revision && this.packer.pack(value) !== undefined) return { key, complete: false };
    const { code, values } = this.packer.digestsOf(value);
    if (this.revision) return { key: key + code, complete: false, values };
    return { key: key + values, complete: true };
  }

  private append(lines: Line[]): void {
    this.writing(() => {
      if (this.log === undefined) {
        const time = new Date().toISOString().replace(/[-:.]/g, '');
        const name = `${time}-${randomUUID().slice(0, 8)}.jsonl`;
        this.log = fs.openSync(join(this.folder, RUNS, name), 'wx');
      }
      fs.writeFileSync(this.log, lines.map((line) => `${toJson(line)}\n`).join(''));
      if (performance.now() - this.flushed < FLUSH_EVERY_MS) return;
      fs.fsyncSync(this.log);
      this.flushed = performance.now();
    });
  }

  /** Replaces the index. One that names runs which the new one does not is kept beside it. */
  private writeIndex(index: Index): void {
    const { folder } = this;
    if (fs.existsSync(folder) && !fs.statSync(folder).isDirectory()) {
      throw new InputError(`${quote(folder)} is a file, not a folder`, ['out']);
    }
    const file = join(folder, INDEX);
    const text = indexText(index);
    if (fs.existsSync(file) && fs.readFileSync(file, 'utf8') !== text) {
      const earlier = readIndex(file);
      const keys = new Set(this.keys.values());
      if (earlier.rows.some(({ key }) => !keys.has(key))) {
        const kept = indexText(earlier);
        const aside = join(folder, `sweep-${digest([kept]).slice(0, 8)}.json`);
        replaceFile(aside, kept);
        if (earlier.code !== index.code) {
          const cause = `${folder} was filled by other code, so its runs are not reused`;
          console.warn(`${cause}. Its table can still be read from ${aside}`);
        }
      }
      replaceFile(file, text);
    }
    makeFolder(join(folder, RUNS));
    if (!fs.existsSync(file)) replaceFile(file, text);
  }

  /** After one failed write there are no more, as the file may end in half a line. */
  private writing(write: () => void): void {
    if (this.broken) throw this.broken;
    try {
      write();
    } catch (error) {
      if (!(error instanceof Error && 'syscall' in error)) throw error;
      const advice = 'Runs stored so far are safe, and the same sweep will resume from them.';
      error.message = `cannot write to ${this.folder} (${error.message}). ${advice}`;
      throw (this.broken = error);
    }
  }
}

/** JSON with a line for each row. */
function indexText({ rows, ...head }: Index): string {
  return `${toJson(head).slice(0, -1)},"rows":[\n${rows.map(toJson).join(',\n')}\n]}\n`;
}
