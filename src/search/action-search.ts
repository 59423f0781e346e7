// The heaviest conflict-free action, given a weight for each transmission.
import { type LinkSearch, linkSearch } from './link-search';
import type { Action, Network, Transmission } from '../model/network';

const IDLE: Action = [];
const MANY = 120;

export interface SearchOptions {
  /** The transmissions that the weights are for. Default: all. */
  sends?: readonly Transmission[];
  /** The power to which links' weights are raised before they are added up. Default 1. */
  sharpness?: number;
  /** Whether it is enough to take the links greedily, when there are many to choose from. */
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
  /** The transmissions come in runs on one link: each run's link, and where it ends. */
  private readonly linkOf: Int32Array;
  private readonly ends: Int32Array;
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
    const lasts = [...transmissions.keys()].filter(
      (i) => transmissions[i].link !== transmissions[i + 1]?.link,
    );
    this.linkOf = Int32Array.from(lasts, (i) => transmissions[i].link);
    this.ends = Int32Array.from(lasts, (i) => i + 1);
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
    const { linkOf, ends, carried, linkWeights, transmissions, sharpness } = this;
    linkWeights.fill(0);
    let count = 0;
    for (let run = 0, i = 0; run < ends.length; run++) {
      const link = linkOf[run];
      let best = -1;
      let most = linkWeights[link];
      for (const end = ends[run]; i < end; i++) {
        if (!(weights[i] > most)) continue;
        best = i;
        most = weights[i];
      }
      if (best < 0) continue;
      linkWeights[link] = most;
      carried[link] = best;
      count++;
    }
    const greedy = this.hasty && count > MANY ? this.search.greedy?.(linkWeights) : undefined;
    for (let link = 0; !greedy && sharpness !== 1 && link < linkWeights.length; link++) {
      if (linkWeights[link] > 0) linkWeights[link] **= sharpness;
    }
    return (greedy ?? this.search.heaviest(linkWeights)).map(
      (link) => transmissions[carried[link]],
    );
  }
}
