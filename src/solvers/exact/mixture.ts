// The cheapest way to share the time among some policies, within the budgets. It is a small linear
// program, with a share θ of the time for each policy:
//
//   least Σ θ·cost + Σ_budgets (ceiling·over - floor·under),
//   where Σ θ = 1, and Σ θ·use - over + under = 1 for each budget.
//
// A policy's use of a budget is its sends divided by that budget. Going over is allowed at a high
// charge, so there is always a solution. The program's dual gives each budget a rent, between its
// floor and its ceiling: the price of a send, times the budget.
import { sum } from '../../simulation/statistics';

/** Numbers this small, beside those that they came from, are rounding. */
const ROUNDING = 1e-12;
/** Rounding could make the simplex method cycle. It needs far fewer steps than this. */
const MOST_PIVOTS = 1000;

export interface Option {
  readonly cost: number;
  readonly uses: readonly number[];
}

export interface Mixture {
  /** Per option, its share of the time. */
  readonly shares: number[];
  /** The program's least value. */
  readonly cost: number;
  /** Per budget. */
  readonly rents: number[];
}

/** By the simplex method, which starts from the first option alone. */
export function cheapestMixture(
  options: readonly Option[],
  ceilings: readonly number[],
  floors: readonly number[] = ceilings.map(() => 0),
): Mixture {
  // The variables are the shares, each budget's `over`, and each one's `under`.
  const over = (budget: number): number => options.length + budget;
  const under = (budget: number): number => over(budget) + ceilings.length;
  const costs = [...options.map(({ cost }) => cost), ...ceilings, ...floors.map((x) => -x)];
  const tableau = new Tableau(costs, [
    [...costs.map((_, j) => +(j < options.length)), 1],
    ...ceilings.map((_, i) => [
      ...costs.map((_, j) => options[j]?.uses[i] ?? +(j === under(i)) - +(j === over(i))),
      1,
    ]),
  ]);
  tableau.pivot(0, 0);
  options[0].uses.forEach((use, i) => tableau.pivot(i + 1, use > 1 ? over(i) : under(i)));
  tableau.minimise();
  const values = tableau.values();
  return {
    shares: values.slice(0, options.length),
    cost: sum(values.map((value, j) => value * costs[j])),
    rents: floors.map((floor, i) => floor + Math.max(tableau.slope(under(i)), 0)),
  };
}

/** Equations in variables that are never negative. Each row's last number is its right side. */
class Tableau {
  /** Per row, the variable that it is solved for. All others are 0. */
  private readonly basis: number[] = [];

  constructor(
    private readonly costs: readonly number[],
    private readonly rows: number[][],
  ) {}

  values(): number[] {
    const values = this.costs.map(() => 0);
    this.rows.forEach((row, i) => (values[this.basis[i]] = Math.max(row.at(-1)!, 0)));
    return values;
  }

  /** How the cost changes as this variable grows from 0. */
  slope(variable: number): number {
    const { costs, rows, basis } = this;
    let [slope, size] = [costs[variable], Math.abs(costs[variable])];
    for (let i = 0; i < rows.length; i++) {
      slope -= costs[basis[i]] * rows[i][variable];
      size += Math.abs(costs[basis[i]] * rows[i][variable]);
    }
    return Math.abs(slope) > ROUNDING * size ? slope : 0;
  }

  /** Lets the variable with the steepest slope grow until another falls to 0, again and again. */
  minimise(): void {
    const { costs, rows } = this;
    for (let pivots = 0; pivots < MOST_PIVOTS; pivots++) {
      const slopes = costs.map((_, variable) => this.slope(variable));
      const entering = slopes.indexOf(Math.min(...slopes));
      const room = rows.map((row) =>
        row[entering] > ROUNDING ? Math.max(row.at(-1)!, 0) / row[entering] : Infinity,
      );
      const least = Math.min(...room);
      if (slopes[entering] >= 0 || least === Infinity) return;
      this.pivot(room.indexOf(least), entering);
    }
  }

  /** Solves a row for a variable, and takes that variable out of the other rows. */
  pivot(place: number, variable: number): void {
    const { rows } = this;
    const solved = rows[place].map((x) => x / rows[place][variable]);
    for (const row of rows) {
      const factor = row[variable];
      for (let j = 0; j < row.length; j++) row[j] -= factor * solved[j];
    }
    rows[place] = solved;
    this.basis[place] = variable;
  }
}
