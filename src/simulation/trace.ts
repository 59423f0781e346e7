// Slot-by-slot records of a run, kept on request.
import { checkInteger, checkKeys } from '../support/checks';
import { checkLimit, LIMITS } from '../support/limits';
import { allArcs } from '../model/graph';
import { type Network, pairName } from '../model/network';
import type { Scheduler } from '../model/policy';
import type { NodeName } from '../model/spec';
import type { SlotLoop } from './slots';

export interface TraceOptions {
  /** Record up to this slot, counted from the very start of the run. Default: to its end. */
  slots?: number;
  /** Record one slot in so many. Default 1. */
  every?: number;
}

export interface Sent {
  /** The flow, by its source. */
  source: NodeName;
  sender: NodeName;
  receivers: NodeName[];
  /** The receivers that got it. */
  reached: NodeName[];
  /** Set when it was lost in a collision. */
  collided?: boolean;
}

/** Values at the end of each recorded slot of the first replication, warm-up included. */
export interface Trace {
  /** The pairs, as `source→destination`. */
  pairs: string[];
  /** The recorded slots, counted from 1. */
  slots: number[];
  /** `ages[pair][i]` is the pair's age after `slots[i]`. */
  ages: number[][];
  /** Like `ages`; empty unless the policy keeps debts. */
  debts: number[][];
  targets: number[][];
  /** Under a policy that keeps budgets: like `debts`, for each node that has a budget. */
  budgetDebts?: { node: NodeName; debts: number[] }[];
  /** `actions[i]` is what was sent in `slots[i]`. */
  actions: Sent[][];
  /** Where flows have `arrivals`: per such flow, whether an update came in `slots[i]`. */
  arrivals?: { source: NodeName; arrived: boolean[] }[];
  /** Where links change: per link, as `a–b` or `a→b`, its true reliability in `slots[i]`. */
  links?: { link: string; reliabilities: number[] }[];
}

export class Tracer {
  readonly trace: Trace;
  readonly lastSlot: number;
  private readonly every: number;
  /** The nodes that have a budget. */
  private readonly budgeted: number[];

  constructor(
    private readonly network: Network,
    options: TraceOptions,
    runSlots: number,
  ) {
    checkKeys(options, ['slots', 'every'], ['trace']);
    this.lastSlot = checkInteger(options.slots ?? 2 * LIMITS.slots, ['trace', 'slots'], 1);
    this.every = checkInteger(options.every ?? 1, ['trace', 'every'], 1);
    this.budgeted = network.budgets?.flatMap((x, node) => (x < Infinity ? node : [])) ?? [];
    this.checkSize(Math.ceil(Math.min(this.lastSlot, runSlots) / this.every));
    const pairs = network.pairs.map((pair) => pairName(network, pair));
    this.trace = { pairs, slots: [], ages: [], debts: [], targets: [], actions: [] };
    const { nodes, flows, links, channels } = network;
    const arrivals = flows.flatMap(({ source, arrivals }) =>
      arrivals ? { source: nodes[source], arrived: [] } : [],
    );
    if (arrivals.length > 0) this.trace.arrivals = arrivals;
    if (channels.length === 0) return;
    const arcs = allArcs(links);
    this.trace.links = channels.map(({ directions }) => {
      const { from, to } = arcs[directions[0]];
      const link = [nodes[from], nodes[to]].join(directions.length > 1 ? '–' : '→');
      return { link, reliabilities: [] };
    });
  }

  record(loop: SlotLoop, { debts, targets, budgetDebts }: Scheduler): void {
    const { slot, ages, action, arrived } = loop;
    if (slot > this.lastSlot || slot % this.every !== 0) return;
    const { trace } = this;
    const { nodes, flows, pairs, channels } = this.network;
    this.checkSize(trace.slots.push(slot));
    for (let pair = 0; pair < pairs.length; pair++) {
      (trace.ages[pair] ??= []).push(ages[pair]);
      if (debts) (trace.debts[pair] ??= []).push(debts[pair]);
      if (targets) (trace.targets[pair] ??= []).push(targets[pair]);
    }
    if (budgetDebts && this.budgeted.length > 0) {
      trace.budgetDebts ??= this.budgeted.map((node) => ({ node: nodes[node], debts: [] }));
      trace.budgetDebts.forEach((x, i) => x.debts.push(budgetDebts[this.budgeted[i]]));
    }
    const sent = action.map(({ flow, sender, deliveries }, i) => ({
      source: nodes[flows[flow].source],
      sender: nodes[sender],
      receivers: deliveries.map(({ receiver }) => nodes[receiver]),
      reached: deliveries.filter(({ index }) => arrived[index]).map((d) => nodes[d.receiver]),
      ...(loop.collisions && !loop.clear.includes(action[i]) && { collided: true }),
    }));
    trace.actions.push(sent);
    trace.arrivals?.forEach((x, i) => x.arrived.push(loop.surroundings!.sources[i].fresh));
    trace.links?.forEach((x, i) => x.reliabilities.push(loop.actual[channels[i].directions[0]]));
  }

  private checkSize(records: number): void {
    const { pairs, flows, channels, dynamic } = this.network;
    const changing = dynamic ? flows.length + channels.length : 0;
    const values = records * (3 * pairs.length + 20 + changing + this.budgeted.length);
    const what = 'traced values (trace: { slots, every } records fewer)';
    checkLimit(values, LIMITS.tracedValues, what);
  }
}
