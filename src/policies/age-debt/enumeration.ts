// Finds the action of least drift by trying them all. Ties go to the larger age difference, then to a fixed order.
import type { Action, Network, Transmission } from '../../model/network';
import type { Drift } from './drift';
import { JointDrift } from './joint-drift';

export type TieBreak = 'age-difference' | 'first' | 'last';

export interface Chooser {
  readonly choice: 'exact' | 'approximate';
  choose(ages: Int32Array): Action;
}

/** The sum of max(0, receiver's age - sender's age). */
function ageDifference({ senderBuffer, deliveries }: Transmission, ages: Int32Array): number {
  let sum = 0;
  for (let d = 0; d < deliveries.length; d++) {
    sum += Math.max(0, ages[deliveries[d].buffer] - ages[senderBuffer]);
  }
  return sum;
}

/** Tries every action of a list that ends with the idle one. */
export class Enumeration implements Chooser {
  readonly choice = 'exact';
  /** Flows' savings add up, so an action's saving is the sum of its parts', one part a flow. */
  private readonly parts: number[][] | undefined;
  private readonly joints: JointDrift[] = [];
  private readonly partSavings: Float64Array;
  private readonly savings: Float64Array;

  constructor(
    network: Network,
    private readonly drift: Drift,
    private readonly actions: readonly Action[],
    private readonly tieBreak: TieBreak,
  ) {
    const singles = network.transmissions.length;
    const numbers = new Map<string, number>();
    const part = (together: Action): number => {
      if (together.length === 1) return together[0].index;
      const key = together.map(({ index }) => index).join();
      if (!numbers.has(key)) {
        numbers.set(key, singles + this.joints.length);
        this.joints.push(new JointDrift(network, drift, together));
      }
      return numbers.get(key)!;
    };
    const partsOf = (action: Action): number[] => {
      const counted = action.filter(({ index }) => !drift.layout.detours[index]);
      const flows = new Set(counted.map(({ flow }) => flow));
      return [...flows].map((k) => part(counted.filter(({ flow }) => flow === k)));
    };
    this.parts = actions.length > singles + 1 ? actions.map(partsOf) : undefined;
    this.partSavings = new Float64Array(singles + this.joints.length);
    this.savings = this.parts ? new Float64Array(actions.length - 1) : this.partSavings;
  }

  choose(ages: Int32Array): Action {
    const { savings, actions } = this;
    this.drift.weigh(ages, this.partSavings);
    if (this.parts) this.addUp(this.parts, ages);
    let best = 0;
    let most = savings[0];
    let tied = false;
    for (let i = 1; i < savings.length; i++) {
      if (savings[i] < most) continue;
      tied = savings[i] === most;
      if (!tied) best = i;
      most = savings[i];
    }
    if (most < 0) return actions[savings.length];
    return actions[tied && this.tieBreak !== 'first' ? this.breakTie(best, ages) : best];
  }

  private addUp(parts: number[][], ages: Int32Array): void {
    const { joints, partSavings, savings } = this;
    const singles = partSavings.length - joints.length;
    for (let i = 0; i < joints.length; i++) partSavings[singles + i] = joints[i].saving(ages);
    for (let i = 0; i < savings.length; i++) {
      let sum = 0;
      for (let j = 0; j < parts[i].length; j++) sum += partSavings[parts[i][j]];
      savings[i] = sum;
    }
  }

  private breakTie(first: number, ages: Int32Array): number {
    const { savings, actions } = this;
    if (this.tieBreak === 'last') return savings.lastIndexOf(savings[first]);
    let best = first;
    let largest = -1;
    for (let i = first; i < savings.length; i++) {
      if (savings[i] !== savings[first]) continue;
      let difference = 0;
      for (let j = 0; j < actions[i].length; j++) difference += ageDifference(actions[i][j], ages);
      if (difference <= largest) continue;
      best = i;
      largest = difference;
    }
    return best;
  }
}
