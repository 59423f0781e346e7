import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ageDebt, flowControl, network, simulate } from '../../src';
import { randomStream } from '../../src/support/random';

const reference = (name) => readFileSync(join(__dirname, '../reference', name), 'utf8');

export const scenario = (name) => network(JSON.parse(reference(`scenarios/${name}.json`)));

/** The rows of a reference table, as objects of strings. */
export function referenceRows(name) {
  const [header, ...lines] = reference(name).trim().split(/\r?\n/);
  const keys = header.split(',');
  return lines.map((line) => Object.fromEntries(line.split(',').map((x, i) => [keys[i], x])));
}

export const allToAll = (links) =>
  network({ links, interference: 'single-node', flows: 'all-to-all' });
export const flowControlled = (options = {}, rule = {}) =>
  ageDebt({ targets: flowControl(options), ...rule });
export const total = async (net, policy, slots = 20_000, more = {}) =>
  (await simulate(net, policy, { slots, ...more })).total;
export const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);

const RULES = [
  'single-link',
  'single-node',
  'node-exclusive',
  'none',
  'hops',
  'atMost',
  'conflicts',
  'sets',
];

/** A connected network on nodes 0 to n - 1. Consecutive seeds go through all interference rules. */
export function smallSpec(
  seed,
  { nodes = 3 + (Math.floor(seed / 8) % 3), costs = undefined } = {},
) {
  const random = randomStream(seed, 'small');
  const pick = (list) => list[Math.floor(random() * list.length)];
  const names = range(0, nodes - 1);
  const parents = names.map((node) => Math.floor(random() * node));
  const ends = names.flatMap((b) =>
    names.filter((a) => a < b && (a === parents[b] || random() < 0.25)).map((a) => [a, b]),
  );
  const links = ends.map((link) => [...link, pick([1, 1, 0.8, 0.5]), pick([1, 0.8, 0.25])]);
  const rule = RULES[seed % 8];
  const keyed = {
    hops: 2,
    atMost: 2,
    conflicts: ends
      .flatMap((x, i) => ends.slice(i + 1).map((y) => [x, y]))
      .filter(() => random() < 0.5),
    sets: [0, 1].map((parity) => ends.filter((_, i) => i % 2 === parity || random() < 0.3)),
  };
  const flows = [0, nodes - 1].map((source) => {
    const others = names.filter((node) => node !== source);
    const first = pick(others);
    const destinations = others.filter((node) => node === first || random() < 0.25);
    return { source, destinations, cost: pick(costs ?? ['age', '3*age', 'age^2', 'age >= 4']) };
  });
  return {
    nodes: names,
    links,
    interference: rule in keyed ? { [rule]: keyed[rule] } : rule,
    flows,
  };
}

/** Hop counts between all nodes 0 to n - 1, or other lengths, by Floyd and Warshall's method. */
export function allDistances({ nodes, links }, length = () => 1) {
  const d = nodes.map((a) => nodes.map((b) => (a === b ? 0 : Infinity)));
  for (const [a, b, aToB = 1, bToA = aToB] of links)
    [d[a][b], d[b][a]] = [length(aToB), length(bToA)];
  for (const k of nodes)
    for (const a of nodes) for (const b of nodes) d[a][b] = Math.min(d[a][b], d[a][k] + d[k][b]);
  return d;
}

/** Whether sends `{ flow, from, to }` may share a slot, straight from each rule's definition. */
export function allowed(spec, sends) {
  const rule = spec.interference;
  const is = (send, [a, b]) => [send.from, send.to].sort().join() === [a, b].sort().join();
  const couples = sends.flatMap((x, i) => sends.slice(i + 1).map((y) => [x, y]));
  if (couples.some(([x, y]) => is(x, [y.from, y.to]))) return false;
  if (rule === 'none') return true;
  if (rule === 'single-link') return sends.length <= 1;
  if (rule === 'single-node')
    return couples.every(([x, y]) => x.from === y.from && x.flow === y.flow);
  if (rule.atMost) return sends.length <= rule.atMost;
  if (rule.sets)
    return rule.sets.some((set) => sends.every((send) => set.some((link) => is(send, link))));
  if (rule.conflicts) {
    return !rule.conflicts.some((pair) =>
      pair.every((link) => sends.some((send) => is(send, link))),
    );
  }
  const hops = allDistances(spec);
  const gap = (x, y) =>
    Math.min(...[x.from, x.to].flatMap((a) => [hops[a][y.from], hops[a][y.to]]));
  return couples.every(([x, y]) => gap(x, y) >= (rule.hops ?? 1));
}

/** An action as a list of `{ flow, from, to, p, delivery }`. */
export const sendsOf = (action) =>
  action.flatMap(({ flow, sender, deliveries }) =>
    deliveries.map(({ receiver, reliability, index }) => ({
      flow,
      from: sender,
      to: receiver,
      p: reliability,
      delivery: index,
    })),
  );

/** Runs a policy, calling `before(state, action, scheduler)` and `after(…)` around each slot. */
export function watched(policy, { before = undefined, after = undefined }) {
  return async (net, setup) => {
    const scheduler = await policy(net, setup);
    return {
      decide(state) {
        const action = scheduler.decide(state);
        before?.(state, action, scheduler);
        return action;
      },
      update(state, action) {
        scheduler.update?.(state, action);
        after?.(state, action, scheduler);
      },
    };
  };
}
