// Each flow's age cap starts low, and grows while its pairs' costs beyond it matter.
import type { Flow } from '../../model/flows';
import type { Network } from '../../model/network';
import { hopCount, shortestPaths } from '../../model/paths';
import { sum } from '../../simulation/statistics';
import { OutOfWork } from './work';
import type { PairCost } from './evaluate';
import { LARGEST_CAP } from './states';

export function firstCap({ arcs, source, pairs, arrivals }: Flow): number {
  const paths = shortestPaths(arcs, source, hopCount);
  const hops = Math.max(...pairs.map(({ destination }) => paths.get(destination)!.distance));
  return Math.min(1 + hops + Math.ceil(1 / (arrivals?.rate ?? 1)), LARGEST_CAP);
}

/** Raises each cap until its pairs' excess would be `allowed`, but by a third at most. */
export function higherCaps(
  { flows }: Network,
  caps: readonly number[],
  costs: PairCost[],
  allowed: number,
): number[] {
  const wanted = costs.map(({ excess }) => {
    let [slots, rest] = [excess.length, 0];
    while (slots > 0 && (rest += excess[slots - 1]) <= allowed) slots--;
    return slots === excess.length ? Infinity : slots; // a starved pair's last term is too large
  });
  const needs = flows.map(({ pairs }) => Math.max(...pairs.map(({ index }) => wanted[index])));
  const tops = flows.map(({ pairs }, i) => sum(pairs.map(({ cost }) => cost.at(caps[i]))));
  const higher = caps.map((cap, flow) => {
    // With more room for a starved flow alone, the policy would starve one that is like it. So they
    // all grow, and the more of them there are, the less, as each multiplies the states.
    const alike = needs.filter((_, other) => caps[other] === cap && tops[other] === tops[flow]);
    const slots = alike.includes(Infinity) ? cap / alike.length : needs[flow];
    return Math.min(cap + Math.ceil(Math.min(slots, cap / 3)), LARGEST_CAP);
  });
  if (higher.every((cap, flow) => cap === caps[flow])) throw new OutOfWork();
  return higher;
}
