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

/** A generation needs this many mirrored steps to show a direction, and a search two generations. */
const FEWEST_COUPLES = 3;
const FEWEST_TRIALS = 2 * 2 * FEWEST_COUPLES;
/** Past this many trials, more work goes to longer ones, which are less noisy. */
const MOST_TRIALS = 500;
/** Spare trials go to more generations and to larger ones alike, in about this ratio. */
const GENERATIONS_PER_COUPLE = 3.125;
/** The steps shrink to this share of their first size. */
const LAST_REACH = 0.35;
/** A run has forgotten its start once it is this many times as old as the mean pair's update. */
const AGES_TO_FORGET = 3;
/** That is first asked after so many slots, and again whenever the run has grown by a third. */
const FIRST_LOOK = 30;
/** Ages that still grow by then, as in an overloaded queue, are not waited for. */
const LONGEST_WARMUP = 20_000;
/** The work between two reports of progress: a few milliseconds. */
const STRIDE_WORK = 5e6;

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
  const couples = Math.round(
    Math.max(FEWEST_COUPLES, Math.sqrt(trials / 2 / GENERATIONS_PER_COUPLE)),
  );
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
 * The slots after which the untuned rule has forgotten its start, and their work.
 * Undefined if that would be more than `most`.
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
  for (
    let slots = FIRST_LOOK;
    (loop.slot + slots) * slot < most;
    slots = Math.ceil(loop.slot / 3)
  ) {
    await advance(loop, slots, slot, spend);
    const ages = sum(rising.map(({ index }) => loop.ages[index]));
    const settled =
      loop.slot * rising.length >= AGES_TO_FORGET * ages || loop.slot > LONGEST_WARMUP;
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
  const stride = Math.ceil(STRIDE_WORK / slotWork);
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
