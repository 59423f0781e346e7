import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { built, experimentFile, scratch } from './support';

const { ageDebt, flowControl, star, sweep, whittle } = built('index.js');
const { readExperiment } = built('sweeps/experiment.js');
const { runGrid } = built('sweeps/sweep.js');

const rowsOf = async (file, slots?) =>
  (await runGrid(readExperiment(file, { slots }).grid, { workers: 0 })).rows;

describe('an experiment file', () => {
  it('gives the rows of the same sweep written as code', async () => {
    const expected = await sweep({
      parameters: { sources: [5, 10], v: [1, 10, 100] },
      networks: ({ sources }) => ({ star: star({ sources, reliabilities: 0.7 }) }),
      policies: ({ v }) => ({
        whittle: whittle(),
        'flow-control': ageDebt({ targets: flowControl({ v }) }),
      }),
      seeds: [1, 2],
      slots: 100,
      workers: 0,
    });
    expect(await rowsOf('data/experiments/flow-control-v.json', 100)).toEqual(
      expected.map((row) => ({ ...row, slots: 100 })),
    );
  });

  it('lists the 853 connected graphs on 7 nodes (OEIS A001349)', () => {
    const { rows } = readExperiment('data/experiments/seven-nodes.json').grid;
    expect(new Set(rows.map(({ run }) => run.network.id)).size).toBe(853);
    expect(rows.at(-1).labels).toMatchObject({ graph: 852, links: 21 });
  });

  it('takes scenarios, files beside it, and named variants of a policy', async () => {
    const folder = scratch();
    const rule = { interference: 'single-link', flows: { collectAt: 0 } };
    const scenario = { links: [[1, 0]], ...rule };
    writeFileSync(join(folder, 'one.json'), JSON.stringify(scenario));
    writeFileSync(join(folder, 'graphs.g6'), 'Bo\nBw\n'); // a path through node 0, and a triangle
    const networks = { file: 'one.json', inline: scenario, many: { graphs: 'graphs.g6', ...rule } };
    const policies = { a: 'age-difference', b: { policy: 'age-debt', targets: 1.5 } };
    const rows = await rowsOf(experimentFile({ networks, policies, slots: 100 }, folder));
    // Closed form: one source costs 1, and two served in turn cost 3.
    expect(rows.filter(({ policy }) => policy === 'b')).toMatchObject([
      { network: 'file', total: 1 },
      { network: 'inline', total: 1 },
      { network: 'many', graph: 0, links: 2, total: 3 },
      { network: 'many', graph: 1, links: 3, total: 3 },
    ]);
  });

  it('sweeps arrivals and changing links, in workers too', async () => {
    const chain = { good: 1, bad: 0, toBad: '$leave', toGood: 0.25 };
    const file = experimentFile({
      parameters: { arrivals: [{ rate: 1 }, { rate: 1 / 3 }], leave: [0.25] },
      networks: { link: { star: { sources: 1, reliabilities: chain, arrivals: '$arrivals' } } },
      policies: ['round-robin'],
    });
    const { rows } = await runGrid(readExperiment(file).grid, { workers: 1 });
    expect(rows).toEqual(await rowsOf(file));
    expect(rows[0].arrivals).toBe('{"rate":1}');
    // Closed form: 1 + toBad/(toGood (toBad + toGood)) = 3, and 1/rate - 1 more.
    for (const [i, age] of [3, 5].entries())
      expect(Math.abs(rows[i].total - age)).toBeLessThan(rows[i].high - rows[i].low);
  });

  it('gives a list of graphs a reliability', async () => {
    const pair = {
      graphs: 2,
      reliability: {
        steps: [
          [0, 1],
          [1, 0],
        ],
        repeat: 2,
      },
      interference: 'none',
      flows: { collectAt: 1 },
    };
    const file = experimentFile({ networks: { pair }, policies: ['age-difference'], slots: 100 });
    expect((await rowsOf(file))[0].total).toBe(1.5); // ages 1 and 2 in turn
  });

  it('gives every kind of network budgets', async () => {
    const rule = { interference: 'single-link', flows: { collectAt: 0 }, budgets: '$budget' };
    const networks = {
      inline: { links: [[1, 0]], ...rule },
      listed: { graphs: 2, ...rule },
      family: { star: { sources: 1, budgets: '$budget' } },
    };
    const parameters = { budget: [0.5, 1] };
    const rows = await rowsOf(experimentFile({ networks, parameters, policies: ['round-robin'] }));
    // A lone source that round robin serves sends in every slot.
    expect(rows.map((row) => row.budgetsKept)).toEqual([false, false, false, true, true, true]);
  });

  const many = JSON.stringify([...Array(1001).keys()].slice(1));
  const good = { networks: '{ "a": { "star": { "sources": 2 } } }', policies: '["whittle"]' };
  it.each([
    [{ networks: '{ "a": { "star": { "sources": 0 } } }' }, ':2: networks.a.star.sources: '],
    [{ networks: '{ "a": { "stra": {} } }' }, ':2: networks.a.stra: unknown kind of network'],
    [{ networks: '{ "a": { "graphs": 9 } }' }, ':2: networks.a.graphs: '],
    [{ networks: '{ "a": { "links": [[1, 2]] } }' }, ':2: networks.a: "interference" is missing'],
    [{ networks: '{ "a": "absent.json" }' }, 'absent.json'],
    [{ networks: '["a.json"]' }, ':2: networks: expected networks by name'],
    [{ policies: '["mcds",\n"whitle"]' }, ':4: policies[1]: unknown policy "whitle"; did you'],
    [{ policies: '{ "flow-control": {\n"v": "$w" } }' }, ':4: policies.flow-control.v: expected'],
    [{ policies: '{ "whittle": { "v": 1 } }' }, ':3: policies.whittle.v: whittle takes no'],
    [{ parameters: '{ "v": [1] }' }, ':4: parameters.v: nothing uses it; write "$v"'],
    [{ parameters: '{ "slots": [10, 0] }' }, ':4: parameters.slots[1]: expected a whole'],
    [{ networks: '{ "a": { "graphs": 8 } }', seeds: many }, 'too many runs: 11,117,000'],
    [
      {
        networks: '{ "a": { "star": { "sources": 2,\n"arrivals": "$x" } } }',
        parameters: '{ "x": [{ "rate": 2 }] }',
      },
      ':3: networks.a.star.arrivals.rate: expected a number',
    ],
    [{ ages: '1' }, ':4: ages: expected true or false'],
    [{ slots: '1.5' }, ':4: slots: expected a whole number'],
    [{ seeds: '[true]' }, ':4: seeds[0]: expected a number or a string'],
    [{ slot: '5' }, ':4: slot: unknown key "slot"; did you mean "slots"?'],
    [{ version: '2' }, ':4: version: this age-debt reads experiments of version 1'],
    [{ flows: '"all-to-all"' }, 'this is a scenario'],
  ])('names the place of a fault: %j', (change, message) => {
    const lines = Object.entries({ ...good, ...change }).map(([key, x]) => `"${key}": ${x}`);
    expect(() => readExperiment(experimentFile(`{\n${lines.join(',\n')}\n}`))).toThrow(message);
  });
});
