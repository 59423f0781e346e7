import { describe, expect, it } from 'vitest';
import { line, network, optimal, simulate, solve, star } from '../../src';
import { listActions } from '../../src/search/actions';
import { NotApplicableError } from '../../src/support/errors';
import { range, referenceRows } from '../support/networks';
import { changingSpec, dynamicScenario } from './changing';

const onOff = (toBad, toGood, seen = true) => ({ good: 1, bad: 0, toBad, toGood, seen });

/**
 * The optimum by plain value iteration over every action, for costs that are flat from age 4.
 * A state is the ages, the slot modulo 6, and each direction's reliability.
 */
function plainOptimum(net) {
  const actions = listActions(net, 1000);
  const branch = (list, chance, yes, no = (x) => x) =>
    list
      .flatMap(([p, x]) => [
        [p * chance(x), yes(x)],
        [p * (1 - chance(x)), no(x)],
      ])
      .filter(([p]) => p > 0);
  const aged = (x, buffer, age) => ({ ...x, ages: x.ages.with(buffer, age) });
  const follow = ({ ages, slot, links }, action) => {
    let list = [[1, { ages: ages.map((x) => Math.min(x + 1, 4)), slot: (slot + 1) % 6, links }]];
    for (const { senderBuffer, deliveries } of action) {
      for (const { buffer, direction } of deliveries) {
        const heard = (x) =>
          aged(x, buffer, Math.min(x.ages[buffer], 1 + (ages[senderBuffer] ?? 0)));
        list = branch(list, () => links[direction], heard);
      }
    }
    for (const { directions, good, bad, toBad, toGood } of net.channels) {
      const to = (p) => (x) => ({
        ...x,
        links: x.links.map((y, i) => (directions.includes(i) ? p : y)),
      });
      list = branch(
        list,
        () => (links[directions[0]] === bad ? toGood : 1 - toBad),
        to(good),
        to(bad),
      );
    }
    net.spec.flows.forEach(({ arrivals }, flow) => {
      if (!arrivals) return;
      const { rate, every, offset = 0, queue } = arrivals;
      const to = (age) => (x) => aged(x, net.sourceBuffers[flow], age);
      const missed = queue === 'none' ? to(4) : undefined;
      list = branch(list, (x) => rate ?? +(x.slot % every === offset), to(0), missed);
    });
    return list;
  };

  const links = net.links.flatMap(({ aToB, bToA }) => [aToB, bToA]);
  for (const { directions, good } of net.channels) for (const i of directions) links[i] = good;
  const states = [{ ages: net.buffers.map(() => 4), slot: 0, links }];
  const numbers = new Map();
  const numberOf = (state) => {
    const key = `${state.ages} ${state.slot} ${state.links}`;
    if (!numbers.has(key)) numbers.set(key, states.push(state) - 1);
    return numbers.get(key);
  };
  const moves = [];
  for (const state of states) {
    moves.push(actions.map((action) => follow(state, action).map(([p, x]) => [p, numberOf(x)])));
  }
  const costs = states.map(({ ages }) =>
    net.pairs.reduce((x, y) => x + y.cost.at(ages[y.index]), 0),
  );
  for (let values = states.map(() => 0); ;) {
    const mean = (move) => move.reduce((total, [p, next]) => total + p * values[next], 0);
    const gains = moves.map((own, i) => costs[i] + Math.min(...own.map(mean)) - values[i]);
    if (Math.max(...gains) - Math.min(...gains) < 1e-6) return gains[0];
    values = values.map((value, i) => value + 0.7 * gains[i]);
  }
}

