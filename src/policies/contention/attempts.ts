// Slotted ALOHA's default chances. A send that gets through in a share s of the slots adds c/s to the
// total, where c sums w/p over the pairs that it serves. How s follows from the chances depends on
// the interference rule: rivals.ts, counted.ts and overlapping-sets.ts each minimise Σ c/s for one kind.
import type { Network, Transmission } from '../../model/network';
import { Occupancy } from '../../model/occupancy';
import { fixedRoutes } from '../../search/routes';
import { counted } from './counted';
import { withinSets } from './overlapping-sets';
import { againstRivals, type Chances } from './rivals';

/** A send that serves only pairs of weight 0 counts for this much, so that nothing is divided by 0. */
const LEAST_WEIGHT = Number.MIN_VALUE * 1e200;

export interface Attempts extends Chances {
  /** The sends on the fixed routes, which all the lists here follow. */
  readonly sends: readonly Transmission[];
  /** Per send: the weights of the pairs that it serves, and its reliability as averaged by them. */
  readonly weights: readonly number[];
  readonly reliabilities: readonly number[];
  /** Per send, its receivers on the route: more than one only under `single-node`. */
  readonly receivers: readonly number[];
}

/** `pairWeights` has each pair's w. */
export function bestAttempts(network: Network, pairWeights: readonly number[]): Attempts {
  const sums = new Map<Transmission, { weight: number; c: number; receivers: number }>();
  for (const { transmission, delivery, pairs } of fixedRoutes(network)) {
    const served = pairs.reduce((sum, { index }) => sum + pairWeights[index], LEAST_WEIGHT);
    const own = sums.get(transmission) ?? { weight: 0, c: 0, receivers: 0 };
    own.weight += served;
    own.c += served / delivery.reliability;
    own.receivers++;
    sums.set(transmission, own);
  }
  const [sends, values] = [[...sums.keys()], [...sums.values()]];
  const c = values.map(({ c }) => c);
  return {
    ...bestChances(network, sends, c),
    sends,
    weights: values.map(({ weight }) => weight),
    reliabilities: values.map(({ weight, c }) => weight / c),
    receivers: values.map(({ receivers }) => receivers),
  };
}

function bestChances(network: Network, sends: Transmission[], c: number[]): Chances {
  const { interference } = network;
  if (interference.kind === 'count') return counted(sends, c, interference.most);
  if (interference.kind === 'sets') return withinSets(network, sends, c, interference.sets);
  const occupancy = new Occupancy(network);
  return againstRivals(network, sends, c, (link) => {
    occupancy.clear();
    occupancy.take(link);
    return (other) => !occupancy.fits(other);
  });
}
