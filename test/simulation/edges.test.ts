// Each rule of the check, on both sides of its edge. The runs are made up, so that one number can be
// moved at a time, and the edges are those that docs/methods/intervals.md states or the code explains.
import { describe, expect, test } from 'vitest';
import { line, star } from '../../src';
import { checkRun } from '../../src/simulation/check/check';
import { DebtWatch } from '../../src/simulation/check/debt-watch';

const CALM = { spread: 1, correlation: 0, persistence: 1, skew: 0, rise: 0, riseScore: 0 };

/**
 * Checks a sound run of two sources, but for these changes. `cost`, `margin`, `deliveries`, `sends`,
 * `silence`, `peak`, `growth` and `pair` are the first source's. `total` and `pair` are shapes.
 */
function check(changes) {
  const { net, slots = 10_000, count = 1, cost = 100, margin = 2, deliveries = 0.1 } = changes;
  const { sends = 0.1, silence = 0, peak = 10, growth = 0, total, pair, other, each } = changes;
  const estimate = (cost, margin) => ({ cost, interval: [cost - margin, cost + margin] });
  const replication = (i) => ({
    ...{ batches: Array(20), warmup: 1000, idle: 0, lateCollisions: 0, unstable: [], warnings: [] },
    ...{ deliveries: [deliveries, 0.1], silences: [silence, 0], peaks: [peak, 10] },
    ...{ debtGrowth: [growth, 0], ...(typeof each === 'function' ? each(i) : each) },
  });
  return checkRun({
    network: changes.network ?? star({ sources: 2, reliabilities: 0.9, ...net }),
    replications: Array.from({ length: count }, (_, i) => replication(i)),
    slots,
    history: { shape: (i) => ({ ...CALM, ...(i === undefined ? total : [pair, other][i]) }) },
    policyDraws: changes.policyDraws ?? false,
    repeated: changes.repeated ?? false,
    total: estimate(2 * cost, 2 * margin),
    pairs: [
      { ...estimate(cost, margin), deliveries },
      { ...estimate(cost, margin), deliveries: 0.1 },
    ],
    sends: [sends, 0, 0],
  });
}

/** Each rule is a name, a value at which it is silent, one at which it warns, and the run of a value. */
function edges(kind, rules) {
  test.each(rules)(`${kind}: %s, between %s and %s`, (_, silent, loud, runOf) => {
    expect(check(runOf(silent)).warningKinds).toBeUndefined();
    expect(check(runOf(loud)).warningKinds).toEqual([kind]);
  });
}

const fifo = (rate) => ({ reliabilities: 1, arrivals: [{ rate, queue: 'fifo' }, { rate: 1 }] });
const steps = (slot, repeat) => ({
  reliabilities: { steps: [[0, 0.9]].concat([[slot, 0.8]]), repeat },
});
/** A link that turns bad once in 1,024 slots. */
const bursty = { reliabilities: [{ good: 1, bad: 0, toBad: 1 / 512, toGood: 1 / 512 }, 1] };

edges('missed-target', [['2% over', 101.9, 102.1, (cost) => ({ cost, net: { targets: 100 } })]]);
edges('broken-budget', [['2% over', 0.509, 0.511, (sends) => ({ sends, net: { budgets: 0.5 } })]]);

test('the worst target is named, and a pair with none is not', () => {
  expect(check({ net: { targets: [80, 50] } })).toMatchObject({
    targetRatio: 2,
    warnings: [expect.stringMatching(/^2 targets were missed: 2→hub costs 100, against 50\./)],
  });
  expect(check({ each: { targets: [Infinity, 200] } }).targetRatio).toBe(0.5);
});

