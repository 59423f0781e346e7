import { availableParallelism } from 'node:os';
import { checkChoice, checkInteger, checkKeys } from '../support/checks';
import { runTask } from '../support/task';
import { checkName, type Point } from './axes';
import { codeChanged } from './code';
import { type Grid, layOut, type Run, SETTINGS, type SweepOptions } from './grid';
import { type Outcome, type SweepRow, tableOf } from './rows';
import { MOST_WORKERS, parseShard, shardOf } from './shard';

const WHAT = ['networks', 'policies', 'parameters', 'seeds', 'ages', ...SETTINGS];
const HOW = ['pairs', 'workers', 'out', 'shard', 'revision'] as const;

/**
 * Runs every policy on every network, for every parameter value and seed, on all cores.
 * Gives a row for each run. One that fails has an `error`, and does not stop the others.
 * @example
 * const rows = await sweep({
 *   networks: [5, 10].map((sources) => ({ sources, network: star({ sources }) })),
 *   parameters: { v: [10, 100] },
 *   policies: ({ v }) => ({ whittle: whittle(), debt: ageDebt({ targets: flowControl({ v }) }) }),
 * })
 */
export async function sweep<P = Point>(options: SweepOptions<P>): Promise<SweepRow[]> {
  checkKeys(options, [...WHAT, ...HOW]);
  const grid = layOut(options as unknown as SweepOptions);
  const { rows, computed, reused, resumed } = await runGrid(grid, options);
  if (resumed) console.warn(`Runs: ${computed} computed, ${reused} reused from ${options.out}.`);
  return rows;
}

/** Also says how many runs it computed, how many it reused, and whether `out` held a sweep. */
export async function runGrid(
  grid: Grid,
  options: Pick<SweepOptions, (typeof HOW)[number]>,
): Promise<{ rows: SweepRow[]; computed: number; reused: number; resumed: boolean }> {
  const { pairs = grid.runs[0].settings.ages === true, out, revision } = options;
  const shard = parseShard(options.shard ?? '1/1');
  let { workers = availableParallelism() } = options;
  checkInteger(workers, ['workers'], 0, MOST_WORKERS);
  checkChoice(pairs, [true, false], ['pairs']);
  checkName(out, 'out');
  checkName(revision, 'revision');
  if (workers > 0 && codeChanged()) {
    console.warn('age-debt was rebuilt after it was loaded. Restart to use all cores again.');
    workers = 0;
  }

  const { Execution } = await import('./execute.js');
  const { Store } = await import('./store.js');
  const runs = grid.runs.filter((_, i) => shardOf(i, shard.count) === shard.index);
  const store = out === undefined ? undefined : new Store(out, grid, shard.count, revision);
  const { outcomes = new Map<Run, Outcome>(), notes = [] } = store?.resume(runs) ?? {};
  for (const note of notes) console.warn(note);
  const left = runs.filter((run) => !outcomes.has(run));
  const keep = (run: Run, outcome: Outcome): void => {
    outcomes.set(run, outcome);
    store?.keep(run, outcome);
  };
  try {
    await runTask('Sweeping', (task) => new Execution(left, task, keep).run(workers, !!store));
  } finally {
    store?.close();
  }

  const all = grid.rows.map(({ labels, run }) => ({ labels, outcome: outcomes.get(run) }));
  const rows = tableOf(all, grid.parameters, pairs);
  const reused = runs.length - left.length;
  return { rows, computed: left.length, reused, resumed: reused > 0 || !!store?.wasFilled };
}
