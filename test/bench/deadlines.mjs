// Measures look-ahead on stars with deadlines: `node test/bench/deadlines.mjs [part…]`.
// The rule was chosen on SEED=1.
import { ageDifference, lookAhead, network, randomStream } from 'age-debt';
import { roundRobin, simulate, solve, whittle } from 'age-debt';
import { each, range, report, run } from './report.mjs';

// Some baselines starve a source, and rare misses make many intervals doubtful.
console.warn = () => {};

const SEEDS = (process.env.SEED ?? '5,6').split(',');
const SLOTS = 50_000;
const between = (random, [low, high]) => low + (high - low) * random();
const pick = (random, list) => list[Math.floor(random() * list.length)];

/** `spans` bounds the deadlines, as multiples of the number of sources. */
const starOf = (random, n, reliabilities, spans, weights = [1]) =>
  network({
    links: range(n).map((i) => [i, 'hub', +between(random, reliabilities).toFixed(2)]),
    interference: 'single-link',
    flows: range(n).map((source) => ({
      source,
      destinations: ['hub'],
      cost: `${pick(random, weights)}*(age >= ${Math.round(n * between(random, spans))})`,
    })),
  });

/** Each has the goal for its mean ratio, and draws a star. */
const families = {
  'deadline stars': [0.92, (r) => starOf(r, pick(r, [3, 5, 8]), [0.8, 0.97], [1.3, 2.4])],
  weighted: [1, (r) => starOf(r, 5, [0.8, 0.97], [1.3, 2.4], [1, 3, 10])],
  'weak links': [1, (r) => starOf(r, 5, [0.3, 0.9], [2.5, 5])],
  overloaded: [1.03, (r) => starOf(r, 6, [0.6, 0.95], [0.6, 1.4], [1, 3])],
  'sixteen sources': [0.85, (r) => starOf(r, 16, [0.7, 0.95], [1.1, 2])],
};

/** Each total gains ten misses, so that none is 0. */
const total = async (net, policy) =>
  (await simulate(net, policy, { slots: SLOTS })).total + 10 / SLOTS;

await run({
  async stars() {
    for (const [name, [mean, draw]] of Object.entries(families)) {
      const nets = SEEDS.flatMap((seed) =>
        range(12).map((i) => draw(randomStream(seed, name, i - 1))),
      );
      const ratios = await each(nets, async (net) => {
        const baselines = await each([roundRobin(), ageDifference(), whittle()], (policy) =>
          total(net, policy),
        );
        return (await total(net, lookAhead())) / Math.min(...baselines);
      });
      report(`${name} ÷ the best baseline`, ratios, { mean, worst: 1.3 });
    }
  },
  async optimum() {
    const draw = (i) =>
      starOf(randomStream(SEEDS[0], 'small', i), 3 + (i % 2), [0.7, 0.97], [1.5, 2.1], [1, 3]);
    const ratio = async (net) =>
      (await total(net, lookAhead())) / ((await solve(net)).total + 10 / SLOTS);
    report('three or four sources ÷ the optimum', await each(range(24).map(draw), ratio));
  },
  async speed() {
    const sizes = [
      [3, 2],
      [8, 2],
      [24, 2],
      [100, 2],
      [100, 10_000],
      [101, 2],
    ];
    for (const [n, span] of sizes) {
      const net = starOf(randomStream(1), n, [0.7, 0.95], [span, 1.5 * span]);
      const started = process.cpuUsage();
      await simulate(net, lookAhead(), { slots: SLOTS, warmup: 0 });
      const rate = SLOTS / (process.cpuUsage(started).user / 1e6);
      console.log(`${n} sources, deadlines from ${n * span}: ${Math.round(rate)} slots a second`);
    }
  },
});
