// The most profitable way to spread one update, by backward induction over its age:
//
//   profit(set, age) = max(0, max over moves of E[worth of new arrivals + profit(next, age + 1)] - price).
//
// An arrival later than the horizon is worth as much as one at the horizon, which can only add.
import type { Move, Spread, Stage } from './spread';

/** With loss, the horizon is this many slots past the slowest lossless spread. */
const RETRIES = 3;

export class FloodSearch {
  readonly horizon: number;
  readonly work: number;
  /** Per age and pair: what an arrival is worth, and its chance under the best moves. */
  readonly worths: Float64Array[];
  readonly arrivals: Float64Array[];
  private readonly stages: readonly Stage[];
  /** Per age: the stages that it can see, last first. */
  private readonly open: number[][];
  /** Per age and stage: the profit to come, the worth of its pairs, and the best move. */
  private readonly profits: Float64Array[];
  private readonly held: Float64Array[];
  private readonly best: (Move | undefined)[][];

  constructor({ stages, size }: Spread, pairs: number) {
    const lossy = stages.some(({ moves }) => moves.some(({ stay }) => stay > 0));
    const slowest = stages.reduce((most, { latest }) => Math.max(most, latest), 0);
    this.stages = stages;
    this.horizon = slowest + (lossy ? RETRIES : 0);
    this.work = size * (lossy ? this.horizon : 2) + 30 * pairs * this.horizon;
    const ages = Array.from({ length: this.horizon + 1 }, (_, age) => age);
    const table = (width: number): Float64Array[] => ages.map(() => new Float64Array(width));
    [this.worths, this.arrivals] = [table(pairs), table(pairs)];
    [this.profits, this.held] = [table(stages.length), table(stages.length)];
    this.best = ages.map(() => stages.map(() => undefined));
    const sees = (age: number, { earliest, latest, heard }: Stage): boolean =>
      earliest <= age && (age <= latest || (lossy && heard > 0));
    this.open = ages.map((age) => [...stages.keys()].filter((i) => sees(age, stages[i])).reverse());
  }

  /** The best profit of an update that its source must send. */
  search(prices: Float64Array): number {
    const { stages, horizon } = this;
    for (let age = horizon; age >= 0; age--) {
      const after = Math.min(age + 1, horizon);
      const [profits, held] = [this.profits[after], this.held[after]];
      this.addWorths(age);
      for (const stage of this.open[age]) {
        let most = stage === 0 ? -Infinity : 0;
        this.best[age][stage] = undefined;
        for (const move of stages[stage].moves) {
          const { meters, stay, next, chances } = move;
          let profit = 0;
          for (let i = 0; i < meters.length; i++) profit -= prices[meters[i]];
          for (let i = 0; i < next.length; i++) {
            profit += chances[i] * (profits[next[i]] + (held[next[i]] - held[stage]));
          }
          profit = age === horizon ? profit / (1 - stay) : profit + stay * profits[stage];
          if (profit <= most) continue;
          most = profit;
          this.best[age][stage] = move;
        }
        this.profits[age][stage] = most;
      }
    }
    return this.profits[0][0];
  }

  /** Follows the last search's moves: fills `arrivals`, and reports each meter's mean sends. */
  follow(sent: (meter: number, sends: number) => void = () => {}): void {
    const { stages, horizon, arrivals } = this;
    for (const row of arrivals) row.fill(0);
    let chance = new Float64Array(stages.length).fill(1, 0, 1);
    for (let age = 0; age <= horizon; age++) {
      const later = age === horizon ? chance : new Float64Array(stages.length);
      const arrived = arrivals[Math.min(age + 1, horizon)];
      for (let stage = 0; stage < stages.length; stage++) {
        const move = this.best[age][stage];
        if (!move || chance[stage] === 0) continue;
        const sends = age === horizon ? chance[stage] / (1 - move.stay) : chance[stage];
        for (const meter of move.meters) sent(meter, sends);
        later[stage] += sends * move.stay;
        move.next.forEach((next, i) => {
          later[next] += sends * move.chances[i];
          const fresh = stages[next].heard & ~stages[stage].heard;
          for (let pair = 0; pair < arrived.length; pair++) {
            if (fresh & (1 << pair)) arrived[pair] += sends * move.chances[i];
          }
        });
      }
      chance = later;
    }
  }

  /** Sums the worths at this age over each stage's pairs. */
  private addWorths(age: number): void {
    const [worths, held] = [this.worths[age], this.held[age]];
    for (let stage = 0; stage < held.length; stage++) {
      const { heard } = this.stages[stage];
      held[stage] = 0;
      for (let pair = 0; pair < worths.length; pair++) {
        if (heard & (1 << pair)) held[stage] += worths[pair];
      }
    }
  }
}
