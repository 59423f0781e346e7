// The check of every run. Each doubtful run here is so by a closed form, given beside it.
// test/bench/coverage.mjs measures how often each kind is caught.
import { describe, expect, test } from 'vitest';
import { ageDebt, costsOf, flowControl, isTrusted, lookAhead, maxWeight } from '../../src';
import { network, roundRobin, star } from '../../src';
import { History } from '../../src/simulation/check/history';
import { simulate } from './quiet';

const run = (net, policy, options = {}) => simulate(net, policy, { slots: 20_000, ...options });
const all =
  ({ transmissions }) =>
  () =>
    transmissions;
const first =
  ({ transmissions }) =>
  () =>
    transmissions[0];
const oldestFirst =
  ({ transmissions }) =>
  ({ ages }) =>
    transmissions.reduce((a, b) => (ages[b.flow] > ages[a.flow] ? b : a));
const atRandom =
  ({ transmissions }, { random }) =>
  () =>
    transmissions[Math.floor(random() * transmissions.length)];
const fifo = (rate) => ({ arrivals: { rate, queue: 'fifo' } });
// The same arrivals, as a process whose load the check cannot read from the description.
const ownFifo = (rate) => ({
  arrivals: { process: (random) => () => random() < rate, queue: 'fifo' },
});
const onOff = (toBad, toGood) => ({ good: 1, bad: 0, toBad, toGood });
const dies = (slot, repeat) => ({
  steps: [
    [0, 1],
    [slot, 0],
  ],
  repeat,
});

/** One link and its flow, beside so many ordinary ones. */
function link(reliability, flow = {}, others = 0) {
  const sources = Array.from({ length: 1 + others }, (_, i) => i);
  return network({
    links: sources.map((i) => [i, 'hub', i === 0 ? reliability : 0.5]),
    interference: 'none',
    flows: sources.map((i) => ({ source: i, destinations: ['hub'], ...(i === 0 && flow) })),
  });
}

const dearTurns = (deadline) =>
  star({ sources: 4, reliabilities: 0.5, costs: `age + 1e6 * (age >= ${deadline})` });

describe('targets', () => {
  // Two reliable sources that take turns each have a mean age of 1.5.
  const net = star({ sources: 2, targets: [1.2, 3] });

  test("are the network's under a policy that has none", async () => {
    const result = await run(net, roundRobin());
    expect(result).toMatchObject({ targetsMet: false, targetRatio: 1.25 });
    expect(result.warnings).toEqual([
      expect.stringMatching(/1→hub costs 1.5, against 1.2\. Try another policy[^()]*$/),
    ]);
    expect(isTrusted(result)).toBe(true);
  });

  test.each([
    ['ageDebt', ageDebt({ targets: [1.5, 1.5] })],
    ['costsOf', ageDebt({ targets: costsOf(roundRobin()) })],
    ['lookAhead', lookAhead({ targets: [Infinity, 1.5] })],
  ])("are the policy's own under %s", async (_, policy) => {
    const { targetsMet, details, warnings } = await run(net, policy);
    expect([targetsMet, details.targetsMet, warnings]).toEqual([true, true, undefined]);
  });

  test('that move are not to be met, whether or not the policy says so', async () => {
    const moving = ({ transmissions }) => {
      const targets = new Float64Array(2);
      return { targets, decide: ({ slot }) => transmissions[(targets[0] = slot) % 2] };
    };
    for (const policy of [moving, ageDebt({ targets: flowControl() })]) {
      expect(await run(star({ sources: 2 }), policy)).not.toHaveProperty('targetsMet');
    }
    expect((await run(net, moving)).targetRatio).toBe(1.25);
  });

  test('of 0 are met only by a cost of 0', async () => {
    const ratio = async (cost) =>
      (await run(star({ sources: 2, costs: cost, targets: 0 }), roundRobin())).targetRatio;
    expect([await ratio('age > 2'), await ratio('age > 1')]).toEqual([1, Infinity]);
  });
});

test("a policy's own warnings are kept", async () => {
  const policy = (net) => ({ decide: first(net), warnings: ([cost]) => [`it cost ${cost}`] });
  const { warnings, warningKinds } = await run(link(1), policy);
  expect([warnings, warningKinds]).toEqual([['it cost 1'], ['policy']]);
});

