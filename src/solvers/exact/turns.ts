// A mixture of policies, as one policy that keeps the budgets within a single run.
//
// The policies take turns, each for its share of a round. Luck still moves a node's sends, so each
// round mixes anew, for budgets that pay off a part of each node's debt: its sends so far, less its
// budget so far. Rounds grow with the run, so that the cost of handing over fades away.
//
// A debt is held between -CREDIT and OVERDRAFT times the budget so far. A run that is measured from
// slot T/10 to slot 11·T/10 then ends at most (CREDIT + 11·OVERDRAFT)/10 over, which is under 2%.
import type { Action, Transmission } from '../../model/network';
import type { Scheduler, State } from '../../model/policy';
import { hasChance } from './settings';
import type { Follow } from './solution';
import type { Candidate, Candidates } from './candidates';
import { cheapestMixture } from './mixture';

/** The most that a node may save up, and the most that it may owe, as shares of its budget so far. */
const CREDIT = 0.05;
const OVERDRAFT = 0.0135;
/** A young run may owe what one of 20,000 slots may at its end. Less would hold up too many retries. */
const SHORTEST_RUN = 22_000;
/** A debt is paid off over this share of the run so far, and over no fewer than this many sends. */
const REPAYMENT = 1 / 6;
const FEWEST_SENDS = 20;
/** One turn moves a debt by no more than this share of the budget so far. */
const RIPPLE = 0.005;
/** A round is no longer than this share of the run so far, but has at least this many slots. */
const LONGEST_ROUND = 1 / 20;
const FEWEST_SLOTS = 10;

export class Turns implements Scheduler {
  readonly budgetDebts: Float64Array;
  /** Luck is paid off over many batches, so their spread hides it. Further runs show it. */
  readonly learnsFromSeed: boolean;
  private readonly budgets: readonly number[];
  private readonly budgeted: number[];
  private slots = 0;
  /** What is left of the round: each turn's policy, and the slot at which it ends. */
  private turns: { candidate: Candidate; end: number }[] = [];

  /** `fines` is, per priced node, what a round is charged for going a whole budget over. */
  constructor(
    private readonly candidates: Candidates,
    private readonly fines: readonly number[],
    private readonly follow: Follow,
  ) {
    const { network } = candidates.attempt;
    const budgets = (this.budgets = network.budgets!);
    this.budgeted = [...budgets.keys()].filter((node) => budgets[node] < Infinity);
    this.budgetDebts = new Float64Array(budgets.length);
    this.learnsFromSeed = candidates.priced.length > 0 && hasChance(network);
  }

  /** The action of the policy whose turn it is, without the sends that their nodes cannot afford. */
  decide(state: State): Action {
    const kept: Transmission[] = [];
    for (const send of this.follow(this.current().table, state)) {
      const { sender } = send;
      const sends = kept.reduce((count, other) => count + +(other.sender === sender), 1);
      const debt = this.budgetDebts[sender] - this.budgets[sender] + sends;
      if (debt <= this.limit(sender)) kept.push(send);
    }
    return kept;
  }

  update(_: State, action: Action): void {
    const { budgets, budgetDebts: debts } = this;
    this.slots++;
    for (const { sender } of action) if (budgets[sender] < Infinity) debts[sender]++;
    for (const node of this.budgeted) {
      debts[node] = Math.max(debts[node] - budgets[node], -CREDIT * budgets[node] * this.slots);
    }
  }

  /** The most that a node may owe. */
  private limit(node: number): number {
    return Math.max(OVERDRAFT * this.budgets[node] * Math.max(this.slots, SHORTEST_RUN), 1);
  }

  private current(): Candidate {
    for (;;) {
      if (this.turns.length === 0) this.planRound();
      if (this.turns[0].end > this.slots) return this.turns[0].candidate;
      this.turns.shift();
    }
  }

  private planRound(): void {
    const { all, priced } = this.candidates;
    const aims = priced.map((node) => this.aim(node));
    const options = all.map(({ cost, uses }) => ({ cost, uses: uses.map((x, i) => x / aims[i]) }));
    const { shares } = cheapestMixture(options, this.fines);
    const used = [...shares.keys()].filter((k) => shares[k] > 0);
    const drifts = used.flatMap((k) => options[k].uses.map((x) => shares[k] * Math.max(x - 1, 0)));
    const share = Math.min(RIPPLE / Math.max(0, ...drifts), LONGEST_ROUND);
    const length = Math.max(share * this.slots, FEWEST_SLOTS);
    let end = this.slots;
    this.turns = used.map((k) => ({ candidate: all[k], end: (end += shares[k] * length) }));
  }

  /** The share of its budget that a node should use in the next round. */
  private aim(node: number): number {
    const sends = Math.max(REPAYMENT * this.budgets[node] * this.slots, FEWEST_SENDS);
    return 1 - this.budgetDebts[node] / sends;
  }
}
