// Slot-by-slot records of a run, kept on request.
import { checkInteger, checkKeys } from '../support/checks';
import { checkLimit, LIMITS } from '../support/limits';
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
  /** `actions[i]` is what was sent in `slots[i]`. */
  actions: Sent[][];
}

export class Tracer {
  readonly trace: Trace;
  readonly lastSlot: number;
  private readonly every: number;

  constructor(
    private readonly network: Network,
    options: TraceOptions,
    runSlots: number,
  ) {
    checkKeys(options, ['slots', 'every'], ['trace']);
    this.lastSlot = checkInteger(options.slots ?? 2 * LIMITS.slots, ['trace', 'slots'], 1);
    this.every = checkInteger(options.every ?? 1, ['trace', 'every'], 1);
    this.checkSize(Math.ceil(Math.min(this.lastSlot, runSlots) / this.every));
    const pairs = network.pairs.map((pair) => pairName(network, pair));
    this.trace = { pairs, slots: [], ages: [], debts: [], targets: [], actions: [] };
  }

  record({ slot, ages, action, arrived }: SlotLoop, { debts, targets }: Scheduler): void {
    if (slot > this.lastSlot || slot % this.every !== 0) return;
    const { trace } = this;
    const { nodes, flows, pairs } = this.network;
    this.checkSize(trace.slots.push(slot));
    for (let pair = 0; pair < pairs.length; pair++) {
      (trace.ages[pair] ??= []).push(ages[pair]);
      if (debts) (trace.debts[pair] ??= []).push(debts[pair]);
      if (targets) (trace.targets[pair] ??= []).push(targets[pair]);
    }
    const sent = action.map(({ flow, sender, deliveries }) => ({
      source: nodes[flows[flow].source],
      sender: nodes[sender],
      receivers: deliveries.map(({ receiver }) => nodes[receiver]),
      reached: deliveries.filter(({ index }) => arrived[index]).map((d) => nodes[d.receiver]),
    }));
    trace.actions.push(sent);
  }

  private checkSize(records: number): void {
    const values = records * (3 * this.network.pairs.length + 20);
    const what = 'traced values (trace: { slots, every } records fewer)';
    checkLimit(values, LIMITS.tracedValues, what);
  }
}
