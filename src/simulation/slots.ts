// The one slot loop. In each slot:
//   1. updates arrive at the sources, and links change;
//   2. the policy sees all ages and what it is told of each link, and picks an action;
//   3. each send that does not collide arrives with its link's reliability;
//   4. age[j] = min(age[j], age[i]) + 1 where i's update reached j, and age[j] + 1 elsewhere;
//   5. costs are taken on the new ages, and then the policy updates its debts and targets.
import { COST_BOUND, type CostTable } from '../model/cost';
import { type Action, type Network, toldReliabilities } from '../model/network';
import type { Decide, Scheduler, State } from '../model/policy';
import { type Random, randomStream, type Seed } from '../support/random';
import { Steps } from '../support/steps';
import { Collisions } from './collisions';
import { Referee } from './referee';
import { Surroundings } from './surroundings';

/**
 * `Steps` recompiles the loop during a run, which takes about 15 ms. That is won back only over
 * this much work, counted in ages that grow by 1. The rest of a slot is as much as a few of those.
 */
const WORK = { worthCompiling: 5e6, perSlot: 10 };

export class SlotLoop implements State {
  slot: number = 0;
  readonly ages: Int32Array;
  readonly costs: Float64Array;
  readonly arrived: Uint8Array;
  readonly reliabilities: Float64Array;
  /** Each direction's true reliability in this slot, which the policy may not have been told. */
  readonly actual: Float64Array;
  /** What was sent in the last slot, and the part of it that did not collide. */
  action: Action = [];
  clear: Action = [];
  idleSlots: number = 0;
  /** Per node, its sends since `forget`, those that collided too. */
  readonly sends: Float64Array;
  /** Per pair, the slots since `forget` in which it got a fresher update, and the last such slot. */
  readonly updates: Int32Array;
  readonly lastUpdate: Int32Array;
  /** Per pair, the greatest age that such an update has ended. */
  readonly peaks: Int32Array;
  readonly collisions: Collisions | undefined;
  surroundings: Surroundings | undefined = undefined;
  /** Whether a cost has reached the bound D. */
  saturated: boolean = false;
  /** Each pair's cost, summed since `takeSums` was last called. */
  readonly sums: Float64Array;
  private readonly steps: Steps;
  private brief = false;
  private picked: ReturnType<Decide> = undefined;
  private channel: Random = randomStream(0);
  private readonly table: CostTable;
  private readonly referee: Referee;
  private readonly sentAges: Int32Array;

  constructor(
    private readonly network: Network,
    private readonly scheduler: Scheduler,
  ) {
    const { buffers, pairs, transmissions, links } = network;
    this.ages = new Int32Array(buffers.length + 1).fill(1, 0, buffers.length);
    this.costs = Float64Array.from(pairs, ({ cost }) => cost.at(1));
    this.arrived = new Uint8Array(transmissions.at(-1)!.deliveries.at(-1)!.index + 1);
    this.sums = new Float64Array(pairs.length);
    this.sends = new Float64Array(network.nodes.length);
    this.updates = new Int32Array(pairs.length);
    this.lastUpdate = new Int32Array(pairs.length).fill(-1);
    this.peaks = new Int32Array(pairs.length);
    this.table = network.costs;
    const slot = [this.choose, this.send, this.growOlder, this.learn];
    this.steps = new Steps(this, slot, buffers.length);
    this.referee = new Referee(network, scheduler.contends === true);
    this.collisions = scheduler.contends ? new Collisions(network) : undefined;
    this.reliabilities = toldReliabilities(network);
    this.actual = toldReliabilities(network);
    this.sentAges = new Int32Array(links.length);
  }

  /** Draws all that follows from this seed's streams. */
  seed(seed: Seed, replication: number): this {
    const { network, slot } = this;
    this.channel = randomStream(seed, 'channels', replication);
    if (network.dynamic) this.surroundings = new Surroundings(network, seed, replication, slot);
    return this;
  }

  /** Says how many slots will be run in all. Only the speed depends on it. */
  expect(slots: number): void {
    this.brief = slots * (this.ages.length + WORK.perSlot) < WORK.worthCompiling;
  }

  run(slots: number): void {
    if (this.brief) for (let i = 0; i < slots; i++) this.step();
    else for (let i = 0; i < slots; i++) this.steps.run();
  }

  private step(): void {
    this.choose();
    this.send();
    this.growOlder();
    this.learn();
  }

  private choose(): void {
    this.surroundings?.beginSlot(this.slot, this.ages, this.actual, this.reliabilities);
    this.picked = this.scheduler.decide(this);
  }

  private send(): void {
    const { collisions } = this;
    const action = (this.action = this.referee.check(this.picked, this.slot + 1));
    if (action.length === 0) this.idleSlots++;
    for (let i = 0; i < action.length; i++) this.sends[action[i].sender]++;
    this.deliver(collisions === undefined ? action : this.collide(action, collisions));
    this.surroundings?.endSlot(action, this.arrived);
  }

  private learn(): void {
    this.scheduler.update?.(this, this.action);
  }

  /** Starts the sums and counts afresh. */
  forget(): void {
    this.sums.fill(0);
    this.saturated = false;
    this.idleSlots = 0;
    this.sends.fill(0);
    this.updates.fill(0);
    this.peaks.fill(0);
    if (this.collisions) this.collisions.count = 0;
  }

  /** Each pair's cost, summed over the slots since the last call. */
  takeSums(): number[] {
    const sums = Array.from(this.sums);
    this.sums.fill(0);
    return sums;
  }

  private collide(action: Action, collisions: Collisions): Action {
    for (const { deliveries } of action)
      for (const { index } of deliveries) this.arrived[index] = 0;
    return (this.clear = collisions.survivors(action));
  }

  private deliver(action: Action): void {
    const { ages, arrived, actual, sentAges, channel } = this;
    const pairs = this.updates.length;
    // Senders send what they held at the start of the slot.
    for (let i = 0; i < action.length; i++) sentAges[i] = ages[action[i].senderBuffer];
    for (let i = 0; i < action.length; i++) {
      const { deliveries } = action[i];
      for (let d = 0; d < deliveries.length; d++) {
        const { index, buffer, direction } = deliveries[d];
        const reliability = actual[direction];
        const arrives = reliability === 1 || channel() < reliability;
        arrived[index] = arrives ? 1 : 0;
        if (!arrives || sentAges[i] >= ages[buffer]) continue;
        if (buffer < pairs) this.countUpdate(buffer, ages[buffer]);
        ages[buffer] = sentAges[i];
      }
    }
  }

  /** Two updates that reach a node in one slot count as one, as it keeps only the fresher. */
  private countUpdate(pair: number, age: number): void {
    const { lastUpdate, peaks, slot } = this;
    if (age > peaks[pair]) peaks[pair] = age;
    if (lastUpdate[pair] !== slot) this.updates[pair]++;
    lastUpdate[pair] = slot;
  }

  private growOlder(): void {
    const { ages, costs, sums, table } = this;
    for (let pair = 0, pairs = costs.length; pair < pairs; pair++) {
      const cost = table.at(pair, ++ages[pair]);
      costs[pair] = cost;
      sums[pair] += cost;
      if (cost >= BOUND) this.saturated = true;
    }
    for (let relay = costs.length, end = ages.length - 1; relay < end; relay++) ages[relay]++;
    this.slot++;
  }
}

const BOUND = COST_BOUND; // a local constant is folded into the loop; an imported one is not