edges('too-short', [
  ['20 bad spells', 20_480, 20_479, (slots) => ({ slots, net: bursty })],
  ['the same in 4 replications', 5120, 5119, (slots) => ({ slots, count: 4, net: bursty })],
  ['one repeat in each', 10_000, 10_001, (repeat) => ({ count: 4, net: steps(5, repeat) })],
  ['100 slots', 100, 99, (slots) => ({ slots })],
  ['the same in 2 replications', 50, 49, (slots) => ({ slots, count: 2 })],
  ['4 updates, to the nearest', 3.6, 3.4, (updates) => ({ deliveries: updates / 10_000 })],
  ['a load of 0.8', 0.79, 0.8, (rate) => ({ slots: 200, net: fifo(rate) })],
  // On a reliable link the backlog relaxes in 2·0.875·0.125/0.125² = 14 slots.
  ['100 relaxations', 1400, 1399, (slots) => ({ slots, net: fifo(0.875) })],
  ['the same in 2 replications', 700, 699, (slots) => ({ slots, count: 2, net: fifo(0.875) })],
  ['a late source', 1000, 1001, (offset) => ({ net: { arrivals: { every: 10, offset } } })],
]);

const spending = { sends: 0.1, net: { budgets: 0.1 }, each: { keepsBudgets: true } };
const relays = line({ nodes: 3, reliabilities: 0.9, budgets: 0.1 });
const contending = { ...spending, each: { keepsBudgets: true, collisions: 0 } };
const lossless = { ...spending, net: { budgets: 0.1, reliabilities: 1 } };
edges('too-short', [
  ['5,000 sends of a budget', 50_000, 49_999, (slots) => ({ ...spending, slots })],
  ['10,000 with relays', 100_000, 99_999, (slots) => ({ ...spending, slots, network: relays })],
  ['5,000 where nodes contend', 50_000, 49_999, (slots) => ({ ...contending, slots })],
  [
    '40,000 if they also relay',
    400_000,
    399_999,
    (slots) => ({ ...contending, slots, network: relays }),
  ],
  [
    'twice as many in 4 replications',
    100_000,
    99_999,
    (slots) => ({ ...spending, slots, count: 4 }),
  ],
  ['a budget that is 80% spent', 0.079, 0.081, (sends) => ({ ...spending, sends })],
  [
    'by a policy that keeps it',
    false,
    true,
    (keepsBudgets) => ({ ...spending, each: { keepsBudgets } }),
  ],
  ['where chance has a say', false, true, (policyDraws) => ({ ...lossless, policyDraws })],
]);

test('a run that is too short is told the greatest of its needs', () => {
  const { warnings } = check({ slots: 90, net: { ...fifo(0.4), ...bursty } });
  expect(warnings[0]).toMatch(
    /1–hub turns bad only once in 1,024 .* at least 20,480 slots, not 90/,
  );
});

edges('changing-links', [['a change after the warm-up', 1000, 1001, (x) => ({ net: steps(x) })]]);
edges('never-sent', [['no send at all', 0.9999, 1, (idle) => ({ each: { idle } })]]);
edges('unstable-queue', [
  [
    'half of the replications',
    3,
    2,
    (count) => ({ count, each: (i) => ({ unstable: i ? [] : [0] }) }),
  ],
]);
edges('saturated', [
  ['any replication', 2, 3, (count) => ({ count, each: (i) => ({ saturated: i === 2 }) })],
]);
edges('starved', [
  ['half of the run', 5000, 5001, (silence) => ({ silence, deliveries: 0.001 })],
  ['a twentieth of it', 500, 501, (silence) => ({ silence, deliveries: 0.5, peak: 400 })],
  ['50 usual waits', 49, 51, (waits) => ({ silence: 1000, deliveries: waits / 1000 })],
  ['5 times the greatest age', 200, 201, (silence) => ({ silence, deliveries: 0.5, peak: 40 })],
]);

test('a starved pair is put down to a jam from collisions in 90% of the last slots', () => {
  const kinds = (lateCollisions) => check({ silence: 9000, each: { lateCollisions } }).warningKinds;
  expect([0.89, 0.9].flatMap(kinds)).toEqual(['starved', 'jammed']);
});

