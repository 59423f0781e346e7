import { describe, expect, test } from 'vitest';
import * as lib from '../../src';
import { recipeOf } from '../../src/support/recipe';
import { flowControlled } from '../support/networks';

const { aloha, line, maxWeight, roundRobin, simulate, star, wrapPolicy } = lib;
const unchanged = (policy) => wrapPolicy(policy, () => (action) => action);

describe('a wrapper that changes nothing', () => {
  const flows = [1, 2, 3].map((source) => ({ source, destinations: 'all', target: 9 }));
  const triangle = lib.ring({ nodes: 3, reliabilities: 0.8, interference: 'single-node', flows });
  const policies = {
    ageDebt: lib.ageDebt(),
    flowControl: flowControlled(),
    gradientDescent: lib.ageDebt({ targets: lib.gradientDescent({ epochs: 4, epochSlots: 50 }) }),
    ...Object.fromEntries(
      [
        ...['lookAhead', 'maxWeight', 'whittle', 'randomized', 'ageDifference', 'mcds'],
        ...['roundRobin', 'aloha', 'thresholdAloha', 'distributed'],
      ].map((name) => [name, lib[name]()]),
    ),
  };
  test.each(Object.keys(policies))('leaves the whole result of %s as it is', async (name) => {
    const run = (policy) => simulate(triangle, policy, { slots: 300, trace: true });
    const drawing = wrapPolicy(
      policies[name],
      (_, { random }) =>
        (action) => (random(), action),
    );
    expect(await run(drawing)).toEqual(await run(policies[name]));
  });

  test('keeps an exact average only if it declares its memory', async () => {
    const run = (policy) => simulate(star({ sources: 3 }), policy, { slots: 100 });
    const declared = (inner) => wrapPolicy(inner, () => ({ memory: [], decide: (x) => x }));
    expect(await run(declared(roundRobin()))).toEqual(await run(roundRobin()));
    expect((await run(declared(roundRobin()))).period).toBe(3);
    expect((await run(unchanged(roundRobin()))).period).toBeUndefined();
    expect((await run(declared(lib.indexPolicy(({ age }) => age)))).period).toBeUndefined();
  });

  test("passes on a class's methods and getters, and gives a single send as a list", async () => {
    class Learner {
      #slots = 0;
      constructor(net) {
        this.decide = () => net.transmissions[0];
      }
      update() {
        this.#slots++;
      }
      learningSlots() {
        return Math.max(0, 7 - this.#slots);
      }
      get choice() {
        return this.#slots > 0 ? 'approximate' : 'exact';
      }
      details() {
        return { slots: this.#slots };
      }
    }
    const policy = wrapPolicy(
      (net) => new Learner(net),
      () => ({ decide: (action) => action.slice(), details: () => ({ mine: true }) }),
    );
    expect(await simulate(star({ sources: 1 }), policy, { slots: 10, warmup: 0 })).toMatchObject({
      total: 1,
      warmup: 7,
      choice: 'approximate',
      details: { slots: 17, mine: true },
    });
  });
});

describe('a veto', () => {
  test('reaches both updates, and the inner policy is told of it before the slot', async () => {
    const seen = [];
    const note = (who) => (_, action) => seen.push([who, action.length]);
    const inner = (net) => ({
      decide: () => net.transmissions,
      overruled: (action) => seen.push(['before', action.length]),
      update: note('inner'),
    });
    const policy = wrapPolicy(inner, () => ({ decide: ([first]) => first, update: note('own') }));
    await simulate(star({ sources: 2 }), policy, { slots: 1, warmup: 0 });
    expect(seen.join(' ')).toBe('before,1 inner,1 own,1');
  });

  test("credits Age Debt's relays for the action taken: the same sends reordered change nothing", async () => {
    const net = line({ nodes: 7, interference: 'node-exclusive', flows: { collectAt: 1 } });
    const inner = flowControlled({ v: 50, maxTarget: 30 });
    const run = async (policy) => (await simulate(net, policy, { slots: 200, trace: true })).trace;
    const reordered = await run(wrapPolicy(inner, () => (action) => action.toReversed()));
    expect(reordered.ages).toEqual((await run(inner)).ages);
  });

  test('costs round robin that turn, as a loss does, even if the list is edited in place', async () => {
    const skip = wrapPolicy(roundRobin(), () => (action, { slot }) => {
      if (slot === 1) action.pop();
      return action;
    });
    const { trace } = await simulate(star({ sources: 3 }), skip, { slots: 5, trace: true });
    expect(trace.actions.map((action) => action[0]?.sender)).toEqual([1, undefined, 3, 1, 2]);
  });

  test('thins ALOHA: two wrappers that each pass half of the tries at 0.8 leave 0.2', async () => {
    const half = (inner) =>
      wrapPolicy(
        inner,
        (_, { random }) =>
          (action) =>
            action.filter(() => random() < 0.5),
      );
    const net = star({ sources: 3 });
    const { total, collisions } = await simulate(net, half(half(aloha({ chance: 0.8 }))), {
      slots: 20_000,
    });
    expect(total / (3 / (0.2 * 0.8 ** 2))).toBeCloseTo(1, 1);
    expect(collisions).toBeCloseTo(3 * 0.2 ** 2 * 0.8 + 0.2 ** 3, 1.7);
  });

  test('is no send to the node whose try it stopped', async () => {
    const sent = [];
    const eager = lib.localPolicy(({ sends }) => ({
      decide: () => sends[0],
      update: (own) => sends[0] && sent.push([own.length, sends[0].age]),
    }));
    const policy = wrapPolicy(
      eager,
      () =>
        (action, { slot }) =>
          slot === 1 ? [] : action,
    );
    await simulate(line({ nodes: 2 }), policy, { slots: 3, warmup: 0 });
    expect(sent.join(' ')).toBe('1,1 0,2 1,1');
  });
});

test.each([aloha(), lib.distributed(), flowControlled(), lib.lookAhead({ targets: [2, 3, 9, 9] })])(
  'a spread of a scheduler keeps its update (%#)',
  async (policy) => {
    const spread = async (net, setup) => {
      const inner = await policy(net, setup);
      return { ...inner, decide: (state) => inner.decide(state) };
    };
    const run = (one) => simulate(star({ reliabilities: [0.3, 0.5, 0.9, 1] }), one, { slots: 300 });
    expect((await run(spread)).total).toBe((await run(policy)).total);
  },
);

test('a policy made from a function records the call, so that a worker can repeat it', () => {
  const [inner, own] = [maxWeight(), () => (action) => action];
  expect(recipeOf(wrapPolicy(inner, own))).toEqual({ factory: 'wrapPolicy', args: [inner, own] });
  for (const factory of ['indexPolicy', 'localPolicy'])
    expect(recipeOf(lib[factory](own))).toEqual({ factory, args: [own] });
});

test.each([
  [() => lib.localPolicy(5), /localPolicy takes a function .* not 5/],
  [() => lib.indexPolicy('age'), /indexPolicy takes a function .* not "age"/],
  [() => lib.localPolicy(aloha()), /localPolicy takes a function .* not aloha\(\)/],
  [() => lib.ageDebt({ targets: maxWeight() }), /write costsOf\(policy\)/],
  [() => lib.lookAhead({ targets: maxWeight() }), /write costsOf\(policy\)/],
  [() => wrapPolicy(5, () => {}), /wrapPolicy takes a policy first.* not 5/],
  [() => wrapPolicy(maxWeight()), /wrapPolicy takes a function second/],
  [() => unchanged(maxWeight), /write maxWeight\(\)/],
  [() => unchanged(aloha), /write aloha\(\)/],
  [() => unchanged(lib.flowControl()), /flowControl\(\) gives targets, not a policy/],
  [() => wrapPolicy(maxWeight(), (action) => action), /a wrapper must have the form/],
  [() => wrapPolicy(flowControlled(), () => () => [7]), /slot 1: the policy picked 7/],
])('a wrong argument is refused with the form to write (%#)', async (make, message) => {
  const run = async () => simulate(star({ sources: 2 }), make(), { slots: 5 });
  await expect(run()).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});
