// Tunes look-ahead's index by simulation, with an evolution strategy: try mirrored random steps from
// the current knobs, all on the same channels, and move toward the better half.
import { isDeterministic, type Network } from '../../model/network';
import type { Random } from '../../support/random';
import { type Constants, CONSTANTS } from '../../policies/look-ahead/constants';
import { LookAhead } from '../../policies/look-ahead/look-ahead';
import { SlotLoop } from '../../simulation/slots';
import { sum } from '../../simulation/statistics';
import { lookAheadWork } from './effort';
import { SHORTEST_RUN } from './measure';
import { type Candidate, type Search, type Spend, unbeatable } from './search';
import { knobSpace } from './knobs';

const FEWEST_TRIALS = 12;
const MOST_TRIALS = 500;
/** The steps shrink to this share of their first size. */
const LAST_REACH = 0.35;
const LONGEST_WARMUP = 20_000;

export function lookAheadWith({ network, goal }: Search, tuned?: Constants): Candidate {
  return {
    method: tuned ? 'index rule' : 'look-ahead',
    policy: () => new LookAhead(network, goal.aims, tuned ?? CONSTANTS),
    slotWork: lookAheadWork(network).slot,
  };
}

/** The tuned rule, the best one tried, and the untuned one. */
export async function tuneIndexRule(search: Search, work: number): Promise<Candidate[]> {
  const { network, goal, warmup } = search;
  const { start, spread, constantsOf } = knobSpace(network);
  let centre = start;
  const { slot, building } = lookAheadWork(network);
  const candidate = (constants: Constants): Candidate => lookAheadWith(search, constants);
  const untuned = lookAheadWith(search);

  const trials = Math.min(MOST_TRIALS, work / (building + slot * warmup * (1 + SHORTEST_RUN)));
  if (trials < FEWEST_TRIALS) return [untuned];
  const slots = Math.floor((work / trials - building) / slot) - warmup;
  const couples = Math.round(Math.max(3, Math.sqrt(trials) / 2.5));
  const generations = Math.floor(trials / couples / 2);
  const pulls = Array.from({ length: couples }, (_, i) => Math.log((couples + 0.5) / (i + 1)));

  const costsOf = async (constants: Constants, generation: number): Promise<number[]> => {
    const rule = new LookAhead(network, goal.aims, constants);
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
    const tried: { vector: Float64Array; score: number }[] = [];
    while (tried.length < 2 * couples) {
      const step = spread.map((width) => reach * width * normal(search.random));
      for (const sign of [1, -1]) {
        const vector = centre.map((x, i) => x + sign * step[i]);
        const costs = await costsOf(constantsOf(vector), generation);
        tried.push({ vector, score: goal.score(costs) });
      }
    }
    const [{ vector, score }] = tried.sort((a, b) => a.score - b.score);
    if (score < champion.score) champion = { candidate: candidate(constantsOf(vector)), score };
    if (isDeterministic(network) && unbeatable(goal, score)) break;
    centre = centre.map(
      (_, i) => sum(pulls.map((pull, k) => pull * tried[k].vector[i])) / sum(pulls),
    );
  }
  return [candidate(constantsOf(centre)), champion.candidate, untuned];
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
  const loop = new SlotLoop(network, new LookAhead(network, undefined, CONSTANTS)).seed(
    'warm-up',
    0,
  );
  const { slot } = lookAheadWork(network);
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
