// One node of the distributed policy.
import type { Network } from '../../model/network';
import { Budget } from '../look-ahead/budget';
import { CONSTANTS } from '../look-ahead/constants';
import type { Weights } from '../look-ahead/cut';
import { Debts } from '../look-ahead/debts';
import type { Routing } from '../look-ahead/routing';
import type { Tree } from '../look-ahead/tree';
import { Branch } from './branch';
import { LinkNews, type Reports } from './link-news';
import type { Bid, LocalNode, LocalSend, Station } from './node';
import { type Scale, Timer } from './timer';

/** What every node is set up with: the network's description, and none of its state. */
interface Common {
  network: Network;
  minislots: number;
  routing: Routing;
  told: Float64Array;
  scratch: Int32Array;
  /** Where there are budgets: the cost of each node's sends, for choosing routes. */
  costs: Float64Array | undefined;
  /** Whether all sends compete for the same room, so that every node hears every timer. */
  oneChannel: boolean;
}

/** On a packet, with the flow's tree; on an acknowledgement, with the weights of its pairs. */
interface Note extends Scale {
  tree?: Tree;
  weights?: Weights;
  reports?: Reports;
}

/** Where the nodes copy their debts for traces, by pair and by node. No node reads them. */
interface Traced {
  debts?: Float64Array;
  budgetDebts?: Float64Array;
}

/** A source chooses its tree again at most once in so many slots. */
const REROUTE_EVERY = 100;

export class DebtStation implements Station<Note> {
  private readonly timer: Timer;
  private readonly news: LinkNews | undefined;
  private readonly owed: Debts | undefined;
  private readonly budget: Budget | undefined;
  private readonly ownFlows: number[];
  /** By flow. */
  private readonly branches = new Map<number, Branch>();
  /** By pair, where it has heard of one. */
  private readonly weights: (number | undefined)[] = [];
  private bids: { send: LocalSend; index: number; timer: number }[] = [];
  private routedBy: Reports | undefined;

  constructor(
    private readonly common: Common,
    private readonly node: LocalNode,
    private readonly position: number,
    private readonly traced: Traced,
  ) {
    const { network, minislots } = common;
    this.timer = new Timer(minislots, node.random, network.budgets !== undefined);
    this.news = network.channels.length > 0 ? new LinkNews(network, node) : undefined;
    const targets = Float64Array.from(node.pairs, ({ target = Infinity }) => target);
    this.owed = targets.some(Number.isFinite)
      ? new Debts(node.pairs, targets, network.pairs)
      : undefined;
    this.budget = Budget.of(network.budgets?.[position]);
    const launched = node.sends.filter(({ source, sender }) => source === sender);
    this.ownFlows = [...new Set(launched.map(({ transmission }) => transmission.flow))];
    this.route();
  }

  decide(): Bid[] {
    const { news, timer, budget } = this;
    news?.beginSlot();
    if (news && this.node.slot % REROUTE_EVERY === 0 && news.reports !== this.routedBy)
      this.route();
    const bids: typeof this.bids = (this.bids = []);
    if (budget && !budget.open) return bids;
    const price = budget?.price ?? 0;
    for (const branch of this.branches.values()) {
      branch.score(this.common.scratch, news?.beliefs.now ?? this.common.told);
      branch.offers.forEach((send, i) => {
        const index = branch.scores[i] - price;
        if (index > 0) bids.push({ send, index, timer: timer.of(index, price) });
      });
    }
    if (bids.length > 1) bids.sort((a, b) => b.index - a.index);
    const hello = news?.hello(this.common.network.budgets?.[this.position]);
    return hello ? [hello, ...bids] : bids;
  }

  note({ transmission }: LocalSend): Note {
    return { ...this.greeting(), tree: this.branches.get(transmission.flow)?.tree };
  }

  receive(note: Note, flow: number): Note {
    const reply = this.greeting();
    this.greet(note);
    if (note.tree) this.follow(flow, note.tree);
    const { owed, node, weights } = this;
    const own = node.pairs.findIndex((pair) => pair.flow === flow);
    if (owed && own >= 0) weights[node.pairs[own].index] = owed.weights[own];
    return { ...reply, weights };
  }

  acknowledged({ transmission, delivery }: LocalSend, reply: Note): void {
    this.greet(reply);
    this.branches.get(transmission.flow)?.learn(delivery.receiver, reply.weights!);
  }

  update(sent: readonly LocalSend[], timer: number | undefined): void {
    if (!this.common.oneChannel) {
      for (const { send, index } of this.bids) if (sent.includes(send)) this.timer.sent(index);
    } else if (timer !== undefined) this.timer.hear(timer);
    this.news?.endSlot(sent);
    if (this.budget) this.pay(this.budget, sent);
    const { owed, node, traced } = this;
    if (!owed) return;
    const costs = node.pairs.map(({ index, age }) => this.common.network.costs.at(index, age));
    const ages = node.pairs.map(({ age }) => age);
    owed.update(costs, ages);
    node.pairs.forEach(({ index }, i) => (traced.debts![index] = owed.debts[i]));
  }

  private pay(budget: Budget, sent: readonly LocalSend[]): void {
    for (const { transmission, delivery, arrived } of sent) {
      if (delivery !== transmission.deliveries[0]) continue; // a broadcast counts once
      const bid = this.bids.find(({ send }) => send.transmission === transmission);
      budget.spend(bid?.index ?? 0, arrived);
    }
    budget.endSlot();
    this.traced.budgetDebts![this.position] = budget.debt;
  }

  private greeting(): Note {
    return { level: this.timer.level, gain: this.timer.gain, reports: this.news?.reports };
  }

  private greet(note: Note): void {
    this.timer.meet(note);
    this.news?.merge(note.reports!);
  }

  private route(): void {
    const { routing, told, costs } = this.common;
    const conditions = { believed: this.news?.believed() ?? told, costs };
    this.routedBy = this.news?.reports;
    for (const flow of this.ownFlows)
      this.follow(flow, routing.treeOf(flow, conditions, CONSTANTS));
  }

  private follow(flow: number, tree: Tree): void {
    if (this.branches.get(flow)?.tree === tree) return;
    const { network } = this.common;
    const own = this.node.allSends.filter(({ transmission }) => transmission.flow === flow);
    this.branches.set(flow, new Branch(network, flow, this.position, own, tree, this.weights));
  }
}
