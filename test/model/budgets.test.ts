import { describe, expect, test } from 'vitest';
import { grid, line, network, randomNetwork, ring, star } from '../../src';

const links = [
  ['s', 'a'],
  ['s', 'b'],
  ['a', 'd'],
  ['b', 'd', 0.5],
];
const diamond = (budgets, flow = {}) =>
  network({
    links,
    interference: 'single-link',
    flows: [{ source: 's', destinations: ['d'], ...flow }],
    budgets,
  });

describe('budgets', () => {
  test('are one number for every node, or some nodes’ own', () => {
    expect(diamond(0.1).budgets).toEqual([0.1, 0.1, 0.1, 0.1]);
    expect(diamond({ a: 0.25 }).budgets).toEqual([Infinity, 0.25, Infinity, Infinity]);
    expect(diamond(undefined).budgets).toBeUndefined();
    expect(diamond({}).budgets).toBeUndefined();
  });

  test('go with every family', () => {
    const budgets = { 2: 0.3 };
    const all = [
      star({ sources: 3, budgets }),
      line({ nodes: 3, budgets }),
      ring({ nodes: 3, budgets }),
      grid({ rows: 2, columns: 2, budgets }),
      randomNetwork({ nodes: 5, budgets }),
    ];
    for (const net of all) expect(net.budgets[net.nodes.indexOf(2)]).toBe(0.3);
  });

  test.each([undefined, 'shortest'])(
    'of 0 leave a node nothing to send, with route %s',
    (route) => {
      const { transmissions, nodes } = diamond({ a: 0 }, { route });
      expect(transmissions.map(({ sender }) => nodes[sender])).toEqual(['s', 'b']);
    },
  );

  test.each([
    [{ relay: 0.1 }, {}, /budgets\.relay: unknown node "relay"/],
    [{ a: -1 }, {}, /budgets\.a: expected a number of 0 or more, not -1/],
    [1e-300, {}, /allows no send even in the longest run/],
    [[0.1], {}, /budgets: expected one number for every node/],
    [0, {}, /a budget of 0 at "s" cuts destination "d" off from source "s"/],
    [{ a: 0, b: 0 }, {}, /a budget of 0 at "a" cuts/],
    [{ b: 0 }, { route: ['s', 'b', 'd'] }, /a budget of 0 at "b" cuts/],
  ])('%j is refused by name', (budgets, flow, message) => {
    expect(() => diamond(budgets, flow)).toThrow(message);
  });
});
