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
export const silenceOf = (busy: number): number => Math.max(LEAST_SILENCE, 1 - busy);

export function againstRivals(
  network: Network,
  sends: readonly Transmission[],
  c: readonly number[],
  spoilers: Spoilers,
): Chances {
  const overRivals = rivalsOf(network, sends, spoilers);
  let lambda = c.map(Math.sqrt);
  for (let round = 0; ; round++) {
    const [own, others] = [perNode(sends, lambda), overRivals.node(lambda)];
    const x = sends.map(({ sender }, t) => lambda[t] / (own[sender] + others[sender]));
    if (round === ROUNDS) return { chances: x, clear: overRivals.silence };
    const clear = overRivals.silence(x);
    lambda = lambda.map((old, t) => old ** (1 - PACE) * (c[t] / (x[t] * clear[t])) ** PACE);
  }
}

/** Adds up the sends' values by group. A group with no sends is a hole in the list. */
export function sumBy(values: readonly number[], groupOf: (t: number) => number): number[] {
  const sums: number[] = [];
  values.forEach((value, t) => (sums[groupOf(t)] = (sums[groupOf(t)] ?? 0) + value));
  return sums;
}

export const perNode = (sends: readonly Transmission[], values: readonly number[]): number[] =>
  sumBy(values, (t) => sends[t].sender);

/** Σ c/s, which the chances are chosen to minimise. */
export function totalOf(c: readonly number[], { chances, clear }: Chances): number {
  return clear(chances).reduce((sum, share, t) => sum + c[t] / (chances[t] * share), 0);
}

interface Rivals {
  /** Per node, the sum of a value over other nodes' sends that any of its own would spoil. */
  node(values: number[]): number[];
  /** Per send, the chance that no other node tries one that spoils it. */
  silence(chances: readonly number[]): number[];
}

/** Sends are gathered by sender and link, as all those on one link have the same rivals. */
function rivalsOf(network: Network, sends: readonly Transmission[], spoilers: Spoilers): Rivals {
  if (oneAtATime(network)) {
    return {
      node: (values) => {
        const all = values.reduce((a, b) => a + b);
        return perNode(sends, values).map((own) => Math.max(0, all - own));
      },
      silence: (chances) => {
        const quiet = perNode(sends, chances).map(silenceOf);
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
  const byArc = (values: readonly number[]): number[] => sumBy(values, (t) => arcOf[t]);
  return {
    node: (values) => {
      const sums = byArc(values);
      return spoilt.map((own) => [...own].reduce((sum, i) => sum + sums[i], 0));
    },
    silence: (chances) => {
      const tries = byArc(chances);
      const clear = rivals.map((own) => {
        const busy = new Map<number, number>();
        for (const i of own) busy.set(arcs[i].sender, (busy.get(arcs[i].sender) ?? 0) + tries[i]);
        return [...busy.values()].reduce((product, x) => product * silenceOf(x), 1);
      });
      return arcOf.map((i) => clear[i]);
    },
  };
}