// A cost g^age has an infinite variance if g²·q ≥ 1, where q is the chance that a wait goes on.
test.each([
  ['squares', false, star({ costs: 'age^2', reliabilities: [0.9, 0.5, 0.3] })],
  ['a high power on a weak link', false, link(0.02, { cost: 'age^6' })],
  ['a dear deadline', false, link(0.5, { cost: 'age + 2^26 * (age >= 25)' })],
  ['g²·q = 0.75', false, link(0.5, { cost: 'exp(age/5)' })],
  ['g²·q = 1.1', true, link(0.5, { cost: 'exp(0.4*age)' })],
  ['g²·q = 1.4 in turns of 4', true, star({ sources: 4, reliabilities: 0.5, costs: 'exp(age/4)' })],
])('whether rare events may be infinite under %s: %s', async (_, infinite, net) => {
  const texts = [];
  for (let seed = 1; seed <= 5; seed++) {
    const { warnings, warningKinds } = await run(net, roundRobin(), { slots: 10_000, seed });
    if (warningKinds?.[0] === 'rare-events') texts.push(warnings[0]);
  }
  expect(new Set(texts.map((text) => text.includes('infinite')))).toEqual(new Set([infinite]));
});

describe('doubtful runs warn', () => {
  const jamsAt =
    (start) =>
    ({ transmissions }) => ({
      contends: true,
      decide: ({ slot }) => (slot < start ? transmissions[slot % 2] : transmissions),
    });
  const stopsAt =
    (end) =>
    ({ transmissions }) =>
    ({ slot }) =>
      slot < end ? transmissions : undefined;
  const two = star({ sources: 2, reliabilities: 0.8 });
  const hugeV = ageDebt({ targets: flowControl({ v: 1e7, maxTarget: 50 }) });
  test.each([
    ['a jam', 'jammed', two, jamsAt(0)],
    ['a late jam', 'jammed', two, jamsAt(19_000)],
    ['a stop in the last 1% of a run', 'starved', link(0.9), stopsAt(21_800)],
    ['the same with arrivals', 'starved', link(0.9, { arrivals: { rate: 0.9 } }), stopsAt(21_800)],
    ['a starved deadline', 'starved', star({ sources: 2, costs: 'age > 5' }), first],
    ['a link that died in the warm-up', 'starved', link(dies(100), {}, 1), all],
    ['a link that dies after the run', 'changing-links', link(dies(1e6)), all],
    ['a repeat longer than the run', 'too-short', link(dies(3e6, 4e6)), all],
    ['a burst in 100,000 slots', 'too-short', link(onOff(1e-5, 1e-3)), all],
    ['a late first update', 'too-short', link(1, { arrivals: { every: 10, offset: 5000 } }), all],
    ['50 slots', 'too-short', link(0.5), all, { slots: 50 }],
    ['three updates', 'too-short', link(1, { arrivals: { every: 7000 } }), all],
    // 0.97·e^(1/30) > 1, so the mean is infinite.
    ['an infinite mean', 'rare-events', link(1, { cost: 'exp(age/30)', ...fifo(0.03) }), all],
    // The chance of an age of 25 is 2^-24, so the true cost is 2 + 4.
    ['a dear deadline', 'rare-events', link(0.5, { cost: 'age + 2^26 * (age >= 25)' }), all],
    // In turns of 4 slots, an age of 65 takes 16 losses in a row, and so adds 10^6 / 2^16 = 15.
    ['a dear deadline, taking turns', 'rare-events', dearTurns(65), roundRobin()],
    // 0.5·e > 1, so the variance is infinite.
    ['one steep cost of 20', 'rare-events', link(0.5, { cost: 'exp(age/2)/1000' }, 19), all],
    ['a deadline missed once in 2^29', 'rare-misses', link(0.5, { cost: 'age >= 30' }, 3), all],
    [
      'the same by a random policy',
      'rare-misses',
      star({ sources: 2, costs: 'age >= 30' }),
      atRandom,
    ],
    ['a FIFO queue at load 0.97', 'unsettled', link(0.5, ownFifo(0.485)), all],
    ['one such of 20', 'unsettled', link(0.5, { ...ownFifo(0.485), cost: 'age/1000' }, 19), all],
    [
      'replications that start empty',
      'unsettled',
      link(0.5, ownFifo(0.47)),
      all,
      { slots: 1000, replications: 20 },
    ],
    ['debts that have not reached V', 'unsettled', two, hugeV],
  ])('%s', async (_, kind, net, policy, options) => {
    const result = await run(net, policy, options);
    expect(result.warningKinds).toEqual([kind]);
    expect(isTrusted(result)).toBe(false);
  });

  test.each([
    ['a link', link(0.5, fifo(0.502))],
    ['a link, exactly', link(0.5, fifo(0.5))],
    ['a link that is on half the time', link(onOff(0.3, 0.3), fifo(0.502))],
    ['a shared channel', star({ sources: 2, reliabilities: 0.8, ...fifo(0.401) })],
  ])('a FIFO queue that overloads %s is unstable on every seed', async (_, net) => {
    for (let seed = 1; seed <= 10; seed++) {
      expect((await run(net, maxWeight(), { slots: 1000, seed })).unstable).toBe(true);
    }
  });

  // At load 0.99 the backlog's relaxation time is 2σ²/δ² = 2·0.5/0.005² = 40,000 slots. Two
  // sources bunch more than one, so σ² is 0.62.
  test.each([
    ['a link', link(0.5, fifo(0.495)), 40_000],
    ['a shared channel', star({ sources: 2, reliabilities: 0.5, ...fifo(0.2475) }), 49_600],
  ])(
    'a FIFO queue that nearly fills %s needs a long run on every seed',
    async (_, net, relaxation) => {
      for (let seed = 1; seed <= 3; seed++) {
        const { warningKinds, warnings } = await run(net, roundRobin(), { slots: 100_000, seed });
        expect(warningKinds).toEqual(['too-short']);
        const [, slots] = /busy at least 99% .* about ([\d,]+) slots/.exec(warnings[0]);
        expect(slots.replace(',', '') / relaxation).toBeCloseTo(1, 1);
      }
    },
  );

  test('a link that dies during the run starves its pair too', async () => {
    const { warningKinds } = await run(link(dies(20_000)), all);
    expect(warningKinds).toEqual(['starved', 'changing-links']);
  });

  test('a deadline that is given up hides no other doubt, and raises none', async () => {
    const kinds = async (cost) =>
      (await run(star({ costs: [cost, 'age > 5'], reliabilities: 0.5 }), first)).warningKinds;
    expect(await kinds('age + 2^26 * (age >= 25)')).toEqual(['starved', 'rare-events']);
    expect(await kinds('age')).toEqual(['starved']);
  });

  test('sends that are still owed for', async () => {
    const policy = ({ transmissions }) => ({
      budgetDebts: new Float64Array(2),
      decide: ({ slot }) => (slot % 2 ? transmissions[0] : undefined),
    });
    const { budgetsKept, warningKinds } = await run(star({ sources: 1, budgets: 0.492 }), policy);
    expect([budgetsKept, warningKinds]).toEqual([true, ['unsettled']]);
  });
});

