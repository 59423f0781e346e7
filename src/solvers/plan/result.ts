// What `plan` returns.
import type { Action, Network } from '../../model/network';
import type { Policy } from '../../model/policy';
import type { Seed } from '../../support/random';
import type { NodeName } from '../../model/spec';
import type { Certificate } from '../bound/rule-out';
import type { Measured } from './measure';

/** Its costs and sends are as in a run's result: exact, or measured on fresh channels. */
export interface Plan extends Measured {
  policy: Policy;
  /** `dynamic programming`, `annealed schedule`, `index rule`, or the name of a built-in policy. */
  method: string;
  /** No policy has a lower total. If the measured one is lower, a warning says so. */
  lowerBound: number;
  /** The most that another policy could save, as a share of the total. NaN if the measurement cannot tell. */
  gap: number;
  /** Where the policy is a periodic schedule: its length, and its slot table. */
  period?: number;
  schedule?: SlotRow[];
  /** Where the network has targets: whether they can be met. If so, `policy` meets them. */
  verdict?: 'achievable' | 'infeasible' | 'unknown';
  /** The proof of an `infeasible` verdict. */
  certificate?: Certificate;
  seed: Seed;
}

/** In this slot of the period, `sender` sends its freshest update of a flow to `receiver`. */
export interface SlotRow {
  /** From 1. A slot in which nothing is sent has a row with only this. */
  slot: number;
  /** The flow's position in the network's list, and its source. */
  flow?: number;
  source?: NodeName;
  sender?: NodeName;
  receiver?: NodeName;
}

export function slotTable({ nodes, flows }: Network, schedule: readonly Action[]): SlotRow[] {
  return schedule.flatMap((action, i): SlotRow[] => {
    const rows = action.flatMap(({ flow, sender, deliveries }) =>
      deliveries.map(({ receiver }) => ({
        slot: i + 1,
        flow,
        source: nodes[flows[flow].source],
        sender: nodes[sender],
        receiver: nodes[receiver],
      })),
    );
    return rows.length > 0 ? rows : [{ slot: i + 1 }];
  });
}
