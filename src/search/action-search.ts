// The heaviest conflict-free action, given a weight for each transmission.
import { type LinkSearch, linkSearch } from './link-search';
import type { Action, Network, Transmission } from '../model/network';

const IDLE: Action = [];

export class ActionSearch {
  readonly choice: 'exact' | 'approximate';
  private readonly transmissions: readonly Transmission[];
  /** Where one transmission is all that a slot holds: each of them as an action. */
  private readonly singles: Action[] | undefined;
  private readonly search: LinkSearch;
  private readonly linkOf: Int32Array;
  /** Per link, its heaviest transmission and that one's weight. */
  private readonly carried: Int32Array;
  private readonly linkWeights: Float64Array;

  constructor(network: Network) {
    const { transmissions, interference, links } = network;
    this.transmissions = transmissions;
    this.singles = interference.kind === 'one' ? transmissions.map((one) => [one]) : undefined;
    this.search = linkSearch(network);
    this.choice = this.search.exact ? 'exact' : 'approximate';
    this.linkOf = Int32Array.from(transmissions, ({ link }) => link);
    this.carried = new Int32Array(links.length);
    this.linkWeights = new Float64Array(links.length);
  }

  /** Sends only transmissions of positive weight. Ties go to the first. */
  heaviest(weights: Float64Array): Action {
    return this.singles ? this.heaviestSingle(this.singles, weights) : this.heaviestSet(weights);
  }

  private heaviestSingle(singles: Action[], weights: Float64Array): Action {
    let best = -1;
    let most = 0;
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] > most) {
        best = i;
        most = weights[i];
      }
    }
    return best < 0 ? IDLE : singles[best];
  }

  private heaviestSet(weights: Float64Array): Action {
    const { linkOf, carried, linkWeights, transmissions } = this;
    linkWeights.fill(0);
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] > linkWeights[linkOf[i]]) {
        linkWeights[linkOf[i]] = weights[i];
        carried[linkOf[i]] = i;
      }
    }
    return this.search.heaviest(linkWeights).map((link) => transmissions[carried[link]]);
  }
}
