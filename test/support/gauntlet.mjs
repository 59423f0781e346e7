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

const COSTS = [
  'age',
  '5*age',
  'age^2',
  'age^3',
  'sqrt(age)',
  'log(age)',
  'exp(age/20)',
  'min(age, 10)',
  'age >= 5',
  'age >= 9',
  'max(0, age - 6)',
];
const RULES = [
  'single-link',
  'single-link',
  'single-node',
  'node-exclusive',
  'none',
  { atMost: 2 },
  { hops: 2 },
];

/** Three or four nodes, with every feature that `solve` takes, and reliabilities from 0.05. */
export function mixedNetwork(random) {
  const nodes = range(pick(random, [3, 3, 4]));
  const reliability = () => {
    if (random() < 0.85) return Math.min(1, between(random, 0.05, 1.1));
    const [good, bad] = [between(random, 0.6, 1), between(random, 0, 0.3)];
    return {
      good,
      bad,
      toBad: between(random, 0.02, 0.3),
      toGood: between(random, 0.1, 0.5),
      seen: true,
    };
  };
  const arrivals = () => ({
    ...(random() < 0.7
      ? { rate: between(random, 0.1, 0.9) }
      : { every: pick(random, [2, 3, 5, 10]) }),
    queue: pick(random, ['latest', 'none']),
  });
  const links = nodes.flatMap((b) => {
    const parent = pick(random, range(b));
    return range(b)
      .filter((a) => a === parent || random() < 0.5)
      .map((a) => [a, b, reliability()]);
  });
  const flows = range(pick(random, [1, 2, 2])).map(() => {
    const source = pick(random, nodes);
    const others = nodes.filter((node) => node !== source);
    const destinations = new Set(range(pick(random, [1, 1, 2])).map(() => pick(random, others)));
    return {
      source,
      destinations: [...destinations],
      cost: pick(random, COSTS),
      ...(random() < 0.25 && { arrivals: arrivals() }),
    };
  });
  return { links, interference: pick(random, RULES), flows };
}
