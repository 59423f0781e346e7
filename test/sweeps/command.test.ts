import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { built, CLI, cli, experimentFile, records } from './support';

const { readSweep, star, sweep, whittle } = built('index.js');

const seeds = [...Array(12).keys()];
const shape = { sources: 3, reliabilities: 0.7 };
const expected = () =>
  sweep({ networks: { a: star(shape) }, policies: { whittle: whittle() }, seeds, slots: 100 });

function setUp() {
  const networks = { a: { star: shape } };
  const file = experimentFile({ networks, policies: ['whittle'], seeds, slots: 100 });
  const out = join(dirname(file), 'out');
  return { file, out, args: ['sweep', file, '--out', out, '--workers', '1'] };
}

/** An environment in which a worker does `statement` when it comes to the run with seed 5. */
function atSeedFive(file, statement) {
  const preload = join(dirname(file), 'preload.cjs');
  const code = `if (!require('node:worker_threads').isMainThread) {
    const simulation = require(${JSON.stringify(resolve('dist/simulation/simulate.js'))});
    const { simulate } = simulation;
    simulation.simulate = (...args) => { if (args[2].seed === 5) ${statement}; return simulate(...args) };
  }`;
  writeFileSync(preload, code);
  return { env: { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(preload)}` } };
}

describe('age-debt sweep', () => {
  it('runs shards at once, and collect joins them and names the missing', async () => {
    const { out, args } = setUp();
    const shard = (i) => once(spawn(process.execPath, [CLI, ...args, '--shard', `${i}/3`]), 'exit');
    expect((await Promise.all([shard(1), shard(3)])).map(([status]) => status)).toEqual([0, 0]);
    const partial = cli(['collect', out, '--json']);
    expect(partial.status).toBe(1);
    expect(partial.stderr).toContain('runs are missing, from shard 2 of 3.');
    expect(JSON.parse(partial.stdout)).toMatchObject({ missingShards: [2], shards: 3 });

    await shard(2);
    expect(cli(['collect', out])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('whittle'),
    });
    const csv = parse(readFileSync(join(out, 'results.csv')), { columns: true, cast: true });
    const figures = (rows) => rows.map(({ seed, total, low, high }) => [seed, total, low, high]);
    expect(figures(csv)).toEqual(figures(await expected()));
  });

  it('resumes after kill -9', async () => {
    const { file, out, args } = setUp();
    const hang = atSeedFive(file, 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0)');
    const child = spawn(process.execPath, [CLI, ...args], hang);
    onTestFinished(() => void child.kill('SIGKILL'));
    await vi.waitFor(() => expect(records(out)).toHaveLength(5), { timeout: 60_000 });
    child.kill('SIGKILL');
    await once(child, 'exit');
    const resumed = JSON.parse(cli([...args, '--json']).stdout);
    expect(resumed).toEqual({ computed: 7, reused: 5, rows: await expected() });
    expect(existsSync(join(out, 'results.csv'))).toBe(true);
  });

  it('goes on after a worker crashes', async () => {
    const { file, out, args } = setUp();
    const run = cli(args, atSeedFive(file, 'process.exit(9)'));
    expect(run.status).toBe(1);
    expect(run.stderr).toContain('seed=5: its worker crashed');
    const totals = (await expected()).map(({ total }) => total).with(5, NaN);
    vi.spyOn(console, 'warn').mockImplementationOnce(() => {});
    expect(readSweep(out).rows.map(({ total }) => total)).toEqual(totals);
  });

  // A limit on the size of files cuts a write short and fails the next, as a full disk does.
  it.skipIf(process.platform === 'win32')('stops on a full disk, and resumes', async () => {
    const { out, args } = setUp();
    const limited = ['-c', 'ulimit -f 2; exec "$@"', 'bash', process.execPath, CLI, ...args];
    const full = spawnSync('bash', limited, { encoding: 'utf8' });
    expect(full.status).toBe(1);
    expect(full.stderr).toMatch(/^age-debt: cannot write to .* will resume from them.\n$/);
    const kept = records(out).length;
    expect(kept).toBeGreaterThan(0);
    const resumed = JSON.parse(cli([...args, '--json']).stdout);
    expect(resumed).toEqual({ computed: 12 - kept, reused: kept, rows: await expected() });
  });

  it('keeps a trial apart from a finished sweep, and marks its rows', () => {
    const { out, args } = setUp();
    const files = () =>
      ['results.csv', 'sweep.json'].map((x) => readFileSync(join(out, x), 'utf8'));
    cli(args);
    const before = files();
    expect(cli([...args, '--slots', '10']).stderr).toContain('this trial goes to');
    expect(files()).toEqual(before);
    const csv = parse(readFileSync(join(out, 'trial-10-slots', 'results.csv')), { columns: true });
    expect(csv.map(({ slots }) => slots)).toEqual(seeds.map(() => '10'));
  });

  it('gives ages and warnings, and collect gives them again', () => {
    const arrivals = { every: 1, queue: 'fifo' };
    const networks = { a: { star: { sources: 3 } }, b: { star: { sources: 2, arrivals } } };
    const file = experimentFile({ networks, policies: ['round-robin'], slots: 3000 });
    const out = join(dirname(file), 'out');
    const run = cli(['sweep', file, '--out', out, '--workers', '0', '--ages', '--json']);
    const { rows } = JSON.parse(run.stdout);
    // Closed form: round robin on 3 reliable sources has the ages 1, 2 and 3 in turn.
    const ages = { meanAge: 2, peakAge: 3, p50Age: 2, p95Age: 3, p99Age: 3, maxAge: 3 };
    expect(rows).toMatchObject([ages, ages, ages, { unstable: true }, { unstable: true }]);
    expect(run.stderr).toMatch(/Warning: network=b, policy=round-robin, seed=1: .*FIFO/);
    expect(readSweep(out).rows).toEqual(rows);
    const csv = parse(readFileSync(join(out, 'results.csv')), { columns: true, cast: true });
    expect([csv[0], csv[4].warnings]).toMatchObject([ages, rows[4].warnings.join('; ')]);
  });

  it('refuses bad input with one message, and writes nothing', () => {
    const { out, args } = setUp();
    const run = cli([...args, '--shard', '0/4']);
    expect(run.status).toBe(2);
    expect(run.stderr).toMatch(/^age-debt: --shard: expected I\/N .*\n$/);
    expect(existsSync(out)).toBe(false);
  });
});
