import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import * as library from '../../src/index';
import { Kernel } from '../../src/jupyter/client';
import { PACKAGE_ROOT } from '../../src/jupyter/project';
import { inCells, program } from './one-script';
import { interrupt, scratch } from './support';

const folder = scratch();
let kernel;

function write(file, text) {
  mkdirSync(dirname(join(folder, file)), { recursive: true });
  writeFileSync(join(folder, file), text);
}

async function run(code, onOutput?, cellId?) {
  const outputs = [];
  const reply = await kernel.request(
    'execute_request',
    { code },
    ({ header, content }) => {
      outputs.push({ type: header.msg_type, ...content });
      onOutput?.(outputs.at(-1));
    },
    { cellId },
  );
  const streams = outputs.filter(({ type }) => type === 'stream');
  return { ...reply, outputs, streams, text: streams.map(({ text }) => text).join('') };
}

/** Runs code that would never end, and presses the stop button once `ready` holds of an output. */
async function stop(code, ready = (output) => output.text?.includes('go')) {
  let pressed;
  const press = (output) => {
    if (ready(output)) pressed ??= sleep(50).then(() => interrupt(kernel));
  };
  const result = await run(code, press, 'stopped');
  expect(result.traceback).toEqual(['Stopped. Variables from earlier cells are kept.']);
  expect((await run('kept')).text).toBe('42\n');
  return result;
}

beforeAll(async () => {
  write('spin.ts', 'export function spin() { for (;;); }');
  kernel = await Kernel.start(folder);
  const first = await run(`
    import { maxWeight, simulate, star } from 'age-debt';
    const network = star({ costs: ['age', 'age'], reliabilities: [0.5, 0.8] });
    const kept = 42;
    const wait = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));`);
  expect(first.traceback).toBeUndefined();
});
afterAll(() => kernel.stop());

