// Look-ahead on stars with deadlines.
import { describe, expect, test } from 'vitest';
import { ageDifference, lookAhead, network, randomStream, roundRobin } from '../../src';
import { simulate, star, whittle, wrapPolicy } from '../../src';
import { overdueTable, playingOut } from '../../src/policies/look-ahead/play-out';
import { deadlineStar, isOverloaded } from '../../src/policies/look-ahead/play-out-star';
import { range, total } from '../support/networks';

const deadlines = (ages, options = {}) =>
  star({ costs: ages.map((age) => `age >= ${age}`), ...options });
const alike = (count, age, options = {}) => deadlines(new Array(count).fill(age), options);
const changed = (changes) => network({ ...alike(3, 20).spec, ...changes });
const withCost = (cost) => star({ costs: ['age >= 20', 'age >= 20', cost] });
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** E[(retries - spare)⁺], where the others' retries are negative binomial and its own geometric. */
function overdue(p, loss, others, spare) {
  let [chance, mean] = [(1 - loss) ** others, 0];
  for (let k = 0; k < 200 && (k <= spare || chance > 1e-40); k++) {
    mean += chance * (k > spare ? k - spare + 1 / p - 1 : (1 - p) ** (spare - k + 1) / p);
    chance *= (loss * (others + k)) / (k + 1);
  }
  return mean;
}

describe('the networks that are played out', () => {
  test.each([
    ['3 sources', alike(3, 20), '2', alike(2, 20)],
    ['100 sources', alike(100, 200), '101', alike(101, 200)],
    [
      'a load of 1',
      alike(4, 9, { reliabilities: 0.5 }),
      'more',
      alike(4, 9, { reliabilities: 0.499 }),
    ],
    [
      'a link of 0.25',
      alike(3, 99, { reliabilities: [1, 1, 0.25] }),
      'a weaker one',
      alike(3, 99, { reliabilities: [1, 1, 0.249] }),
    ],
    ['one step', withCost('2 + 3*(age > 700)'), 'two', withCost('(age > 20) + (age > 900)')],
    [
      'one node at a time',
      changed({ interference: 'single-node' }),
      'two links',
      changed({ interference: { atMost: 2 } }),
    ],
  ])('may have %s', (_, inside, __, outside) => {
    expect(deadlineStar(inside)).toBeDefined();
    expect(deadlineStar(outside)).toBeUndefined();
  });

  test('are overloaded past a load of 1, if every cost is a deadline', () => {
    const at = (reliabilities) => isOverloaded(alike(4, 9, { reliabilities }));
    expect([at(0.5), at(0.499), isOverloaded(withCost('age'))]).toEqual([false, true, false]);
  });

  const flows = ['a', 'b', 'c'].map((source) => ({
    source,
    destinations: ['hub'],
    cost: 'age >= 30',
  }));
  const relayed = [
    ['a', 'b'],
    ['b', 'hub'],
    ['c', 'hub'],
  ];
  test.each([
    ['a linear cost', withCost('age')],
    ['a constant cost', withCost('1')],
    ['lateness', withCost('max(0, age - 20)')],
    ['arrivals', alike(3, 20, { arrivals: { rate: 0.9 } })],
    [
      'changing links',
      alike(3, 20, { reliabilities: { good: 1, bad: 0.5, toBad: 0.1, toGood: 0.1 } }),
    ],
    ['budgets', changed({ budgets: 0.2 })],
    ['a relay', network({ links: relayed, interference: 'single-link', flows })],
  ])('leave out %s', (_, net) => expect(deadlineStar(net)).toBeUndefined());

  test('are read by pair, also where the hub is the source', () => {
    const destinations = [
      ['c', '2*(age >= 9)'],
      ['a', '1 + (age > 699)'],
      ['b', 'age >= 12'],
    ].map(([node, cost]) => ({ node, cost }));
    const links = [
      ['hub', 'a', 0.5],
      ['hub', 'b', 0.8],
      ['hub', 'c'],
    ];
    const net = network({
      links,
      interference: 'single-link',
      flows: [{ source: 'hub', destinations }],
    });
    const { sends, deadlines, steps, tries } = deadlineStar(net);
    expect(sends.map(({ deliveries }) => net.nodes[deliveries[0].receiver])).toEqual([
      'c',
      'a',
      'b',
    ]);
    expect([[...deadlines], [...steps], [...tries]]).toEqual([
      [9, 700, 12],
      [2, 1, 1],
      [1 / 0.999, 2, 1.25],
    ]);
  });
});

