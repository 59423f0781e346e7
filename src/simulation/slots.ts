// The one slot loop. In each slot:
//   1. the policy sees all ages and picks an action;
//   2. each link succeeds independently, with its reliability;
//   3. age[j] = min(age[j], age[i]) + 1 where i's update reached j, and age[j] + 1 elsewhere;
//   4. costs are taken on the new ages, and then the policy updates its debts and targets.
import { COST_BOUND, type CostTable } from '../model/cost';
import type { Action, Network } from '../model/network';
import type { Scheduler, State } from '../model/policy';
import type { Random } from '../support/random';
import { Referee } from './referee';

export class SlotLoop implements State {
  slot: number = 0;
  readonly ages: Int32Array;
  readonly costs: Float64Array;
  readonly arrived: Uint8Array;
  /** What was sent in the last slot. */
  action: Action = [];
  /** Whether a cost has reached the bound D. */
  saturated: boolean = false;
  /** Each pair's cost, summed since `takeSums` was last called. */
  private readonly sums: Float64Array;
  private readonly table: CostTable;
  private readonly referee: Referee;
  private readonly sentAges: Int32Array;

  constructor(
    network: Network,
    private readonly scheduler: Scheduler,
    private readonly channel: Random,
  ) {
    const { buffers, pairs, transmissions, links } = network;
    this.ages = new Int32Array(buffers.length + 1).fill(1, 0, buffers.length);
    this.costs = Float64Array.from(pairs, ({ cost }) => cost.at(1));
    this.arrived = new Uint8Array(transmissions.at(-1)!.deliveries.at(-1)!.index + 1);
    this.sums = new Float64Array(pairs.length);
    this.table = network.costs;
    this.referee = new Referee(network);
    this.sentAges = new Int32Array(links.length);
  }

  step(): void {
    const action = this.referee.check(this.scheduler.decide(this), this.slot + 1);
    this.deliver(action);
    this.growOlder();
    this.slot++;
    this.action = action;
    this.scheduler.update?.(this, action);
  }

  /** Each pair's cost, summed over the slots since the last call. */
  takeSums(): number[] {
    const sums = Array.from(this.sums);
    this.sums.fill(0);
    return sums;
  }

  private deliver(action: Action): void {
    const { ages, arrived, sentAges, channel } = this;
    // Senders send what they held at the start of the slot.
    for (let i = 0; i < action.length; i++) sentAges[i] = ages[action[i].senderBuffer];
    for (let i = 0; i < action.length; i++) {
      const { deliveries } = action[i];
      for (let d = 0; d < deliveries.length; d++) {
        const { index, buffer, reliability } = deliveries[d];
        const arrives = reliability === 1 || channel() < reliability;
        arrived[index] = arrives ? 1 : 0;
        if (arrives && sentAges[i] < ages[buffer]) ages[buffer] = sentAges[i];
      }
    }
  }

  private growOlder(): void {
    const { ages, costs, sums, table } = this;
    for (let pair = 0, pairs = costs.length; pair < pairs; pair++) {
      const cost = table.at(pair, ++ages[pair]);
      costs[pair] = cost;
      sums[pair] += cost;
      if (cost >= BOUND) this.saturated = true;
    }
    for (let relay = costs.length; relay < ages.length - 1; relay++) ages[relay]++;
  }
}

const BOUND = COST_BOUND; // a local constant is folded into the loop; an imported one is not
