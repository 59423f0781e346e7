import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { loadScenario, loadTopology } from '../../src/formats';
import { readJson } from '../../src/formats/json';
import { readScenario, scenarioFrom } from '../../src/formats/scenario';
import { InputError } from '../../src/support';
import { file, local, refusal } from './files';

const SCENARIO = `{
  "links": [
    ["s", "r"],
    ["r", "d", 0.8]
  ],
  "interference": "single-link",
  "flows": [
    { "source": "s", "destinations": ["d"],
      "cost": "age^2" }
  ]
}`;
const read = (text) => readScenario(file(text, 'net.json'));

it('allows comments, trailing commas and a byte-order mark', () => {
  const loose = `\ufeff// mine\r\n${SCENARIO.replace('0.8]', '0.8], /* more to come */')}`;
  expect(read(loose).network.spec).toEqual(JSON.parse(SCENARIO));
});

it.each([
  ['"source": "s"', '"source": "ss"', '8: flows[0].source: unknown node "ss"; did you mean "s"?'],
  ['"cost"', '"cots"', '9: flows[0].cots: unknown key "cots"; did you mean "cost"?'],
  ['"flows"', '"flow"', '7: flow: unknown key "flow"; did you mean "flows"?'],
  ['0.8', '80', '4: links[1][2]: a reliability must be a number from 0 to 1, not 80'],
  ['0.8', '0, 1', '8: flows[0]: destination "d" is unreachable from source "s"'],
  [
    '0.8',
    '{ "good": 1, "bad": 0, "toBad": 2 }',
    '4: links[1][2].toBad: expected a number from 0 to 1',
  ],
  ['0.8', '{ "steps": [[0, 1],\n[0, 1]] }', '5: links[1][2].steps[1][0]: slots must rise'],
  ['"cost"', '"arrivals": { "rate": 3 }, "cost"', '9: flows[0].arrivals.rate: expected a number'],
  ['age^2', '1/age', '9: flows[0].cost: the cost "1/age" decreases'],
  ['age^2', 'age^', '9: flows[0].cost: the cost "age^" is malformed'],
  ['"r"],', '"r"]', '4: not valid JSON: comma expected at "["'],
  ['"age^2"', '“age”', '9: not valid JSON: invalid symbol at "“age”"; strings take straight'],
  ['"cost"', '"source"', '9: the key "source" appears twice'],
  ['"cost"', '"__proto__"', '9: flows[0].__proto__: unknown key'],
  ['"interference": "single-link",', '', '1: "interference" is missing'],
  ['"flows"', '"version": 2, "new"', '7: version: this age-debt reads scenarios of version 1'],
  ['"flows"', '"topology": "x", "flows"', '2: links: cannot be given with "topology"'],
])('names the line and key when %s becomes %s', (from, to, message) => {
  expect(refusal(() => read(SCENARIO.replace(from, to)))).toContain(`net.json:${message}`);
});

it('keeps the digits of long ids, and leaves other large numbers as numbers', () => {
  const [a, b, c] = ['1500000000000000001', '1500000000000000002', '1500000000000000000'];
  const { spec } = read(`{
    "nodes": [${a}, ${b}, ${c}], "links": [[${a}, ${b}], [${b}, ${c}]],
    "interference": { "conflicts": [[[${a}, ${b}], [${b}, ${c}]]] }, "budgets": { "${a}": 0.5 },
    "flows": [
      { "source": ${a}, "destinations": [${b}], "route": [${a}, ${b}], "target": ${a} },
      { "source": ${b}, "destinations": [{ "node": ${a} }] }
    ]
  }`).network;
  expect(spec.nodes).toEqual([a, b, 1.5e18]);
  expect(spec.flows[0]).toEqual({ source: a, destinations: [b], route: [a, b], target: 1.5e18 });
  const others = `{"collectAt": ${a}, "sets": [[[${b}]]], "parameters": {"sink": [${a}]}}`;
  expect(readJson(file(others)).value).toEqual({
    collectAt: a,
    sets: [[[b]]],
    parameters: { sink: [a] },
  });
});

