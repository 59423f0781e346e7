// Families of networks that are hard for look-ahead. Each function draws one scenario.

const range = (length) => Array.from({ length }, (_, i) => i);
const between = (random, low, high) => +(low + (high - low) * random()).toFixed(3);
const pick = (random, list) => list[Math.floor(random() * list.length)];

/** Reliability falls with distance, so good short links lie beside weak long ones. */
function radioLinks(places, reach) {
  const reliability = (a, b) =>
    +(0.95 / (1 + (Math.hypot(a[0] - b[0], a[1] - b[1]) / reach) ** 4)).toFixed(2);
  return places
    .flatMap((a, i) => places.slice(0, i).map((b, j) => [j, i, reliability(a, b)]))
    .filter(([, , p]) => p > 0.05);
}

export function weakLine(random) {
  const n = pick(random, [3, 4]);
  const sources = pick(random, [[0], [0, n - 2]]);
  const places = range(n).map((i) => [i + between(random, -0.2, 0.2), 0]);
  return {
    links: radioLinks(places, between(random, 1.2, 1.7)),
    interference: pick(random, ['single-link', 'node-exclusive']),
    flows: sources.map((source) => ({ source, destinations: [n - 1] })),
  };
}

export function weakMesh(random) {
  const side = pick(random, [3, 4, 5]);
  const places = range(side * side).map((i) => [
    (i % side) + between(random, -0.4, 0.4),
    Math.floor(i / side) + between(random, -0.4, 0.4),
  ]);
  return {
    links: radioLinks(places, 1.4),
    interference: pick(random, ['single-link', 'node-exclusive', { hops: 2 }]),
    flows: { collectAt: 0 },
  };
}

export function rareDeadlines(random) {
  const cost = `age >= ${pick(random, [6, 7, 8])}`;
  const other = pick(random, [
    [2, 3],
    [3, 1],
    [2, 1],
  ]);
  return {
    links: [
      [1, 2, between(random, 0.85, 0.97)],
      [2, 3, between(random, 0.85, 0.97)],
    ],
    interference: 'single-link',
    flows: [[1, 3], other].map(([source, to]) => ({ source, destinations: [to], cost })),
  };
}

export function deadlineStar(random) {
  const n = pick(random, [3, 5, 8]);
  const flows = range(n).map((source) => ({
    source,
    destinations: ['hub'],
    cost: `age >= ${Math.round(n * between(random, 1.3, 2.4))}`,
  }));
  const links = range(n).map((i) => [i, 'hub', between(random, 0.8, 0.97)]);
  return { links, interference: 'single-link', flows };
}

export function burstyStar(random) {
  const [length, share] = [pick(random, [5, 10, 20, 50]), between(random, 0.1, 0.4)];
  const link = {
    good: between(random, 0.8, 1),
    bad: between(random, 0, 0.15),
    toGood: 1 / length,
    toBad: share / (1 - share) / length,
  };
  const links = range(pick(random, [4, 8, 16])).map((i) => [i, 'hub', link]);
  return { links, interference: 'single-link', flows: { collectAt: 'hub' } };
}

export function queuedStar(random) {
  const links = range(pick(random, [3, 4, 6])).map((i) => [i, 'hub', between(random, 0.25, 1)]);
  const [queue, load] = [pick(random, ['fifo', 'fifo', 'none']), between(random, 0.5, 0.9)];
  const flows = links.map(([source, , p]) => ({
    source,
    destinations: ['hub'],
    cost: `${pick(random, [1, 4])}*age`,
    arrivals: { queue, rate: +((load * p) / links.length).toFixed(4) },
  }));
  return { links, interference: 'single-link', flows };
}

/** Each shape's links, and its flows as a source and then its destinations. */
const SHAPES = {
  link: ['sd', 'sd'],
  line: ['sr rd', 'sd'],
  triangle: ['sr rd sd', 'sd'],
  diamond: ['sa sb ad bd', 'sd'],
  star: ['ad bd', 'ad bd'],
  fork: ['sa sb', 'sab'],
};
const RULES = [
  'single-link',
  'single-link',
  'node-exclusive',
  'single-node',
  { atMost: 2 },
  'none',
];

const bursts = (random, seen) => ({
  good: between(random, 0.8, 1),
  bad: between(random, 0, 0.3),
  toBad: between(random, 0.03, 0.2),
  toGood: between(random, 0.1, 0.4),
  seen,
});

/** Two to four nodes, with every part of the model that `solve` takes drawn independently. */
export function mixture(random, budgeted) {
  const [links, flows] = SHAPES[pick(random, Object.keys(SHAPES))].map((text) => text.split(' '));
  const period = pick(random, [3, 5, 8]);
  const good = () => between(random, 0.6, 0.95);
  const plain = () => pick(random, [1, good(), good(), between(random, 0.15, 0.6)]);
  const changing = random() < 0.2 ? pick(random, links) : undefined;
  const rate = between(random, 0.15, 0.7);
  const arrivals = pick(random, [undefined, undefined, { rate }, { every: period }]);
  const queue = pick(random, ['latest', 'latest', 'none']);
  const late = [`max(0, age - ${period})`, `age >= ${period + 3}`];
  const costs = ['age', '3*age', 'age^2', 'age^2', 'sqrt(age)', ...late];
  const senders = [...new Set(links.map(([sender]) => sender))];
  const limited = senders.filter((_, i) => i === 0 || random() < 0.6);
  const budget = (node) => [node, between(random, 0.06, 0.4)];
  return {
    links: links.map((link) => [...link, link === changing ? bursts(random, true) : plain()]),
    interference: pick(random, RULES),
    flows: flows.map(([source, ...destinations]) => ({
      source,
      destinations,
      cost: pick(random, costs),
      ...(arrivals && { arrivals: { ...arrivals, queue } }),
    })),
    ...(budgeted && { budgets: Object.fromEntries(limited.map(budget)) }),
  };
}

/** A mixture with budgets that `solve` cannot take: it has FIFO queues, or an unseen link, or both. */
export function widerMixture(random) {
  const spec = mixture(random, true);
  const kind = pick(random, ['fifo', 'unseen', 'unseen', 'both']);
  if (kind !== 'fifo') {
    // Only a network with a second route outlives a link.
    const dies = spec.links.length > 2 && random() < 0.5;
    const steps = [0, 1000].map((slot) => [slot, slot === 0 ? 0.9 : 0]);
    pick(random, spec.links)[2] = dies ? { steps } : bursts(random, false);
  }
  if (kind === 'unseen') return spec;
  // The load is one that the least budget could carry over the weakest link.
  const weakest = Math.min(...spec.links.map(([, , p]) => (typeof p === 'number' ? p : 0.4)));
  const most = (weakest * Math.min(...Object.values(spec.budgets))) / spec.links.length;
  const arrivals = { rate: between(random, 0.3 * most, 0.8 * most), queue: 'fifo' };
  return { ...spec, flows: spec.flows.map((flow) => ({ ...flow, arrivals })) };
}

/** The same scenario on each of its flow's routes, where it has a choice. */
export function pinnedRoutes(spec) {
  const routes = { 3: ['sd', 'srd'], 4: ['sad', 'sbd'] }[spec.links.length] ?? [];
  return routes.map((route) => ({ ...spec, flows: [{ ...spec.flows[0], route: [...route] }] }));
}
