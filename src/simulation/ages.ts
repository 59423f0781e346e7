// The distribution of each pair's age, kept as a histogram whose size does not follow the slots.
import { type Network, pairName } from '../model/network';
import { checkInteger, checkNumber } from '../support/checks';
import { InputError, unknownName } from '../support/errors';
import { mean } from './statistics';

export interface AgeStatistics {
  meanAge: number;
  /** The mean age just before each fresher update arrives. Absent if none did. */
  peakAge?: number;
  /** The least ages that are not exceeded in 50%, 95% and 99% of the slots. */
  p50Age: number;
  p95Age: number;
  p99Age: number;
  maxAge: number;
}

export class AgeHistogram {
  constructor(
    /** The pairs, as `source→destination`. */
    readonly pairs: string[],
    /** Bin i holds the ages from `edges[i]` up to `edges[i + 1]`. The first bins hold one age each. */
    readonly edges: number[],
    /** `shares[pair][i]` is the share of slots with an age in bin i. Later, empty bins are left out. */
    readonly shares: number[][],
  ) {}

  /**
   * The chance of this age or more: for one pair, by its name or position, or averaged over a list
   * of pairs. Default: over them all.
   * @example result.ages.atLeast(20, '1->hub')
   */
  atLeast(age: number, pair?: number | string | readonly (number | string)[]): number {
    if (pair === undefined) return this.atLeast(age, [...this.pairs.keys()]);
    if (typeof pair === 'string') return this.atLeast(age, findPair(this.pairs, pair, 'pair'));
    if (Array.isArray(pair) && pair.length > 0) return mean(pair.map((x) => this.atLeast(age, x)));
    const position = checkInteger(pair, ['pair'], 0, this.pairs.length - 1);
    const least = Math.ceil(checkNumber(age, ['age']));
    if (least <= 1) return 1;
    return this.shares[position].reduceRight((sum, share, i) => {
      const [low, high] = [this.edges[i], this.edges[i + 1]];
      return sum + share * Math.max(0, Math.min(1, (high - least) / (high - low)));
    }, 0);
  }
}

/** A pair's position, from its name as `a→b` or `a->b`. */
export function findPair(names: readonly string[], name: string, option: string): number {
  const plain = (text: string): string => String(text).replaceAll('->', '→');
  const exact = names.indexOf(name);
  const position = exact >= 0 ? exact : names.map(plain).indexOf(plain(name));
  if (position < 0) throw new InputError(unknownName('pair', name, names), [option]);
  return position;
}

/** A bin's width as a share of its ages. Beyond 2,000 pairs it widens, to bound the memory. */
const NARROWEST = 0.001;
const WIDTH_PER_PAIR = NARROWEST / 2000;

/** One pair's counts. */
class Tally {
  readonly bins: number[] = [];
  slots = 0;
  sum = 0;
  largest = 0;
  peaks = 0;
  peakSum = 0;
  /** The latest age, and its bin. */
  age = 1;
  bin = 0;
}

export class AgeCounter {
  private readonly edges = [1];
  private tallies: Tally[];

  constructor(private readonly network: Network) {
    const { edges } = this;
    const width = Math.max(NARROWEST, WIDTH_PER_PAIR * network.pairs.length);
    for (let age = 1; age < 2 ** 31;) edges.push((age += Math.max(1, Math.floor(age * width))));
    this.tallies = network.pairs.map(() => new Tally());
  }

  /** Goes on counting from these ages, with or without what has been counted so far. */
  resume(ages: Int32Array, afresh: boolean): void {
    if (afresh) this.tallies = this.tallies.map(() => new Tally());
    this.tallies.forEach((tally, pair) => this.move(tally, ages[pair]));
  }

  record(ages: Int32Array): void {
    for (let pair = 0; pair < this.tallies.length; pair++) {
      const [tally, age] = [this.tallies[pair], ages[pair]];
      if (age <= tally.age) {
        tally.peaks++;
        tally.peakSum += tally.age;
      }
      this.move(tally, age);
      while (tally.bins.length <= tally.bin) tally.bins.push(0);
      tally.bins[tally.bin]++;
      tally.slots++;
      tally.sum += age;
      if (age > tally.largest) tally.largest = age;
    }
  }

  statistics(pair: number): AgeStatistics {
    const { bins, slots, sum, largest, peaks, peakSum } = this.tallies[pair];
    const percentile = (percent: number): number => {
      let [bin, below] = [0, 0];
      while (100 * (below += bins[bin]) < percent * slots) bin++;
      return Math.min(largest, this.edges[bin + 1] - 1);
    };
    return {
      meanAge: sum / slots,
      ...(peaks > 0 && { peakAge: peakSum / peaks }),
      p50Age: percentile(50),
      p95Age: percentile(95),
      p99Age: percentile(99),
      maxAge: largest,
    };
  }

  histogram(): AgeHistogram {
    const { network, tallies } = this;
    const used = tallies.reduce((most, { bins }) => Math.max(most, bins.length), 0);
    return new AgeHistogram(
      network.pairs.map((pair) => pairName(network, pair)),
      this.edges.slice(0, used + 1),
      tallies.map(({ bins, slots }) => bins.map((count) => count / slots)),
    );
  }

  private move(tally: Tally, age: number): void {
    const { edges } = this;
    let bin = Math.min(tally.bin, age - 1);
    while (edges[bin] > age) bin--;
    while (edges[bin + 1] <= age) bin++;
    tally.age = age;
    tally.bin = bin;
  }
}
