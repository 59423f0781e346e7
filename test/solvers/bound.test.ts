import { beforeAll, describe, expect, it } from 'vitest';
import {
  ageDifference,
  line,
  lowerBound,
  mcds,
  network,
  randomNetwork,
  ring,
  simulate,
  star,
} from '../../src';
import { listActions } from '../../src/search/actions';
import { solveOrRefuse } from '../../src/solvers/exact/solve';
import { limitsOf } from '../../src/solvers/bound/capacity';
import { LastHopDemand } from '../../src/solvers/bound/last-hop-demand';
import { FloodSearch } from '../../src/solvers/bound/flood-search';
import { RetrySearch } from '../../src/solvers/bound/retry-search';
import { spreadOf } from '../../src/solvers/bound/spread';
import { Occupancy } from '../../src/model/occupancy';
import { randomStream } from '../../src/support/random';
import { Market } from '../../src/solvers/bound/market';
import { PathDemand } from '../../src/solvers/bound/path-demand';
import { ruleOutTargets } from '../../src/solvers/bound/rule-out';
import { Prices } from '../../src/solvers/bound/prices';
import { runTask } from '../../src/support/task';
import { mean, sum } from '../../src/simulation/statistics';
import { range, referenceRows, scenario, smallSpec } from '../support/networks';

const bound = async (net) => (await lowerBound(net)).total;
const COSTS = [
  'age',
  '3*age + 2',
  'age^2',
  'age >= 4',
  'exp(age/8)',
  'sqrt(age)',
  'min(age, 3)',
  '0',
];

/**
 * Random small networks under every interference rule, lossy or not, with one flow or two: the first
 * 50 that `solve` can reach. They are solved once for all the tests.
 */
const solved = [];
beforeAll(async () => {
  for (let seed = 0; solved.length < 50; seed++) {
    const random = randomStream(seed, 'solved');
    const drawn = smallSpec(seed, { costs: COSTS });
    const links = random() < 0.5 ? drawn.links : drawn.links.map((link) => link.slice(0, 2));
    const spec = { ...drawn, links, flows: drawn.flows.slice(0, random() < 0.5 ? 1 : 2) };
    const solution = await solveOrRefuse(network(spec), { effort: 0.02, tolerance: 1e-4 });
    if (!(solution instanceof Error)) solved.push({ ...solution, spec, net: network(spec) });
  }
});

