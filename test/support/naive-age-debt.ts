// Age Debt's queues, written straight from the paper's equations and docs/paper.md with no care
// for speed. It shares no code with the library. Nodes are 0 to n - 1.
import { allDistances, allowed } from './networks';

const COSTS = {
  age: (a) => a,
  '3*age': (a) => 3 * a,
  'age^2': (a) => a * a,
  'age >= 4': (a) => Number(a >= 4),
};

function simplePaths(spec, path, end) {
  const last = path.at(-1);
  if (last === end) return [path];
  const next = spec.links.flatMap(([a, b]) => (a === last ? [b] : b === last ? [a] : []));
  return next
    .filter((node) => !path.includes(node))
    .flatMap((node) => simplePaths(spec, [...path, node], end));
}

const subsets = (items) =>
  items.reduce((all, item) => all.flatMap((some) => [some, [...some, item]]), [[]]);

export class NaiveAgeDebt {
  constructor(spec, targets, rule) {
    const length = (p) => (rule.lossAware ? 1 / p : 1);
    const d = allDistances(spec, length);
    const pairs = spec.flows.flatMap(({ source, destinations, cost }, k) =>
      destinations.map((j) => {
        const paths = simplePaths(spec, [source], j);
        const between = [...new Set(paths.flatMap((path) => path.slice(1, -1)))];
        const relays = between.filter((i) => !destinations.includes(i));
        let helpers = rule.destinationQueues ? between : relays;
        if (rule.shortestPaths)
          helpers = helpers.filter((i) => d[source][i] + d[i][j] < d[source][j] + 1e-9);
        if (relays.length === 0) helpers = [];
        if (helpers.length > 0 && rule.sourceQueue) helpers = [source, ...helpers];
        const onward = ({ from, to, p }) =>
          !rule.shortestPaths || length(p) + d[to][j] < d[from][j] + 1e-9;
        return { k, j, f: COSTS[cost], paths, helpers, onward, relayed: relays.length > 0 };
      }),
    );
    Object.assign(this, { spec, targets, rule, d, pairs });
    this.ages = spec.flows.map(({ source }) => spec.nodes.map((node) => (node === source ? 0 : 1)));
    this.debts = pairs.map(({ j, helpers }) => new Map([j, ...helpers].map((node) => [node, 0])));
  }

  /** Every allowed action made of these transmissions, each a list of sends. */
  actions(transmissions) {
    const grow = (all, sends) =>
      all.flatMap((some) =>
        allowed(this.spec, [...some, ...sends]) ? [some, [...some, ...sends]] : [some],
      );
    return transmissions.reduce(grow, [[]]);
  }

  /** The ages and debts after a slot in which `arrived` of `sends` arrive. */
  next(sends, arrived) {
    const { ages: A, rule, d } = this;
    const ages = A.map((row, k) =>
      row.map((age, j) => {
        const heard = arrived.filter((x) => x.flow === k && x.to === j).map((x) => A[k][x.from]);
        return age === 0 ? 0 : Math.min(age, ...heard) + 1;
      }),
    );
    const costs = this.pairs.map(({ k, j, f, onward }, pair) => {
      const cost = (i) => {
        const forwards = (rule.lossAware ? arrived : sends).filter(
          (x) => x.flow === k && x.from === i && onward(x),
        );
        if (i === j || forwards.length === 0) return f(ages[k][j]);
        const [{ to }] = forwards.sort(
          (x, y) => d[x.to][j] - d[y.to][j] || x.delivery - y.delivery,
        );
        if (rule.netCredit)
          return f(A[k][j] + 1 - Math.max(0, Math.min(A[k][to], A[k][j]) - A[k][i]));
        const age = Math.min(A[k][i], A[k][j]) + 1 + d[to][j];
        return f(Math.floor(age)) + (age % 1) * (f(Math.floor(age) + 1) - f(Math.floor(age)));
      };
      return [...this.debts[pair]].map(([i, debt]) => ({
        i,
        debt,
        change: cost(i) - this.targets[pair],
      }));
    });
    const debts = costs.map(
      (queues) => new Map(queues.map((q) => [q.i, Math.max(0, q.debt + q.change)])),
    );
    const lyapunov = debts
      .flatMap((queues) => [...queues.values()])
      .reduce((sum, q) => sum + q * q, 0);
    const bound = costs.flat().reduce((sum, q) => sum + q.debt * q.change, 0);
    return { ages, debts, measure: rule.drift === 'lemma-2' ? bound : lyapunov };
  }

  /** E[L(t + 1)], or Lemma 2's bound on the drift, over every outcome of the channels. */
  expected(sends) {
    return subsets(sends).reduce((sum, arrived) => {
      const chance = sends.reduce((p, x) => p * (arrived.includes(x) ? x.p : 1 - x.p), 1);
      return chance === 0 ? sum : sum + chance * this.next(sends, arrived).measure;
    }, 0);
  }

  /** Whether a transmission takes some pair's update along a shortest path. */
  counts(sends) {
    const serves = (pair, x) =>
      pair.k === x.flow && (pair.relayed ? pair.onward(x) : x.to === pair.j);
    return (
      !this.rule.shortestPaths || sends.some((x) => this.pairs.some((pair) => serves(pair, x)))
    );
  }

  advance(sends, arrived) {
    ({ ages: this.ages, debts: this.debts } = this.next(sends, arrived));
  }
}
