// Under a policy that contends, the sends that break the interference rule are lost:
//
//   - two sends on one link, or on two links in conflict, are both lost;
//   - more sends than the rule counts, or sends that no one of its sets holds, are all lost.
import type { Action, Network, Transmission } from '../model/network';
import { Occupancy } from '../model/occupancy';

export class Collisions {
  /** The slots that have had one. */
  count: number = 0;
  /** Per link, the sends on it in this slot. */
  private readonly load: Int32Array;
  private readonly occupancy: Occupancy;

  constructor(private readonly network: Network) {
    this.load = new Int32Array(network.links.length);
    this.occupancy = new Occupancy(network);
  }

  /** The sends that do not collide. */
  survivors(action: Action): Action {
    if (action.length < 2) return action;
    for (const { link } of action) this.load[link]++;
    const clear = this.allLost(action) ? [] : action.filter((send) => this.isClear(send));
    for (const { link } of action) this.load[link] = 0;
    if (clear.length < action.length) this.count++;
    return clear;
  }

  private allLost(action: Action): boolean {
    const { kind } = this.network.interference;
    if (kind === 'one' || kind === 'pairs') return kind === 'one';
    this.occupancy.clear();
    return [...new Set(action.map(({ link }) => link))].some((link) => !this.occupancy.take(link));
  }

  private isClear({ link }: Transmission): boolean {
    const { load, network } = this;
    if (load[link] > 1) return false;
    if (network.interference.kind !== 'pairs') return true;
    const conflicts = network.interference.conflictsOf(link);
    for (let i = 0; i < conflicts.length; i++) {
      if (load[conflicts[i]] > 0 && conflicts[i] !== link) return false;
    }
    return true;
  }
}
