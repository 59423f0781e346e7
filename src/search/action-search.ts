// The heaviest conflict-free action, given a weight for each transmission.
import { type LinkSearch, linkSearch } from './link-search';
import type { Action, Network, Transmission } from '../model/network';

const IDLE: Action = [];

export interface SearchOptions {
  /** The transmissions that the weights are for. Default: all. */
  sends?: readonly Transmission[];
  /** The power to which links' weights are raised before they are added up. Default 1. */
  sharpness?: number;
  /** Whether a search of hundreds of links may give up a little weight for speed. */
  hasty?: boolean;
}

/** A link search keeps nothing from slot to slot, so all the runs on a network share one. */
const searches = new WeakMap<Network, LinkSearch>();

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
  private readonly sharpness: number;
  private readonly hasty: boolean;

  constructor(network: Network, options: SearchOptions = {}) {
    const { interference, links } = network;
    const { sends: transmissions = network.transmissions, sharpness = 1, hasty = false } = options;
    this.sharpness = sharpness;
    this.hasty = hasty;
    this.transmissions = transmissions;
    this.singles = interference.kind === 'one' ? transmissions.map((one) => [one]) : undefined;
    this.search = searches.get(network) ?? linkSearch(network);
    searches.set(network, this.search);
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
    for (let link = 0; this.sharpness !== 1 && link < linkWeights.length; link++) {
      if (linkWeights[link] > 0) linkWeights[link] **= this.sharpness;
    }
    return this.search
      .heaviest(linkWeights, this.hasty)
      .map((link) => transmissions[carried[link]]);
  }
}