describe('lowerBound', () => {
  it("is at least Kadota et al.'s bound on a star with linear costs", async () => {
    const costs = range(1, 10).map((i) => `${i / 10}*age`);
    const reliabilities = range(0, 9).map((i) => 0.6 + (0.4 * i) / 9);
    const total = await bound(star({ costs, reliabilities }));
    expect(total).toBeGreaterThan(33.3735);
    expect(total).toBeLessThan(34.43); // max-weight's published cost
  });

  it.each([1e-9, 1, 1e6, 1e12])(
    'is the higher of formula and search, at a weight of %f',
    async (w) => {
      // Equal reliable sources take turns, which is just what the formula gives.
      expect(await lowerBound(star({ sources: 3, costs: `${w}*age` }))).toEqual({
        total: expect.closeTo(6 * w, 9 - Math.log10(w)),
        method: 'star formula',
      });
      // One link that always sends has a mean age of 1/p, where the formula has (1/p + 1)/2.
      const lossy = await lowerBound(star({ costs: [`${w}*age`], reliabilities: 0.25 }));
      expect([lossy.total / w, lossy.method]).toEqual([expect.closeTo(4, 6), 'paths']);
    },
  );

  it('drops the formula where the bound on costs undercuts it', async () => {
    // No pair costs more than 1e15, so four cost at most 4e15. The formula would give 5e15.
    expect(await bound(star({ sources: 4, costs: '5e14*age' }))).toBeLessThanOrEqual(4e15);
  });

  it.each(['age >= 6', 'age^2'])(
    'scales with a cost of %s, however few its rounds',
    async (cost) => {
      const firstBounds = async (factor) => {
        const net = star({ sources: 8, costs: `${factor}*(${cost})`, budgets: 1e-4 });
        const bounds = [];
        await runTask('Bounding', (task) =>
          Prices.of(net)[0].climb(task, (x) => bounds.push(x / factor) === 8),
        );
        return bounds;
      };
      const plain = await firstBounds(1);
      for (const factor of [2 ** -30, 2 ** 10]) expect(await firstBounds(factor)).toEqual(plain);
      // One send in 10,000 slots gives the ages 1 to 10,000 in turn.
      const optimum =
        8 * mean(range(1, 10_000).map((age) => (cost === 'age^2' ? age ** 2 : +(age >= 6))));
      expect(Math.max(...plain)).toBeGreaterThan(0.8 * optimum);
    },
  );

  it.each([...range(2, 14), 41])('is the optimum on both lines of %i hops', async (hops) => {
    const nodes = hops + 1;
    expect(await bound(line({ nodes, interference: 'odd-even' }))).toBe(hops + 1 / 2);
    expect(await bound(line({ nodes }))).toBe((3 * hops - 1) / 2);
  });

  it('is the optimum where nothing is relaxed', async () => {
    // One link that always sends has a geometric age.
    expect(await bound(star({ costs: ['age^2'], reliabilities: 0.5 }))).toBeCloseTo(6, 6);
    expect(await bound(star({ costs: ['age >= 5'], reliabilities: 0.5 }))).toBeCloseTo(1 / 16, 6);
    // So does each hop of a line without interference.
    expect(await bound(line({ nodes: 11, reliabilities: 0.5, interference: 'none' }))).toBe(20);
    // Equal reliable sources take turns, and so do the three nodes of a triangle.
    expect(await bound(star({ sources: 4, costs: 'age^2' }))).toBeCloseTo(1 + 4 + 9 + 16, 8);
    expect(await bound(ring({ nodes: 3, interference: 'single-node' }))).toBeCloseTo(6 * 2, 8);
  });

  it.each(referenceRows('optimum.csv'))(
    'is within a quarter of the optimum on $scenario',
    async (row) => {
      const ratio = (await bound(scenario(row.scenario))) / Number(row.optimal_total);
      expect(ratio).toBeLessThanOrEqual(1);
      expect(ratio).toBeGreaterThan(0.75);
    },
  );

  it("never exceeds solve's optimum on random small networks", async () => {
    for (const { net, total } of solved) {
      expect(await bound(net)).toBeLessThanOrEqual(total * (1 + 1e-8) + 1e-12);
    }
  });

  // Small networks get floods, so the methods for large ones are tried here at arbitrary prices.
  it('never exceeds it by paths or last hops either', async () => {
    for (const { net, total } of solved) {
      const actions = listActions(net, 100_000);
      for (const Demand of [PathDemand, LastHopDemand]) {
        const market = new Market(net);
        const sends = (i) => net.transmissions.filter(({ flow }) => flow === i);
        const demands = net.flows.map((flow, i) => new Demand(flow, sends(i), market));
        for (const price of range(-20, 20).map((power) => 1.3 ** power)) {
          market.prices.fill(price, 0, net.links.length);
          const dearest = price * Math.max(...actions.map(({ length }) => length));
          const levels = sum(demands.map((demand) => demand.respond(0.3)));
          expect(levels - dearest).toBeLessThanOrEqual(total * (1 + 1e-8) + 1e-12);
        }
      }
    }
  });

  // The flood search tries every set of holders and every action, so its profit is exact.
  it('counts retries without overlooking what two holders of an update can do', () => {
    let overlooked = 0;
    const ladder = [
      [0, 1],
      [0, 2],
      [1, 2],
      [1, 3],
      [2, 4],
      [3, 4],
      [3, 5],
      [4, 5],
    ];
    const rules = ['none', 'node-exclusive', { atMost: 2 }, 'single-link', 'single-node'] as const;
    for (const seed of range(0, 49)) {
      const random = randomStream(seed, 'retries');
      const net = network({
        links: ladder.map((ends) => [...ends, 0.2 + 0.8 * random()]),
        interference: rules[seed % rules.length],
        flows: [{ source: 0, destinations: [5] }],
      });
      const spread = spreadOf(net, net.transmissions, 20_000);
      const exact = new FloodSearch(spread, 1);
      const search = new RetrySearch(net.flows[0], net.transmissions, new Occupancy(net));
      const prices = Float64Array.from(net.links, () => 30 * random() ** 4);
      const bySend = Float64Array.from(net.transmissions, ({ link }) => prices[link]);
      search.charge(bySend, new Float64Array(bySend.length).fill(1));
      const profitAtBreakEven = (covered) => {
        const worths = (level) => exact.worths.map((_, age) => Math.max(level - age, 0) ** 2);
        let level = 0;
        for (let step = 64; step > 1e-6; step /= 2) {
          if (search.profit(5, worths(level + step), covered) === 0) level += step;
        }
        worths(level).forEach((worth, age) => (exact.worths[age][0] = worth));
        return exact.search(prices);
      };
      expect(profitAtBreakEven(true)).toBeLessThan(1e-9);
      overlooked += +(profitAtBreakEven(false) > 1e-9);
    }
    expect(overlooked).toBeGreaterThan(0); // by following one copy alone
  });

  it('counts the slots that retries take on a long route', async () => {
    // An update takes 2 slots a hop. Sent one at a time, the mean age is 3/2 of the 78 in all.
    const net = line({ nodes: 40, reliabilities: 0.5 });
    const { interval } = await simulate(net, ageDifference(), { slots: 20_000 });
    expect(await bound(net)).toBeLessThan(interval[0]);
    expect(await bound(net)).toBeGreaterThan(0.9 * 1.5 * 78);
  });

  it('uses only limits that every action keeps', () => {
    for (const seed of range(0, 63)) {
      const flows = [{ source: 0, destinations: 'all' as const }];
      const net = network({ ...smallSpec(seed, { nodes: 5 }), flows });
      const actions = listActions(net, 100_000);
      for (const { meters, most } of limitsOf(net)) {
        const used = actions.map(
          (action) => action.filter(({ link }) => meters.includes(link)).length,
        );
        expect(Math.max(...used)).toBeLessThanOrEqual(most);
      }
    }
  });

  it('is close to MCDS on a ring, and below a real policy on a lossy mesh', async () => {
    const six = ring({ nodes: 6, interference: 'single-node' });
    const ratio = (await bound(six)) / (await simulate(six, mcds())).total;
    expect(ratio).toBeGreaterThan(0.9);
    expect(ratio).toBeLessThanOrEqual(1);
    const mesh = randomNetwork({ nodes: 16, interference: { hops: 2 } });
    const { total } = await simulate(mesh, ageDifference(), { slots: 5000 });
    expect(await bound(mesh)).toBeLessThan(total);
  });

  it('falls back to last hops on a very large flow', async () => {
    // The hub serves one of its leaves a slot, so taking turns is optimal.
    const leaves = 1200;
    const links = range(1, leaves).map((leaf) => [0, leaf]);
    const flows = [{ source: 0, destinations: 'all' as const }];
    const { total, method } = await lowerBound(
      network({ links, interference: 'single-link', flows }),
    );
    expect(method).toBe('last hops');
    expect(total / ((leaves * (leaves + 1)) / 2)).toBeCloseTo(1, 6);
  });

  it('refuses what is not a network', async () => {
    await expect(lowerBound({} as never)).rejects.toThrow(/expected a network/);
  });
});