test.each([
  ['a lossy link', link(0.5), all],
  ['squared ages', link(0.5, { cost: 'age^2' }, 10), all],
  ['a FIFO queue at load 0.6', link(0.5, fifo(0.3)), all],
  [
    'a FIFO queue that is just kept up with',
    link(1, { arrivals: { every: 1, queue: 'fifo' } }),
    all,
  ],
  // Serving the oldest, an age of 65 needs 64 tries with under 4 successes: a chance of 2e-15.
  ['a dear deadline that the policy keeps far off', dearTurns(65), oldestFirst],
  ['short bursts', link(onOff(0.05, 0.2)), all],
  ['whole repeats of a long outage', link(dies(2000, 10_000)), all, { warmup: 10_000 }],
  ['a reliable link', link(1), all, { slots: 50 }],
  ['a reliable link under a random policy', link(1, { cost: 'age > 3' }), atRandom],
  ['a deadline that cannot be missed, beside lossy links', link(1, { cost: 'age > 3' }, 2), all],
  ['a pair that costs nothing and is never served', star({ costs: ['age', '0'] }), first],
  ['replications', link(0.3), all, { slots: 2000, replications: 10 }],
])('%s is sound', async (_, net, policy, options) => {
  expect((await run(net, policy, options)).warnings).toBeUndefined();
});

test("the running sums give the textbook's statistics of the whole series", () => {
  const pieces = Array.from({ length: 100 }, (_, i) => 1e6 + (i % 7) ** 2 + i / 10);
  const mean = (list) => list.reduce((a, b) => a + b) / list.length;
  const batches = Array.from({ length: 20 }, (_, i) => pieces.slice(5 * i, 5 * i + 5));
  const history = new History(1);
  batches.forEach((batch, i) => {
    let running = 0;
    for (const piece of batch) history.addPiece(Float64Array.of((running += 3 * piece)), 3);
    history.addBatch([mean(batch)], i, 20);
  });
  const moment = (list, power) => mean(list.map((x) => (x - mean(list)) ** power));
  const variance = moment(pieces, 2);
  const steps = mean(pieces.slice(1).map((x, i) => (x - pieces[i]) ** 2));
  const means = batches.map(mean);
  const places = means.map((_, i) => (i - 9.5) / 20);
  const expected = {
    spread: Math.sqrt(variance),
    correlation: 1 - steps / (2 * variance),
    persistence: moment(means, 2) / variance,
    skew: moment(pieces, 3) / variance ** 1.5 / 10,
    rise: mean(means.map((x, i) => (x - mean(means)) * places[i])) / moment(places, 2),
  };
  for (const [key, value] of Object.entries(expected)) {
    expect(history.shape(0)[key]).toBeCloseTo(value, 6);
    expect(history.shape()[key]).toBeCloseTo(value, 6);
  }
});