describe('with a topology', () => {
  const scenario = (topology, flows) =>
    JSON.stringify({ interference: 'none', topology, flows }, null, 1);
  file(
    `graph [ node [ id 0 label "x" ] node [ id 1 label "y" ] node [ id 2 label "z" ]
      edge [ source 0 target 1 ] edge [ source 1 target 2 ] edge [ source 2 target 2 ] ]`,
    'three.gml',
  );
  file('from,to,pdr\na,b,0.9\nb,c,0.2\n', 'three.csv');

  it('calls the nodes by id or by label, as the flows do', () => {
    const nodes = (flows) => read(scenario('three.gml', flows)).network.nodes;
    expect(nodes('all-to-all')).toEqual(['x', 'y', 'z']);
    expect(nodes({ collectAt: 'y' })).toEqual(['x', 'y', 'z']);
    expect(nodes([{ source: '0', destinations: [{ node: 2 }] }])).toEqual([0, 1, 2]);
  });

  const budgeted = (budgets) =>
    JSON.stringify(
      { topology: 'three.gml', interference: 'none', flows: 'all-to-all', budgets },
      null,
      1,
    );

  it.each([
    [0.5, [0.5, 0.5, 0.5]],
    [{ y: 0.25 }, [Infinity, 0.25, Infinity]],
    [{ 2: 0.25 }, [Infinity, Infinity, 0.25]],
  ])('takes the budgets %j, by label or by id', (budgets, expected) => {
    expect(read(budgeted(budgets)).network.budgets).toEqual(expected);
  });

  it.each([
    [{ x: 0.1, yy: 0.1 }, 'net.json:7: budgets.yy: unknown node "yy"; did you mean "y"?'],
    [{ x: 0.1, y: -1 }, 'net.json:7: budgets.y: expected a number of 0 or more, not -1'],
    [{ x: null }, 'net.json:6: budgets.x: is null'],
    ['10%', 'net.json:5: budgets: expected one number for every node'],
  ])('names the line of a fault in the budgets %j', (budgets, message) => {
    expect(refusal(() => read(budgeted(budgets)))).toContain(message);
  });

  it('prints the notes', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    loadScenario(file(scenario('three.gml', 'all-to-all'), 'net.json'));
    expect(warn.mock.calls.flat().map(local)).toEqual([
      'three.gml:2: 1 self-loop ("2" to "2") left out',
    ]);
    warn.mockRestore();
  });

  it('prints the notes of loadTopology, unless its caller reads them', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const path = file('a b\nb b');
    const { notes } = loadTopology(path);
    await Promise.resolve();
    expect(warn).not.toHaveBeenCalled();
    const ignored = loadTopology(path);
    await Promise.resolve();
    expect([warn.mock.calls.flat(), ignored.notes]).toEqual([notes, notes]);
    expect(notes).toHaveLength(1);
    warn.mockRestore();
  });

  it('gives every link a changing reliability, which its two directions share', () => {
    const reliability = { good: 1, bad: 0, toBad: 0.1, toGood: 0.3 };
    const { channels } = read(scenario({ file: 'three.csv', reliability }, 'all-to-all')).network;
    expect(channels).toMatchObject(
      [
        [0, 1],
        [2, 3],
      ].map((directions) => ({ ...reliability, directions })),
    );
  });

  it.each([
    [
      { file: 'three.csv', reliability: { steps: [[0, 2]] } },
      'net.json:9: topology.reliability.steps[0][1]: ',
    ],
    [{ file: 'three.csv', seen: true }, 'net.json:5: topology.seen: is for a replay'],
    ['none.csv', 'net.json:3: topology: cannot read none.csv: there is no such file'],
    [{ file: 'three.csv', rang: 1 }, 'net.json:5: topology.rang: unknown key "rang"; did you mean'],
    [{ file: 'three.csv', index: -1 }, 'net.json:5: topology.index: expected a whole number'],
    [{ file: 'three.csv', reliability: 'to' }, /^three.csv: unknown column or attribute "to"/],
    [
      { file: 'three.csv', minReliability: 0.5 },
      /unreachable.*In the topology: 1 isolated node \("c"\)/,
    ],
  ])('blames the right file for %j', (topology, message) => {
    expect(refusal(() => read(scenario(topology, 'all-to-all')))).toMatch(message);
  });
});

describe('the JSON Schema', () => {
  const json = (path) => JSON.parse(readFileSync(path, 'utf8'));
  const valid = new Ajv({ strictTuples: false }).compile(json('data/scenario.schema.json'));
  const inFolder = (folder) =>
    readdirSync(folder).flatMap((name) => (name.endsWith('.json') ? [join(folder, name)] : []));
  const examples = inFolder('data/scenarios');

  it.each([...examples, ...inFolder('test/reference/scenarios')])('accepts %s', (path) => {
    expect(valid(json(path))).toBe(true);
    expect(readScenario(path).network.pairs.length).toBeGreaterThan(0);
  });

  it('differs from the reader only on what a schema cannot see', () => {
    const everyOption = {
      version: 1,
      topology: {
        file: 'factory.csv',
        reliability: 'pdr',
        format: 'edges',
        columns: ['source', 'target', 'distance', 'pdr'],
        index: 0,
        directed: false,
        names: 'id',
        dropIsolated: true,
        encoding: 'utf-8',
      },
      interference: {
        conflicts: [
          [
            ['gateway', 'east'],
            ['gateway', 'west'],
          ],
        ],
      },
      flows: {
        collectAt: 'gateway',
        cost: 'age',
        target: 9,
        route: 'shortest',
        arrivals: { rate: 1 },
      },
    };
    const listed = {
      nodes: [2, 1],
      links: [[1, 2]],
      interference: { atMost: 2 },
      flows: 'all-to-all',
    };
    const originals = fc.constantFrom(everyOption, listed, ...examples.map(json));
    const values = fc.constantFrom(
      undefined,
      null,
      true,
      -1,
      0,
      0.5,
      1,
      2,
      '',
      'x',
      'all',
      [],
      {},
      [1],
      { x: 1 },
    );
    const meaning =
      /unknown (node|column|encoding)|unreachable|budget of 0|no link|no two|route|itself|the cost|own source|twice|repeats|cannot read|holds|no reliab|slots must rise|start at slot 0|repeat: |"columns" has|two columns/;
    const slots = (x) =>
      typeof x === 'object' ? Object.keys(x).flatMap((key) => [[x, key], ...slots(x[key])]) : [];
    const agree = (original, pick, value) => {
      const copy = structuredClone(original);
      const [parent, key] = slots(copy)[pick % slots(copy).length];
      parent[key] = value;
      const scenario = JSON.parse(JSON.stringify(copy));
      try {
        scenarioFrom(scenario, 'data/scenarios');
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return void (valid(scenario) && expect(error.message).toMatch(meaning));
      }
      expect(valid(scenario), JSON.stringify(scenario)).toBe(true);
    };
    expect([valid(everyOption), valid(listed)]).toEqual([true, true]);
    fc.assert(fc.property(originals, fc.nat(), values, agree), { seed: 4, numRuns: 1_500 });
  });
});
