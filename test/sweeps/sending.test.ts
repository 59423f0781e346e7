// The independent method throughout is `workers: 0`, which sends nothing anywhere.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { built, scratch, warnings } from './support';

const { indexPolicy, localPolicy, maxWeight } = built('index.js');
const { randomStream, solve, star, sweep, table, wrapPolicy } = built('index.js');

const lossy = (options = {}) => star({ reliabilities: [0.9, 0.5, 0.7], ...options });
/** A policy whose runs depend on the number that `weight` gives for each source. */
const weighted = (weight) => indexPolicy(({ age, source }) => age * weight(source));
/** A function that is not in strict mode, unless its text says so. */
const sloppy = (text) => new Function(`return ${text}`)();
const only = (mine) => ({ policies: { mine } });

/** Sweeps what `make` gives, afresh, both ways. Says what was printed, and how many runs stayed. */
async function bothWays(make) {
  const options = { networks: { lossy: lossy() }, seeds: [1, 2, 3], slots: 60 };
  const printed = warnings();
  const expected = await sweep({ ...options, ...make(), workers: 0 });
  const here = vi.spyOn(built('simulation/simulate.js'), 'simulate');
  onTestFinished(() => here.mockRestore());
  const rows = await sweep({ ...options, ...make(), workers: 2 });
  expect(rows).toEqual(expected);
  const lines = printed().match(/^.* on one core.*$/gm) ?? [];
  return { rows, lines, stayed: here.mock.calls.length };
}