describe('cells', () => {
  test('5,000 lines arrive whole, in too few messages for Jupyter to throttle', async () => {
    const { text, streams } = await run('for (let i = 0; i < 5000; i++) console.log(i)');
    expect(text).toBe(Array.from({ length: 5000 }, (_, i) => `${i}\n`).join(''));
    expect(streams.length).toBeLessThan(1000);
  });

  test('2,000 displays arrive whole', async () => {
    const { outputs } = await run(`
      import { display } from 'tslab';
      for (let i = 0; i < 2000; i++) display.text(String(i));`);
    expect(outputs.filter(({ type }) => type === 'display_data')).toHaveLength(2000);
  });

  test('a cell can be rerun, and later cells see the new values', async () => {
    await run('const size = 1; class Box { size = size }');
    await run('const twice = () => 2 * size');
    await run('const size = 5; class Box { size = size }');
    expect((await run('[twice(), new Box().size]')).text).toBe('[ 10, 5 ]\n');
  });

  test("`{ name }` takes an earlier cell's variable, unless a nearer one hides it", async () => {
    const { text } = await run('[{ kept }, ((kept) => ({ kept }))(1), { Math }.Math.abs(-2)]');
    expect(text).toBe('[ { kept: 42 }, { kept: 1 }, 2 ]\n');
  });

  test("a property of an earlier cell's object can be named in any pattern", async () => {
    await run(`
      const given = { rate: 1, b: 2, inner: { deep: 3 }, list: [{ x: 4 }] };
      let rate = 0, later = 0;
      class Base { rate = 5; get b() { return 6 } }`);
    const { text, traceback } = await run(`
      const { rate: p, b, inner: { deep: d = kept }, list: [{ x: y }], ...others } = given;
      const pick = ({ rate: r }: typeof given = given) => r;
      for (const { x: each } of given.list) ({ b: later, rate } = { ...given, b: each });
      class Child extends Base { rate = rate + 6; static kept = kept; given() { return given?.b } }
      const { rate: own, b: got, [rate ? 'rate' : 'b']: computed } = new Child();
      kept: for (;;) break kept;
      [p, b, d, y, pick(), later, rate, own, got, computed, Child.kept, new Child().given()].join()`);
    expect(traceback ?? text).toBe('1,2,3,4,1,4,1,7,6,7,42,2\n');
  });

  test("an earlier cell's variable can be set by any pattern, and called in any way", async () => {
    await run(`
      let left = 0, right = 0;
      const box: any = {};
      const { self } = class { static self(..._: unknown[]) { return typeof this } };`);
    const { text, traceback } = await run(`
      ({ left = kept, right } = { right: 2 } as any);
      box.inner = function () {};
      const byDefault = (given = kept) => { const kept = 1; return given + kept };
      [left, right, byDefault(), self(), self\`\`, self?.(), Object.keys(box)].join()`);
    expect(traceback ?? text).toBe('42,2,43,undefined,undefined,undefined,inner\n');
  });

  test('the checks of the stop button change no meaning', async () => {
    const { text } = await run(`
      const seen = [];
      outer: for (const a of [1, 2]) for (const b of [1, 2]) if (b > a) continue outer; else seen.push(b);
      do seen.push((await (await wait(0), Promise.resolve(3))) ** 2); while (false)
      await (async () => { for await (const c of [Promise.resolve(4)]) seen.push(c) })();
      seen`);
    expect(text).toBe('[ 1, 1, 2, 9, 4 ]\n');
  });

  test('a forgotten await on the last line is supplied', async () => {
    expect((await run('wait(10).then(() => 7)')).text).toBe('7\n');
  });

  test('type errors and bad input are short errors that name the cause', async () => {
    expect((await run('\nstar({ source: 3 })')).traceback.join()).toMatch(/^2:8 - .*'source'/);
    await run("import { sweep, table } from 'age-debt'");
    for (const call of [
      'await simulate(network, maxWeight(), { slots: -1 })',
      'await sweep({ networks: { network }, policies: { a: maxWeight() }, slots: -1 })',
      "table([{ policy: 'a', total: 1 }]).pivot('netwrk')",
    ]) {
      const { traceback, execution_count } = await run(`\n${call}`);
      expect(traceback).toEqual([
        expect.stringMatching(/^InputError: .*(slots|netwrk)/),
        `    at cell [${execution_count}], line 2: ${call}`,
      ]);
    }
  });

  test("completion and hover help know the library's names", async () => {
    const ask = (type, typed) =>
      kernel.request(type, { code: typed.replace('|', ''), cursor_pos: typed.indexOf('|') });
    const complete = async (typed) => (await ask('complete_request', typed)).matches;
    expect(await complete("import { saveFi| } from 'age-debt'")).toEqual(['saveFigure']);
    expect(await complete('network.transmi|')).toContain('transmissions');
    expect(await complete('simulate(network, maxWeight(), { warm| })')).toEqual(['warmup']);
    for (const typed of ['simu|late', 'simulate|', 'simulate(|', 'await simulate(|)']) {
      const { data } = await ask('inspect_request', typed);
      expect(data['text/plain'], typed).toMatch(/network: Network[^]*Runs a policy/);
    }
  });
});

// The independent method is plain Node, which runs the same text as one script. CASES=300 widens it.
test('cells that declare each name once do what one script does, in workers too', async () => {
  const ids = [...Array(Number(process.env.CASES ?? 16)).keys()];
  const programs = ids.map((id) => program(id, 24));
  const ending = (workers) => `
    const swept = await sweep({
      networks: { three: star({ sources: 3 }) },
      policies: { ${ids.map((id) => `policy${id}`)} },
      slots: 5000,
      workers: ${workers},
    });
    const outcome = [swept.map((row) => row.error ?? row.total), ${ids.map((id) => `log${id}`)}];`;
  const script = `return (async () => { ${programs.flat().join('\n')} ${ending(0)} return outcome })()`;
  const { indexPolicy, star, sweep } = library;
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const inScript = new Function('indexPolicy', 'star', 'sweep', script);
  const expected = await inScript(indexPolicy, star, sweep).finally(() => warn.mockRestore());
  expect(new Set(expected[0]).size).toBeGreaterThan(3);

  await run("import { indexPolicy, sweep } from 'age-debt'");
  for (const cell of [...inCells(programs, 6, 1), ending(2)]) {
    const { traceback, text } = await run(cell);
    expect(traceback).toBeUndefined();
    expect(text).not.toMatch(/one core|still uses/);
  }
  expect(JSON.parse((await run('JSON.stringify(outcome)')).text)).toEqual(expected);
});

