// Linear limits on the sends per slot that every policy keeps in the long run: those of the
// interference rule, which every action keeps, and the nodes' budgets.
//
// A send is counted on meters: that of its link, and that of its sender if it has a budget. A link's
// meter has the link's number, and the nodes' meters come after them.
import { maximalSets } from '../../search/link-search';
import type { Network, Transmission } from '../../model/network';

/** Together, these meters count at most `most` sends per slot. */
export interface Limit {
  readonly meters: readonly number[];
  readonly most: number;
}

/** Up to this many links and cliques, all maximal cliques of conflicts are listed. */
const MOST_LINKS = 400;
const MOST_CLIQUES = 2000;
/** Growing cliques stops after looking at this many conflicts. */
const GROWING_WORK = 1e8;

export function metersOf({ links, budgets }: Network, { link, sender }: Transmission): number[] {
  return budgets && budgets[sender] < Infinity ? [link, links.length + sender] : [link];
}

/** One for each node that has a budget and something to send. */
export function budgetLimits({ links, transmissions, budgets }: Network): Limit[] {
  if (!budgets) return [];
  return [...new Set(transmissions.map(({ sender }) => sender))]
    .filter((node) => budgets[node] < Infinity)
    .map((node) => ({ meters: [links.length + node], most: budgets[node] }));
}

/** Those of the interference rule. */
export function limitsOf({ interference, transmissions, links: all }: Network): Limit[] {
  const links = [...new Set(transmissions.map(({ link }) => link))];
  const each = (groups: number[][]): Limit[] => groups.map((meters) => ({ meters, most: 1 }));
  switch (interference.kind) {
    case 'one':
      return each([links]);
    case 'count':
      return [{ meters: links, most: interference.most }, ...each(links.map((link) => [link]))];
    case 'pairs':
      return each(cliques(links, all.length, interference.conflictsOf));
    case 'sets': {
      const { sets } = interference;
      const most = sets.reduce((most, set) => Math.max(most, set.length), 1);
      const apart = each(cliques(links, all.length, neverTogether(sets, links)));
      return sets.length > 2 ? [{ meters: links, most }, ...apart] : apart; // cliques describe two sets fully
    }
  }
}

function neverTogether(
  sets: readonly (readonly number[])[],
  links: number[],
): (link: number) => Int32Array {
  const setsOf: (readonly number[])[][] = [];
  for (const set of sets) for (const link of set) (setsOf[link] ??= []).push(set);
  return (link) => {
    const partners = new Set(setsOf[link].flat());
    return Int32Array.from(links.filter((other) => other === link || !partners.has(other)));
  };
}

/** Groups of links that all conflict with each other. */
function cliques(
  links: number[],
  linkCount: number,
  conflictsOf: (link: number) => Int32Array,
): number[][] {
  if (links.length > MOST_LINKS) return grownCliques(links, linkCount, conflictsOf);
  const compatible: Int32Array[] = [];
  for (const link of links) {
    const conflicts = new Set(conflictsOf(link));
    compatible[link] = Int32Array.from(links.filter((x) => x === link || !conflicts.has(x)));
  }
  const listed = maximalSets(links, (link) => compatible[link], MOST_CLIQUES);
  return listed ?? grownCliques(links, linkCount, conflictsOf);
}

/** One clique around each link, grown greedily. */
function grownCliques(
  links: number[],
  linkCount: number,
  conflictsOf: (link: number) => Int32Array,
): number[][] {
  const found = new Map<string, number[]>();
  /** Per link, how many of the clique's members it conflicts with. */
  const counts = new Int32Array(linkCount);
  const used = new Set(links);
  let work = 0;
  for (const seed of links) {
    if (work > GROWING_WORK) break;
    const candidates = conflictsOf(seed).filter((link) => link !== seed && used.has(link));
    const clique: number[] = [];
    for (const link of candidates) counts[link] = 0;
    for (const link of [seed, ...candidates]) {
      if (link !== seed && counts[link] < clique.length) continue;
      clique.push(link);
      const conflicts = conflictsOf(link);
      for (let i = 0; i < conflicts.length; i++) counts[conflicts[i]]++;
      work += conflicts.length;
    }
    found.set(clique.sort((a, b) => a - b).join(), clique);
  }
  return [...found.values()];
}
