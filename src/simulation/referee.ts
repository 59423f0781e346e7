import { InputError, quote } from '../support/errors';
import { type Action, type Network, type Transmission, transmissionName } from '../model/network';
import { Occupancy } from '../model/occupancy';

/** Turns what a policy returned into an action, and refuses one that breaks the rules. */
export class Referee {
  private readonly occupancy: Occupancy;
  private readonly single: Transmission[];

  constructor(
    private readonly network: Network,
    private readonly contends: boolean,
  ) {
    this.occupancy = new Occupancy(network);
    this.single = [network.transmissions[0]];
  }

  check(picked: Action | Transmission | undefined, slot: number): Action {
    if (picked === undefined) return [];
    let action = picked as Action;
    if (!Array.isArray(picked)) {
      this.single[0] = picked as Transmission;
      action = this.single;
    }
    const { transmissions } = this.network;
    for (let i = 0; i < action.length; i++) {
      if (!action[i] || transmissions[action[i].index] !== action[i])
        this.stranger(action[i], slot);
    }
    if (action.length > 1 && !this.contends) this.checkTogether(action, slot);
    return action;
  }

  private checkTogether(action: Action, slot: number): void {
    this.occupancy.clear();
    for (let i = 0; i < action.length; i++) {
      if (!this.occupancy.take(action[i].link)) this.conflict(action.slice(0, i), action[i], slot);
    }
  }

  private stranger(picked: unknown, slot: number): never {
    const expected = "one of this network's transmissions";
    throw new InputError(`slot ${slot}: the policy picked ${quote(picked)}, not ${expected}`);
  }

  private conflict(earlier: Action, added: Transmission, slot: number): never {
    const { occupancy, network } = this;
    const rival = earlier.find(({ link }) => {
      occupancy.clear();
      return occupancy.take(link) && !occupancy.fits(added.link);
    });
    const links = [...(rival ? [rival] : earlier), added].map((x) => transmissionName(network, x));
    const rule = `the interference rule ${quote(network.spec.interference)}`;
    throw new InputError(`slot ${slot}: sending on ${links.join(' and ')} at once breaks ${rule}`);
  }
}
