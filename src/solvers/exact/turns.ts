// A mixture of policies, as one policy that keeps the budgets within a single run.
//
// The policies take turns, each for its share of a round. Luck still moves a node's sends, so each
// round mixes anew, for budgets that pay off a part of each node's debt: its sends so far, less its
// budget so far. Rounds grow with the run, so that the cost of handing over fades away.
//
// A debt is held between -CREDIT and OVERDRAFT times the budget so far. A run that is measured from
// slot T/10 to slot 11·T/10 then ends at most (CREDIT + 11·OVERDRAFT)/10 over, which is under 2%.
import type { Action, Network, Transmission } from '../../model/network';
import type { Decide, Policy, Scheduler, State } from '../../model/policy';
import { hasChance, type Settings } from './settings';
import { offTheTable } from './solution';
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

/** `fines` is, per priced node, what a round is charged for going a whole budget over. */
export function takeTurns(
  solved: Network,
  settings: Settings,
  candidates: Candidates,
  fines: readonly number[],
): Policy {
  return async (network, setup) =>
    new Turns(solved, settings, candidates, fines, await offTheTable(solved, network, setup));
}

class Turns implements Scheduler {
  readonly budgetDebts: Float64Array;
  /** Luck is paid off over many batches, so their spread hides it. Further runs show it. */
  readonly learnsFromSeed: boolean;
  private readonly budgets: readonly number[];
  private readonly budgeted: number[];
  private slots = 0;
  /** What is left of the round: each turn's policy, and the slot at which it ends. */
  private turns: { candidate: Candidate; end: number }[] = [];

  constructor(
    private readonly network: Network,
    private readonly settings: Settings,
    private readonly candidates: Candidates,
    private readonly fines: readonly number[],
    private readonly otherwise: Decide,
  ) {
    const budgets = (this.budgets = network.budgets!);
    this.budgeted = [...budgets.keys()].filter((node) => budgets[node] < Infinity);
    this.budgetDebts = new Float64Array(budgets.length);
    this.learnsFromSeed = candidates.priced.length > 0 && hasChance(network);
  }

  decide(state: State): Action {
    const { states, menus, rungOf } = this.candidates.ladder;
    const known = states.find(state.ages, this.settings.of(state));
    if (known < 0) return this.trimmed([this.otherwise(state) ?? []].flat());
    const action = menus[known].actions[this.current().choices[rungOf[known]]];
    if (this.affords(action)) return action;
    return this.bestAffordable(known) ?? this.trimmed(action);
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

  private affords(action: Action): boolean {
    for (const { sender } of action) {
      let debt = this.budgetDebts[sender] - this.budgets[sender];
      for (const other of action) if (other.sender === sender) debt++;
      if (debt > this.limit(sender)) return false;
    }
    return true;
  }

  private bestAffordable(state: number): Action | undefined {
    const { iteration } = this.candidates;
    const { firstRow, rungOf, menus } = iteration.ladder;
    let [best, least]: [Action | undefined, number] = [undefined, Infinity];
    menus[state].actions.forEach((action, i) => {
      const outlook = iteration.outlook(firstRow[rungOf[state]] + i);
      if (outlook < least && this.affords(action)) [best, least] = [action, outlook];
    });
    return best;
  }

  /** The action without the sends that their nodes cannot afford. */
  private trimmed(action: Action): Action {
    const kept: Transmission[] = [];
    for (const send of action) if (this.affords([...kept, send])) kept.push(send);
    return kept;
  }

  /** The policy whose turn it is. */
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