describe('a name that is declared again', () => {
  /** What each cell prints. One that starts with `name:` has that name as its id. */
  async function printed(...cells) {
    const texts = [];
    for (const cell of cells) {
      const [, id, code] = /^(?:(\w+): )?([^]*)/.exec(cell);
      const { text, traceback } = await run(code, undefined, id);
      texts.push(traceback?.[0] ?? text.replace(/, of cell \[\d+\][^]*/, ''));
    }
    return texts;
  }
  const warning = (holder, name) => `Warning: \`${holder}\` still uses the old \`${name}\``;

  test("is not seen by its first cell's functions, and the user is told once", async () => {
    const first = 'let power = 1; const raise = () => 3 ** power++';
    const { execution_count } = await run(first);
    expect((await run('let power = 1')).text).toBe(
      `${warning('raise', 'power')}, of cell [${execution_count}]. ` +
        `To change it, edit and rerun that cell: ${first}\n`,
    );
    expect(await printed('let power = 4; [raise(), raise(), power]')).toEqual(['[ 3, 9, 4 ]\n']);
  });

  test('is reported through whatever holds the function, once its value differs', async () => {
    expect(
      await printed(
        `a: import { indexPolicy } from 'age-debt';
          const one = 1, two = 2, three = 3;
          function lift() { return 1 }
          class Gauge { read() { return two } }
          const gauge = new Gauge(), bound = (() => three).bind(null);
          const held = new Map([['mine', indexPolicy(() => lift())]]), first = { f: () => one };`,
        'b: function lift() { return 2 }',
        'b: const one = 1',
        'b: const one = 5',
        'c: const Gauge = 0, two = 0',
        'c: const three = 0',
      ),
    ).toEqual([
      '',
      warning('held', 'lift'),
      '',
      warning('first', 'one'),
      warning('gauge', 'two'),
      warning('bound', 'three'),
    ]);
  });

  test('is reported for an import of a file that has been edited', async () => {
    const imports = "import { toll, fee } from './toll';";
    write('toll.ts', 'export const toll = 1, fee = 1');
    expect(await printed(`${imports} const pay = () => toll, other = 0`, imports)).toEqual([
      '',
      '',
    ]);
    write('toll.ts', 'export const toll = 22, fee = 22');
    expect((await run(imports)).text.match(/^.*?,/gm)).toEqual([`${warning('pay', 'toll')},`]);
  });

  test('is not reported after a rerun, or if no function in use reads it', async () => {
    const cells = [
      `const rho = 1, top = rho, gone = () => top, hides = ((rho) => () => rho)(rho);
        const mapped = [1].map(() => rho);`,
      'const later = () => rho, gone = 0',
      'const rho = 2, top = 2',
      'const tau = 1, get = () => tau',
      'd: const mu = 1, got = () => mu',
      'const uses = [get, got]',
      'const tau = 2, get = () => tau',
      'd: const mu = 2',
    ];
    expect(await printed(...cells)).toEqual(cells.map(() => ''));
  });
});

test("an error names an earlier cell's variable as its user wrote it", async () => {
  await run('const hollow: any = {}');
  expect((await run('hollow()')).evalue).toBe('hollow is not a function');
  expect((await run('hollow.f()')).evalue).toBe('hollow.f is not a function');
});

test("a result's warning quotes a cost as its user wrote it", async () => {
  await run('const shape = { power: 1 }, bend = (x: number) => x');
  const { text } = await run(`
    const bent = star({ sources: 2, costs: (age) => bend(age) ** shape.power });
    shape.power = 2;
    console.log((await simulate(bent, maxWeight(), { slots: 100 })).warnings[0])`);
  expect(text).toMatch(/^The cost "\(age\) => bend\(age\) \*\* shape\.power" gives other values/);
});