test('a budget is blamed for silence only if it allows less than one send', () => {
  const text = (budgets) => check({ sends: 0, net: { budgets }, each: { idle: 1 } }).warnings[0];
  expect([0.9e-4, 1.1e-4].map((x) => text(x).includes('budgets'))).toEqual([true, false]);
});

const slow = { correlation: 0.9 };
const owing = (sends) => ({ sends, net: { budgets: 0.5 }, each: { keepsBudgets: true } });
edges('unsettled', [
  ["the total's trend", 4.9, 5.1, (riseScore) => ({ total: { rise: 10, riseScore } })],
  ["a pair's trend", 8.9, 9.1, (riseScore) => ({ pair: { rise: 10, riseScore } })],
  ['a fall of 1%', -1.9, -2.1, (rise) => ({ total: { rise, riseScore: 20 } })],
  ["the total's correlation", 0.74, 0.76, (correlation) => ({ total: { correlation } })],
  ['the same if wide', 0.39, 0.41, (correlation) => ({ margin: 20, total: { correlation } })],
  ['a wide margin', 9.9, 10.1, (margin) => ({ margin, total: { correlation: 0.5 } })],
  ["a pair's correlation", 0.79, 0.81, (correlation) => ({ pair: { correlation } })],
  ['the same if wide', 0.49, 0.51, (correlation) => ({ margin: 20, pair: { correlation } })],
  [
    'many updates',
    499,
    501,
    (x) => ({ margin: 20, deliveries: x / 1e4, pair: { correlation: 0.6 } }),
  ],
  ['standing out', 0.46, 0.44, (correlation) => ({ pair: slow, other: { correlation } })],
  ['slowness, not a swing', 0.29, 0.31, (persistence) => ({ total: { ...slow, persistence } })],
  // Pieces of 100 slots with a correlation of 0.9 have a memory of 667 slots.
  ['3 memories of warm-up', 2010, 1990, (warmup) => ({ count: 2, total: slow, each: { warmup } })],
  [
    'which help only replications',
    2,
    1,
    (count) => ({ count, total: slow, each: { warmup: 1e6 } }),
  ],
  ['an interval from further runs', true, false, (repeated) => ({ repeated, total: slow })],
  ['whole repeats', 5000, 4999, (repeat) => ({ total: slow, net: steps(5, repeat) })],
  ['a debt that outgrows the margin', 1.9, 2.1, (growth) => ({ growth })],
  ['and 1% of the cost', 0.9, 1.1, (growth) => ({ growth, margin: 0.1 })],
  ['1% of sends owed for', 0.504, 0.506, (sends) => ({ ...owing(sends), margin: 0.1 })],
  ['and more than the margin', 1.6, 1.5, (margin) => ({ ...owing(0.508), margin })],
]);

const steep = { costs: 'exp(age/100)' };
const jump = (size, age) => ({ costs: `age + ${size} * (age >= ${age})` });
edges('rare-events', [
  ["the total's skew", 0.29, 0.31, (skew) => ({ total: { skew } })],
  ['the same in replications', 0.44, 0.46, (skew) => ({ count: 2, total: { skew } })],
  ['or with further runs', true, false, (repeated) => ({ repeated, total: { skew: 0.4 } })],
  ['or if they are wide', 0.19, 0.21, (skew) => ({ count: 2, margin: 30, total: { skew } })],
  ['which is 20%', 19, 21, (margin) => ({ count: 2, margin, total: { skew: 0.3 } })],
  ["a pair's skew", 0.59, 0.61, (skew) => ({ pair: { skew } })],
  ['standing out', 0.26, 0.24, (skew) => ({ pair: { skew: 1 }, other: { skew } })],
  ['the same under an exponential', 0.14, 0.16, (skew) => ({ net: steep, pair: { skew } })],
  ["a pair's margin of 1%", 0.9, 1.1, (margin) => ({ margin, pair: { skew: 1 } })],
  [
    'the same for the total, where chance has no say',
    ...[0.9, 1.1, (margin) => ({ margin, net: { reliabilities: 1 }, total: { skew: 1 } })],
  ],
  // A link of 0.9 gives an age of 7 or more with a chance of 1e-6, and the margin is 2.
  ['a tenth of the margin, proven', 1.9e5, 2.1e5, (size) => ({ net: jump(size, 7) })],
  // An age over 4 need not come in 9,000 slots, and the check looks up to 4 times as far.
  ['ages up to 16', 17, 16, (age) => ({ slots: 9000, margin: 0.1, net: jump(1e14, age) })],
  // Of 1,000 waits the usual is 10 and the longest 13, so each further slot is a tenth as likely,
  // and the age is over 13 in 1/9 of a slot of the 10,000. The cost at 10 is the mean cost.
  ['half of it, estimated', 0.8e5, 1e5, (size) => ({ cost: 10, peak: 13, net: jump(size, 14) })],
  [
    '100 waits to estimate from',
    ...[99, 101, (x) => ({ deliveries: x / 1e4, peak: 300, net: jump(1e6, 301) })],
  ],
]);