describe('ruleOutTargets', () => {
  it('rules out a star whose sources need more than all the slots', async () => {
    // A mean age of A takes at least 1/(2A - 1) of the slots: 1/2 + 30/55 in all.
    const targets = [1.5, ...range(1, 30).map(() => 28)];
    const { weights, bound, allowed } = await ruleOutTargets(star({ targets }));
    expect(sum(weights)).toBeCloseTo(1, 12);
    expect(allowed).toBeCloseTo(sum(weights.map((weight, i) => weight * targets[i])), 10);
    expect(bound).toBeGreaterThan(allowed);
  });

  it('ignores pairs without a target, and takes a target of 0', async () => {
    const targeted = (target, cost = 'age') =>
      star({ costs: [cost, 'age'], reliabilities: 0.5, targets: [target, undefined] });
    expect((await ruleOutTargets(targeted(1.99))).weights).toEqual([1, 0]);
    expect(await ruleOutTargets(targeted(2))).toBeUndefined();
    expect(await ruleOutTargets(targeted(0, 'age >= 10'))).toBeDefined();
    expect(await ruleOutTargets(star({ sources: 2 }))).toBeUndefined();
  });

  it("separates the optimum's costs from costs 1% lower", async () => {
    for (const { spec, pairs } of solved.filter(({ total }) => total > 1e-3).slice(0, 12)) {
      const scaled = (factor) => {
        const flows = spec.flows.map((flow) => {
          const own = pairs.filter(({ source }) => source === flow.source);
          return {
            ...flow,
            destinations: own.map((x) => ({ node: x.destination, target: factor * x.cost })),
          };
        });
        return network({ ...spec, flows });
      };
      expect(await ruleOutTargets(scaled(1))).toBeUndefined();
      expect(await ruleOutTargets(scaled(0.99))).toBeDefined();
    }
  });
});
