// The actions worth trying in a state, and what can come of each.
//
// Costs never decrease with age, so a fresher update never hurts. It is then enough to try the
// maximal sets of useful transmissions: those with a receiver older than their sender. Only a node
// whose sends have a price may have a reason to hold one back.
import { listActions } from '../../search/actions';
import type { Action, Delivery, Network } from '../../model/network';
import { Occupancy } from '../../model/occupancy';
import { type Work, OutOfWork } from './work';
import type { Settings } from './settings';

/** In one menu, and in all of them. */
const MOST_ACTIONS = 20_000;
const MOST_OUTCOMES = 100_000;
const MOST_STORED_OUTCOMES = 1_500_000;
/** The work of listing one action or one outcome. */
const LISTING_WORK = 400;

export interface Menu {
  readonly actions: readonly Action[];
  /** Action a's outcomes are those from `starts[a]` up to `starts[a + 1]`. */
  readonly starts: Int32Array;
  readonly chances: Float64Array;
  /** Per outcome, what arrives: a sender's buffer, its receiver's, the next sender's, and so on. */
  readonly arrivals: readonly (readonly number[])[];
}

interface Outcome {
  chance: number;
  arrivals: number[];
}

/** The chance that a delivery brings its receiver a fresher update. */
type Chance = (senderBuffer: number, delivery: Delivery) => number;

/** States with the same useful deliveries and bad links share a menu. */
export class Menus {
  private readonly known = new Map<string, Menu>();
  private stored = 0;
  private readonly occupancy: Occupancy;
  /** Per delivery, the buffers at its two ends. */
  private readonly senders: number[];
  private readonly receivers: number[];

  constructor(
    private readonly network: Network,
    private readonly settings: Settings,
    private readonly work: Work,
    private readonly priced: readonly number[] = [],
  ) {
    const { transmissions } = network;
    this.occupancy = new Occupancy(network);
    this.senders = transmissions.flatMap((one) => one.deliveries.map(() => one.senderBuffer));
    this.receivers = transmissions.flatMap((one) => one.deliveries.map(({ buffer }) => buffer));
  }

  at(ages: Int32Array, setting: number): Menu {
    const { senders, receivers, settings } = this;
    let key = this.network.dynamic ? String.fromCharCode(settings.badLinks(setting)) : '';
    for (let i = 0; i < senders.length;) {
      let bits = 0;
      for (const end = Math.min(i + 16, senders.length); i < end; i++) {
        bits = 2 * bits + +(ages[senders[i]] < ages[receivers[i]]);
      }
      key += String.fromCharCode(bits);
    }
    let menu = this.known.get(key);
    if (!menu) this.known.set(key, (menu = this.list(ages, setting)));
    return menu;
  }

  private list(ages: Int32Array, setting: number): Menu {
    const chanceOf: Chance = (sender, delivery) =>
      ages[sender] < ages[delivery.buffer] ? this.settings.reliability(setting, delivery) : 0;
    const actions = this.maximalActions(chanceOf);
    const starts = new Int32Array(actions.length + 1);
    const outcomes = actions.flatMap((action, i) => {
      const own = outcomesOf(action, chanceOf, MOST_OUTCOMES - starts[i]);
      starts[i + 1] = starts[i] + own.length;
      return own;
    });
    this.work.spend(LISTING_WORK * (10 + outcomes.length));
    if ((this.stored += 10 + outcomes.length) > MOST_STORED_OUTCOMES) throw new OutOfWork();
    const chances = Float64Array.from(outcomes, ({ chance }) => chance);
    return { actions, starts, chances, arrivals: outcomes.map(({ arrivals }) => arrivals) };
  }

  private maximalActions(chanceOf: Chance): Action[] {
    const { network, occupancy, priced } = this;
    const useful = network.transmissions.filter(({ senderBuffer, deliveries }) =>
      deliveries.some((delivery) => chanceOf(senderBuffer, delivery) > 0),
    );
    const actions = listActions({ ...network, transmissions: useful }, MOST_ACTIONS);
    if (!actions) throw new OutOfWork();
    this.work.spend(LISTING_WORK * actions.length);
    const free = useful.filter(({ sender }) => !priced.includes(sender));
    return actions.filter((action) => {
      occupancy.clear();
      for (const { link } of action) occupancy.take(link);
      return !free.some(({ link }) => occupancy.fits(link));
    });
  }
}

function outcomesOf(action: Action, chanceOf: Chance, most: number): Outcome[] {
  let outcomes: Outcome[] = [{ chance: 1, arrivals: [] }];
  for (const { senderBuffer, deliveries } of action) {
    for (const delivery of deliveries) {
      const reliability = chanceOf(senderBuffer, delivery);
      if (reliability === 0) continue;
      outcomes = outcomes.flatMap(({ chance, arrivals }) => [
        { chance: chance * reliability, arrivals: [...arrivals, senderBuffer, delivery.buffer] },
        ...(reliability < 1 ? [{ chance: chance * (1 - reliability), arrivals }] : []),
      ]);
      if (outcomes.length > most) throw new OutOfWork();
    }
  }
  return outcomes;
}