describe('a play-out', () => {
  test('charges the slots overdue that a negative binomial sum gives', () => {
    const table = overdueTable(1 / 0.6, 0.3, 5);
    for (const others of [0, 1, 5])
      for (const spare of [0, 1, 9])
        expect(table[128 * others + spare] / overdue(0.6, 0.3, others, spare)).toBeCloseTo(1, 9);
  });

  /** The rule of docs/methods/deadlines.md, written plainly. */
  function plainly(sources, ages) {
    const round = sum(sources.map(({ p }) => 1 / p));
    const [loss, turns] = [1 - sources.length / round, Math.min(24, 3 * sources.length)];
    const urgency = ({ p, weight, deadline, age }) =>
      age +
      2 * Math.sqrt(age) +
      1 / p -
      deadline +
      (Math.sqrt(round) * Math.log(weight)) / -Math.log(loss);
    const ranked = (all) => all.toSorted((a, b) => urgency(b) - urgency(a));
    const start = () =>
      ranked(
        sources.map((source, i) => ({ ...source, i, age: Math.min(ages[i], source.deadline) })),
      )
        .slice(0, turns)
        .map((source) => ({ ...source, spare: source.deadline - 1 - source.age, others: 0 }));
    const charge = ({ weight, p, others, spare }) => weight * overdue(p, loss, others, spare);
    const costs = [0, 1, 2, 3].map((first) => {
      const all = start();
      let cost = 0;
      for (let turn = 0; turn < turns; turn++) {
        const next = turn === 0 ? all[first] : ranked(all)[0];
        cost += (1 - 1.3 / turns) ** turn * charge(next);
        for (const one of all)
          Object.assign(one, {
            age: one.age + 1 / next.p,
            spare: one.spare - 1,
            others: one.others + 1,
          });
        Object.assign(next, { age: 1, spare: next.deadline - 2, others: 0 });
      }
      return cost + (1 - 1.3 / turns) ** turns * sum(all.map(charge));
    });
    return start()[costs.indexOf(Math.min(...costs))].i;
  }

  test.each([
    [6, 150],
    [30, 25],
  ])('on %i sources picks as its plain statement does', (count, states) => {
    const random = randomStream('play-out', count);
    const sources = range(1, count).map(() => ({
      p: 0.7 + 0.25 * random(),
      weight: 1 + Math.floor(4 * random()),
      deadline: Math.round(count * (1.4 + random())),
    }));
    const net = star({
      costs: sources.map(({ weight, deadline }) => `${weight}*(age >= ${deadline})`),
      reliabilities: sources.map(({ p }) => p),
    });
    const { decide } = playingOut(net, { decide: () => [] });
    for (let i = 0; i < states; i++) {
      const ages = sources.map(({ deadline }) => Math.ceil(1.1 * deadline * random()));
      expect(decide({ ages })[0].flow).toBe(plainly(sources, ages));
    }
  });

  test('leaves a source that is past twice its deadline to the index', () => {
    const { decide } = playingOut(alike(3, 10), { decide: () => 'the index' });
    expect(decide({ ages: [1, 20, 2] })[0].flow).toBe(1);
    expect(decide({ ages: [1, 21, 2] })).toBe('the index');
  });
});

describe('look-ahead', () => {
  test('misses nothing where the cycle ABAC would miss nothing, and knows its average exactly', async () => {
    const { total, period } = await simulate(deadlines([3, 5, 5]), lookAhead(), { slots: 200 });
    expect([total, period]).toEqual([0, 4]);
  });

  test('beats the best baseline on eight sources', async () => {
    const net = deadlines([10, 11, 12, 13, 14, 15, 16, 17], { reliabilities: 0.8 });
    const own = await total(net, lookAhead(), 5000);
    for (const baseline of [roundRobin(), ageDifference(), whittle()])
      expect(own).toBeLessThan(0.9 * (await total(net, baseline, 20_000)));
  });

  test('on an overloaded star, serves a source that it has given up, but seldom', async () => {
    // Two heavy sources need every slot. The light one's index is 2 + g(g + 1)/2 × 0.01/3 at the gap g,
    // and passes a heavy one's 2 × 10 near g = 100. With the usual floor it would do so near 33.
    const costs = ['10*(age >= 3)', '10*(age >= 3)', 'age >= 3'];
    const { pairs } = await simulate(star({ costs }), lookAhead(), { slots: 3000 });
    expect(1 / pairs[2].deliveries).toBeGreaterThan(70);
    expect(1 / pairs[2].deliveries).toBeLessThan(120);
  });

  const net = alike(4, 7, { reliabilities: 0.75 });
  test('meets a target that it misses unasked, and traces the debt, under a wrapper too', async () => {
    const targets = [0.02, undefined, undefined, undefined];
    const wrapped = wrapPolicy(lookAhead({ targets }), () => (action) => action);
    const { targetsMet, trace } = await simulate(net, wrapped, {
      slots: 8000,
      trace: { slots: 500 },
    });
    expect(targetsMet).toBe(true);
    expect(Math.max(...trace.debts[0])).toBeGreaterThan(0.9);
    expect((await simulate(net, lookAhead(), { slots: 2000 })).pairs[0].cost).toBeGreaterThan(0.04);
  });

  test('starves nobody for a target that cannot be met', async () => {
    const policy = lookAhead({ targets: [0, undefined, undefined, undefined] });
    const { pairs } = await simulate(alike(4, 9, { reliabilities: [0.3, 1, 1, 1] }), policy, {
      slots: 3000,
      warmup: 5000,
    });
    for (const { deliveries } of pairs) expect(deliveries).toBeGreaterThan(1 / 300);
  });
});
