// Seeded families of networks, for the tests and the benchmarks.
import { connectedGraphs, network, randomNetwork, randomStream, star } from 'age-debt';

const range = (length) => Array.from({ length }, (_, i) => i);

/** A lossy network of 3 to 5 nodes with at most 4 ages, which `solve` can nearly always reach. */
export function smallNetwork(seed, costs = ['age', 'age', '2*age', '4*age', 'age^2']) {
  const random = randomStream(seed, 'small');
  const pick = (list) => list[Math.floor(random() * list.length)];
  for (;;) {
    const nodes = range(pick([3, 4, 4, 5]));
    const parents = nodes.map((node) => pick(range(node)));
    const links = nodes.flatMap((b) =>
      range(b)
        .filter((a) => a === parents[b] || random() < 0.25)
        .map((a) => [a, b, Math.round(50 + 50 * random()) / 100]),
    );
    const flows = range(pick([1, 2, 2, 3])).map(() => {
      const source = pick(nodes);
      const others = nodes.filter((node) => node !== source);
      const destinations = [...new Set(range(pick([1, 1, 2])).map(() => pick(others)))];
      return { source, destinations, cost: pick(costs) };
    });
    const interference = pick(['single-link', 'single-link', 'node-exclusive', 'single-node']);
    const net = network({ links, interference, flows });
    if (net.buffers.length >= 2 && net.buffers.length <= 4) return net;
  }
}

/** Lossy meshes of 10 to 50 nodes under four interference rules. */
export const meshes = (seed) =>
  [10, 20, 30, 50].flatMap((nodes) =>
    ['single-link', 'single-node', 'node-exclusive', { hops: 2 }].map((interference) =>
      randomNetwork({ nodes, seed, interference }),
    ),
  );

const broadcasts = (links, heavy) =>
  network({
    links,
    interference: 'single-node',
    flows: [...new Set(links.flat())].toSorted().map((source) => {
      return { source, destinations: 'all', cost: source === heavy ? '15*age' : 'age' };
    }),
  });
const COSTS = ['15*age', 'exp(age)', 'age^2', 'age^3'];

export const figure3 = () =>
  range(19).map((n) => star({ costs: range(n + 2).map((i) => COSTS[i % 4]) }));
export const figure7 = () =>
  [5, 6].flatMap((n) => connectedGraphs(n)).map((links) => broadcasts(links));
export const figure8 = () => connectedGraphs(5).map((links) => broadcasts(links, 0));

/** A network of at most 3 ages, with arrivals, with links that are seen to change, or with both. */
export function dynamicNetwork(seed) {
  const random = randomStream(seed, 'dynamic');
  const between = (low, high) => Math.round(100 * (low + (high - low) * random())) / 100;
  let net;
  for (let i = 0; !(net?.buffers.length <= 3); i++) net = smallNetwork(`${seed}/${i}`);
  const kind = Math.floor(3 * random());
  const bursty = () => {
    const [good, bad] = [between(0.8, 1), between(0, 0.3)];
    return { good, bad, toBad: between(0.05, 0.3), toGood: between(0.1, 0.5), seen: true };
  };
  const arrivals = () => ({
    ...(random() < 0.75 ? { rate: between(0.3, 0.9) } : { every: Math.ceil(between(1.01, 4)) }),
    queue: random() < 0.7 ? 'latest' : 'none',
  });
  const { links, flows, interference } = net.spec;
  return network({
    links: links.map(([a, b, p], i) => [
      a,
      b,
      kind > 0 && (i === 0 || random() < 0.5) ? bursty() : p,
    ]),
    interference,
    flows: flows.map((flow) => (kind < 2 ? { ...flow, arrivals: arrivals() } : flow)),
  });
}

/** The factors on the targets in test/reference/achievable, by size and kind. */
export const EASING = {
  small: { mean: 1.03, square: 1.06, deadline: 1.25 },
  mesh: { mean: 1.1, square: 1.2, deadline: 2 },
};

/** A source with two routes of two hops. The better one's second hop has this reliability. */
export const twoRoutes = (reliability) =>
  network({
    links: [
      ['s', 'a', 0.9],
      ['a', 'd', reliability],
      ['s', 'b', 0.7],
      ['b', 'd', 0.7],
    ],
    interference: 'single-link',
    flows: [{ source: 's', destinations: ['d'] }],
  });

/** Stars of 5 to 50 sources, with random weights and reliabilities. */
export const weightedStars = () =>
  [5, 8, 12, 20, 35, 50].flatMap((N) =>
    [1, 2, 3].map((seed) => {
      const draw = randomStream(seed, 'star', N);
      return star({
        costs: range(N).map(() => `${1 + 9 * draw()}*age`),
        reliabilities: range(N).map(() => 0.4 + 0.6 * draw()),
      });
    }),
  );
