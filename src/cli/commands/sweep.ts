// `sweep` runs an experiment file into a folder, and `collect` reads a folder back as one table.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Command } from 'commander';
import { replaceFile } from '../../formats/files';
import { warn } from '../../formats/words';
import { LIMITS } from '../../support/limits';
import { table } from '../../report/table';
import { INDEX, readIndex } from '../../sweeps/folder';
import { mapValues } from '../../sweeps/json';
import type { SweepRow } from '../../sweeps/rows';
import { MOST_WORKERS, parseShard } from '../../sweeps/shard';
import { AGES, whole } from '../options';

/** A longer table is only written, not printed. */
const MOST_PRINTED = 40;

interface Output {
  pairs?: boolean;
  json?: boolean;
}

interface Flags extends Output {
  out: string;
  shard?: string;
  workers?: number;
  slots?: number;
  ages?: boolean;
}

export function register(program: Command): void {
  const sweepCommand = program
    .command('sweep')
    .description('run an experiment file on all cores, keeping each finished run')
    .argument('<experiment>', 'a JSON file of networks, policies, parameters and seeds')
    .requiredOption('--out <dir>', 'the folder to keep runs in, and to resume from')
    .option('--shard <i/n>', 'do only part i of n, counted from 1')
    .option(
      '--workers <n>',
      'worker threads (default: one for each core)',
      whole('--workers', 0, MOST_WORKERS),
    )
    .option(
      '--slots <n>',
      "measured slots of each run, in place of the file's",
      whole('--slots', 1, LIMITS.slots),
    )
    .option('--ages', AGES)
    .action(sweep);
  const collectCommand = program
    .command('collect')
    .description("join a sweep's shards into results.csv, and name any that are missing")
    .argument('<dir>', "the sweep's --out folder")
    .action(collect);
  for (const command of [sweepCommand, collectCommand]) {
    command
      .option('--pairs', 'give a row for each source-destination pair of each run')
      .option('--json', 'print one JSON object');
  }
}

async function sweep(experiment: string, flags: Flags): Promise<void> {
  const { shard, workers, pairs } = flags;
  const partial = parseShard(shard ?? '1/1', '--shard').count > 1;
  const { readExperiment } = await import('../../sweeps/experiment.js');
  const { runGrid } = await import('../../sweeps/sweep.js');
  const { grid, notes, slots, revision } = readExperiment(experiment, flags);
  warn(notes);
  const out = folderFor(flags, slots);
  const { rows, computed, reused } = await runGrid(grid, { out, shard, workers, pairs, revision });
  const counts = `${computed} computed, ${reused} reused`;
  if (partial) {
    console.error(`Shard ${shard}: ${counts}. For the whole table: age-debt collect ${out}`);
  } else {
    console.error(`Runs: ${counts}.`);
  }
  report({ computed, reused, rows }, partial ? undefined : join(out, 'results.csv'), flags);
}

/** A trial does not take the place of a longer sweep's table. */
function folderFor({ out, slots }: Flags, usual: number): string {
  const index = join(out, INDEX);
  if (slots === undefined || !existsSync(index)) return out;
  if (!readIndex(index).rows.some(({ labels }) => Number(labels.slots ?? usual) > slots))
    return out;
  const trial = join(out, `trial-${slots}-slots`);
  console.error(`${out} holds a longer sweep, so this trial goes to ${trial}`);
  return trial;
}

async function collect(path: string, flags: Output): Promise<void> {
  const { readSweep } = await import('../../sweeps/read.js');
  const stored = readSweep(path, { pairs: flags.pairs });
  const csv = statSync(path).isDirectory()
    ? join(path, 'results.csv')
    : join(dirname(path), `${basename(path, '.json')}.csv`);
  if (stored.missingRuns > 0) process.exitCode = 1;
  report(stored, stored.rows.length > 0 ? csv : undefined, flags);
}

function report<T extends { rows: SweepRow[] }>(
  summary: T,
  csv: string | undefined,
  { json }: Output,
): void {
  const { rows } = summary;
  if (rows.some((row) => row.error !== undefined)) process.exitCode = 1;
  if (json) console.log(JSON.stringify(summary));
  if (csv === undefined) return;
  if (!json && rows.length <= MOST_PRINTED) console.log(table(rows).text());
  const inOneCell = (row: SweepRow): object =>
    mapValues(row, (value) => (Array.isArray(value) ? value.join('; ') : value));
  replaceFile(csv, table(rows.map(inOneCell)).csv());
  console.error(`Wrote ${rows.length} row${rows.length === 1 ? '' : 's'} to ${csv}`);
}
