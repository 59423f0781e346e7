// The least average cost within the budgets, by Dantzig and Wolfe's column generation.
//
// Any prices on the sends give a lower bound, and a policy that is best at those prices. The cheapest
// mixture of such policies that keeps the budgets gives an upper bound, and the next prices to try.
// The two bounds meet once the prices are right and the age caps are high enough. A network without
// budgets has no prices, and its mixture is one policy.
import { BUDGET_TOLERANCE } from '../../model/budgets';
import type { Network } from '../../model/network';
import { sum } from '../../simulation/statistics';
import { withinBudgets } from '../rounding';
import type { Attempt } from './attempt';
import { ladderOf } from './ladder';
import { Menus } from './menus';
import { explore } from './process';
import { byTables, type Follow, oneTable, type Solution, solutionOf } from './solution';
import { States } from './states';
import { OutOfWork } from './work';
import { Candidates } from './candidates';
import { cheapestMixture, type Mixture, type Option } from './mixture';
import { Turns } from './turns';

/** Going over a budget is charged this many times what it could be worth, so only rounding does it. */
const FINE = 1e6;
/** A run that is in debt pays up to this many times a budget's worth to get back within it. */
const RUN_FINE = 100;
/** Bounds this close, as a share of the total, are enough to show that the caps are too low. */
const ROUGH = 0.005;
/** So under new caps, the first policy is sought as if for this tolerance. */
const FIRST_WIDTH = 1e-3;
/** The next rents are the nearest to the best ones that promise this share of the gap. */
const AMBITION = 0.3;
/** A rent moves by multiples of itself and of this share of the total, so that it can leave 0. */
const LEAST_RENT = 0.1;
/** A total counts as at least this many units of cost, so that rents have a scale where it is 0. */
const LEAST_TOTAL = 1e-3;
/** A run that strays from a budget needs policies to steer back with: those at rents this far off. */
const STEERING = [1.25, 0.8];

export async function findOptimum(attempt: Attempt): Promise<Solution> {
  const { network } = attempt;
  // Nodes that never hold a send back reach far fewer states, so first see whether any must.
  const free = await new PriceSearch(attempt, []).run();
  if (withinBudgets(free.senders ?? [])) return free;
  attempt.states = new States(network, attempt.states.caps);
  const priced = sendersOf(network).filter((node) => network.budgets![node] < Infinity);
  return new PriceSearch(attempt, priced).run();
}

class PriceSearch {
  /** The best lower bound under any caps, and the rents of the best under the present ones. */
  private low = 0;
  private rents: number[];

  constructor(
    private readonly attempt: Attempt,
    private readonly priced: readonly number[],
  ) {
    this.rents = priced.map(() => 0);
  }

  async run(): Promise<Solution> {
    const { attempt, priced } = this;
    const { network, settings, work } = attempt;
    const menus = new Menus(network, settings, work, priced);
    for (;;) {
      const ladder = ladderOf(network, await explore(attempt, menus));
      const found = await this.climb(new Candidates(attempt, ladder, priced));
      if (found) return found;
    }
  }

