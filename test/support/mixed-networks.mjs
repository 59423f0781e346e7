// Small networks that mix every interference rule, cost, queue, kind of link and budget.
import fc from 'fast-check';

const steps = (...flat) => flat.flatMap((slot, i) => (i % 2 ? [] : [[slot, flat[i + 1]]]));
const seenOrNot = (link) => [link, { ...link, seen: true }];

/** Over these, any policy that keeps trying gets an update through soon. */
const STEADY = {
  links: [1, 0.9, 0.5, ...seenOrNot({ good: 0.9, bad: 0.1, toBad: 0.1, toGood: 0.2 })],
  costs: ['age', '5*age', '0.2*age', 'age^2'],
  arrivals: [undefined, { rate: 0.3 }, { every: 7, offset: 30 }, { rate: 0.6, queue: 'none' }],
  budgets: [undefined],
};

/** These may defeat a policy, or leave a pair that none can serve. */
const AWKWARD = {
  links: [
    ...seenOrNot({ steps: steps(0, 0, 1, 1), repeat: 2 }),
    ...seenOrNot({ steps: steps(0, 0, 3, 0.8), repeat: 11 }),
    ...seenOrNot({ steps: steps(0, 0, 40, 0.9) }),
    ...seenOrNot({ steps: steps(0, 0.9, 40, 0) }),
    (random) => () => random(),
  ],
  costs: ['age >= 6', 'exp(age/8)', 'log(age)', 'min(age, 10)'],
  arrivals: [
    { rate: 0.05, queue: 'fifo' },
    { rate: 0.7, queue: 'fifo' },
    { every: 9, queue: 'fifo' },
    { every: 4, offset: 1, queue: 'none' },
    { every: 5, offset: 1_000_000 },
    (random) => () => random() < 0.2,
  ],
  budgets: [0.2, { 0: 0.05 }, { 1: 0.5 }],
};

/** All eight interference rules, for these links. */
function rules(ends) {
  const couples = ends.flatMap((x, i) => ends.slice(i + 1).map((y) => [x, y]));
  // One set grows from each link, so that every link is in some set.
  const sets = fc.tuple(...ends.map((link) => fc.subarray(ends).map((more) => [link, ...more])));
  return [
    ...['single-link', 'single-node', 'node-exclusive', 'none'].map((rule) => fc.constant(rule)),
    fc.constant({ hops: 2 }),
    fc.record({ atMost: fc.integer({ min: 2, max: 3 }) }),
    fc.record({ conflicts: fc.subarray(couples) }),
    fc.record({ sets }),
  ];
}

/** So many descriptions under each rule. With `awkward`, about a third of their parts are of that kind. */
export function mixedSpecs(each, awkward) {
  return rules([]).flatMap((_, rule) =>
    fc.sample(specs(rule, awkward), { seed: rule, numRuns: each, unbiased: true }),
  );
}

function specs(rule, awkward) {
  const part = (key) =>
    fc.oneof(
      { weight: 2, arbitrary: fc.constantFrom(...STEADY[key]) },
      { weight: +awkward, arbitrary: fc.constantFrom(...AWKWARD[key]) },
    );
  const graphs = fc.integer({ min: 2, max: 5 }).chain((count) => {
    const nodes = [...Array(count).keys()];
    // Each node is linked to some before it, so the graph is connected.
    const earlier = nodes.slice(1).map((b) => fc.subarray(nodes.slice(0, b), { minLength: 1 }));
    return fc.tuple(...earlier).map((lists) => {
      return { nodes, ends: lists.flatMap((list, i) => list.map((a) => [a, i + 1])) };
    });
  });
  return graphs.chain(({ nodes, ends }) => {
    const flow = fc.constantFrom(...nodes).chain((source) =>
      fc.record({
        source: fc.constant(source),
        destinations: fc.subarray(
          nodes.filter((node) => node !== source),
          { minLength: 1, maxLength: Math.min(2, nodes.length - 1) },
        ),
        cost: part('costs'),
        arrivals: part('arrivals'),
      }),
    );
    return fc.record({
      links: fc.tuple(...ends.map((link) => part('links').map((p) => [...link, p]))),
      interference: rules(ends)[rule],
      flows: fc.array(flow, { minLength: 1, maxLength: 3 }),
      budgets: part('budgets'),
    });
  });
}
