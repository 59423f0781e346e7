// Measures the policies with no scheduler: `node test/bench/contention.mjs [part…]`.
import {
  aloha,
  distributed,
  lookAhead,
  maxWeight,
  network,
  randomStream,
  simulate,
  star,
  thresholdAloha,
} from 'age-debt';
import { meshes, weightedStars } from '../support/families.mjs';
import { achievable, each, range, report, run } from './report.mjs';

// The grids of fixed parameters hold many that jam, and each would warn.
console.warn = () => {};

const total = async (net, policy, slots) => (await simulate(net, policy, { slots })).total;

/** Stars with arrivals. In every second one, the sources differ in weight, reliability and rate. */
function starWithArrivals(queue, i) {
  const random = randomStream(process.env.SEED ?? 1, queue, i);
  const N = [4, 8, 16, 30][i % 4];
  const load = queue === 'fifo' ? 0.05 + 0.2 * random() : 0.1 * 40 ** random();
  const draws = (draw) => (i % 8 < 4 ? range(N).map(draw) : new Array(N).fill(draw()));
  const reliabilities = draws(() => 0.5 + 0.5 * random());
  const rates = draws(() => (0.5 + random()) * (load / N));
  const arrivals = rates.map((share, source) => {
    const rate = Math.min(1, share * reliabilities[source]);
    return i % 3 ? { queue, rate } : { queue, every: Math.ceil(1 / rate) };
  });
  return star({ costs: draws(() => `${Math.ceil(5 * random())}*age`), reliabilities, arrivals });
}

/** The total of the best fixed parameters: short runs rank a grid, and its best three run in full. */
async function bestFixed(net, thresholds) {
  const grid = [];
  for (const threshold of thresholds) {
    for (let chance = 1; chance > 0.7 / net.pairs.length; chance /= 1.4) {
      const policy = thresholdAloha({ chance, threshold });
      grid.push({ policy, rough: await total(net, policy, 10_000) });
    }
  }
  const best = grid.sort((a, b) => a.rough - b.rough).slice(0, 3);
  return Math.min(...(await each(best, ({ policy }) => total(net, policy, 50_000))));
}

await run({
  async arrivals() {
    for (const queue of ['none', 'latest', 'fifo']) {
      const ratios = await each(range(8), async (i) => {
        const net = starWithArrivals(queue, i);
        const plain = await bestFixed(net, [0]);
        const own = await total(net, aloha(), 50_000);
        const meanAge = own / net.pairs.reduce((sum, { cost }) => sum + cost.weight, 0);
        const raised = await bestFixed(
          net,
          [0.3, 0.6, 0.9].map((share) => share * meanAge),
        );
        return [
          own / plain,
          (await total(net, thresholdAloha(), 50_000)) / Math.min(plain, raised),
        ];
      });
      for (const [k, name] of ['ALOHA', 'threshold ALOHA'].entries())
        report(
          `${name} ÷ its best fixed parameters, ${queue}`,
          ratios.map((both) => both[k]),
          { worst: 1.15 },
        );
    }
  },
  async threshold() {
    const ratio = async (N) =>
      (await total(star({ sources: N }), thresholdAloha(), 100_000)) /
      N /
      (N / (1 - 1 / N) ** (N - 1));
    report(
      'threshold ALOHA ÷ ALOHA, 2 to 19 sources',
      await each(
        range(18).map((i) => i + 1),
        ratio,
      ),
      { worst: 1 },
    );
    report('20 to 1,000', await each([20, 30, 50, 100, 200, 500, 1000], ratio), { worst: 0.65 });
  },
  async stars() {
    const stars = weightedStars();
    for (const [minislots, worst] of [
      [64, 1.15],
      [256, 1.05],
    ]) {
      const ratio = async (net) =>
        (await total(net, distributed({ minislots }), 50_000)) /
        (await total(net, maxWeight(), 50_000));
      report(`stars, ${minislots} minislots ÷ max-weight`, await each(stars, ratio), { worst });
    }
  },
  async targets() {
    const cases = achievable().filter(({ size, kind }) => size === 'small' && kind === 'mean');
    const load = async ({ net: { spec } }) => {
      const flows = spec.flows.map((flow) => ({
        ...flow,
        destinations: flow.destinations.map((x) => ({ ...x, target: 1.2 * x.target })),
      }));
      const { pairs } = await simulate(network({ ...spec, flows }), distributed(), {
        slots: 200_000,
      });
      return Math.max(...pairs.map(({ cost, target }) => cost / target));
    };
    report('small targets eased by 20%: cost ÷ target', await each(cases, load), { worst: 1.02 });
  },
  async meshes() {
    const nets = [...meshes(1), ...meshes(2)].filter(({ nodes }) => nodes.length <= 30);
    const both = await each(nets, (net) =>
      each([distributed(), lookAhead()], (policy) => simulate(net, policy, { slots: 20_000 })),
    );
    report(
      'meshes ÷ look-ahead',
      both.map(([own, central]) => own.total / central.total),
      { mean: 1.3 },
    );
    report(
      '  their worst pair',
      both.map(([own, central]) =>
        Math.max(...own.pairs.map(({ cost }, i) => cost / central.pairs[i].cost)),
      ),
      { worst: 4 },
    );
  },
});
