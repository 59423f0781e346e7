// ALOHA's best chances where a send is lost exactly when one of its rivals is tried too (Talak,
// Karaman and Modiano 2018). A send that is tried with the chance x gets through in a share
// s = x·Π(1 - x′) of the slots, over its rivals' chances x′, and adds c/s to the total. At the optimum
//
//   x = λ / (λ + Σ λ′),  with λ = c/s.
//
// A node's own sends are never rivals: it picks at most one of them.
import { type Network, oneAtATime, type Transmission } from '../../model/network';

/** Chances for a list of sends, and what comes of these or of any others. */
export interface Chances {
  readonly chances: readonly number[];
  /** Per send, the chance that a try does not collide, when all are tried with the given chances. */
  clear(chances: readonly number[]): number[];
}

/** Given a link, says of any other whether a send on it is a rival. */
export type Spoilers = (link: number) => (other: number) => boolean;

/** The optimum is found by repeating its equation, which settles well within so many rounds. */
export const ROUNDS = 200;
/** Each round goes only this part of the way, on a log scale, as whole steps would overshoot. */
export const PACE = 0.3;
/** A node that always sends counts as silent this often, so that its rivals' costs stay finite. */
export const LEAST_SILENCE = 1e-12;

export function againstRivals(
  network: Network,
  sends: readonly Transmission[],
  c: readonly number[],
  spoilers: Spoilers,
): Chances {
  const byNode = summer(
    sends.map(({ sender }) => sender),
    network.nodes.length,
  );
  const overRivals = rivalsOf(network, sends, byNode, spoilers);
  let lambda = c.map(Math.sqrt);
  for (let round = 0; ; round++) {
    const [own, others] = [byNode(lambda), overRivals.node(lambda)];
    const x = sends.map(({ sender }, t) => lambda[t] / (own[sender] + others[sender]));
    if (round === ROUNDS) return { chances: x, clear: overRivals.silence };
    const clear = overRivals.silence(x);
    lambda = lambda.map((old, t) => old ** (1 - PACE) * (c[t] / (x[t] * clear[t])) ** PACE);
  }
}

/** Per node, the sum of a value over its sends. */
export function perNode(
  sends: readonly Transmission[],
  values: readonly number[],
): Map<number, number> {
  const sums = new Map<number, number>();
  sends.forEach(({ sender }, t) => sums.set(sender, (sums.get(sender) ?? 0) + values[t]));
  return sums;
}

/** Σ c/s, which the chances are chosen to minimise. */
export function totalOf(c: readonly number[], { chances, clear }: Chances): number {
  return clear(chances).reduce((sum, share, t) => sum + c[t] / (chances[t] * share), 0);
}

type Summer = (values: readonly number[]) => Float64Array;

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
  silence(chances: readonly number[]): number[];
}

/** Sends are gathered by sender and link, as all those on one link have the same rivals. */
function rivalsOf(
  network: Network,
  sends: readonly Transmission[],
  byNode: Summer,
  spoilers: Spoilers,
): Rivals {
  if (oneAtATime(network)) {
    return {
      node: (values) => {
        const all = values.reduce((a, b) => a + b);
        return byNode(values).map((own) => Math.max(0, all - own));
      },
      silence: (chances) => {
        const quiet = byNode(chances).map((x) => Math.max(LEAST_SILENCE, 1 - x));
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
  const rivals = arcs.map(({ sender, link }) => {
    const spoils = spoilers(link);
    return [...arcs.keys()].filter((i) => arcs[i].sender !== sender && spoils(arcs[i].link));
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
        return [...busy.values()].reduce(
          (product, x) => product * Math.max(LEAST_SILENCE, 1 - x),
          1,
        );
      });
      return arcOf.map((i) => clear[i]);
    },
  };
}
