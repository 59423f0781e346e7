// ALOHA's chances under `sets`, where a slot's sends get through only if one set holds them all.
//
// If sets overlap, sends that are allowed two by two may collide together, so rivals do not tell the
// whole story. By inclusion and exclusion over the sets' intersections I, with whole numbers μ,
//
//   P(some set holds the slot's sends) = Σ μ_I · Π_nodes P(the node tries nothing outside I).
//
// The best chances then satisfy rivals.ts's equation, with each λ′ counted by how much it is harmed.
import type { Network, Transmission } from '../../model/network';
import {
  againstRivals,
  type Chances,
  LEAST_SILENCE,
  PACE,
  perNode,
  ROUNDS,
  silenceOf,
  totalOf,
} from './rivals';

/** The most intersections times sends. Their number can double with each set, and this many take about a second. */
const MOST_WORK = 50_000;

/** A round that changes the total by less than this share ends the search. */
const SETTLED = 1e-9;

/** A set of links, as the bits of one number. */
type Links = bigint;

interface Term {
  /** μ */
  readonly times: number;
  /** Per send, whether its link is in the intersection. */
  readonly holds: readonly boolean[];
}

export function withinSets(
  network: Network,
  sends: readonly Transmission[],
  c: readonly number[],
  listed: readonly (readonly number[])[],
): Chances {
  const used = new Set(sends.map(({ link }) => link));
  const sets = listed
    .map((set) => new Set(set.filter((link) => used.has(link))))
    .sort((a, b) => b.size - a.size);
  // Counting on only the largest set of each link is exact if none overlap, and otherwise cautious.
  const cautious = againstRivals(network, sends, c, (link) => {
    const largest = sets.find((set) => set.has(link))!;
    return (other) => other === link || !largest.has(other);
  });
  const terms = intersections(sets, sends);
  const overlap = terms && sends.some((_, t) => terms.filter(({ holds }) => holds[t]).length > 1);
  return overlap ? new Overlap(sends, terms).improve(c, cautious.chances) : cautious;
}

/** Undefined if they are too many. */
function intersections(sets: Set<number>[], sends: readonly Transmission[]): Term[] | undefined {
  const bit = (link: number): Links => 1n << BigInt(link);
  const times = new Map<Links, number>();
  const add = (links: Links, more: number): void => {
    const sum = (times.get(links) ?? 0) + more;
    if (sum === 0 || links === 0n) times.delete(links);
    else times.set(links, sum);
  };
  for (const set of sets) {
    const links = [...set].reduce((all, link) => all | bit(link), 0n);
    for (const [earlier, count] of [...times]) add(earlier & links, -count);
    add(links, 1);
    if (times.size * sends.length > MOST_WORK) return undefined;
  }
  const bits = sends.map(({ link }) => bit(link));
  return [...times].map(([links, times]) => ({ times, holds: bits.map((x) => (links & x) > 0n) }));
}

class Overlap {
  /** Per send, the sends that come the other way on its link. */
  private readonly oncoming: number[][];

  constructor(
    private readonly sends: readonly Transmission[],
    private readonly terms: readonly Term[],
  ) {
    this.oncoming = sends.map(({ link, sender }) =>
      [...sends.keys()].filter((u) => sends[u].link === link && sends[u].sender !== sender),
    );
  }

  /** Repeats the optimum's equation, and slows down whenever a round would raise the total. */
  improve(c: readonly number[], start: readonly number[]): Chances {
    const clear = (x: readonly number[]): number[] => this.clear(x);
    let [chances, total, pace] = [start, totalOf(c, { chances: start, clear }), PACE];
    for (let round = 0; round < ROUNDS; round++) {
      const aim = this.aim(c, chances);
      const next = chances.map((x, t) => x ** (1 - pace) * aim[t] ** pace);
      const after = totalOf(c, { chances: next, clear });
      if (Math.abs(after / total - 1) < SETTLED) break;
      if (after < total) [chances, total] = [next, after];
      else pace /= 2;
    }
    return { chances, clear };
  }

  private clear(x: readonly number[]): number[] {
    const clear = x.map(() => 0);
    for (const term of this.terms) this.partsOf(term, x).parts.forEach((y, t) => (clear[t] += y));
    return clear.map((share) => Math.max(LEAST_SILENCE, share));
  }

  /** x = λ / (the node's own λ + its chance of silence · what a try costs the others). */
  private aim(c: readonly number[], x: readonly number[]): number[] {
    const { sends, oncoming } = this;
    const clear = this.clear(x);
    const lambda = c.map((own, t) => own / (x[t] * clear[t]));
    const harm = x.map(() => 0);
    for (const term of this.terms) {
      const { quiet, ahead, parts } = this.partsOf(term, x);
      const stakes = parts.map((part, t) => (lambda[t] * part) / clear[t]);
      const [all, own] = [stakes.reduce((a, b) => a + b), perNode(sends, stakes)];
      term.holds.forEach((inside, u) => {
        if (inside) for (const t of oncoming[u]) harm[u] += stakes[t] / ahead[t];
        else harm[u] += (all - own[sends[u].sender]) / quiet[sends[u].sender];
      });
    }
    const [own, busy] = [perNode(sends, lambda), perNode(sends, x)];
    return sends.map(({ sender }, t) => {
      const others = Math.max(0, (1 - busy[sender]) * harm[t]);
      return lambda[t] / (own[sender] + others);
    });
  }

  /**
   * One term's part of each send's chance of not colliding. `quiet` is each node's chance of trying
   * nothing outside the intersection, and `ahead` that of a send's receiver, who must keep off its link too.
   */
  private partsOf(
    { times, holds }: Term,
    x: readonly number[],
  ): { quiet: number[]; ahead: number[]; parts: number[] } {
    const { sends, oncoming } = this;
    const outside = x.map((chance, u) => (holds[u] ? 0 : chance));
    const quiet = perNode(sends, outside).map(silenceOf);
    const all = quiet.reduce((a, b) => a * b);
    const receivers = oncoming.map((others) => quiet[sends[others[0]]?.sender] ?? 1);
    const ahead = oncoming.map((others, t) =>
      others.reduce((left, u) => Math.max(LEAST_SILENCE, left - x[u]), receivers[t]),
    );
    const parts = holds.map((inside, t) =>
      inside ? ((times * all) / quiet[sends[t].sender]) * (ahead[t] / receivers[t]) : 0,
    );
    return { quiet, ahead, parts };
  }
}
