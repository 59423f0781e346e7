// The cuts of a flow with several destinations. Each node of its tree is a cut of its own, which any
// sender may enter. A node beside the tree joins the cut of one that it can pass updates on to.
import type { Flow } from '../../model/flows';
import type { Arc } from '../../model/graph';
import type { Interference } from '../../model/interference';
import type { Transmission } from '../../model/network';
import { checkLimit, LIMITS } from '../../support/limits';
import type { Constants } from './constants';
import { Cut, type Route, type Stake, type Way } from './cut';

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

export function multicastRoute(
  { arcs, branches }: Tree,
  beside: readonly Arc[],
  sends: readonly Transmission[],
  constants: Constants,
): Route {
  const buffers = new Map<number, number>();
  for (const { deliveries } of sends)
    for (const { receiver, buffer } of deliveries) buffers.set(receiver, buffer);
  const cuts = new Map<number, Cut>();
  for (const { to } of arcs.toReversed()) {
    const { share, stakes, children } = branches.get(to)!;
    const beyond =
      stakes[0].pair.destination === to ? [] : children.map((child) => cuts.get(child)!);
    cuts.set(to, new Cut(buffers.get(to)!, beyond, share, stakes, constants));
  }
  const travels = new Map([...branches].map(([node, { travel }]) => [node, travel]));
  for (const { from, to } of beside) {
    const { share, work, stakes, travel } = branches.get(to)!;
    const part = (constants.aside * share * work) / (work + 1);
    cuts.set(from, new Cut(buffers.get(from)!, [cuts.get(to)!], part, stakes, constants));
    travels.set(from, travel);
  }

  const ways = sends.flatMap((send): Way[] => {
    const travel = travels.get(send.sender);
    const heard = send.deliveries.filter(({ receiver }) => cuts.has(receiver));
    if (travel === undefined || heard.length === 0) return [];
    const [into, directions] = [
      heard.map((x) => cuts.get(x.receiver)!),
      heard.map((x) => x.direction),
    ];
    return [
      {
        send,
        sender: send.senderBuffer,
        position: 0,
        cuts: into,
        directions,
        travel,
        detour: undefined,
      },
    ];
  });
  return { cuts: [...cuts.values()], ways };
}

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
  checkLimit(
    hops,
    LIMITS.treeHops,
    'hops from a source to each of its destinations, for look-ahead',
  );
  for (const pair of pairs)
    branches.get(pair.destination)!.stakes.push({ pair, sends: 0, variance: 0 });
  for (const { from, to, reliability: p } of tree.toReversed()) {
    const [own, parent] = [branches.get(to)!, branches.get(from)!];
    // Children that hear one send share it.
    const hop = 1 / p / (rule.kind === 'one' && rule.broadcast ? parent.children.length : 1);
    parent.work += own.work += hop;
    own.share =
      (hop / own.work) * (rule.kind === 'one' ? 1 : own.stakes.length ** constants.branching);
    for (const stake of own.stakes) {
      stake.variance += (1 - p) / p ** 2;
      parent.stakes.push({ ...stake, sends: stake.sends + 1 / p });
    }
  }
  return branches;
}
