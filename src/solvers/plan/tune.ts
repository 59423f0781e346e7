// Tunes look-ahead's index by simulation, with an evolution strategy: try mirrored random steps from
// the current knobs, all on the same channels, and move toward the better half.
import { isDeterministic, type Network } from '../../model/network';
import type { Scheduler } from '../../model/policy';
import type { Random } from '../../support/random';
import { type Constants, CONSTANTS } from '../../policies/look-ahead/constants';
import { playingOut } from '../../policies/look-ahead/play-out';
import { LookAhead } from '../../policies/look-ahead/scheduler';
import { SlotLoop } from '../../simulation/slots';
import { sum } from '../../simulation/statistics';
import { interestOn, spending } from './budgets';
import { lookAheadWork, playOutWork } from './effort';
import { SHORTEST_RUN } from './measure';
import { type Candidate, type Search, unbeatable } from './search';
import { knobSpace } from './knobs';
import { advance } from './warm-up';

/** A generation needs this many mirrored steps to show a direction, and a search two generations. */
const FEWEST_COUPLES = 3;
const FEWEST_TRIALS = 2 * 2 * FEWEST_COUPLES;
/** Past this many trials, more work goes to longer ones, which are less noisy. */
const MOST_TRIALS = 500;
/** Spare trials go to more generations and to larger ones alike, in about this ratio. */
const GENERATIONS_PER_COUPLE = 3.125;
/** The steps shrink to this share of their first size. */
const LAST_REACH = 0.35;

/** Look-ahead as a candidate: just as `lookAhead()` is, or its index alone with tuned constants. */
export function lookAheadWith(
  search: Search,
  tuned?: Constants,
  aims: Float64Array | undefined = search.goal.aims,
): Candidate {
  const { network } = search;
  const index = (): Scheduler => new LookAhead(network, aims, tuned ?? CONSTANTS);
  const rule = tuned ? index : (): Scheduler => playingOut(network, index());
  return {
    method: tuned ? 'index rule' : 'look-ahead',
    policy: aims ? () => judgedByTargets(network, rule()) : rule,
    slotWork: lookAheadWork(network).slot + (tuned ? 0 : playOutWork(network)),
    keepsBudgets: true,
    ...(aims && { aims, aimedAt: (other) => lookAheadWith(search, tuned, other) }),
  };
}

/** The aims are the planner's own affair, so a run of its policy reports on the network's targets. */
function judgedByTargets({ pairs }: Network, rule: Scheduler): Scheduler {
  const { choice, debts, budgetDebts } = rule;
  return {
    decide: (state) => rule.decide(state),
    update: (state, action) => rule.update?.(state, action),
    targets: Float64Array.from(pairs, ({ target = Infinity }) => target),
    choice,
    debts,
    budgetDebts,
  };
}

/** The tuned rule, the best one tried, and the untuned one. */
export async function tuneIndexRule(search: Search, work: number): Promise<Candidate[]> {
  const { network, goal, warmup } = search;
  const { spread, constantsOf } = knobSpace(network);
  let centre = spread.map(() => 0);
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

  const scoreOf = async (constants: Constants, generation: number): Promise<number> => {
    const rule = new LookAhead(network, goal.aims, constants);
    const loop = new SlotLoop(network, rule).seed(`${search.seed}/tuning`, generation);
    await search.spend(building);
    await advance(loop, warmup, slot, search.spend);
    loop.forget();
    await advance(loop, slots, slot, search.spend);
    const costs = loop.takeSums().map((total) => total / slots);
    return goal.score(costs) * interestOn(spending(network, loop.sends, slots));
  };

  let champion = { candidate: untuned, score: Infinity };
  for (let generation = 0; generation < generations; generation++) {
    const reach = LAST_REACH ** (generation / generations);
    const tried: { vector: Float64Array; score: number }[] = [];
    while (tried.length < 2 * couples) {
      const step = spread.map((width) => reach * width * normal(search.random));
      for (const sign of [1, -1]) {
        const vector = centre.map((x, i) => x + sign * step[i]);
        tried.push({ vector, score: await scoreOf(constantsOf(vector), generation) });
      }
    }
    const [{ vector, score }] = tried.sort((a, b) => a.score - b.score);
    if (score < champion.score) champion = { candidate: candidate(constantsOf(vector)), score };
    if (isDeterministic(network) && !network.budgets && unbeatable(goal, score)) break;
    centre = centre.map(
      (_, i) => sum(pulls.map((pull, k) => pull * tried[k].vector[i])) / sum(pulls),
    );
  }
  return [candidate(constantsOf(centre)), champion.candidate, untuned];
}

/** Box and Muller. */
function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}
