// What lies beyond each node of a flow's tree, and the share of that work which its own hop does.
import type { Flow } from '../../model/flows';
import type { Arc } from '../../model/graph';
import type { Interference } from '../../model/interference';
import { checkLimit, LIMITS } from '../../support/limits';
import type { Constants } from './constants';
import type { Stake } from './cut';

/** A node of a tree, with all that lies beyond it. */
interface Branch {
  children: number[];
  /** The expected sends from the source to this node. */
  travel: number;
  depth: number;
  /** Those that take an update into it and on to all its pairs, and the share that is its own hop. */
  work: number;
  share: number;
  stakes: Stake[];
}

export interface Tree {
  /** Each after the one that feeds it. */
  arcs: readonly Arc[];
  branches: Map<number, Branch>;
}

/** Some pairs, and the sends that it takes to serve them. */
interface Job {
  pairs: number;
  work: number;
}

/** A branch is remote if its pairs each take this many times as many sends as the nearer ones. */
const REMOTE = 4;

export function branchesOf(
  { source, pairs }: Flow,
  tree: readonly Arc[],
  rule: Interference,
  constants: Constants,
): Tree['branches'] {
  const leaf = (travel: number, depth: number): Branch => ({
    children: [],
    travel,
    depth,
    work: 0,
    share: 0,
    stakes: [],
  });
  const branches = new Map([[source, leaf(0, 0)]]);
  for (const { from, to, reliability } of tree) {
    const { children, travel, depth } = branches.get(from)!;
    children.push(to);
    branches.set(to, leaf(travel + 1 / reliability, depth + 1));
  }
  const hops = pairs.reduce((sum, { destination }) => sum + branches.get(destination)!.depth, 0);
  const what = 'hops from a source to each of its destinations, for look-ahead';
  checkLimit(hops, LIMITS.treeHops, what);
  for (const pair of pairs)
    branches.get(pair.destination)!.stakes.push({ pair, sends: 0, variance: 0 });

  const jobs = new Map<number, Job>();
  for (const { from, to, reliability: p } of tree.toReversed()) {
    const [own, parent] = [branches.get(to)!, branches.get(from)!];
    // Children that hear one send share it.
    const hop = 1 / p / (rule.kind === 'one' && rule.broadcast ? parent.children.length : 1);
    parent.work += own.work += hop;
    const first = { pairs: +(own.stakes[0].pair.destination === to), work: hop };
    const further = own.children.map((child) => jobs.get(child)!);
    const near = withoutRemote(first, further);
    jobs.set(to, near);
    const work = Math.min(own.work, near.work * (own.stakes.length / near.pairs));
    own.share = (hop / work) * (rule.kind === 'one' ? 1 : own.stakes.length ** constants.branching);
    for (const stake of own.stakes) {
      stake.variance += (1 - p) / p ** 2;
      parent.stakes.push({ ...stake, sends: stake.sends + 1 / p });
    }
  }
  return branches;
}

/** An update need not go down every branch, so a weak or dead one must not hold up the rest. */
function withoutRemote(first: Job, further: Job[]): Job {
  const near = { ...first };
  for (const { pairs, work } of further.sort((a, b) => a.work / a.pairs - b.work / b.pairs)) {
    if (work / pairs > (REMOTE * near.work) / near.pairs) break;
    near.pairs += pairs;
    near.work += work;
  }
  return near;
}
