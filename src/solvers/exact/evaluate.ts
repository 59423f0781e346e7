// What the capped process's policy costs on the real network, where ages have no cap.
//
// Below the cap the two agree. An age grows by at most 1 a slot, so a pair that has stayed at its
// cap for k more slots has a true age of at most cap + k. Its cost is therefore at most
//
//   E[f(capped age)] + Σ_{k≥1} P(at the cap for k + 1 slots running) · (f(cap + k) - f(cap + k - 1)).
import { COST_BOUND } from '../../model/cost';
import type { Pair } from '../../model/flows';
import type { Network } from '../../model/network';
import { sum } from '../../simulation/statistics';
import type { Traffic } from './traffic';
import type { Work } from './work';

/** Older than any run's ages: a cost here is as large as it gets. */
const OLDEST = 2 ** 31;
/** A pair whose chance of staying at its cap shrinks by under 1% in this many slots is starved. */
const PATIENCE = 200;

export interface PairCost {
  /** The average cost at the capped age. */
  capped: number;
  /** The terms of the sum above. The last bounds all that would follow it. */
  excess: number[];
  /** The part of the cost that is taken at the bound D. */
  saturated: number;
}

/** Each pair's cost under the policy that `traffic` has settled on, with errors below `negligible`. */
export async function pairCosts(
  { pairs }: Network,
  traffic: Traffic,
  negligible: number,
  work: Work,
): Promise<PairCost[]> {
  const { states, order } = traffic.ladder;
  const { shares } = traffic;
  const visited = traffic.visited();
  const pairCost = async ({ index, flow, cost }: Pair): Promise<PairCost> => {
    const cap = states.caps[flow];
    const ageAt = (rung: number): number => states.age(order[rung], index);
    const byAge = new Array<number>(cap).fill(0);
    for (const rung of visited) byAge[ageAt(rung) - 1] += shares[rung];
    const capped = sum(byAge.map((share, i) => share * cost.at(i + 1)));
    let saturated = COST_BOUND * sum(byAge.filter((_, i) => cost.at(i + 1) === COST_BOUND));

    const atCap = visited.filter((rung) => ageAt(rung) === cap);
    const ceiling = cost.at(OLDEST);
    const staying = [byAge[cap - 1]];
    const excess: number[] = [];
    let [mass, next]: Float64Array[] = [0, 1].map(() => new Float64Array(shares.length));
    for (const rung of atCap) mass[rung] = shares[rung];
    for (let k = 0; ; k++) {
      const rest = staying[k] * (ceiling - cost.at(cap + k));
      const starved = k >= PATIENCE && staying[k] > 0.99 * staying[k - PATIENCE];
      if (rest <= negligible || starved) return { capped, excess: [...excess, rest], saturated };
      if (work.spend(2 * traffic.step(atCap, mass, next) + 100)) await work.pause();
      [mass, next] = [next, mass];
      staying.push(atCap.reduce((total, rung) => total + mass[rung], 0));
      excess.push(staying[k + 1] * (cost.at(cap + k + 1) - cost.at(cap + k)));
      if (cost.at(cap + k + 1) === COST_BOUND) saturated += excess[k];
    }
  };
  const costs: PairCost[] = [];
  for (const pair of pairs) costs.push(await pairCost(pair));
  return costs;
}
