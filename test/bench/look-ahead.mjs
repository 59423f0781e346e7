// Measures look-ahead: `node test/bench/look-ahead.mjs [part…]`.
import { ageDebt, flowControl, line, lookAhead, maxWeight, mcds, network, plan } from 'age-debt';
import { planned, simulate, solve, star } from 'age-debt';
import {
  dynamicNetwork,
  EASING,
  figure3,
  figure7,
  figure8,
  meshes,
  smallNetwork,
} from '../support/families.mjs';
import { achievable, each, optima, range, report, run } from './report.mjs';

const total = async (net, policy, slots = 200_000, more = {}) =>
  (await simulate(net, policy, { slots, ...more })).total;
const controlled = ageDebt({ targets: flowControl() });

/** The largest ratio of a cost to its target. A target is met up to 1.02. */
async function load(net, make, targets, slots = 200_000) {
  const { pairs } = await simulate(net, make({ targets }), { slots });
  return Math.max(...pairs.map(({ cost }, i) => cost / targets[i]));
}
const met = (loads) => `${loads.filter((x) => x <= 1.02).length} of ${loads.length} met`;
const eased = (net, factor) => net.pairs.map(({ target }) => factor * target);

async function solved(nets) {
  const found = await each(nets, (net) => solve(net, { tolerance: 0.001 }).catch(() => undefined));
  return nets.map((net, i) => ({ net, best: found[i]?.total })).filter(({ best }) => best > 0.001);
}

async function againstOptimum(label, cases, goal) {
  report(
    `${label}, look-ahead ÷ optimum`,
    await each(cases, async ({ net, best }) => (await total(net, lookAhead())) / best),
    goal,
  );
  report(
    '  flow control ÷ optimum',
    await each(cases, async ({ net, best }) => (await total(net, controlled)) / best),
  );
}

await run({
  async targets() {
    for (const size of ['small', 'mesh']) {
      const cases = achievable().filter((x) => x.size === size);
      const loads = (make) =>
        each(cases, ({ net, kind }) => load(net, make, eased(net, EASING[size][kind])));
      const own = await loads(lookAhead);
      report(`${size} targets: ${met(own)}, and by Age Debt ${met(await loads(ageDebt))}`, own, {
        worst: 1.02,
      });
    }
  },
  async easing() {
    for (const { name, net } of achievable().filter(({ size }) => size === 'mesh')) {
      let least;
      for (const percent of [0, 2, 5, 10, 20, 35, 50, 75, 100]) {
        if (
          least === undefined &&
          (await load(net, lookAhead, eased(net, 1 + percent / 100))) <= 1.02
        )
          least = percent;
      }
      console.log(`${name} needs ${least}%`);
    }
  },
  async figures() {
    const loads = { lookAhead: [], ageDebt: [] };
    for (const net of [...figure3(), ...figure7(), ...figure8()]) {
      const targets = (await plan(net)).pairs.map(({ cost }) => 1.02 * cost);
      for (const make of [lookAhead, ageDebt])
        loads[make.name].push(await load(net, make, targets));
    }
    report(
      `Figures 3, 7 and 8: ${met(loads.lookAhead)}, and by Age Debt ${met(loads.ageDebt)}`,
      loads.lookAhead,
      { ninth: 1.02 },
    );
    report(
      'Figure 8 ÷ MCDS',
      await each(
        figure8(),
        async (net) => (await total(net, lookAhead())) / (await total(net, mcds())),
      ),
      { mean: 0.7 },
    );
  },
  async optimum() {
    await againstOptimum('optimum.csv', optima('optimum.csv', 'scenarios'), { worst: 1.08 });
    await againstOptimum(
      'small networks',
      await solved(range(100).map((seed) => smallNetwork(seed))),
      { ninth: 1.03, worst: 1.08 },
    );
    const deadlines = range(40).map((seed) => smallNetwork(seed, ['age >= 5', 'age >= 7']));
    await againstOptimum('the same with deadlines', await solved(deadlines));
  },
  async meshes() {
    const ratio = async (net) =>
      (await total(net, lookAhead(), 20_000)) / (await total(net, controlled, 20_000));
    report('meshes ÷ flow control', await each([...meshes(1), ...meshes(2)], ratio), {
      mean: 0.9,
      worst: 1.03,
    });
    const steep = ['single-link', 'node-exclusive'].flatMap((interference) =>
      [0.7, 0.9].map((reliabilities) =>
        line({
          nodes: 12,
          reliabilities,
          interference,
          flows: [{ source: 1, destinations: [12], cost: 'exp(age/5)' }],
        }),
      ),
    );
    report(
      'exp(age/5) over 11 hops ÷ planned',
      await each(
        steep,
        async (net) => (await total(net, lookAhead())) / (await total(net, planned())),
      ),
      { worst: 2 },
    );
  },
  async dynamic() {
    await againstOptimum('dynamic/optimum.csv', optima('dynamic/optimum.csv', 'dynamic'), {
      worst: 1.05,
    });
    await againstOptimum(
      'small dynamic networks',
      await solved(range(50).map((i) => dynamicNetwork(100 + i))),
      {
        ninth: 1.05,
      },
    );
    const theirs = [0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.6, 1].map((L) =>
      star({
        costs: ['4*age', '4*age', 'age', 'age'],
        reliabilities: [0.25, 0.5, 0.75, 1],
        arrivals: [1, 0.75, 0.5, 0.25].map((x) => ({ rate: L * x })),
      }),
    );
    const ratio = async (net) =>
      (await total(net, lookAhead(), 2e6)) / (await total(net, maxWeight(), 2e6));
    report("Kadota and Modiano's network ÷ their max-weight", await each(theirs, ratio), {
      worst: 1.005,
    });
    const bursty = star({
      sources: 8,
      reliabilities: { good: 0.95, bad: 0.05, toBad: 0.02, toGood: 0.05 },
    });
    report('the total on the unseen bursty star', [await total(bursty, lookAhead())], {
      worst: 97,
    });
  },
  /** The last link of a flow's shortest route dies, on each small network that survives that. */
  async failure() {
    const ratios = { true: [], false: [] };
    for (const seed of range(300)) {
      const { spec } = smallNetwork(seed);
      const [{ arcs }] = network({
        ...spec,
        flows: spec.flows.map((flow) => ({ ...flow, route: 'shortest' })),
      }).flows;
      const { link } = arcs.at(-1);
      const withLink = (x) =>
        network({
          ...spec,
          links: spec.links.map((old, i) => (i === link ? [old[0], old[1], x] : old)),
        });
      const left = await Promise.resolve()
        .then(() => solve(withLink(0), { tolerance: 0.002, effort: 0.2 }))
        .catch(() => undefined);
      for (const seen of left ? [true, false] : []) {
        const net = withLink({
          steps: [
            [0, spec.links[link][2]],
            [5000, 0],
          ],
          seen,
        });
        ratios[seen].push((await total(net, lookAhead(), 30_000, { warmup: 10_000 })) / left.total);
      }
    }
    report('a seen link dies ÷ the optimum of what is left', ratios.true, { worst: 1.1 });
    report('an unseen one', ratios.false, { worst: 1.2 });
  },
});