describe('imports', () => {
  test('a file and packages that appear later are found, and the variables are kept', async () => {
    const imports = `
      import { double } from './later';
      import { five } from 'only-exports';
      import { six } from 'only-import/sub';`;
    expect((await run(imports)).traceback).toHaveLength(3);
    expect((await run('require("only-exports")')).status).toBe('error');
    write('factor.ts', 'export const factor = 2');
    write('later.ts', 'import { factor } from "./factor"; export const double = 21 * factor');
    write('node_modules/only-exports/package.json', '{ "exports": { "require": "./a/b.js" } }');
    write('node_modules/only-exports/a/b.js', 'exports.five = 5');
    write('node_modules/only-exports/a/b.d.ts', 'export const five: number');
    write(
      'node_modules/only-import/package.json',
      '{ "exports": { "./sub": { "import": "./c.js" } } }',
    );
    write('node_modules/only-import/c.js', 'exports.six = 6');
    expect((await run(`${imports} [kept, double, five, six]`)).text).toBe('[ 42, 42, 5, 6 ]\n');
    expect((await run('five.length')).evalue).toMatch(/does not exist on type 'number'/);

    write('factor.ts', 'export const factor = 3');
    expect((await run(`${imports} double`)).text).toBe('63\n');
  });

  test('an edited file that Node loads is read again, or a warning says that it is not', async () => {
    const edit = (n) => {
      write('common.cjs', `exports.n = ${n}`);
      write('data.json', `{ "n": ${n} }`);
      write('modern.mjs', `export const n = ${n}`);
    };
    const cell = `
      if (process.features['require_module']) require('./modern.mjs');
      [require('./common.cjs').n, require('./data.json').n]`;
    edit(1);
    await run(cell);
    edit(2);
    const { text } = await run(cell);
    expect(text).toContain('[ 2, 2 ]');
    expect(text.includes('modern.mjs has changed')).toBe(process.features.require_module === true);
  });

  test("danfo is the library's own, typed and quiet, and its errors are short", async () => {
    const { text } = await run(`
      import * as dfd from 'danfojs-node';
      import { table } from 'age-debt';
      const { frame } = table([{ a: 1, b: 0 }]);
      const both = dfd.concat({ dfList: [frame, new dfd.DataFrame([{ a: 2, b: 0 }])], axis: 0 });
      [frame instanceof dfd.DataFrame, table(both).rows]`);
    expect(text).toBe('[ true, [ { a: 1, b: 0 }, { a: 2, b: 0 } ] ]\n');
    expect((await run('both.head("two")')).evalue).toMatch(/not assignable/);
    const { matches } = await kernel.request('complete_request', { code: 'frame.sortV' });
    expect(matches).toEqual(['sortValues']);
    expect((await run('both.column("c")')).traceback).toEqual([
      expect.stringMatching(/^Error: .*Column not found.{0,50}$/),
      expect.stringMatching(/line 1: both.column/),
    ]);
  });
});

test("an error in a user's policy names its cell and line", async () => {
  const policy = await run(`interface Erased {
      lines: 2;
    }

    const broken = () => (state) => {
      for (const age of state.ages) if (age > 1)
        return { kept }.kept + state.missing.field;
    };`);
  const call = await run('\nawait simulate(network, broken)');
  expect(call.traceback.slice(0, 2)).toEqual([
    "TypeError: Cannot read properties of undefined (reading 'field')",
    `    at a function in cell [${policy.execution_count}], line 7: return { kept }.kept + state.missing.field;`,
  ]);
  const misuse = await run('await simulate(network, () => () =>\n  star({ sources: -1 }) as any)');
  expect(misuse.traceback[1]).toContain(`cell [${misuse.execution_count}], line 2: star(`);
});

describe('a cell that fails', () => {
  test('keeps what it had assigned, typed, and nothing from below the slip', async () => {
    await run('const below = "old"');
    const failed = await run(`
      import { table as tabulate } from 'age-debt';
      interface Row { total: number }
      const above: Row[] = [{ total: 3 }], nothing = undefined;
      class Early { size = 4 }
      const beside = 6, between = tabulate(above).frame.column('totl'), unset = 1;
      import { join } from 'node:path';
      const below = 5;`);
    expect(failed.evalue).toMatch(/Column not found/);
    const kept =
      '[above[0].total, nothing, new Early().size, below.length, beside, typeof tabulate]';
    expect((await run(kept)).text).toBe("[ 3, undefined, 4, 3, 6, 'function' ]\n");
    expect((await run('above[0].totl')).evalue).toMatch(/does not exist on type 'Row'/);
    for (const name of ['between', 'unset', 'join']) {
      expect((await run(name)).evalue).toBe(`${name} is not defined`);
    }
    await run('const below = true');
    expect((await run('below.length')).evalue).toMatch(/does not exist on type 'true'/);
  });

  test('keeps the values and types of its run before', async () => {
    await run('const found = [1]', undefined, 'failing');
    await run('const found = [JSON.parse("") as number]', undefined, 'failing');
    expect((await run('found')).text).toBe('[ 1 ]\n');
    expect((await run('found.size')).evalue).toMatch(/does not exist on type 'number\[\]'/);
  });

  test('keeps it when it is stopped, too', async () => {
    await stop('const sofar = [1]; console.log("go"); for (;;);');
    expect((await run('sofar')).text).toBe('[ 1 ]\n');
  });
});

