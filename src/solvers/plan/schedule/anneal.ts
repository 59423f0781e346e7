// Simulated annealing over periodic schedules, for reliable networks. The period is free.
// A schedule that would break a budget is given idle slots until it does not.
import type { Action } from '../../../model/network';
import { shortestPeriod } from '../budgets';
import { type Candidate, type Search, unbeatable } from '../search';
import { ScheduleCost, type Slots, slotsOf } from './cost';
import { Moves } from './moves';
import { scheduled } from './record';

/** The work of one step of evaluating a schedule, and the steps that making a move is worth. */
const STEP_WORK = 4;
const MOVE_STEPS = 120;
/** The further steps for each slot where sends are counted against budgets. */
const BUDGET_STEPS = 3;
/** The first temperature, in units of the score per send, and the share of it left at the end. */
const HEAT = 0.1;
const COOLED = 0.2;
/** Every other run is cooler, as no one heat suits all networks. A lone run is cooler still. */
const HEAT_SHARES = { alternate: [1, 0.3], lone: 0.1 };
/** A run cools in this many stages, or in more if one would keep the stop button waiting. */
const STAGES = 50;
const LONGEST_STAGE = 1e6;
/** Each round halves the field, so this many start from 16 runs. */
const MOST_ROUNDS = 4;
/** A round is worth having if it can try about this many moves per send. */
const MOVES_PER_SEND = 100;
/** The share of the work that goes to choosing where to start, and the tries for each length. */
const START_SHARE = 0.1;
const TRIES_PER_LENGTH = 20;
/** A start's score is multiplied by this power of its length: half as long is worth 1.4%. */
const LENGTH_POWER = 0.02;
/** Two periods in a row leave room for a pattern that one has no room for. Short ones try that. */
const DOUBLING = { chance: 0.25, below: 40 };
/** A schedule must settle within this many of the runs that it was cut from. */
const RUNS_TO_SETTLE = 6;
/** Scores that differ by a smaller share are the same but for rounding. */
const ROUNDING = 1e-12;

interface Scored {
  slots: Slots;
  score: number;
}

/** The best schedule found by starting from these runs, or nothing if they all starve a pair. */
export async function annealSchedule(
  search: Search,
  runs: readonly (readonly Action[])[],
  work: number,
): Promise<Candidate | undefined> {
  const annealer = new Annealer(search, RUNS_TO_SETTLE * runs[0].length);
  const steps = work / STEP_WORK;
  const starts: Scored[] = [];
  for (const run of runs)
    starts.push(await annealer.bestPart(slotsOf(run), (START_SHARE * steps) / runs.length));
  let field = starts.filter(({ score }) => score < Infinity).sort(byScore);
  if (field.length === 0) return undefined;

  // Successive halving: many short runs, of which the better half goes on to longer ones.
  // Where the work pays for only one run, it is a cool one that keeps its start's structure.
  const moves =
    steps / annealer.stepsOf(field[0].slots) / Math.max(1, field[0].slots.flat().length);
  const rounds = Math.max(1, Math.min(MOST_ROUNDS, Math.floor(Math.log2(moves / MOVES_PER_SEND))));
  field = Array.from({ length: rounds > 1 ? 2 ** rounds : 1 }, (_, i) => field[i % field.length]);
  for (let round = 0; round < rounds; round++) {
    for (const [i, start] of field.entries()) {
      const heat = HEAT * (rounds > 1 ? HEAT_SHARES.alternate[i % 2] : HEAT_SHARES.lone);
      const doubles =
        round > 0 && start.slots.length < DOUBLING.below && search.random() < DOUBLING.chance;
      const from = doubles ? annealer.scored([...start.slots, ...start.slots]) : start;
      const found = await annealer.run(
        from,
        heat,
        ((1 - START_SHARE) * steps) / rounds / field.length,
      );
      if (better(found, start)) field[i] = found;
    }
    field = field.sort(byScore).slice(0, Math.ceil(field.length / 2));
  }
  annealer.scored(field[0].slots);
  return scheduled(search.network, field[0].slots, annealer.cost.costs, 'annealed schedule');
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

  /** The steps that it takes to try one move. */
  stepsOf(slots: Slots): number {
    this.cost.steps = MOVE_STEPS;
    this.scored(slots);
    return this.cost.steps;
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

  async run(start: Scored, heat: number, steps: number): Promise<Scored> {
    const { search, cost, moves } = this;
    const stage = Math.min(steps / STAGES, LONGEST_STAGE);
    let [current, best] = [start, start];
    for (let done = 0; done < steps && !unbeatable(search.goal, best.score); done += cost.steps) {
      const sends = current.slots.reduce((sum, slot) => sum + slot.length, 1);
      const temperature = ((heat * best.score) / sends) * COOLED ** (done / steps);
      for (cost.steps = 0; cost.steps < stage; cost.steps += MOVE_STEPS) {
        const next = this.scored(moves.neighbour(current.slots));
        if (next.score > current.score - temperature * Math.log(1 - search.random())) continue;
        current = next;
        if (better(next, best)) best = next;
      }
      await search.spend(cost.steps * STEP_WORK);
    }
    return best;
  }
}

/** Of two schedules that cost the same, the shorter is the better. */
function byScore(a: Scored, b: Scored): number {
  const differ = Math.abs(a.score - b.score) > ROUNDING * Math.min(a.score, b.score);
  return differ ? a.score - b.score : a.slots.length - b.slots.length;
}

function better(a: Scored, b: Scored): boolean {
  return byScore(a, b) < 0;
}