test('"infinite" is said from g²·q = 1, and never of a power', () => {
  const says = (costs) =>
    check({ net: { costs }, total: { skew: 1 } }).warnings[0].includes('infinite');
  // Here q = 0.1, so the edge is at g = 3.162.
  expect(['3.1^age', '3.2^age', '3.2^age / 1e9'].map(says)).toEqual([false, true, true]);
  expect(['age^2', 'age^14'].map(says)).toEqual([false, false]);
});

edges('rare-misses', [
  [
    'a link that can lose',
    ...[1, 0.9],
    (p) => ({
      cost: 0,
      margin: 0,
      pair: { spread: 0 },
      net: { costs: 'age > 9', reliabilities: p },
    }),
  ],
]);

describe('a debt counts as building up', () => {
  function growth([middle, last], more = {}, target = 5) {
    const scheduler = { targets: Float64Array.of(5), debts: Float64Array.of(0), ...more };
    const watch = new DebtWatch(scheduler, 1);
    watch.start();
    [scheduler.debts[0], scheduler.targets[0]] = [middle, target];
    watch.look(true);
    scheduler.debts[0] = last;
    watch.look(false);
    return watch.growth(10)[0];
  }

  test('under a fixed target, if under a quarter of its growth came in the later half', () =>
    expect([growth([76, 100]), growth([74, 100])]).toEqual([10, 0]));

  test('under a target that can move, until it does', () => {
    const moving = { targetsMove: true };
    expect([growth([50, 100], moving), growth([50, 100], moving, 6)]).toEqual([10, 0]);
  });
});

describe('a rule stays out of what it does not concern', () => {
  const chain = (changes) => ({ reliabilities: [{ ...bursty.reliabilities[0], ...changes }, 1] });
  const sure = { reliabilities: 1, arrivals: { every: 2, queue: 'fifo' } };
  test.each([
    ['a link whose two states are alike', { net: chain({ bad: 1 }) }],
    ['a link that never turns bad', { net: chain({ toBad: 0 }) }],
    ['a few slots of a cost that cannot move', { slots: 50, total: { spread: 0 }, net: sure }],
    ['a silence within one repeat', { silence: 6000, peak: 6000, net: steps(5, 10_000) }],
    ['a silence like earlier ones', { silence: 900, peak: 900, net: { arrivals: { rate: 0.5 } } }],
    ['a debt of a pair under its target', { growth: 5, each: { targets: [100, 100] } }],
    ['an exact run', { total: slow, each: { period: 2 } }],
  ])('%s', (_, changes) => expect(check(changes).warningKinds).toBeUndefined());

  test('a full queue that chance never disturbs hides no other need', () =>
    expect(check({ slots: 99, net: sure }).warnings[0]).toMatch(/at least 100 slots/));

  test('a missed goal is not told again as a debt', () => {
    const missed = check({ growth: 5, each: { targets: [50, 100] } });
    const kinds = [missed, check(owing(0.6))].map((x) => x.warningKinds);
    expect(kinds).toEqual([['missed-target'], ['broken-budget']]);
  });
});