test("a cell's warnings are summed up at its end", async () => {
  const { text } = await run(`
    const strict = star({ sources: 2, targets: 1 });
    for (let seed = 0; seed < 50; seed++) await simulate(strict, maxWeight(), { slots: 100, seed });
    console.log('done')`);
  expect(text).toMatch(/^done\nWarning: 50 of 50 runs missed a target\. The first: .*\n$/);
});

test('warnings that were shown under a table are not printed again', async () => {
  await run(`
    import { compare, show, sweep } from 'age-debt';
    const tight = star({ sources: 2, targets: 1 }), both = { a: maxWeight() }, few = { slots: 100 };`);
  for (const cell of [
    'await show(await compare(tight, both, few))',
    'await simulate(tight, both.a, few)',
    'await sweep({ networks: { tight }, policies: both, ...few, workers: 0 })',
  ]) {
    expect((await run(cell)).text.match(/^Warning: /gm), cell).toHaveLength(1);
  }
});

describe("a sweep of the cells' own functions", () => {
  /** Sweeps both ways, and prints whether the rows agree and how many runs stayed in the kernel. */
  const bothWays = async (policies) => (await run(`await bothWays(({ k }) => (${policies}))`)).text;

  beforeAll(async () => {
    write('own.ts', 'let n = 0; export const count = () => n++, bonus = (x: number) => x * x;');
    write(
      'node_modules/halve/index.js',
      'module.exports = { halve: (x) => x / 2, fs: require("fs") }',
    );
    const simulation = JSON.stringify(join(PACKAGE_ROOT, 'dist/simulation/simulate.js'));
    const cell = await run(`
      import { indexPolicy, sweep } from 'age-debt';
      import { bonus, count } from './own';
      import * as pack from 'halve';
      const scale = 2;
      class Rule { weigh(x: number) { let sum = 0; for (const y of [x, scale]) sum += y; return sum } }
      const weigh = (x: any) => pack.halve(bonus(x)) * new Rule().weigh(x);
      async function bothWays(policies) {
        const options = { networks: { network }, parameters: { k: [-1, 2] }, policies, slots: 50 };
        const expected = JSON.stringify(await sweep({ ...options, workers: 0 }));
        const simulation = require(${simulation}), { simulate } = simulation;
        let stayed = 0;
        simulation.simulate = (...given) => (stayed++, simulate(...given));
        const rows = await sweep({ ...options, workers: 2 });
        simulation.simulate = simulate;
        console.log(JSON.stringify(rows) === expected, stayed);
      }`);
    expect(cell.traceback).toBeUndefined();
  });

  test('goes to the workers, with what cells and files hold now', async () => {
    const swept =
      'await bothWays(({ k }) => ({ mine: indexPolicy((x) => x.age ** k * weigh(x.source)) }))';
    expect((await run(swept)).text).toMatch(/^true 0\n/);
    await run('const scale = -1.5');
    write('own.ts', 'export const count = () => 0, bonus = (x: number) => 1 / x;');
    expect((await run(swept)).text).toMatch(/^true 0\n/);
  });

  test("stays in the kernel if it writes to a cell's variable or a file's, and names it", async () => {
    await run('let calls = 0');
    expect(await bothWays('{ mine: indexPolicy(({ age }) => age ** k + 0 * calls++) }')).toMatch(
      /^"mine" runs on one core, as it writes to `calls`\.\ntrue 2\n/,
    );
    expect(await bothWays('{ mine: indexPolicy(({ age }) => age ** k + 0 * count()) }')).toMatch(
      /^"mine" runs on one core, as it writes to `n` \(through `count`\)\.\ntrue 2\n/,
    );
  });

  test('names the cell and line of an error', async () => {
    const { execution_count } = await run('\nconst faulty = () => (state) => state.missing.field');
    const { text } = await run('await sweep({ networks: { network }, policies: { faulty } })');
    expect(text).toContain(`(reading 'field') (cell [${execution_count}], line 2)`);
  });

  test('stops in a loop in a worker', async () => {
    const endless =
      'await sweep({ networks: { network }, policies: { a: () => () => { for (;;); } } })';
    await stop(endless, ({ data }) => /Sweeping/.test(data?.['text/plain']));
  });
});

