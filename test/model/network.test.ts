import { describe, expect, test } from 'vitest';
import { connectedGraphs, grid, line, network, randomNetwork, ring, star } from '../../src';
import { ActionSearch } from '../../src/search/action-search';
import { listActions } from '../../src/search/actions';
import { IndependentSetSearch } from '../../src/search/independent-set';
import { maximalSets } from '../../src/search/link-search';
import { transmissionName } from '../../src/model/network';
import { randomStream } from '../../src/support/random';
import { NaiveAgeDebt } from '../support/naive-age-debt';
import { range, sendsOf, smallSpec } from '../support/networks';

const base = {
  links: [
    ['a', 'b'],
    ['b', 'hub'],
  ],
  interference: 'single-link',
  flows: [{ source: 'a', destinations: ['hub'] }],
};
const flow = (more) => ({ flows: [{ ...base.flows[0], ...more }] });
const names = (net) => net.transmissions.map((one) => transmissionName(net, one));

test('the numbers of connected graphs are those of OEIS A001349', () => {
  expect(range(2, 7).map((n) => connectedGraphs(n).length)).toEqual([1, 2, 6, 21, 112, 853]);
});

test('the families have the nodes, links and pairs of their definitions', () => {
  const counts = ({ nodes, links, pairs }) => [nodes.length, links.length, pairs.length];
  expect(counts(star({ sources: 4 }))).toEqual([5, 4, 4]);
  expect(counts(line({ nodes: 4 }))).toEqual([4, 3, 1]);
  expect(counts(ring({ nodes: 4 }))).toEqual([4, 4, 12]);
  expect(counts(grid({ rows: 3, columns: 4 }))).toEqual([12, 17, 11]);
  expect(randomNetwork({ nodes: 9, seed: 3 }).spec).toEqual(
    randomNetwork({ nodes: 9, seed: 3 }).spec,
  );
  expect(() => star({ costs: ['age', 'age'], reliabilities: [1] })).toThrow(
    /reliabilities: expected 2/,
  );
});

test('1 and "1" are one node, and any text is a name', () => {
  const links = [
    [1, '__proto__'],
    ['1', 'constructor'],
  ];
  expect(network({ ...base, links, flows: 'all-to-all' }).nodes).toEqual([
    1,
    '__proto__',
    'constructor',
  ]);
});

test('a flow uses only its route, and no closed direction', () => {
  const links = [...base.links, ['hub', 'a', 0.5, 0]];
  expect(names(network({ ...base, links }))).toEqual(['a→b', 'b→hub']);
  expect(
    names(
      network({
        ...base,
        links,
        ...flow({ source: 'hub', destinations: ['a'], route: ['hub', 'a'] }),
      }),
    ),
  ).toEqual(['hub→a']);
});

test('a line of 10,000 nodes builds', () => {
  expect(line({ nodes: 10_000 }).transmissions).toHaveLength(9999);
});

test.each([
  [{ flow: [] }, 'flow: unknown key "flow"; did you mean "flows"?'],
  [
    flow({ destinations: ['hab'] }),
    'flows[0].destinations[0]: unknown node "hab"; did you mean "hub"?',
  ],
  [flow({ destinations: ['a'] }), "is the flow's own source"],
  [flow({ destinations: ['b', 'b'] }), 'listed twice'],
  [flow({ target: -1 }), 'flows[0].target: expected a number of 0 or more'],
  [flow({ cost: '1/age' }), 'flows[0].cost: the cost "1/age" decreases'],
  [flow({ route: ['a', 'hub'] }), 'flows[0].route: there is no link between "a" and "hub"'],
  [flow({ route: ['b', 'hub'] }), "must start at the flow's source"],
  [
    { links: [['a', 'hub', 1.2]] },
    'links[0][2]: a reliability must be a number from 0 to 1, not 1.2',
  ],
  [{ links: [['a', 'hub', 0, 1]] }, 'destination "hub" is unreachable from source "a"'],
  [
    {
      links: [
        ['a', 'b'],
        ['c', 'hub'],
      ],
    },
    'unreachable',
  ],
  [{ interference: { sets: [[['a', 'b']]] } }, 'unreachable'],
  [{ interference: 'single-lnk' }, 'did you mean "single-link"?'],
  [{ interference: { hops: 0 } }, 'interference.hops: expected a whole number of 1 or more'],
  [
    { links: range(1, 400).map((i) => [0, i]), flows: 'all-to-all' },
    'too many source-destination pairs',
  ],
])('bad input names its cause and place (%#)', (change, message) => {
  expect(() => network({ ...base, ...change })).toThrow(message);
});

