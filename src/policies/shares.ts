// What a source costs if it is served in a share x of the slots, whatever the state. With s = p·x
// and updates at the rate L, its mean age one hop away is (Kadota and Modiano 2019):
//
//   latest   1/s + 1/L - 1                          or, with the period K, 1/s + (K - 1)/2
//   none     1/(s·L)                                or K/s - (K - 1)/2
//   fifo     1/s + 1/L - 1 + (L/s)²·(1 - s)/(s - L), for s > L
import type { Arrivals } from '../model/arrivals';

export interface Term {
  /** The weighted mean age. Infinite for an unstable queue, and NaN where no formula is known. */
  cost(x: number): number;
  /** How fast it falls as x rises. Other arrivals count as Bernoulli ones of their rate. */
  gain(x: number): number;
}

/** A queue served this little above its rate, or less, counts as unstable. */
const EDGE = 1.001;

export function firstHop(arrivals: Arrivals | undefined, w: number, p: number): Term {
  const { queue = 'latest', rate: L = 1, kind = 'bernoulli' } = arrivals ?? {};
  const wait = { bernoulli: 1 / L - 1, periodic: (1 / L - 1) / 2, own: NaN }[kind];
  if (queue === 'latest')
    return { cost: (x) => w * (1 / (p * x) + wait), gain: (x) => w / p / x ** 2 };
  if (queue === 'none') {
    const shift = kind === 'bernoulli' ? 0 : wait;
    return { cost: (x) => w * (1 / (p * x * L) - shift), gain: (x) => w / (p * L) / x ** 2 };
  }
  const age = (s: number): number => 1 / s + wait + ((L / s) ** 2 * (1 - s)) / (s - L);
  const slope = (s: number): number =>
    1 / s ** 2 + ((L / s) ** 2 * ((2 * (1 - s)) / s + (1 - L) / (s - L))) / (s - L);
  // Past the edge the gain goes on rising, so that queues that cannot all be stable share the lack.
  const edge = EDGE * L;
  return {
    cost: (x) => (kind !== 'bernoulli' ? NaN : p * x > L ? w * age(p * x) : Infinity),
    gain: (x) =>
      w * p * (p * x > edge ? slope(p * x) : Math.max(1, slope(edge)) * (edge / (p * x)) ** 8),
  };
}

/** The shares of one channel that minimise the terms' sum: those at which all gains are equal. */
export function bestShares(terms: readonly Term[]): number[] {
  const sharesAt = (level: number): number[] =>
    terms.map(({ gain }) => bisect((x) => gain(x) > level, 1e-12, 1));
  const tooLow = (level: number): boolean => sharesAt(level).reduce((a, b) => a + b) > 1;
  return sharesAt(bisect(tooLow, 1e-30, 1e60));
}

/** Where `below` turns false, on a log scale. */
function bisect(below: (x: number) => boolean, low: number, high: number): number {
  for (let i = 0; i < 40; i++) {
    const middle = Math.sqrt(low * high);
    if (below(middle)) low = middle;
    else high = middle;
  }
  return high;
}