describe('saving after a cell was skipped', () => {
  const cell = (id, code) => run(code, undefined, id);
  const set = (seed) => cell('set', `const parameters = { seed: ${seed} }`);
  const build = () => cell('build', 'const { seed } = parameters; const draw = () => seed');
  const compute = () => cell('compute', 'const rows = [{ drawn: draw() }]');
  async function save() {
    const { text } = await cell(
      'save',
      `
      import { saveFigure, table } from 'age-debt';
      await saveFigure('mine', { table: table(rows), parameters })`,
    );
    const { stale = [] } = JSON.parse(readFileSync(join(folder, 'data/results/mine.json'), 'utf8'));
    expect(text.split('\n').filter((line) => line.includes('ran before'))).toEqual(stale);
    return stale;
  }

  test('names the stale cell, until it and those after it have run', async () => {
    await set(1);
    const { execution_count } = await build();
    await set(99);
    await compute();
    expect(await save()).toEqual([
      `cell [${execution_count}] ran before \`parameters\` changed: const { seed } = parameters; const draw = () => seed`,
    ]);
    await build();
    expect(await save()).toEqual([expect.stringMatching(/`draw` changed: const rows/)]);
    await compute();
    expect(await save()).toEqual([]);
  });

  test('is quiet after a rerun that changes nothing, or when another cell takes a name', async () => {
    await set(99);
    await build();
    expect(await save()).toEqual([]);
    await cell('other', 'const draw = 0');
    expect(await save()).toEqual([]);
  });

  test('sees a parameter changed in place', async () => {
    await cell('other', 'parameters.seed = 3');
    expect(await save()).toEqual([expect.stringMatching(/`parameters` changed/)]);
  });
});

describe('the stop button', () => {
  test('stops a long run, whose bar gives the time left and then goes', async () => {
    const timeLeft = (output) => /\d+%, about \d+ \w+ left/.test(output.data?.['text/plain']);
    const forever = 'await simulate(network, maxWeight(), { slots: 1e9, replications: 1000 })';
    const { outputs } = await stop(forever, timeLeft);
    expect(outputs.slice(-2).map(({ type }) => type)).toEqual(['clear_output', 'error']);
  });

  test('leaves no output of a bar among the others', async () => {
    const forever = 'await simulate(network, maxWeight(), { slots: 1e9, replications: 1000 })';
    const { outputs } = await stop(`console.log('first'); ${forever}`, ({ data }) => data);
    const left = outputs.slice(outputs.findLastIndex(({ type }) => type === 'clear_output') + 1);
    expect(left).toMatchObject([{ text: 'first\n' }, { type: 'error' }]);
  });

  test.each([
    ['a loop', 'console.log("go"); for (;;);'],
    ['a loop after an await', 'await wait(1); console.log("go"); while (true) {}'],
    ['a promise that never settles', 'console.log("go"); await new Promise(() => {})'],
    [
      'many short runs',
      'console.log("go"); for (;;) await simulate(network, maxWeight(), { slots: 20 })',
    ],
    [
      'a policy that never decides',
      'await simulate(network, () => () => { console.log("go"); for (;;); })',
    ],
  ])('stops %s', (_, code) => stop(code));

  test.skipIf(process.platform === 'win32')('stops a recursion', () =>
    stop('const f = (n) => (n < 2 ? n : f(n - 1) + f(n - 2)); console.log("go"); f(99)'),
  );

  test('stops a loop in a file that the notebook imports', async () => {
    await stop('import { spin } from "./spin"; await null; console.log("go"); spin()');
  });

  test('pressed between library calls, it keeps the rest of the cell from running', async () => {
    await run('let release, after = false; const gate = new Promise((r) => (release = r))');
    await stop('console.log("go"); await gate; after = true');
    expect((await run('release(); await wait(20); after')).text).toBe('false\n');
  });

  test('a stopped rerun leaves the values of the run before', async () => {
    await run('const answer = 7');
    await stop('console.log("go"); const answer = await new Promise(() => {})');
    expect((await run('answer')).text).toBe('7\n');
  });

  test('does nothing when no cell is running', async () => {
    await interrupt(kernel);
    await sleep(300);
    expect((await run('for (const i of [1]) await wait(i); kept')).text).toBe('42\n');
  });
});
