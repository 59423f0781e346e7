// Measures the policies with no scheduler: `node test/bench/contention.mjs [part…]`.
import {
  distributed,
  lookAhead,
  maxWeight,
  network,
  simulate,
  star,
  thresholdAloha,
} from 'age-debt';
import { meshes, weightedStars } from '../support/families.mjs';
import { achievable, each, range, report, run } from './report.mjs';

const total = async (net, policy, slots) => (await simulate(net, policy, { slots })).total;

await run({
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
