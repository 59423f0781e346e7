// The cuts that a flow's updates must cross, and the sends that may cross them.
//
// A cut is a set of buffers, and its age is that of its freshest. On a multicast flow's tree each
// node is a cut of its own. A unicast flow's cuts are nested, each holding the nodes within some
// distance of the destination, so that it can use several paths and gain from being overheard.
import type { Cost } from '../../../model/cost';
import type { Flow, Pair } from '../../../model/flows';
import type { Arc } from '../../../model/graph';
import type { Network, Transmission } from '../../../model/network';
import type { Metric } from '../../../model/paths';
import type { Knobs } from './knobs';
import { corridor, growTree } from './routes';

/** The pairs beyond a cut that have the same cost. */
export interface Stake {
  cost: Cost;
  /** Their summed importance. */
  amount: number;
  /** The expected sends from the cut to their destinations, summed with the same weights. */
  sends: number;
}

export interface Cut {
  buffer: number;
  /** Whether it also holds the cut before it in the list. */
  nested: boolean;
  stakes: Stake[];
}

/** A send may cross the cut at this position in the list, and that has this weight. */
export interface Crossing {
  send: Transmission;
  cut: number;
  weight: number;
}

/** A node of a tree, with all that lies beyond it. */
interface Branch {
  parent: number;
  depth: number;
  children: number;
  pairs: number;
  /** The expected sends that take an update into this node and on to all those pairs. */
  work: number;
  stakes: Stake[];
}

export class Cuts {
  readonly cuts: Cut[] = [];
  /** In the order of their sends. */
  readonly crossings: Crossing[] = [];
  private readonly broadcast: boolean;
  private readonly length: Metric;

  /** `importance` is a factor on each pair's cost. */
  constructor(
    private readonly network: Network,
    private readonly knobs: Knobs,
    private readonly importance: readonly number[],
  ) {
    const { interference, flows, transmissions, links } = network;
    this.broadcast = interference.kind === 'one' && interference.broadcast;
    const lengths = links.map((_, link) => {
      const conflicts = interference.kind === 'pairs' ? interference.conflictsOf(link).length : 1;
      return conflicts ** knobs.crowding * Math.exp(knobs.links[link]);
    });
    this.length = ({ link, reliability }) => lengths[link] / reliability;
    const sends = flows.map((): Transmission[] => []);
    for (const send of transmissions) sends[send.flow].push(send);
    flows.forEach((flow, i) => {
      const buffers = new Map<number, number>();
      for (const { deliveries } of sends[i]) {
        for (const { receiver, buffer } of deliveries) buffers.set(receiver, buffer);
      }
      if (flow.pairs.length === 1) this.addUnicast(flow, sends[i], buffers);
      else this.addTree(flow, sends[i], buffers);
    });
  }

  private addTree(flow: Flow, sends: Transmission[], buffers: Map<number, number>): void {
    const directness = Math.min(1, Math.max(0, this.knobs.directness));
    const tree = growTree(flow, this.length, directness, this.broadcast);
    const branches = this.branchesOf(flow, tree);
    const cutAt = new Map<number, { cut: number; worth: number }>();
    for (const arc of tree) {
      const { work, pairs, depth, stakes } = branches.get(arc.to)!;
      const buffer = buffers.get(arc.to)!;
      const cut = this.cuts.push({ buffer, nested: false, stakes }) - 1;
      cutAt.set(arc.to, {
        cut,
        worth: this.sendsOver(arc, branches) * this.urgency(buffer, work, pairs, depth),
      });
    }
    for (const send of sends) {
      if (!branches.has(send.sender)) continue;
      for (const { receiver, reliability } of send.deliveries) {
        const into = cutAt.get(receiver);
        if (!into) continue;
        const detour = branches.get(receiver)!.parent !== send.sender;
        this.cross(send, into.cut, into.worth * reliability, detour);
      }
    }
  }