const SENT = {
  'a parameter': () => ({
    parameters: { k: [0.5, 2] },
    policies: ({ k }) => ({ mine: indexPolicy(({ age, reliability }) => age * reliability ** k) }),
  }),
  "loop variables and a factory's arguments": () => {
    const power = (k, cap?) => weighted((source) => Math.min(cap ?? 99, source ** k));
    const policies = { made: power(3) };
    for (let k = 1; k < 3; k++) policies[k] = weighted((source) => source ** k);
    return { policies };
  },
  'helpers that call each other': () => {
    const even = (n) => n === 0 || odd(n - 1);
    const odd = (n) => n !== 0 && even(n - 1);
    function factorial(n) {
      return n < 2 ? 1 : n * factorial(n - 1);
    }
    return only(weighted((source) => (even(source) ? 1 : factorial(source))));
  },
  'data of every kind, shared and cyclic': () => {
    const key = { tag: Symbol('tag'), big: 2n, zero: -0 };
    const bytes = Float64Array.of(0, 1, 2, 3);
    const data = { map: new Map([[key, bytes.subarray(1)]]), set: new Set([key]), [key.tag]: 2 };
    const list = Object.assign([1, 2], { data, date: new Date(5), pattern: /3/ });
    Object.assign(data, { list });
    const weight = (source) =>
      list.data.map.get([...data.set][0])[source - 1] * data[key.tag] +
      Number(key.big) * +list.date * +list.pattern.test(source) * +(1 / key.zero < 0);
    return only(weighted(weight));
  },
  'classes, their instances, getters and bound methods': () => {
    class Base extends sloppy('(made) => class { static id = ++made }')(0) {
      scale = 2;
      get twice() {
        return 2 * this.scale;
      }
      weigh(source) {
        return source ** this.twice;
      }
    }
    class Child extends Base {
      weigh(source) {
        return super.weigh(source) + Child.id;
      }
    }
    class Counter {
      #count = 0;
      decide = (network) => network.transmissions[this.#count++ % 3];
    }
    const child = Object.assign(new Child(), { scale: 1 });
    const inTurn = (network) => new Counter().decide.bind(undefined, network);
    const bound = weighted(Base.prototype.weigh.bind(child));
    return { policies: { bound, called: weighted((source) => child.weigh(source)), inTurn } };
  },
  'state that lives inside one run': () =>
    only((network, { random }) => {
      const served = [0, 0, 0];
      let last = 0;
      return {
        decide: () => network.transmissions[(last = (last + 1 + +(random() < 0.2)) % 3)],
        update: () => served[last]++,
        details: () => ({ first: served[0] }),
      };
    }),
  'built-in policies around your functions, and inside them': () => {
    const inner = maxWeight();
    const policies = {
      wrapped: wrapPolicy(inner, () => (action, state) => (state.slot % 5 ? action : [])),
      byHand: (network, setup) => inner(network, setup),
      local: localPolicy((node) => () => node.sends.find(() => node.random() < 0.3)),
    };
    return { policies };
  },
  'the network itself, and parts of it': () => {
    const network = lossy();
    const [first] = network.transmissions;
    const { pairs } = network;
    const mine = (given) => () => (given === network && given.pairs === pairs ? first : []);
    return { networks: { network }, policies: { mine, part: () => () => first } };
  },
  'costs, arrivals and links': () => {
    const [power, every] = [1.5, 3];
    const network = star({
      costs: [(age) => age ** power, 'age'],
      arrivals: () => (slot) => slot % every === 0,
      reliabilities: (random) => () => 0.5 + random() / every,
    });
    return { networks: { network }, policies: { mine: weighted(() => 1) } };
  },
  'functions in strict mode and out of it': () => {
    const texts = [
      'function (x) { arguments[0] = 1; return x }',
      'function (x) { return this === undefined ? 1 : x }',
      '(x) => { try { Object.freeze({ a: 1 }).a = 2 } catch { return 1 } return x }',
      '(x) => { { function inner() {} } return typeof inner === "function" ? x : 1 }',
      '(x) => (function () { return typeof new this.F() + typeof this }).call({ F: Map }).length * x',
    ];
    const made = texts.flatMap((text) => [
      sloppy(text),
      sloppy(`function () { 'use strict'; return ${text} }`)(),
      sloppy(`class { static f = ${text} }`).f,
    ]);
    return { policies: { ...made.map((f) => weighted((source) => f(source) ** 3)) }, seeds: [1] };
  },
  'a print that is never reached': () => {
    const debug = false;
    return only(weighted((source) => (debug && console.log(source), source)));
  },
};

const KEPT = {
  'writes to `calls`': () => {
    let calls = 0;
    return only(indexPolicy(({ age }) => age + (calls++ % 7)));
  },
  'writes to `level` (through `raise`)': () => {
    // Each run leaves it as it was, but `raise` and `read` would not share their copies.
    let level = 0;
    const raise = (by) => (level += by);
    const read = () => level;
    return only(indexPolicy(({ age, source }) => [raise(source), age * read(), raise(-source)][1]));
  },
  'changes `seen`': () => {
    const seen = [];
    return only(indexPolicy(({ age }) => age + (seen.push(age) % 7)));
  },
  'changes `counts`': () => {
    const counts = new Map();
    const bump = (map, key) => map.set(key, (map.get(key) ?? 0) + 1).get(key);
    return only(indexPolicy(({ age, source }) => age + (bump(counts, age) % source)));
  },
  'changes `model`': () => {
    const model = { layers: [{ weights: new Float64Array(3) }] };
    const learn = ({ age, source }) => {
      const alias = model.layers[0].weights;
      return age / (alias[source - 1] += age);
    };
    return only(indexPolicy(learn));
  },
  'changes `draw`': () => {
    const draw = randomStream(1);
    return only(indexPolicy(({ age }) => age * draw()));
  },
  'changes `clock`': () => {
    const clock = {
      ticks: 0,
      get now() {
        return this.ticks++;
      },
    };
    return only(indexPolicy(({ age }) => age + (clock.now % 7)));
  },
  'changes `Tally`': () => {
    const Tally = sloppy('class Tally { static runs = 0; place = Tally.runs++ }');
    const mine = (network) => {
      const { place } = new Tally();
      return () => network.transmissions[place];
    };
    return only(mine);
  },
  'uses `static { this.k = 2 }`': () => {
    const Rule = sloppy('class { static { this.k = 2 } }');
    return only(weighted((source) => source ** Rule.k));
  },
  'uses `secret`, which holds #private fields': () => {
    const secret = new (class {
      #weight = 2;
      weigh = (source) => source ** this.#weight;
    })();
    return only(indexPolicy(({ age, source }) => age * secret.weigh(source)));
  },
  'uses `notes`, which holds an object of the kind WeakMap': () => {
    const notes = new WeakMap();
    return only((network) => () => network.transmissions[+notes.has(network)]);
  },
  'uses `this`': () => {
    function make() {
      return indexPolicy(({ age }) => age ** this.k);
    }
    return only(make.call({ k: 2 }));
  },
  'uses the global object, as its `this`': () => {
    onTestFinished(() => void delete globalThis['exponent']);
    globalThis['exponent'] = 3;
    const read = sloppy('function () { try { return this.exponent ?? 0 } catch { return 0 } }');
    return only(weighted((source) => source ** read()));
  },
  'the package seedrandom that works only in this thread. Draw from the `random`': () => {
    const seedrandom = built('../node_modules/seedrandom');
    return only(weighted((source) => seedrandom(source)()));
  },
  'uses `lookup` (through `weight`), which is too large to send: the limit is 50,000 objects, or 250,000 entries':
    () => {
      const lookup = Array.from({ length: 60_000 }, (_, i) => ({ weight: i }));
      return only(weighted((source) => lookup[source].weight));
    },
  'uses `process`': () => only(indexPolicy(({ age }) => age * process.argv.length)),
  'uses `read`, which cannot be sent': () => {
    const read = readFileSync;
    return only((network) => (read('package.json'), () => network.transmissions[0]));
  },
  'calls `Math.random`': () => {
    const { random } = Math;
    return only(indexPolicy(({ age }) => age + 0 * random()));
  },
  'calls `console.warn`': () =>
    only((network) => (console.warn('starting'), () => network.transmissions[0])),
  'that network has changed': () => ({
    networks: { network: { ...lossy(), favourite: 2 } },
    ...only((network) => () => network.transmissions[network.favourite ?? 0]),
  }),
  'fails in a worker': () => {
    onTestFinished(() => void delete RangeError.prototype['first']);
    RangeError.prototype['first'] = () => 1;
    return only(indexPolicy(({ age }) => age * new RangeError()['first']()));
  },
  'may use `Array.prototype`': () => {
    onTestFinished(() => void delete Array.prototype['third']);
    Object.defineProperty(Array.prototype, 'third', { value: () => 3, configurable: true });
    return only(weighted((source) => source ** ([]['third']?.() ?? 0)));
  },
  'may use `Number.prototype`': () => {
    const { toFixed } = Number.prototype;
    onTestFinished(() => void (Number.prototype.toFixed = toFixed));
    Number.prototype.toFixed = () => '1';
    return only(weighted((source) => +source.toFixed()));
  },
  'changes `Math`': () => {
    const forget = () => void delete Math['count'];
    onTestFinished(forget);
    forget();
    return only((network) => {
      const alias = Math;
      const place = (alias['count'] = (alias['count'] ?? -1) + 1);
      return () => network.transmissions[place];
    });
  },
  'Copy the data that you need into a constant': () => {
    const weights = table([{ w: 1 }, { w: 2 }, { w: 5 }]);
    return only(weighted((source) => weights.rows[source - 1].w));
  },
};

describe('the data that a sweep sends', () => {
  const { Allowance } = built('sweeps/sending/size.js');
  const isPrototype = (object) => Object.hasOwn(object, 'constructor');
  const allowance = () => new Allowance(isPrototype);
  const set = (size) => new Set(Array(size).keys());

  // Each is the largest of its kind that counts as 50,000 objects, with the one that holds it.
  it.each([
    ['objects', 41_665, (n) => Array.from({ length: n }, () => ({}))],
    ['entries', 249_995, set],
    ['properties', 99_998, (n) => ({ ...Array(n).fill(0) })],
    ['elements', 249_995, (n) => Array(n).fill(0)],
    ['bytes', 49_999 * 400, (n) => new Int8Array(n)],
    ['functions', 2475, (n) => Array.from({ length: n }, () => () => 0)],
  ])('is limited in its %s', (_, most, make) => {
    expect([most, most + 1].map((n) => allowance().admits(make(n)))).toEqual([true, false]);
  });

  it('leaves out a network inside it, which is sent as its description', () => {
    const { Packer } = built('sweeps/sending/pack.js');
    const held = { large: star({ sources: 3000 }) };
    expect(new Packer().obstacleTo(() => held)).toBeUndefined();
  });

  it('is limited for the whole sweep, but for small things and what is already sent', () => {
    const sized = (objects) => new ArrayBuffer(objects * 400);
    const [left, half] = [allowance(), sized(25_000)];
    const tried = [half, sized(100), sized(25_001), [half], sized(25_000), sized(101), sized(100)];
    expect(tried.map((x) => +left.admits(x))).toEqual([1, 1, 0, 1, 1, 0, 1]);
  });
});

describe('your own functions', () => {
  it.each(Object.keys(SENT))('go to the workers with %s', async (name) => {
    const { rows, ...rest } = await bothWays(SENT[name]);
    expect(rest).toEqual({ lines: [], stayed: 0 });
    expect(rows.flatMap(({ error }) => error ?? [])).toEqual([]);
  });

  it.each(Object.keys(KEPT))('stay in this thread, and one line says: %s', async (reason) => {
    const { rows, ...rest } = await bothWays(KEPT[reason]);
    expect(rest).toEqual({ lines: [expect.stringContaining(reason)], stayed: 3 });
    expect(rows.flatMap(({ error }) => error ?? [])).toEqual([]);
  });

  // The second differs only at ages beyond those that the network has tabulated.
  it.each([1, 1e5])('warn of a network whose cost has changed from age %i on', async (from) => {
    const { rows, ...rest } = await bothWays(() => {
      const shape = { power: 1 };
      const network = lossy({ costs: (age) => age ** (age < from ? 0.5 : shape.power) });
      shape.power = 2;
      return { networks: { network }, ...only(weighted(() => 1)) };
    });
    expect(rest).toEqual({ lines: [expect.stringContaining('network has changed')], stayed: 3 });
    for (const row of rows) expect(row.warningKinds).toContain('stale-network');
  });

  it("are not blamed for a solution's policy", async () => {
    const network = star({ reliabilities: [0.9, 0.8] });
    const { policy } = await solve(network);
    const { lines } = await bothWays(() => ({ networks: { network }, ...only(policy) }));
    expect(lines).toEqual([expect.stringMatching(/comes from solve\(\).*optimal\(\)/)]);
  });

  it('see what an earlier run has written, while the others stay in the workers', async () => {
    const { lines, stayed } = await bothWays(() => {
      let favourite = 0;
      const reader = (network) => () => network.transmissions[favourite];
      const writer = (network) => ((favourite = 1), reader(network));
      const other = weighted((source) => source);
      return { parameters: { slots: [60, 70] }, policies: { reader, writer, other } };
    });
    expect(lines).toEqual([
      '"writer" runs on one core, as it writes to `favourite`.',
      expect.stringMatching(/^"reader" .* uses `favourite`, which another run has changed/),
    ]);
    expect(stayed).toBe(9); // all the writer's, and the reader's second three
  });

  it('are not trusted to a worker that has the values from before such a write', async () => {
    const { lines, rows } = await bothWays(() => {
      const gate = { open: false };
      const opener = (network) => ((gate.open = true), () => network.transmissions[0]);
      const waiter = (network) => {
        while (!gate.open); // for ever, in a worker
        return () => network.transmissions[1];
      };
      return { policies: { opener, waiter }, seeds: [1] };
    });
    expect(rows).toHaveLength(2);
    expect(lines[1]).toMatch(/^"waiter" .* uses `gate`, which another run has changed/);
  });

  it('fail as they would here, with no other line', async () => {
    const { rows, lines } = await bothWays(() => only(() => (state) => state.missing.field));
    expect([rows[0].error, lines]).toEqual([expect.stringContaining("reading 'field'"), []]);
  });

  it('go from an ES module with its imports, as they were when imported', () => {
    const folder = scratch();
    const from = (path) => JSON.stringify(pathToFileURL(resolve(path)).href);
    const helper = 'export let k = 1, n = 0; export const set = (x) => (k = x), count = () => n++;';
    writeFileSync(join(folder, 'own.mjs'), `${helper} export const weigh = (x) => x ** k;`);
    const script = `
      import { writeFileSync } from 'node:fs';
      import { indexPolicy, star, sweep } from ${from('dist/index.js')};
      import Queue from ${from('node_modules/tinyqueue/tinyqueue.js')};
      import * as own from './own.mjs';
      own.set(3);
      writeFileSync('own.mjs', 'export const weigh = () => 1');
      const policies = {
        sent: indexPolicy(({ age, source }) => new Queue([age * own.weigh(source), 99]).pop()),
        kept: indexPolicy(({ age }) => age + 0 * own.count()),
        early: indexPolicy(({ age }) => age + (age > late)),
      };
      const options = { networks: { a: star({ sources: 3 }) }, policies, slots: 50 };
      console.log(JSON.stringify([await sweep(options), await sweep({ ...options, workers: 0 })]));
      const late = 1;`;
    writeFileSync(join(folder, 'main.mjs'), script);
    const run = spawnSync(process.execPath, ['main.mjs'], { cwd: folder, encoding: 'utf8' });
    expect(run.stderr.match(/^.* on one core.*$/gm)).toEqual([
      '"kept" runs on one core, as it writes to `n` (through `count`).',
      '"early" runs on one core, as it uses `late`, which has no value yet.',
    ]);
    const [rows, expected] = JSON.parse(run.stdout);
    expect(rows).toEqual(expected);
  });
});