describe('actions, against a naive listing from the definitions of the rules', () => {
  const key = (sends) =>
    sends
      .map(({ delivery }) => delivery)
      .sort()
      .join();

  test('listActions gives the same set, and ActionSearch the heaviest of it', () => {
    for (const seed of range(0, 31)) {
      const spec = smallSpec(seed);
      const net = network(spec);
      const naive = new NaiveAgeDebt(spec, [], {}).actions(
        net.transmissions.map((one) => sendsOf([one])),
      );
      const actions = listActions(net, Infinity);
      expect(actions.map(sendsOf).map(key).sort()).toEqual(naive.map(key).sort());

      const random = randomStream(seed);
      const weights = Float64Array.from(net.transmissions, () => random() - 0.2);
      const weight = (action) => action.reduce((sum, { index }) => sum + weights[index], 0);
      expect(weight(new ActionSearch(net).heaviest(weights))).toBeCloseTo(
        Math.max(...actions.map(weight)),
        9,
      );
    }
  });

  test.each(['node-exclusive', { hops: 2 }])(
    'the local search loses little under %j',
    (interference) => {
      const shares = range(1, 40).map((seed) => {
        const net = randomNetwork({ nodes: 14, seed, interference });
        const { conflictsOf } = net.interference;
        const links = [...net.links.keys()];
        const random = randomStream(seed);
        const weights = Float64Array.from(links, random);
        const weight = (set) => set.reduce((sum, link) => sum + weights[link], 0);
        const found = new IndependentSetSearch(links.length, links, conflictsOf).heaviest(weights);
        for (const link of found)
          expect(found.filter((x) => conflictsOf(link).includes(x))).toEqual([link]);
        return weight(found) / Math.max(...maximalSets(links, conflictsOf, 1e5).map(weight));
      });
      expect(Math.min(...shares)).toBeGreaterThan(0.85);
      expect(shares.reduce((a, b) => a + b) / shares.length).toBeGreaterThan(0.98);
    },
  );
});

describe('"route": "shortest"', () => {
  const links = [
    ['s', 'a', 0.9],
    ['a', 'd', 0.9],
    ['s', 'd', 0.4],
    ['a', 'e', 0.5],
    ['s', 'e', 0.6],
  ];
  const sendsOn = (flows) => {
    const net = network({ links, interference: 'single-link', flows });
    return net.transmissions.map((one) => transmissionName(net, one));
  };

  test('keeps a flow to its path or tree of fewest expected sends', () => {
    expect(sendsOn([{ source: 's', destinations: ['d'], route: 'shortest' }])).toEqual([
      's→a',
      'a→d',
    ]);
    expect(sendsOn([{ source: 's', destinations: ['d', 'e'], route: 'shortest' }])).toEqual([
      's→a',
      's→e',
      'a→d',
    ]);
    expect(sendsOn({ collectAt: 'd', route: 'shortest' })).toEqual([
      's→a',
      'a→d',
      'a→d',
      'e→a',
      'a→d',
    ]);
  });

  test('is what a refusal for size suggests', () => {
    const large = { rows: 30, columns: 30 };
    expect(() => grid(large)).toThrow(/"route": "shortest"/);
    expect(
      grid({ ...large, flows: { collectAt: 1, route: 'shortest' } }).transmissions,
    ).toHaveLength(900 * 29);
  });
});

test('a pair of conflicting links counts once against the limit', () => {
  // A star of n links has n(n - 1)/2 pairs that share the hub: 49,985,001 here.
  expect(star({ sources: 9999, interference: 'node-exclusive' }).links).toHaveLength(9999);
});
