// Where actions are too many to try: weigh each transmission alone, and pick the heaviest set.
import { ActionSearch } from '../../search/action-search';
import type { Action, Network } from '../../model/network';
import type { Drift } from './drift';
import type { Chooser, TieBreak } from './enumeration';

export class Weighing implements Chooser {
  readonly choice: Chooser['choice'];
  private readonly search: ActionSearch;
  private readonly savings: Float64Array;
  private readonly weights: Float64Array;
  /** Rows of three, one per delivery: its transmission, its sender's buffer and its receiver's. */
  private readonly deliveries: Int32Array;

  constructor(
    network: Network,
    private readonly drift: Drift,
    private readonly tieBreak: TieBreak,
  ) {
    const { transmissions, interference, pairs } = network;
    this.search = new ActionSearch(network);
    this.savings = new Float64Array(transmissions.length);
    this.weights = new Float64Array(transmissions.length);
    this.deliveries = Int32Array.from(
      transmissions.flatMap(({ index, senderBuffer, deliveries }) =>
        deliveries.flatMap(({ buffer }) => [index, senderBuffer, buffer]),
      ),
    );
    // Savings add up where no queue can be touched twice, as on a star.
    const separate =
      drift.layout.firstQueue[pairs.length] === pairs.length &&
      this.deliveries.length === 3 * network.buffers.length;
    this.choice = separate || interference.kind === 'one' ? this.search.choice : 'approximate';
  }

  choose(ages: Int32Array): Action {
    const { savings, weights } = this;
    this.drift.weigh(ages, savings);
    let least = 1;
    for (let i = 0; i < savings.length; i++)
      if (savings[i] > 0 && savings[i] < least) least = savings[i];
    weights.set(savings);
    this.weighTies(ages, least * 1e-15);
    return this.search.heaviest(weights);
  }

  /** Sends that change no queue fill the room that is left, by weights too small to cost a saving. */
  private weighTies(ages: Int32Array, tiny: number): void {
    const { savings, weights, deliveries, tieBreak } = this;
    const byAge = tieBreak === 'age-difference';
    for (let row = 0; row < deliveries.length; row += 3) {
      const i = deliveries[row];
      if (savings[i] !== 0) continue;
      const difference = ages[deliveries[row + 2]] - ages[deliveries[row + 1]];
      if (byAge) weights[i] += 2 * tiny * Math.max(0, difference);
      else weights[i] = tiny * (tieBreak === 'first' ? weights.length - i : i + 1);
    }
  }
}
