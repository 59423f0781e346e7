// ALOHA's mean age is 1/(p·t·Π(1 - t′)), for its attempt chance t and its rivals' t′.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { aloha, distributed, line, localPolicy, lookAhead, maxWeight, network } from '../../src';
import { randomNetwork, randomStream, simulate, star, thresholdAloha } from '../../src';
import { bestAttempts } from '../../src/policies/contention/attempts';
import { twoRoutes } from '../support/families.mjs';
import { allowed, range, smallSpec, total } from '../support/networks';

function expectNear({ total, interval: [low, high] }, expected) {
  expect(Math.abs(total - expected)).toBeLessThan(high - low);
  expect(high - low).toBeLessThan(0.1 * expected);
}

/** Separate links, each with a flow of its own. */
const apart = (reliabilities, interference, weights = []) =>
  network({
    links: reliabilities.map((p, i) => [`s${i}`, `d${i}`, p]),
    interference,
    flows: reliabilities.map((_, i) => ({
      source: `s${i}`,
      destinations: [`d${i}`],
      cost: `${weights[i] ?? 1}*age`,
    })),
  });
const link = (i) => [`s${i}`, `d${i}`];

describe('collisions', () => {
  const all = (net) => ({ contends: true, decide: () => net.transmissions });
  test.each([
    ['single-link', [0, 0, 0]],
    ['single-node', [0, 0, 0]],
    ['none', [1, 1, 1]],
    [{ atMost: 2 }, [0, 0, 0]],
    [{ conflicts: [[link(0), link(1)]] }, [0, 0, 1]],
    [{ sets: [[link(0), link(1)], [link(2)]] }, [0, 0, 0]],
  ])('under %j', async (rule, through) => {
    const { trace, collisions, idle } = await simulate(apart([1, 1, 1], rule), all, {
      slots: 5,
      trace: true,
    });
    expect(trace.actions[0].map(({ reached }) => reached.length)).toEqual(through);
    expect(trace.actions[0].map(({ collided }) => +!collided)).toEqual(through);
    expect([collisions, idle]).toEqual([through.includes(0) ? 1 : 0, 0]);
  });

  test('are an error for a policy that does not contend', async () => {
    const policy = (net) => () => net.transmissions;
    await expect(simulate(star({ sources: 2 }), policy)).rejects.toThrow(
      /breaks the interference rule/,
    );
  });

  test('under every rule, what gets through is an allowed action, and an allowed one gets through', async () => {
    for (const seed of range(0, 15)) {
      const spec = smallSpec(seed);
      const { trace } = await simulate(network(spec), aloha({ chance: 0.3 }), {
        slots: 100,
        trace: true,
      });
      for (const action of trace.actions) {
        const sent = action.map(({ source, sender, receivers, collided }) => ({
          flow: source,
          from: sender,
          to: receivers[0],
          collided,
        }));
        expect(
          allowed(
            spec,
            sent.filter(({ collided }) => !collided),
          ),
        ).toBe(true);
        expect(sent.some(({ collided }) => collided)).toBe(!allowed(spec, sent));
      }
    }
  });
});

describe('ALOHA', () => {
  test.each([
    [2, 4],
    [10, 25.8117],
  ])('on %i equal sources has the mean age %f', async (N, age) => {
    const result = await simulate(star({ sources: N }), aloha());
    expectNear(result, N * age);
    expect(result.idle).toBeCloseTo((1 - 1 / N) ** N, 2);
    expect(result.collisions).toBeCloseTo(1 - (1 - 1 / N) ** N - N / age, 2);
  });

  test('on a conflict graph has its closed form, at the best chances that a grid search finds', async () => {
    const [p, w] = [
      [0.9, 0.6, 0.8],
      [1, 3, 2],
    ];
    const net = apart(
      p,
      {
        conflicts: [
          [link(0), link(1)],
          [link(1), link(2)],
        ],
      },
      w,
    );
    const cost = (a, b, c) =>
      w[0] / (p[0] * a * (1 - b)) +
      w[1] / (p[1] * b * (1 - a) * (1 - c)) +
      w[2] / (p[2] * c * (1 - b));
    const grid = range(1, 39).map((x) => x / 40);
    const best = Math.min(
      ...grid.flatMap((a) => grid.map((b) => Math.min(...grid.map((c) => cost(a, b, c))))),
    );
    expectNear(await simulate(net, aloha({ chance: 0.2 })), cost(0.2, 0.2, 0.2));
    expectNear(await simulate(net, aloha()), best);
  });

  test.each([2, 5, 20, 100, 400])('with a threshold does not jam on %i sources', async (N) => {
    const plain = N / (1 - 1 / N) ** (N - 1);
    const age =
      (await total(star({ sources: N }), thresholdAloha(), N < 400 ? 10_000 : 4000, {
        warmup: 20 * N,
      })) / N;
    expect(age / plain).toBeLessThan(N < 20 ? 0.8 : 0.65);
  });
});

