// Tunes the index rule by simulation, with an evolution strategy: try mirrored random steps from
// the current knobs, all on the same channels, and move toward the better half.
import { isDeterministic, type Network } from '../../../model/network';
import type { Random } from '../../../support/random';
import { SlotLoop } from '../../../simulation/slots';
import { sum } from '../../../simulation/statistics';
import { SHORTEST_RUN } from '../measure';
import { type Candidate, type Search, type Spend, unbeatable } from '../search';
import { type Knobs, knobSpace } from './knobs';
import { IndexRule } from './rule';

const FEWEST_TRIALS = 12;
const MOST_TRIALS = 500;
/** The steps shrink to this share of their first size. */
const LAST_REACH = 0.35;
const LONGEST_WARMUP = 20_000;

/** The tuned rule, the best one tried, and the untuned one. */
export async function tuneIndexRule(search: Search, work: number): Promise<Candidate[]> {
  const { network, goal, warmup } = search;
  const { start, spread, knobsOf } = knobSpace(network);
  let centre = start;
  let importance = network.pairs.map(({ target }) => (goal.load ? firstImportance(target) : 1));
  const { slot, building } = new IndexRule(network, knobsOf(start), importance).work;
  const candidate = (knobs: Knobs, importance: number[]): Candidate => {
    const policy = (): IndexRule => new IndexRule(network, knobs, importance);
    return { method: 'index rule', policy, slotWork: slot };
  };
  const untuned = candidate(knobsOf(start), importance);

  const trials = Math.min(MOST_TRIALS, work / (building + slot * warmup * (1 + SHORTEST_RUN)));
  if (trials < FEWEST_TRIALS) return [untuned];
  const slots = Math.floor((work / trials - building) / slot) - warmup;
  const couples = Math.round(Math.max(3, Math.sqrt(trials) / 2.5));
  const generations = Math.floor(trials / couples / 2);
  const pulls = Array.from({ length: couples }, (_, i) => Math.log((couples + 0.5) / (i + 1)));

  const costsOf = async (knobs: Knobs, generation: number): Promise<number[]> => {
    const rule = new IndexRule(network, knobs, importance);
    const loop = new SlotLoop(network, rule).seed(`${search.seed}/tuning`, generation);
    await search.spend(building);
    await advance(loop, warmup, slot, search.spend);
    loop.takeSums();
    await advance(loop, slots, slot, search.spend);
    return loop.takeSums().map((total) => total / slots);
  };

  let champion = { candidate: untuned, score: Infinity };
  for (let generation = 0; generation < generations; generation++) {
    const reach = LAST_REACH ** (generation / generations);
    const tried: { vector: Float64Array; costs: number[]; score: number }[] = [];
    while (tried.length < 2 * couples) {
      const step = spread.map((width) => reach * width * normal(search.random));
      for (const sign of [1, -1]) {
        const vector = centre.map((x, i) => x + sign * step[i]);
        const costs = await costsOf(knobsOf(vector), generation);
        tried.push({ vector, costs, score: goal.score(costs) });
      }
    }
    const [{ vector, score }] = tried.sort((a, b) => a.score - b.score);
    if (score < champion.score)
      champion = { candidate: candidate(knobsOf(vector), importance), score };
    if (isDeterministic(network) && unbeatable(goal, score)) break;
    const blend = (of: (trial: (typeof tried)[0]) => number): number =>
      sum(pulls.map((pull, k) => pull * of(tried[k]))) / sum(pulls);
    centre = centre.map((_, i) => blend(({ vector }) => vector[i]));
    const { load } = goal;
    if (load)
      importance = rebalanced(importance, (pair) => blend(({ costs }) => load(costs, pair)), reach);
  }
  return [candidate(knobsOf(centre), importance), champion.candidate, untuned];
}

/** At first every target counts alike, and a pair without one counts for little. */
function firstImportance(target: number | undefined): number {
  return target === undefined ? 1e-3 : 1 / (target || 0.01);
}

/** A pair gains importance by its load against that of the most loaded one. */
function rebalanced(
  importance: number[],
  loadOf: (pair: number) => number,
  pace: number,
): number[] {
  const loads = importance.map((_, pair) => loadOf(pair));
  const most = loads.reduce((a, b) => Math.max(a, b), 1e-9);
  return importance.map((x, pair) => x * Math.max(0.5, loads[pair] / most) ** pace);
}

/**
 * The slots after which the untuned rule has forgotten its start, which is three times the pairs'
 * mean age, and their work. Undefined if that would be more than `most`.
 */
export async function warmUp(
  network: Network,
  most: number,
  spend: Spend,
): Promise<{ slots: number; work: number } | undefined> {
  const { start, knobsOf } = knobSpace(network);
  const rule = new IndexRule(
    network,
    knobsOf(start),
    network.pairs.map(() => 1),
  );
  const loop = new SlotLoop(network, rule).seed('warm-up', 0);
  const { slot } = rule.work;
  const rising = network.pairs.filter(({ cost }) => cost.weight !== 0);
  for (let slots = 30; (loop.slot + slots) * slot < most; slots = Math.ceil(loop.slot / 3)) {
    await advance(loop, slots, slot, spend);
    const ages = sum(rising.map(({ index }) => loop.ages[index]));
    const settled = loop.slot * rising.length >= 3 * ages || loop.slot > LONGEST_WARMUP;
    if (settled) return { slots: loop.slot, work: loop.slot * slot };
  }
  return undefined;
}

async function advance(
  loop: SlotLoop,
  slots: number,
  slotWork: number,
  spend: Spend,
): Promise<void> {
  const stride = Math.ceil(5e6 / slotWork);
  for (let left = slots; left > 0; left -= stride) {
    const steps = Math.min(left, stride);
    loop.run(steps);
    await spend(steps * slotWork);
  }
}

/** Box and Muller. */
function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}