  private branchesOf(flow: Flow, tree: Arc[]): Map<number, Branch> {
    const leaf = (parent: number, depth: number): Branch => {
      return { parent, depth, children: 0, pairs: 0, work: 0, stakes: [] };
    };
    const branches = new Map([[flow.source, leaf(-1, 0)]]);
    for (const { from, to } of tree) {
      branches.get(from)!.children++;
      branches.set(to, leaf(from, branches.get(from)!.depth + 1));
    }
    for (const pair of flow.pairs) {
      Object.assign(branches.get(pair.destination)!, { pairs: 1, stakes: [this.stake(pair, 0)] });
    }
    for (const arc of [...tree].reverse()) {
      const [own, parent] = [branches.get(arc.to)!, branches.get(arc.from)!];
      own.work += this.sendsOver(arc, branches);
      parent.work += own.work;
      parent.pairs += own.pairs;
      for (const stake of own.stakes) addStake(parent.stakes, stake, 1 / arc.reliability);
    }
    return branches;
  }

  /** The expected sends over a tree's arc. Children that hear the same send share it. */
  private sendsOver({ from, reliability }: Arc, branches: Map<number, Branch>): number {
    return 1 / reliability / (this.broadcast ? branches.get(from)!.children : 1);
  }

  private addUnicast(flow: Flow, sends: Transmission[], buffers: Map<number, number>): void {
    const stops = corridor(flow, this.length, Math.exp(this.knobs.slack));
    const ranks = new Map(stops.map(({ node }, rank) => [node, rank]));
    const source = stops.at(-1)!;
    const first = this.cuts.length;
    // A cut is worth its width: the way from its farthest node to the next, in expected sends.
    const worths = stops.slice(0, -1).map((stop, rank) => {
      const buffer = buffers.get(stop.node)!;
      this.cuts.push({ buffer, nested: rank > 0, stakes: [this.stake(flow.pairs[0], stop.sends)] });
      const [near, far] = [stop, stops[rank + 1]].map(
        ({ remaining }) => (remaining / source.remaining) * source.sends,
      );
      const work = Math.min(source.sends, (near + far + Math.max(1, far - near)) / 2);
      return (far - near) * this.urgency(buffer, work, 1, Math.max(1, source.sends - near));
    });
    for (const send of sends) {
      const from = ranks.get(send.sender) ?? 0;
      const detour = !send.deliveries.some(({ receiver }) => receiver === stops[from].next);
      for (let rank = 0, missed = 1; rank < from; rank++) {
        const heard = send.deliveries.find(({ receiver }) => receiver === stops[rank].node);
        missed *= 1 - (heard?.reliability ?? 0);
        if (missed < 1) this.cross(send, first + rank, worths[rank] * (1 - missed), detour);
      }
    }
  }

  /** The value of a hop is shared out over the work that remains, as in Gittins's index. */
  private urgency(buffer: number, work: number, pairs: number, depth: number): number {
    const { knobs } = this;
    const own = Math.exp(knobs.buffers[buffer]);
    return own * work ** -knobs.share * pairs ** knobs.served * depth ** knobs.depth;
  }

  private cross(send: Transmission, cut: number, weight: number, detour: boolean): void {
    const { knobs } = this;
    const launch = send.senderBuffer === this.network.buffers.length ? knobs.launch : 0;
    const factor = Math.exp(knobs.flows[send.flow] + launch + (detour ? knobs.detour : 0));
    this.crossings.push({ send, cut, weight: weight * factor });
  }

  private stake({ index, cost }: Pair, sends: number): Stake {
    const amount = this.importance[index];
    return { cost, amount, sends: amount * sends };
  }
}

function addStake(stakes: Stake[], { cost, amount, sends }: Stake, hop: number): void {
  let same = stakes.find((stake) => stake.cost === cost);
  if (!same) stakes.push((same = { cost, amount: 0, sends: 0 }));
  same.amount += amount;
  same.sends += sends + amount * hop;
}