describe('ALOHA does not jam or starve', () => {
  const flowsFrom = (source, destinations) =>
    destinations.map((one) => ({ source, destinations: [one] }));
  const fan = (hub, count) => range(1, count).map((i) => [hub, `${hub}${i}`]);
  const hubs = (names, count) =>
    network({
      links: names.flatMap((hub) => fan(hub, count)),
      interference: 'single-link',
      flows: names.flatMap((hub) => fan(hub, count).flatMap(([, end]) => flowsFrom(hub, [end]))),
    });
  const anyTwo = { sets: [0, 1, 2].map((i) => [link(i), link((i + 1) % 3)]) };

  test('where any two of three links may send: each age is 1/(x(1 - x²)), least at x² = 1/3', async () => {
    expectNear(
      await simulate(apart([1, 1, 1], anyTwo), aloha(), { slots: 20_000 }),
      4.5 * Math.sqrt(3),
    );
  });

  test('under uneven sets and a link used both ways, at the best chances that a grid search finds', () => {
    const w = [1, 6, 3, 2];
    const { spec } = apart([1, 1, 1], anyTwo);
    const net = network({ ...spec, flows: [...spec.flows, ...flowsFrom('d0', ['s0'])] });
    // a and d are the two ends of the first link.
    const cost = (a, b, c, d) => {
      const first = 1 - (1 - a) * (1 - d);
      const [ends, middle] = [w[0] / (a * (1 - d)) + w[3] / (d * (1 - a)), 1 - b * c];
      return ends / middle + w[1] / (b * (1 - first * c)) + w[2] / (c * (1 - first * b));
    };
    const grid = range(1, 19).map((x) => x / 20);
    const least = (f) => Math.min(...grid.map(f));
    const best = least((a) => least((b) => least((c) => least((d) => cost(a, b, c, d)))));
    expect(cost(...bestAttempts(net, w).chances)).toBeLessThanOrEqual(best);
  });

  test('under more overlapping sets than it can sum over', async () => {
    const sets = range(0, 19).map((i) => range(0, 19).flatMap((j) => (i === j ? [] : [link(j)])));
    const net = apart(new Array(20).fill(1), { sets });
    // Trying half of the time would give each an age of 2.
    expect(await total(net, aloha(), 1000)).toBeLessThan(20 * 2);
  });

  test('on links used both ways with no other interference: 1/(x(1 - x)) is 4 at best', async () => {
    const { spec } = apart([1, 1], 'none');
    const flows = [...spec.flows, ...flowsFrom('d0', ['s0'])];
    expectNear(await simulate(network({ ...spec, flows }), aloha(), { slots: 20_000 }), 4 + 4 + 1);
  });

  test('a light source that has a channel to itself always sends', async () => {
    const { pairs } = await simulate(apart([1, 1], 'none', [1, 1e6]), aloha(), { slots: 100 });
    expect(pairs[0].cost).toBe(1);
  });

  test('a node whose three chances add up to more than 1 gives each a third', async () => {
    const { pairs } = await simulate(hubs(['h'], 3), aloha({ chance: 0.5 }), { slots: 20_000 });
    for (const { cost } of pairs) expect(cost / 3).toBeCloseTo(1, 1);
  });

  const everyone = range(1, 8).flatMap((a) => range(a + 1, 8).map((b) => [a, b, 0.6]));
  test.each([
    ['five channels', apart(new Array(100).fill(1), { atMost: 5 }), 0.7],
    ['25 channels', apart(new Array(100).fill(1), { atMost: 25 }), 0.9],
    ['two nodes with ten flows each', hubs(['a', 'b'], 10), 0.75],
    [
      'lossy broadcasts',
      network({ links: everyone, interference: 'single-node', flows: 'all-to-all' }),
      1.1,
    ],
    ['busy FIFO queues', star({ sources: 20, arrivals: { rate: 0.0125, queue: 'fifo' } }), 1.1],
  ])('with a threshold, on %s', async (_, net, most) => {
    const ratio = (await total(net, thresholdAloha(), 3000)) / (await total(net, aloha(), 3000));
    expect(ratio).toBeLessThan(most);
  });
});

