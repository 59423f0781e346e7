// One call of `solve`: what it aims at, how far its caps have come, and its best answer so far.
import type { Network } from '../../model/network';
import { sum } from '../../simulation/statistics';
import { firstCap, higherCaps } from './caps';
import type { PairCost } from './evaluate';
import type { Settings } from './settings';
import type { Solution } from './solution';
import { States } from './states';
import type { Work } from './work';

/** An optimum near 0, as under a loose deadline, is found to within this many units of cost. */
const TINY = 1e-10;

export class Attempt {
  /** The states within the present caps. Empty until they are explored. */
  states: States;
  /** The solution with the narrowest bracket. */
  best: Solution | undefined;
  /** A unit of cost: 1, unless all the costs are smaller than that. */
  readonly unit: number;

  constructor(
    readonly network: Network,
    readonly settings: Settings,
    readonly tolerance: number,
    readonly work: Work,
  ) {
    this.states = new States(network, network.flows.map(firstCap));
    this.unit = Math.min(1, sum(network.pairs.map(({ cost }) => cost.at(1000)))) || 1;
  }

  /** The error that is allowed in a total. */
  margin(total: number, share: number = this.tolerance): number {
    return Math.max(share * total, TINY * this.unit);
  }

  closed([low, high]: Solution['bracket'], share: number = this.tolerance): boolean {
    return high - low <= this.margin(low, share);
  }

  offer(found: Solution): void {
    const width = ({ bracket: [low, high] }: Solution): number => high - low;
    if (!this.best || width(found) <= width(this.best)) this.best = found;
  }

  /** Raises the caps toward where the costs beyond them would add up to `allowed`. */
  raiseCaps(costs: PairCost[], allowed: number): void {
    const { network, states } = this;
    const caps = higherCaps(network, states.caps, costs, allowed / costs.length);
    this.states = new States(network, caps);
  }
}
