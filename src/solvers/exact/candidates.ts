// The policies that prices have given so far, within one set of age caps.
import type { Action } from '../../model/network';
import { sum } from '../../simulation/statistics';
import type { Attempt } from './attempt';
import { type PairCost, pairCosts } from './evaluate';
import { leadHome } from './home';
import type { Ladder } from './ladder';
import type { Option } from './mixture';
import { PricedIteration } from './iterate';
import { hasChance } from './settings';

/** Its `cost` is that on the real network, where ages have no cap. */
export interface Candidate extends Option {
  /** Per state, its action. */
  readonly table: readonly Action[];
  /** Per node, its sends per slot. */
  readonly sends: readonly number[];
  readonly pairs: readonly PairCost[];
}

export class Candidates {
  readonly all: Candidate[] = [];
  private readonly iteration: PricedIteration;

  /** Rents and uses are listed in the order of the `priced` nodes. */
  constructor(
    readonly attempt: Attempt,
    readonly ladder: Ladder,
    readonly priced: readonly number[],
  ) {
    this.iteration = new PricedIteration(ladder, attempt.work);
  }

  /**
   * Adds the best policy at these rents, and returns the lower bound that they give, to within what
   * `error` allows. A policy that keeps the budgets pays no more than the rents, so
   *
   *   optimum ≥ the least average of cost and prices - Σ rents.
   */
  async add(rents: readonly number[], error: (bound: number) => number): Promise<number> {
    const { attempt, priced, iteration } = this;
    const { nodes, budgets } = attempt.network;
    const prices = nodes.map(() => 0);
    priced.forEach((node, i) => (prices[node] = rents[i] / budgets![node]));
    const low = await iteration.narrow(prices, (low) => error(low - sum(rents)));
    this.all.push(await this.measure(attempt.margin(low - sum(rents)) / 1000));
    return low - sum(rents);
  }

  /** Each pair's cost, and each node's sends, when the candidates have these shares of the time. */
  mixed(shares: readonly number[]): { pairs: PairCost[]; sends: number[] } {
    const { pairs, nodes } = this.attempt.network;
    const used = [...shares.keys()].filter((k) => shares[k] > 0);
    const mean = (part: (candidate: Candidate) => number): number =>
      sum(used.map((k) => shares[k] * part(this.all[k])));
    return {
      pairs: pairs.map((_, i) => ({
        capped: mean((x) => x.pairs[i].capped),
        saturated: mean((x) => x.pairs[i].saturated),
        excess: Array.from(
          { length: Math.max(...used.map((k) => this.all[k].pairs[i].excess.length)) },
          (_, slot) => mean((x) => x.pairs[i].excess[slot] ?? 0),
        ),
      })),
      sends: nodes.map((_, node) => mean((x) => x.sends[node])),
    };
  }

  private async measure(negligible: number): Promise<Candidate> {
    const { ladder, iteration } = this;
    const { network, work } = this.attempt;
    const { rows, traffic } = iteration;
    const certain = !hasChance(network);
    // With no chance and no mixture, a run never leaves the path from the first state.
    const home = leadHome(iteration, !certain || network.budgets !== undefined, work);
    if (certain) traffic.circle(home);
    else await traffic.settle(home, negligible, work);

    const actionAt = (rung: number): Action => ladder.actions[ladder.actionOf[rows[rung]]];
    const table = Array.from(ladder.rungOf.subarray(0, ladder.states.count), actionAt);
    const sends = network.nodes.map(() => 0);
    for (const rung of traffic.visited()) {
      for (const { sender } of actionAt(rung)) sends[sender] += traffic.shares[rung];
    }
    work.spend(40 * ladder.states.count + 10_000);
    const pairs = await pairCosts(network, traffic, negligible, work);
    const cost = sum(pairs.map(({ capped, excess }) => capped + sum(excess)));
    const uses = this.priced.map((node) => sends[node] / network.budgets![node]);
    return { table, sends, uses, pairs, cost };
  }
}
