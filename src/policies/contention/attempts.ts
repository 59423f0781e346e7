// Slotted ALOHA's best attempt chances (Talak, Karaman and Modiano 2018). A send t that is tried with
// the chance x gets through in a share s = x·Π(1 - x′) of the slots, over its rivals' chances x′, and
// adds c/s to the total, where c sums w/p over the pairs that it serves. At the optimum
//
//   x = λ / (λ + Σ λ′),  with λ = c/s.
//
// A node's own sends are never rivals: it picks at most one of them.
import { type Network, oneAtATime, type Transmission } from '../../model/network';
import { Occupancy } from '../../model/occupancy';
import { fixedRoutes } from '../../search/routes';

const ROUNDS = 200;

export interface Attempt {
  /** x and s above, and c/s. */
  chance: number;
  through: number;
  cost: number;
}

/** For each send on the fixed routes, given each pair's weight. */
export function bestAttempts(
  network: Network,
  weights: readonly number[],
): Map<Transmission, Attempt> {
  const c = new Map<Transmission, number>();
  for (const { transmission, delivery, pairs } of fixedRoutes(network)) {
    const served = pairs.reduce((sum, { index }) => sum + weights[index], Number.MIN_VALUE * 1e200);
    c.set(transmission, (c.get(transmission) ?? 0) + served / delivery.reliability);
  }
  const sends = [...c.keys()];
  const { interference } = network;
  if (interference.kind === 'count') return counted(c, interference.most);

  const byNode = summer(
    sends.map(({ sender }) => sender),
    network.nodes.length,
  );
  const overRivals = rivalsOf(network, sends, byNode);
  let lambda = sends.map((send) => Math.sqrt(c.get(send)!));
  for (let round = 0; ; round++) {
    const [own, others] = [byNode(lambda), overRivals.node(lambda)];
    const x = sends.map(({ sender }, t) => lambda[t] / (own[sender] + others[sender]));
    const clear = overRivals.silence(x);
    const attempts = sends.map((send, t) => ({
      chance: x[t],
      through: x[t] * clear[t],
      cost: c.get(send)! / (x[t] * clear[t]),
    }));
    if (round === ROUNDS) return new Map(sends.map((send, t) => [send, attempts[t]]));
    lambda = lambda.map((old, t) => old ** 0.7 * attempts[t].cost ** 0.3);
  }
}

type Summer = (values: number[]) => Float64Array;

/** Adds up the sends' values by group, given each send's group. */
function summer(groups: readonly number[], count: number): Summer {
  return (values) => {
    const sums = new Float64Array(count);
    groups.forEach((group, t) => (sums[group] += values[t]));
    return sums;
  };
}

interface Rivals {
  /** Per node, the sum of a value over other nodes' sends that any of its own would spoil. */
  node(values: number[]): Float64Array;
  /** Per send, the chance that no other node tries one that spoils it. */
  silence(chances: number[]): number[];
}

/** Sends are gathered by sender and link, as all those on one link have the same rivals. */
function rivalsOf(network: Network, sends: readonly Transmission[], byNode: Summer): Rivals {
  if (oneAtATime(network)) {
    return {
      node: (values) => {
        const all = values.reduce((a, b) => a + b);
        return byNode(values).map((own) => Math.max(0, all - own));
      },
      silence: (chances) => {
        const quiet = byNode(chances).map((x) => Math.max(1e-12, 1 - x));
        const all = quiet.reduce((a, b) => a * b);
        return sends.map(({ sender }) => all / quiet[sender]);
      },
    };
  }
  const keys = new Map<string, number>();
  const arcOf = sends.map(
    ({ sender, link }) =>
      keys.get(`${sender} ${link}`) ?? keys.set(`${sender} ${link}`, keys.size).size - 1,
  );
  const arcs: Transmission[] = [];
  sends.forEach((send, t) => (arcs[arcOf[t]] = send));
  const occupancy = new Occupancy(network);
  const rivals = arcs.map(({ sender, link }) => {
    occupancy.clear();
    occupancy.take(link);
    return [...arcs.keys()].filter(
      (i) => arcs[i].sender !== sender && !occupancy.fits(arcs[i].link),
    );
  });
  const spoilt = network.nodes.map(() => new Set<number>());
  arcs.forEach(({ sender }, i) => rivals[i].forEach((rival) => spoilt[sender].add(rival)));
  const byArc = summer(arcOf, arcs.length);
  return {
    node: (values) => {
      const sums = byArc(values);
      return Float64Array.from(spoilt, (own) => [...own].reduce((sum, i) => sum + sums[i], 0));
    },
    silence: (chances) => {
      const tries = byArc(chances);
      const clear = rivals.map((own) => {
        const busy = new Map<number, number>();
        for (const i of own) busy.set(arcs[i].sender, (busy.get(arcs[i].sender) ?? 0) + tries[i]);
        return [...busy.values()].reduce((product, x) => product * Math.max(1e-12, 1 - x), 1);
      });
      return arcOf.map((i) => clear[i]);
    },
  };
}

/** Where m links may send at once: chances in proportion to √c, scaled to the load of least cost. */
function counted(c: Map<Transmission, number>, most: number): Map<Transmission, Attempt> {
  const roots = new Map<number, number>();
  for (const [{ sender }, own] of c) roots.set(sender, (roots.get(sender) ?? 0) + Math.sqrt(own));
  const at = (scale: number): Map<Transmission, Attempt> => {
    // The chances of 0, 1, … senders, up to m.
    let senders = [1];
    for (const root of roots.values()) {
      const x = Math.min(1, scale * root);
      senders = [...senders, 0]
        .slice(0, most + 1)
        .map((p, k) => p * (1 - x) + (senders[k - 1] ?? 0) * x);
    }
    const load = [...roots.values()].reduce((sum, root) => sum + Math.min(1, scale * root), 0);
    const clear = senders.reduce((sum, p, k) => sum + k * p, 0) / load;
    return new Map(
      [...c].map(([send, own]) => {
        const chance = Math.sqrt(own) * Math.min(scale, 1 / roots.get(send.sender)!);
        return [send, { chance, through: chance * clear, cost: own / (chance * clear) }];
      }),
    );
  };
  const whole = [...roots.values()].reduce((a, b) => a + b);
  const totalOf = (attempts: Map<Transmission, Attempt>): number =>
    [...attempts.values()].reduce((sum, { cost }) => sum + cost, 0);
  const tried = Array.from({ length: 30 }, (_, i) => at(((most / 4) * 1.1 ** i) / whole));
  return tried.reduce((a, b) => (totalOf(b) < totalOf(a) ? b : a));
}