describe('a local policy', () => {
  test('fits in a few lines: listening first, and the oldest first, is round robin', async () => {
    const mine = localPolicy(
      ({ sends, name }) =>
        () =>
          sends.map((send) => ({ send, timer: 1000 - 10 * send.age + name })),
    );
    const { total, collisions } = await simulate(star({ sources: 5 }), mine, { slots: 1000 });
    expect([total, collisions]).toEqual([15, 0]);
  });

  test('cannot send for another node', async () => {
    let stolen;
    const thief = localPolicy(({ sends }) => ((stolen ??= sends[0]), () => stolen));
    await expect(simulate(star({ sources: 2 }), thief)).rejects.toThrow(
      /slot 1: node "hub" picked .* not one of its own/,
    );
  });

  test.each([aloha(), thresholdAloha(), distributed()])(
    'decides the same whatever the state far away (%#)',
    async (policy) => {
      const flows = { collectAt: 1, target: 30, arrivals: { rate: 0.8 } };
      const reliabilities = { good: 0.9, bad: 0.3, toBad: 0.1, toGood: 0.3, seen: true };
      const net = line({ nodes: 7, reliabilities, interference: 'node-exclusive', flows });
      const choices = async (at, tamper) => {
        const chosen = [];
        const spied = async (network, setup) => {
          const scheduler = await policy(network, setup);
          scheduler.stations.forEach((station, node) => {
            const decide = station.decide.bind(station);
            station.decide = () => (chosen[node] = decide());
          });
          const decide = scheduler.decide.bind(scheduler);
          return Object.assign(scheduler, { decide: (state) => (before(state), decide(state)) });
        };
        const before = ({ slot, ages, reliabilities }) => {
          if (slot < at || !tamper) return;
          net.buffers.forEach(({ node }, i) => node < 3 && (ages[i] += 500));
          reliabilities.fill(0.01, 0, 4);
        };
        await simulate(net, spied, { slots: at + 1, warmup: 0 });
        return chosen.map((bids) =>
          [bids ?? []].flat().map((bid) => [(bid.send ?? bid).delivery.index, bid.timer]),
        );
      };
      const [near, far] = [[], []];
      for (const at of range(100, 112)) {
        const [plain, tampered] = [await choices(at, false), await choices(at, true)];
        expect(tampered.slice(3)).toEqual(plain.slice(3));
        far.push(...plain.slice(3).flat());
        near.push(JSON.stringify(tampered.slice(0, 3)) !== JSON.stringify(plain.slice(0, 3)));
      }
      expect(far.length).toBeGreaterThan(0);
      expect(near).toContain(true);
    },
  );
});

describe('distributed', () => {
  test.each([5, 20, 50])('is near max-weight on a weighted lossy star of %i', async (N) => {
    const draw = randomStream('test', N);
    const net = star({
      costs: range(1, N).map(() => `${1 + 9 * draw()}*age`),
      reliabilities: range(1, N).map(() => 0.4 + 0.6 * draw()),
    });
    const central = await total(net, maxWeight());
    expect((await total(net, distributed(), 8000)) / central).toBeLessThan(1.15);
    expect((await total(net, distributed({ minislots: 256 }), 8000)) / central).toBeLessThan(1.05);
  });

  const folder = join(__dirname, '../reference/achievable');
  test.each(readdirSync(folder).filter((file) => /^small.*mean/.test(file)))(
    'meets %s, eased by 20%',
    async (file) => {
      const spec = JSON.parse(readFileSync(join(folder, file), 'utf8'));
      for (const { destinations } of spec.flows)
        for (const pair of destinations) pair.target *= 1.2;
      const { pairs, details } = await simulate(network(spec), distributed(), { slots: 15_000 });
      for (const { cost, target } of pairs) expect(cost).toBeLessThan(1.02 * target);
      expect(details.targetsMet).toBe(true);
    },
  );

  test('starves no flow of a mesh', async () => {
    const net = randomNetwork({
      nodes: 16,
      seed: 11,
      interference: { hops: 2 },
      flows: { collectAt: 0 },
    });
    const [own, central] = [
      await simulate(net, distributed(), { slots: 4000 }),
      await simulate(net, lookAhead(), { slots: 4000 }),
    ];
    expect(own.total / central.total).toBeLessThan(1.4);
    own.pairs.forEach(({ cost }, i) => expect(cost / central.pairs[i].cost).toBeLessThan(2));
  });

  test('routes round an unseen link that dies two hops from the source', async () => {
    const after = await total(
      twoRoutes({
        steps: [
          [0, 0.9],
          [1000, 0],
        ],
      }),
      distributed(),
      5000,
      { warmup: 4000 },
    );
    expect(after / (await total(twoRoutes(0), lookAhead()))).toBeLessThan(1.1);
  });
});