  /** Tries rents until the bracket closes, or until it has had to raise the caps. */
  private async climb(candidates: Candidates): Promise<Solution | undefined> {
    const { attempt } = this;
    const first = Math.max(attempt.tolerance, FIRST_WIDTH);
    let bound = await candidates.add(this.rents, (low) => attempt.margin(low, first) / 4);
    for (let nudged = false; ;) {
      this.low = Math.max(this.low, bound);
      const real = cheapestMixture(candidates.all, this.fines());
      const found = this.solution(candidates, real);
      const kept = withinBudgets(found.senders ?? []);
      if (kept) attempt.offer(found);
      if (attempt.closed([this.low, real.cost])) return this.addSteering(candidates, found);

      // The rents follow the capped costs, as those are what a price's best policy is best for.
      const options = candidates.all.map(({ pairs, uses }) => ({
        cost: sum(pairs.map(({ capped }) => capped)),
        uses,
      }));
      const capped = cheapestMixture(options, this.fines());
      const [gap, excess] = [capped.cost - bound, real.cost - capped.cost];
      const allowed = attempt.margin(this.low) / 2;
      // A policy that is a hair over a budget needs one just under it to mix with, and not higher caps.
      if (gap <= allowed && !nudged && !kept && this.priced.length > 0) {
        nudged = true;
        await candidates.add(
          this.rents.map((rent) => STEERING[0] * rent),
          () => allowed,
        );
        continue;
      }
      if (gap <= Math.max(allowed, Math.min(excess / 2, ROUGH * this.low))) {
        attempt.raiseCaps(candidates.mixed(capped.shares).pairs, allowed / 2);
        return undefined;
      }
      const { rents, cost } = this.nextRents(options, bound, gap, allowed);
      const next = await candidates.add(rents, () => Math.min(cost - bound, gap) / 4);
      if (next > bound) [bound, this.rents] = [next, rents];
    }
  }

  /**
   * A few policies say little about rents far from the ones that gave them. So the next rents come
   * from a box around the best ones, which grows only until it promises a real gain.
   */
  private nextRents(options: Option[], bound: number, gap: number, allowed: number): Mixture {
    const { rents } = this;
    const sizes = rents.map((rent) => rent + (LEAST_RENT * this.scale()) / rents.length);
    for (let reach = 2 ** -10; ; reach *= 2) {
      const ceilings = rents.map((rent, i) => rent + reach * sizes[i]);
      const floors = rents.map((rent, i) => Math.max(rent - reach * sizes[i], 0));
      const boxed = cheapestMixture(options, ceilings, floors);
      this.attempt.work.spend(100 * options.length * (rents.length + 1) ** 2);
      const wanted = reach < 1 / 2 ? AMBITION * gap : allowed / 2;
      if (boxed.cost - bound >= wanted) return boxed;
    }
  }

  /** The solution's policy may use every candidate. These few more are optional. */
  private async addSteering(candidates: Candidates, found: Solution): Promise<Solution> {
    const { attempt, rents } = this;
    try {
      for (const i of [...rents.keys()].filter((i) => rents[i] > 0)) {
        for (const factor of STEERING) {
          await candidates.add(rents.with(i, factor * rents[i]), () => attempt.margin(this.low));
        }
      }
    } catch (error) {
      if (!(error instanceof OutOfWork)) throw error;
    }
    return found;
  }

  private solution(candidates: Candidates, { shares }: Mixture): Solution {
    const { network, settings } = this.attempt;
    const { ladder, all } = candidates;
    const { pairs, sends } = candidates.mixed(shares);
    const fines = this.fines(RUN_FINE);
    const scheduler = network.budgets
      ? (follow: Follow) => new Turns(candidates, fines, follow)
      : oneTable(network, all[shares.indexOf(1)].table);
    const policy = byTables(network, settings, ladder.states, scheduler);
    const solution = solutionOf(network, ladder.states, this.low, pairs, policy);
    if (!network.budgets) return solution;
    const senders = sendersOf(network).map((node) => {
      const budget = network.budgets![node];
      const spent = sends[node] >= (1 - BUDGET_TOLERANCE) * budget && this.priced.includes(node);
      const price = spent ? this.rents[this.priced.indexOf(node)] / budget : 0;
      const row = { node: network.nodes[node], sends: sends[node] };
      return budget < Infinity ? { ...row, budget, price } : row;
    });
    return { ...solution, sends: sum(sends), senders };
  }

  private fines(factor: number = FINE): number[] {
    return this.rents.map((rent) => factor * (rent + this.scale()));
  }

  private scale(): number {
    return Math.max(this.low, LEAST_TOTAL * this.attempt.unit);
  }
}

function sendersOf({ transmissions }: Network): number[] {
  return [...new Set(transmissions.map(({ sender }) => sender))].sort((a, b) => a - b);
}
