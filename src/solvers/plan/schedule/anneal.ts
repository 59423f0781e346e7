// Simulated annealing over periodic schedules, for reliable networks. The period is free.
// A schedule that would break a budget is given idle slots until it does not.
import { isBelow } from '../../rounding';
import { shortestPeriod } from '../budgets';
import { type Candidate, type Search, unbeatable } from '../search';
import { ScheduleCost, type Slots } from './cost';
import { Moves } from './moves';
import { scheduled } from './record';

/** The work of one step of evaluating a schedule, and the steps that making a move is worth. */
const STEP_WORK = 4;
const MOVE_STEPS = 120;
/** The further steps for each slot where sends are counted against budgets. */
const BUDGET_STEPS = 3;
/** The first temperature, in units of the score per send, and the share of it left at the end. */
const HEAT = 0.05;
const COOLED = 0.2;
/** With fewer moves than this for each send, a run is cooler, and so keeps its start's structure. */
const FEW_MOVES = { perSend: 400, heat: 0.01 };
/** A run cools in this many stages, or in more if one would keep the stop button waiting. */
const STAGES = 50;
const LONGEST_STAGE = 1e6;
/** The share of the work that goes to choosing where to start, and the tries for each length. */
const START_SHARE = 0.1;
const TRIES_PER_LENGTH = 20;
/** A start's score is multiplied by this power of its length: half as long is worth 1.4%. */
const LENGTH_POWER = 0.02;
/** A schedule must settle within this many of the runs that it was cut from. */
const RUNS_TO_SETTLE = 6;

interface Scored {
  slots: Slots;
  score: number;
}

/** The best schedule found from the best stretch of these runs, or nothing if they all starve a pair. */
export async function annealSchedule(
  search: Search,
  runs: readonly Slots[],
  work: number,
): Promise<Candidate | undefined> {
  const annealer = new Annealer(search, RUNS_TO_SETTLE * runs[0].length);
  const steps = work / STEP_WORK;
  const starts: Scored[] = [];
  for (const run of runs)
    starts.push(await annealer.bestPart(run, (START_SHARE * steps) / runs.length));
  const [start] = starts.sort(byScore);
  if (start.score === Infinity) return undefined;
  const { slots } = await annealer.run(start, (1 - START_SHARE) * steps);
  annealer.scored(slots);
  return scheduled(search.network, slots, annealer.cost.costs, 'annealed schedule');
}

class Annealer {
  readonly cost: ScheduleCost;
  private readonly moves: Moves;

  constructor(
    private readonly search: Search,
    private readonly longestSettling: number,
  ) {
    this.cost = new ScheduleCost(search.network, longestSettling);
    this.moves = new Moves(search.network, search.random);
  }

  scored(wanted: Slots): Scored {
    const period = shortestPeriod(this.search.network, wanted);
    if (period > this.longestSettling) return { slots: wanted, score: Infinity };
    const slots = this.moves.stretched(wanted, period);
    if (period > 0) this.cost.steps += BUDGET_STEPS * period;
    const finite = this.cost.evaluate(slots);
    return { slots, score: finite ? this.search.goal.score(this.cost.costs) : Infinity };
  }

  /** A stretch of a run that is cheap when repeated, and short, as that is quicker to improve. */
  async bestPart(run: Slots, steps: number): Promise<Scored> {
    const { search, cost } = this;
    const merit = ({ score, slots }: Scored): number => score * slots.length ** LENGTH_POWER;
    let best = this.scored(run);
    // Every length is tried at the start of the run, and then at random places.
    for (let tries = 0, done = 0; tries < TRIES_PER_LENGTH * run.length && done < steps; tries++) {
      const length = 1 + (tries % run.length);
      const start = tries < run.length ? 0 : Math.floor((run.length - length) * search.random());
      cost.steps = MOVE_STEPS;
      const part = this.scored(run.slice(start, start + length));
      if (merit(part) < merit(best)) best = part;
      done += cost.steps;
      await search.spend(cost.steps * STEP_WORK);
    }
    return best;
  }

  async run(start: Scored, steps: number): Promise<Scored> {
    const { search, cost, moves } = this;
    cost.steps = MOVE_STEPS;
    this.scored(start.slots); // counts the steps that it takes to try one move
    const few = steps / cost.steps < FEW_MOVES.perSend * start.slots.flat().length;
    const heat = few ? FEW_MOVES.heat : HEAT;
    const stage = Math.min(steps / STAGES, LONGEST_STAGE);
    let [current, best] = [start, start];
    for (let done = 0; done < steps && !unbeatable(search.goal, best.score); done += cost.steps) {
      const sends = current.slots.reduce((sum, slot) => sum + slot.length, 1);
      const temperature = ((heat * best.score) / sends) * COOLED ** (done / steps);
      for (cost.steps = 0; cost.steps < stage; cost.steps += MOVE_STEPS) {
        const next = this.scored(moves.neighbour(current.slots));
        if (next.score > current.score - temperature * Math.log(1 - search.random())) continue;
        current = next;
        if (byScore(next, best) < 0) best = next;
      }
      await search.spend(cost.steps * STEP_WORK);
    }
    return best;
  }
}

/** Of two schedules that cost the same, the shorter is the better. */
function byScore(a: Scored, b: Scored): number {
  const differ = isBelow(a.score, b.score) || isBelow(b.score, a.score);
  return differ ? a.score - b.score : a.slots.length - b.slots.length;
}
