import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { built, scratch, warnings } from './support';

const { ageDebt, costsOf, flowControl, gradientDescent, line, maxWeight } = built('index.js');
const { randomized, roundRobin, simulate, star, sweep, whittle } = built('index.js');
const { setMonitor } = built('support/task.js');
const { shardList, shardOf } = built('sweeps/shard.js');

const lossy = (sources, costs?) => star({ sources, costs, reliabilities: 0.7 });
const inTurn = (network) => (state) => network.transmissions[state.slot % network.pairs.length];

const mixed = {
  networks: [
    { sources: 2, network: lossy(2) },
    { sources: 4, network: lossy(4) },
    { sources: 3, network: lossy(3, (age) => 2 * age) },
  ],
  parameters: { v: [2, 50] },
  policies: ({ v }) => ({
    randomized: randomized(),
    'flow control': ageDebt({ targets: flowControl({ v, maxTarget: undefined }) }),
    nested: ageDebt({ targets: costsOf(maxWeight()) }),
    'nested, own': ageDebt({ targets: costsOf(inTurn) }),
    own: inTurn,
  }),
  seeds: [1, 'two'],
  slots: 300,
  warmup: 7,
  replications: 2,
};

describe('sweep', () => {
  it('gives what simulate gives, by parameters, networks, policies and seeds', async () => {
    warnings(); // the runs are short
    const expected = [];
    for (const v of mixed.parameters.v) {
      for (const { sources, network } of mixed.networks) {
        for (const [policy, made] of Object.entries(mixed.policies({ v }))) {
          for (const seed of mixed.seeds) {
            const options = { slots: 300, warmup: 7, replications: 2, seed };
            const { total, interval, details, ...result } = await simulate(network, made, options);
            const [low, high] = interval;
            const { sends, targetsMet, targetRatio, warnings, warningKinds } = result;
            const deliveries = result.pairs.reduce((sum, pair) => sum + pair.deliveries, 0);
            const checks = { sends, deliveries, targetsMet, targetRatio, warnings, warningKinds };
            const facts = { ...checks, ...details, choice: 'exact', saturated: false };
            expected.push({ sources, v, policy, seed, total, low, high, ...facts });
          }
        }
      }
    }
    for (const workers of [0, 1, 2]) expect(await sweep({ ...mixed, workers })).toEqual(expected);
  });

  it('can send every built-in policy to a worker', async () => {
    const { namedPolicy, POLICY_NAMES } = built('solvers/catalogue.js');
    const { portable } = built('sweeps/portable.js');
    const policies = Object.fromEntries(POLICY_NAMES.map((name) => [name, namedPolicy(name)]));
    expect(POLICY_NAMES.filter((name) => !portable(policies[name]).whole)).toEqual([]);
    warnings(); // some do not fit the network, and must fail alike
    const networks = { two: star({ reliabilities: [0.8, 0.9], targets: 2 }) };
    const options = { networks, policies, seeds: [1, 2], slots: 200 };
    expect(await sweep({ ...options, workers: 2 })).toEqual(
      await sweep({ ...options, workers: 0 }),
    );
  });

  it('puts each run in exactly one shard', async () => {
    const whole = await sweep({ ...mixed, workers: 0 });
    const parts = await Promise.all([1, 2, 3].map((i) => sweep({ ...mixed, shard: `${i}/3` })));
    const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();
    expect(sorted(parts.flat())).toEqual(sorted(whole));
    for (const part of parts) expect(part.length).toBeGreaterThan(whole.length / 6);
  });

  it("spreads each policy's runs over the shards", () => {
    for (const stride of [1, 2, 3, 4, 8]) {
      const counts = new Array(8).fill(0);
      for (let i = 0; i < 800; i++) counts[shardOf(i * stride, 8) - 1]++;
      for (const count of counts) expect(Math.abs(count - 100)).toBeLessThanOrEqual(5);
    }
    expect(shardList([2, 4, 5, 6, 8, 9])).toBe('2,4-6,8-9');
  });

  it('gives a row for each pair on request', async () => {
    // Closed form: two reliable sources served in turn have ages 1, 2, 1, 2, …
    const networks = { two: star({ costs: ['age', '10*age'] }) };
    const rows = await sweep({ networks, policies: { turns: roundRobin() }, pairs: true });
    const run = { network: 'two', policy: 'turns', destination: 'hub', total: 16.5, period: 2 };
    expect(rows).toMatchObject([
      { ...run, source: 1, pairCost: 1.5, deliveries: 0.5, sends: 1 },
      { ...run, source: 2, pairCost: 15 },
    ]);
  });

  it('judges targets and budgets, and sums its warnings up once, stored runs too', async () => {
    warnings();
    const { setWarningListener } = built('simulation/announce.js');
    const heard = [];
    setWarningListener((runs) => heard.push(runs));
    onTestFinished(() => setWarningListener(undefined));
    // Closed form: two reliable sources in turn each have the mean age 1.5, and send half the time.
    const networks = { two: star({ sources: 2, targets: 1, budgets: 0.25 }) };
    const options = { networks, policies: { turns: roundRobin(), inTurn }, out: scratch() };
    const rows = await sweep({ ...options, slots: 1000, revision: 'a' });
    const warningKinds = ['missed-target', 'broken-budget'];
    const judged = { targetsMet: false, targetRatio: 1.5, budgetsKept: false, warningKinds };
    expect(rows).toMatchObject([judged, judged]);
    expect(await sweep({ ...options, slots: 1000, revision: 'a' })).toEqual(rows);
    expect(built('index.js').readSweep(options.out).rows).toEqual(rows);
    const runs = [{ warningKinds, label: 'network=two, policy=turns, seed=1' }, { warningKinds }];
    expect(heard).toMatchObject([runs, runs, runs]);
  });

  it('lets a label keep a name that results have since taken', async () => {
    const networks = [{ sends: 7, deliveries: 8, network: star({ sources: 1 }) }];
    const rows = await sweep({ networks, policies: { turns: roundRobin() }, pairs: true });
    expect(rows).toMatchObject([{ sends: 7, deliveries: 8 }]);
  });

  it("has a policy's details as columns", async () => {
    const policies = { descent: ageDebt({ targets: gradientDescent() }) };
    const [row] = await sweep({ networks: { two: lossy(2) }, policies, slots: 200 });
    expect(row.converged).toBeTypeOf('boolean');
  });

  it('lets parameters reach networks and slots, and runs a repeated run once', async () => {
    warnings();
    let starts = 0;
    const counted = (network) => (starts++, inTurn(network));
    const rows = await sweep({
      parameters: { sources: [2, 3], unread: [1, 2], slots: [6, 12] },
      networks: ({ sources }) => ({ star: star({ sources }) }),
      policies: { counted },
      warmup: 6,
    });
    // Closed form: n sources in turn cost n(n + 1)/2.
    expect(rows.map(({ total }) => total)).toEqual([3, 3, 3, 3, 6, 6, 6, 6]);
    expect(starts).toBe(4);
  });

  it('names each parameter that changes no result, once all the runs are there', async () => {
    const warned = warnings();
    const named = () =>
      warned()
        .match(/(?<=The parameter `)\w+/g)
        ?.join();
    const config = { k: 0 };
    const mine = (network) => () => network.transmissions[config.k];
    const options = {
      parameters: { k: [0, 1], sources: [2, 3], v: [5, 6], late: [0, 1], single: [1] },
      networks: ({ sources, late }) => ({ a: lossy(sources === 3 && late ? 4 : sources) }),
      // The second only repeats `v` in its details.
      policies: ({ k, v }) => {
        config.k = k;
        return { [`mine ${k}`]: mine, echo: () => ({ decide() {}, details: () => ({ v }) }) };
      },
      ...{ slots: 20, workers: 0, out: scratch() },
    };
    const { readSweep } = built('index.js');
    await sweep({ ...options, shard: '1/2' });
    readSweep(options.out);
    await sweep({ ...options, policies: () => ({ fails: () => undefined }), out: undefined });
    expect(named()).toBeUndefined();
    await sweep(options);
    readSweep(options.out);
    expect(named()).toBe('k,v,k,v');
  });

  it('does not judge a parameter by one shard, which may lack the runs that it changes', async () => {
    const warned = warnings();
    const policies = ({ k }) => ({ turns: roundRobin(), ...(k === 2 && { most: maxWeight() }) });
    const options = { networks: { a: lossy(2) }, parameters: { k: [1, 2] }, policies, workers: 0 };
    for (const shard of ['1/2', '2/2']) await sweep({ ...options, slots: 20, shard });
    expect(warned()).not.toMatch(/The parameter/);
  });

  it('tells apart closures with the same text', async () => {
    const networks = [1, 10].map((w) => ({ w, network: star({ costs: [(age) => w * age] }) }));
    const rows = await sweep({ networks, policies: { turns: roundRobin() } });
    expect(rows.map(({ total }) => total)).toEqual([1, 10]);
  });

  it('reports failed runs and finishes the others', async () => {
    const warned = warnings();
    const broken = () => () => {
      throw new Error('out of ideas');
    };
    const networks = { line: line({ nodes: 3 }), star: lossy(2) };
    const rows = await sweep({ networks, policies: { whittle: whittle(), broken }, slots: 50 });
    const errors = [expect.stringContaining('whittle'), 'out of ideas', undefined, 'out of ideas'];
    expect(rows.map(({ error }) => error)).toEqual(errors);
    expect(rows.map(({ total }) => Number.isNaN(total))).toEqual([true, true, false, true]);
    expect(warned()).toContain('3 of 4 runs failed');
    expect(warned()).toContain('network=star, policy=broken, seed=1: out of ideas');
  });

  it('shows progress within a run, stops its workers, and can sweep again', async () => {
    onTestFinished(() => setMonitor(undefined));
    setMonitor((_, stop) => ({ update: (fraction) => fraction > 0 && stop(), end() {} }));
    const options = { networks: { five: lossy(5) }, policies: { whittle: whittle() }, workers: 2 };
    await expect(sweep({ ...options, seeds: [1, 2, 3], slots: 1e9 })).rejects.toThrow('stopped');
    const own = { ...options, policies: { inTurn }, slots: 1e9 };
    await expect(sweep(own)).rejects.toThrow('stopped');
    setMonitor(undefined);
    // A worker that ran on would hold its thread for minutes, and these would queue behind it.
    const again = sweep({ ...options, seeds: [1, 2], slots: 10 });
    expect(await Promise.race([again, sleep(30_000, [], { ref: false })])).toHaveLength(2);
  });

  it('lets a sweep go on while another one makes the pool larger', async () => {
    const options = {
      networks: { two: lossy(2) },
      policies: { whittle: whittle() },
      slots: 20_000,
    };
    const seeds = [1, 2, 3, 4];
    const both = await Promise.all([3, 4].map((workers) => sweep({ ...options, seeds, workers })));
    expect(both).toEqual(Array(2).fill(await sweep({ ...options, seeds, workers: 0 })));
  });

  it('lets a script end while its workers are warm', () => {
    const script = `import { sweep, star, whittle } from 'age-debt';
      const [row] = await sweep({ networks: { a: star({ sources: 2 }) }, policies: { b: whittle() } });
      console.log(row.total)`;
    const args = ['--input-type=module', '-e', script];
    const run = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 60_000 });
    expect(run).toMatchObject({ status: 0, stdout: '3\n', stderr: '' });
  });

  it.each([
    [{ seed: 1 }, 'did you mean "seeds"'],
    [{ seeds: 5 }, 'seeds: expected a list'],
    [{ seeds: [1, '1'] }, 'seeds[1]: "1" appears twice'],
    [{ slots: 0 }, 'slots: expected a whole number'],
    [{ networks: lossy(2) }, 'networks: expected networks by name'],
    [{ networks: [lossy(2)] }, 'networks[0]: expected { network'],
    [{ networks: [{ total: 1, network: lossy(2) }] }, 'networks[0].total: a column'],
    [{ networks: [{ p: [1], network: lossy(2) }] }, 'networks[0].p: expected a number'],
    [{ policies: [whittle()] }, 'policies: expected policies by name'],
    [{ policies: whittle() }, 'policies: expected policies by name'],
    [{ policies: { a: 'whittle' } }, 'policies.a: expected a policy'],
    [{ parameters: { v: [1] } }, 'parameters.v: nothing uses it'],
    [{ parameters: { v: [] } }, 'parameters.v: expected at least one'],
    [{ parameters: { a: [...Array(2000).keys()], b: [...Array(2000).keys()] } }, 'too many runs'],
    [{ shard: '0/4' }, 'shard: expected I/N'],
    [{ shard: '5/4' }, 'shard: expected I/N'],
    [{ workers: -1 }, 'workers: expected a whole number'],
    [{ out: 'package.json' }, 'is a file, not a folder'],
  ])('refuses bad options %#', async (change, message) => {
    const good = { networks: { two: lossy(2) }, policies: { whittle: whittle() } };
    await expect(sweep({ ...good, ...change })).rejects.toThrow(message);
  });
});

it('refuses too many runs before it calls any function', async () => {
  const [a, seeds] = [1001, 1000].map((n) => [...Array(n).keys()]);
  const networks = () => expect.unreachable();
  const many = sweep({ parameters: { a }, seeds, networks, policies: { whittle: whittle() } });
  await expect(many).rejects.toThrow('too many runs: 1,001,000, and the limit is 1,000,000');
});

it('runs your own arrivals in this thread if they count their starts', async () => {
  warnings();
  let starts = 0;
  const arrivals = () => (starts++, (slot) => slot % 4 === 0);
  const networks = { own: star({ sources: 1, arrivals, reliabilities: () => () => 1 }) };
  const before = starts;
  const rows = await sweep({
    networks,
    policies: { turns: built('index.js').roundRobin() },
    slots: 400,
    workers: 1,
  });
  expect([rows[0].total, starts > before]).toEqual([2.5, true]); // ages 1 to 4 in turn
});
