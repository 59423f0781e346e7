import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { built, logs, records, scratch, warnings } from './support';

const { ageDebt, flowControl, readSweep, star, sweep, whittle } = built('index.js');

const debt = (v) => ageDebt({ targets: flowControl({ v, maxTarget: 9 }) });
const base = {
  networks: { lossy: star({ reliabilities: [0.5, 0.9] }) },
  policies: { whittle: whittle(), debt: debt(5) },
  seeds: [1, 2, 3],
  slots: 100,
  workers: 0,
};

describe('an output folder', () => {
  it('reuses a run only if its inputs are the same', async () => {
    const warned = warnings();
    const out = scratch();
    const rows = await sweep({ ...base, out });
    expect(readSweep(out)).toEqual({ rows, missingRuns: 0, missingShards: [], shards: 1 });
    expect(warned()).not.toContain('reused');
    for (const [change, computed] of [
      [{}, 0],
      [{ policies: { renamed: whittle() } }, 0],
      [{ warmup: 10, replications: 1 }, 0],
      [{ seeds: [3, 4] }, 2],
      [{ slots: 101 }, 6],
      [{ warmup: 11 }, 6],
      [{ replications: 2 }, 6],
      [{ policies: { debt: debt(6) } }, 3],
      [{ networks: { lossy: star({ reliabilities: [0.5, 0.8] }) } }, 6],
    ]) {
      const before = records(out).length;
      const expected = await sweep({ ...base, ...change });
      expect(await sweep({ ...base, ...change, out })).toEqual(expected);
      expect(records(out).length - before).toBe(computed);
      expect(
        warned()
          .match(/^Runs: .*/gm)
          .at(-1),
      ).toBe(`Runs: ${computed} computed, ${expected.length - computed} reused from ${out}.`);
      expect(readSweep(out).rows).toEqual(expected);
    }
  });

  it('reuses a run only if the code that made it is the same', () => {
    const copy = scratch();
    const filter = (path) => !path.includes('vendor') && !path.endsWith('.d.ts');
    cpSync('dist', join(copy, 'dist'), { recursive: true, filter });
    symlinkSync(resolve('node_modules'), join(copy, 'node_modules'), 'junction');
    const run = (first = '') => {
      const script = `const { sweep, star, whittle } = require('./dist'); ${first};
        sweep({ networks: { a: star({ sources: 2 }) }, policies: { b: whittle() }, out: 'out' })`;
      const { stderr } = spawnSync(process.execPath, ['-e', script], { cwd: copy });
      return [records(join(copy, 'out')).length, String(stderr)];
    };
    expect(run()).toEqual([1, '']);
    // A process that has already loaded the old code still runs the old code.
    const edit = `fs.appendFileSync('dist/policies/whittle.js', '// edited')`;
    expect(run(edit)).toEqual([1, expect.stringContaining('rebuilt')]);
    expect(run()).toEqual([2, expect.stringContaining('filled by other code')]);
  });

  it("repeats runs of the user's own functions unless they have a revision, and the same values", async () => {
    const warned = warnings();
    const out = scratch();
    const totals = async (weight, revision?) => {
      const networks = { one: star({ costs: [(age) => weight * age] }) };
      const options = { networks, policies: { whittle: whittle() }, slots: 5, out, revision };
      return [(await sweep(options))[0].total, readSweep(out).rows[0].total];
    };
    expect(await totals(1)).toEqual([1, 1]);
    expect(await totals(2)).toEqual([2, 2]);
    expect(warned()).toContain('revision');
    expect(await totals(3, 'a')).toEqual([3, 3]);
    const counts = () =>
      warned()
        .match(/\d computed, \d reused/g)
        .at(-1);
    expect([await totals(3, 'a'), counts()]).toEqual([[3, 3], '0 computed, 1 reused']);
    expect([await totals(4, 'a'), counts()]).toEqual([[4, 4], '1 computed, 0 reused']);
    expect(warned()).toContain('values that they use have changed');
    expect([await totals(4, 'b'), counts()]).toEqual([[4, 4], '1 computed, 0 reused']);
  });

  // The independent method is the same sweep with no folder.
  const TABLES = {
    plain: (first) => {
      const lookup = [{ id: first }];
      return (network) => () => network.transmissions[lookup[0].id];
    },
    'beside a counter': (first) => {
      const lookup = new Map([[0, Int8Array.of(first)]]);
      let calls = 0;
      return (network) => () => network.transmissions[lookup.get(0)[0] + 0 * calls++];
    },
    'beside a #private field': (first) => {
      const lookup = new (class {
        #zero = 0;
        first = first;
        get place() {
          return this.first + this.#zero;
        }
      })();
      return (network) => () => network.transmissions[lookup.place];
    },
    "of the library's, inside a policy of the library's": (first) => {
      const { indexPolicy, table } = built('index.js');
      const lookup = table([{ first }]);
      return indexPolicy(({ source }) => +(source === lookup.rows[0].first + 1));
    },
    'too large to send': (first) => {
      const lookup = { bytes: Int8Array.of(first), rest: new ArrayBuffer(2e7) };
      return (network) => () => network.transmissions[lookup.bytes[0]];
    },
  };

  it.each(Object.keys(TABLES))('sees an edited table under one revision: %s', async (kind) => {
    warnings();
    const networks = { two: star({ costs: ['age', '10*age'] }) };
    const options = { networks, slots: 4, warmup: 0, workers: 0 };
    const stored = { ...options, revision: 'a', out: scratch() };
    const results = [];
    for (const [i, first] of [0, 0, 1].entries()) {
      const policies = () => ({ mine: TABLES[kind](first) });
      // Another policy before it changes nothing.
      const before = i === 1 && { other: TABLES.plain(1) };
      const rows = await sweep({ ...stored, policies: { ...before, ...policies() } });
      expect(rows.at(-1)).toEqual((await sweep({ ...options, policies }))[0]);
      results.push(records(stored.out).filter((line) => line.result).length);
    }
    expect(results).toEqual([1, 2, 3]);
  });

  it('sees an edit to the formula inside a policy, whatever the revision', async () => {
    warnings();
    const { indexPolicy } = built('index.js');
    const options = { ...base, seeds: [1], out: scratch(), revision: 'a' };
    for (const index of [({ age }) => age, ({ age, source }) => age * source ** 4]) {
      const policies = { mine: indexPolicy(index) };
      expect(await sweep({ ...options, policies })).toEqual(
        await sweep({ ...base, seeds: [1], policies }),
      );
    }
  });

  it("does not show an own function's old result when its repeat fails", async () => {
    warnings();
    const out = scratch();
    let send = (network) => network.transmissions[0];
    const options = { ...base, policies: { own: (network) => () => send(network) }, out };
    await sweep(options);
    send = () => JSON.parse('{');
    await sweep(options);
    expect(readSweep(out).rows.map(({ total }) => total)).toEqual([NaN, NaN, NaN]);
  });

  it('tries a failed run again', async () => {
    warnings();
    const out = scratch();
    let ready = false;
    const own = (network) => (ready ? () => network.transmissions[0] : undefined);
    const options = { ...base, policies: { own }, seeds: [1], revision: 'a', out };
    await sweep(options);
    expect(readSweep(out)).toMatchObject({ rows: [{ total: NaN }], missingRuns: 0 });
    ready = true;
    await sweep(options);
    expect(readSweep(out).rows[0].total).toBeGreaterThan(0);
  });

  it.each([1, 2, 100])('resumes after its last record lost %i bytes', async (lost) => {
    const warned = warnings();
    const out = scratch();
    const rows = await sweep({ ...base, out });
    const [log] = logs(out);
    truncateSync(log, statSync(log).size - lost);
    expect(readSweep(out).rows).toEqual(rows.slice(0, 5));
    expect(warned()).toBe('1 of 6 runs are missing.');
    expect(await sweep({ ...base, out })).toEqual(rows);
    expect(records(out)).toHaveLength(6);
  });

  it('names a damaged record, and counts a doubled one once', async () => {
    const warned = warnings();
    const out = scratch();
    const rows = await sweep({ ...base, out });
    const [log] = logs(out);
    const lines = readFileSync(log, 'utf8').split('\n');
    writeFileSync(log, lines.with(1, '\0\0\0').join('\n'));
    appendFileSync(log, `${lines[0]}\n{"key":"a","result":{}}\n`);
    expect(await sweep({ ...base, out })).toEqual(rows);
    expect(warned()).toContain(`${log}:2: skipped a damaged record, and 1 more`);
    expect(readSweep(out).rows).toEqual(rows);
  });

  it('keeps numbers that JSON lacks', async () => {
    const out = scratch();
    const own = () => ({ decide() {}, details: () => ({ gap: -Infinity, odd: NaN }) });
    const networks = [{ cap: Infinity, network: star({ sources: 1 }) }];
    await sweep({ networks, policies: { own }, slots: 5, out });
    expect(readSweep(out).rows).toMatchObject([{ cap: Infinity, gap: -Infinity, odd: NaN }]);
  });

  it('keeps the table of an earlier sweep into the same folder', async () => {
    warnings();
    const out = scratch();
    const rows = await sweep({ ...base, out });
    await sweep({ ...base, slots: 5, out });
    const earlier = readdirSync(out).find((name) => name.startsWith('sweep-'));
    expect(readSweep(join(out, earlier)).rows).toEqual(rows);
  });

  it.each([
    ['{"format":"age-debt-sweep","version":2}', 'not 2; upgrade it'],
    ['{"format":"age-debt-sweep","version":1,"rows":[null]}', 'rows are damaged'],
    ['{"networks":{}}', 'not the index of a sweep'],
  ])('neither reads nor overwrites the index %s', async (text, message) => {
    const out = scratch();
    expect(() => readSweep(out)).toThrow('no sweep is stored');
    writeFileSync(join(out, 'sweep.json'), text);
    expect(() => readSweep(out)).toThrow(message);
    await expect(sweep({ ...base, out })).rejects.toThrow(message);
    expect(readFileSync(join(out, 'sweep.json'), 'utf8')).toBe(text);
  });

  // Never regenerate this folder: it stands for the results that users have stored.
  it('opens in version 1 of the format', () => {
    const warned = warnings();
    const folder = 'test/sweeps/version-1';
    const { rows, ...missing } = readSweep(folder);
    // Closed form: n reliable sources in turn cost n(n + 1)/2, each (n + 1)/2.
    expect(rows).toMatchObject([
      { network: 'two', policy: 'turns', seed: 1, total: 3, low: 3, high: 3, period: 2 },
      { network: 'three', policy: 'turns', total: 6, choice: 'exact', saturated: false },
      { network: 'three', policy: 'debt', total: NaN, error: expect.stringContaining('target') },
    ]);
    expect(missing).toEqual({ missingRuns: 1, missingShards: [2], shards: 2 });
    expect(warned()).toContain('1 of 4 runs are missing, from shard 2 of 2.');
    const [pair] = readSweep(folder, { pairs: true }).rows;
    expect(pair).toMatchObject({ source: 1, destination: 'hub', pairCost: 1.5 });
  });
});