describe('solve, with arrivals and changing links', () => {
  // The table comes from an independent program, and is good to 0.0002.
  it.each(referenceRows('dynamic/optimum.csv'))('gives $optimum on $scenario', async (row) => {
    const { total, bracket } = await solve(dynamicScenario(row.scenario));
    expect(Math.abs(total - Number(row.optimum))).toBeLessThan(2e-4);
    expect(total - bracket[0]).toBeLessThanOrEqual(1e-5 * total);
  });

  // One link that always sends.
  it.each([
    ['1/p + 1/L - 1', 0.5, { rate: 0.25 }, 5],
    ['1/(pL)', 0.5, { rate: 0.25, queue: 'none' }, 8],
    ['1/p + (K - 1)/2', 0.5, { every: 7, offset: 3 }, 5],
    ['(K + 1)/2', 1, { every: 300 }, 150.5],
    ['1 + toBad/(toGood·(toBad + toGood))', onOff(0.1, 0.3), undefined, 1 + 0.1 / 0.12],
    ['the same + 1/L - 1', onOff(0.25, 0.25), { rate: 1 / 3 }, 5],
    ['a link that alternates', onOff(1, 1), undefined, 1.5],
  ])('brackets the closed form: %s', async (_, reliabilities, arrivals, mean) => {
    for (const tolerance of [0.1, 1e-6]) {
      const net = star({ sources: 1, reliabilities, arrivals } as never);
      const [low, high] = (await solve(net, { tolerance })).bracket;
      expect(low).toBeLessThanOrEqual(mean * (1 + 1e-8));
      expect(high).toBeGreaterThanOrEqual(mean * (1 - 1e-8));
      expect(high - low).toBeLessThanOrEqual(tolerance * mean);
    }
  });

  it.each(range(0, 7))('agrees with plain value iteration on network %i', async (seed) => {
    const spec = changingSpec(seed, ['min(age, 4)', 'min(age, 4)^2', 'age >= 3']);
    const flows = spec.flows.map((flow, i) =>
      i === 0 ? flow : { ...flow, destinations: [spec.links.at(-1)[0]], route: 'shortest' },
    );
    const net = network({ ...spec, flows });
    expect((await solve(net)).total).toBeCloseTo(plainOptimum(net), 3);
  });

  it.each(range(16, 23))('costs what was promised in simulation, on network %i', async (seed) => {
    const net = network(changingSpec(seed, ['age', '3*age', 'age >= 4']));
    const { policy, bracket } = await solve(net, { tolerance: 0.02 });
    const { total, interval } = await simulate(net, policy, { slots: 40_000 });
    const noise = 2 * (interval[1] - total) + 1e-9;
    expect(total).toBeGreaterThanOrEqual(bracket[0] - noise);
    expect(total).toBeLessThanOrEqual(bracket[1] + noise);
  });

  it('keeps to the phases of periodic sources', async () => {
    // Updates that come in turn are each sent at once. Of two that come together, one waits a slot.
    const sources = (offset) =>
      star({ sources: 2, arrivals: [{ every: 4 }, { every: 4, offset }] });
    expect((await simulate(sources(1), optimal(), { slots: 400 })).total).toBe(2.5 + 2.5);
    expect((await simulate(sources(0), optimal(), { slots: 400 })).total).toBe(2.5 + 3.5);
    expect((await solve(sources(0))).total).toBe(2.5 + 3.5);
  });

  it('finds its schedule after a first update that comes many periods late', async () => {
    const net = star({ sources: 2, arrivals: [{ every: 4 }, { every: 4, offset: 101 }] });
    expect((await solve(net)).total).toBe(2.5 + 2.5);
    expect((await simulate(net, optimal(), { slots: 400, warmup: 200 })).total).toBe(2.5 + 2.5);
  });

  it.each([
    [{ arrivals: { rate: 0.2, queue: 'fifo' } }, /source 1 has a FIFO queue/],
    [{ arrivals: () => () => true }, /source 1 has an arrival process of your own/],
    [{ reliabilities: onOff(0.1, 0.1, false) }, /link between .*1.* is an unseen Markov link/],
    [{ reliabilities: { steps: [[0, 1]], seen: true } }, /changes in steps/],
    [{ reliabilities: { process: () => () => 1, seen: true } }, /has a process of your own/],
    [{ reliabilities: onOff(1, 1) }, /depends on how it starts/],
    [{ arrivals: [{ every: 1000 }, { every: 999 }] }, /too large/],
    [{ sources: 16, arrivals: { rate: 0.5 } }, /too large/],
  ])('refuses %j by name', async (options, reason) => {
    const error = await solve(star({ sources: 2, ...options } as never)).catch((x) => x);
    expect(error).toBeInstanceOf(NotApplicableError);
    expect(error.message).toMatch(reason);
  });

  it('ignores a link that no flow can use', async () => {
    const { spec } = line({ nodes: 3 });
    const links = [...spec.links, [2, 'aside', onOff(0.1, 0.1, false)]];
    expect((await solve(network({ ...spec, links } as never))).total).toBeCloseTo(2.5, 4);
  });
});
