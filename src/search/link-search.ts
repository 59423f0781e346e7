// The heaviest set of links that may be used together, given a weight for each link.
import { IndependentSetSearch } from './independent-set';
import type { Network } from '../model/network';

export interface LinkSearch {
  /** Whether `heaviest` always finds the true maximum. */
  readonly exact: boolean;
  /** Links of positive weight only. The list is valid until the next call. */
  heaviest(weights: Float64Array): readonly number[];
  /** Where that is a local search: a quicker answer, that takes the links heaviest first. */
  greedy?(weights: Float64Array): readonly number[];
}

/** Beyond this many maximal sets, trying them all is slower than a local search. */
const MOST_LISTED_SETS = 256;

export function linkSearch(network: Network): LinkSearch {
  const { interference } = network;
  const links = [...new Set(network.transmissions.map(({ link }) => link))];
  if (interference.kind === 'one') return heaviestFew(links, 1);
  if (interference.kind === 'count') return heaviestFew(links, interference.most);
  if (interference.kind === 'sets') return heaviestOf(interference.sets);
  const blocksAll = (link: number): boolean =>
    interference.conflictsOf(link).length === network.links.length;
  if (links.every(blocksAll)) return heaviestFew(links, 1);
  const sets = maximalSets(links, interference.conflictsOf, MOST_LISTED_SETS);
  if (sets) return heaviestOf(sets);
  return new IndependentSetSearch(network.links.length, links, interference.conflictsOf);
}

function heaviestFew(links: readonly number[], most: number): LinkSearch {
  const heaviest = (weights: Float64Array): number[] => {
    const useful = links.filter((link) => weights[link] > 0);
    if (useful.length <= most) return useful;
    if (most === 1) return [useful.reduce((a, b) => (weights[b] > weights[a] ? b : a))];
    return useful.sort((a, b) => weights[b] - weights[a]).slice(0, most);
  };
  return { exact: true, heaviest };
}

function heaviestOf(sets: readonly (readonly number[])[]): LinkSearch {
  const heaviest = (weights: Float64Array): number[] => {
    let best = 0;
    let most = 0;
    for (let i = 0; i < sets.length; i++) {
      let sum = 0;
      for (const link of sets[i]) if (weights[link] > 0) sum += weights[link];
      if (sum > most) {
        best = i;
        most = sum;
      }
    }
    return sets[best].filter((link) => weights[link] > 0);
  };
  return { exact: true, heaviest };
}

/** All conflict-free sets that no link can join (Bron and Kerbosch); undefined past `limit`. */
export function maximalSets(
  links: readonly number[],
  conflictsOf: (link: number) => Int32Array,
  limit: number,
): number[][] | undefined {
  const sets: number[][] = [];
  let work = 0;
  const grow = (set: number[], open: readonly number[], tried: number[]): boolean => {
    if (open.length + tried.length === 0) return sets.push(set) <= limit;
    // Every maximal set holds the pivot or a link in conflict with it.
    const pivot = new Set(conflictsOf(tried[0] ?? open[0]));
    for (const link of open.filter((other) => pivot.has(other))) {
      const barred = new Set(conflictsOf(link));
      const fits = (other: number): boolean => !barred.has(other);
      if ((work += open.length + barred.size) > 1000 * limit) return false;
      if (!grow([...set, link], open.filter(fits), tried.filter(fits))) return false;
      open = open.filter((other) => other !== link);
      tried = [...tried, link];
    }
    return true;
  };
  return grow([], links, []) ? sets : undefined;
}
