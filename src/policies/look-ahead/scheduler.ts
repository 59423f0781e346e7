// Debt times index. Each slot takes the conflict-free sends of the largest total index (cut.ts and
// flow-index.ts), in which each pair's cost is weighted by its debt (debts.ts), and each node's
// sends are priced by its own (budget.ts). docs/methods/look-ahead.md derives it.
import type { Action, Network } from '../../model/network';
import type { Scheduler, State } from '../../model/policy';
import { Occupancy } from '../../model/occupancy';
import { ownMethods } from '../members';
import type { Constants } from './constants';
import { Debts } from './debts';
import { LinkBeliefs } from './link-beliefs';
import { isOverloaded } from './play-out-star';
import { Prices } from './prices';
import { otherRoutes, reviewInterval, Routing } from './routing';
import { Scoreboard } from './scoreboard';

/** Routes are given up when the largest debt has grown by this many units under them. */
const DEBT_STEP = 3;
/** An overloaded star must let some deadlines go, so those sources keep only this share of the `floor`. */
const OVERLOADED = 0.1;

export class LookAhead implements Scheduler {
  readonly choice: Scheduler['choice'];
  readonly memory: Scheduler['memory'];
  readonly debts: Float64Array | undefined;
  readonly owed: Debts | undefined;
  readonly budgetDebts: Float64Array | undefined;
  private readonly prices: Prices | undefined;
  private readonly links: LinkBeliefs;
  private readonly routing: Routing;
  private readonly occupancy: Occupancy;
  board: Scoreboard;
  /** The other routes tried so far, and the debt at which the next are. */
  private attempts = 0;
  private level = 2 * DEBT_STEP;
  private nextReview = 0;
  private readonly interval: number;

  /** A pair with no target has an infinite one. */
  constructor(
    private readonly network: Network,
    readonly targets: Float64Array | undefined,
    private readonly constants: Constants,
  ) {
    if (isOverloaded(network))
      this.constants = { ...constants, floor: OVERLOADED * constants.floor };
    this.interval = reviewInterval(network);
    this.owed = targets && new Debts(network.pairs, targets);
    this.debts = this.owed?.debts;
    this.prices = network.budgets && new Prices(network.budgets);
    this.budgetDebts = this.prices?.debts;
    this.links = new LinkBeliefs(network, network.transmissions, 1.5 * this.interval);
    this.routing = new Routing(network);
    this.occupancy = new Occupancy(network);
    this.board = this.route();
    this.choice = this.board.current ? this.board.search.choice : 'approximate';
    this.memory = !targets && !this.prices && this.board.current ? [] : undefined;
    ownMethods(this);
  }

  decide({ slot, ages, reliabilities }: State): Action {
    const { links, occupancy } = this;
    links.beginSlot(slot, reliabilities);
    if (slot >= this.nextReview) this.review(slot);
    const action = this.board.best(slot, ages, links.now, this.owed?.weights, this.prices);
    const probe = links.probe(slot);
    if (!probe || this.prices?.stopped.has(probe.sender)) return action;
    occupancy.clear();
    return [probe, ...action].filter(({ link }) => occupancy.take(link));
  }

  update({ slot, ages, costs, arrived }: State, action: Action): void {
    this.board.record(action, arrived);
    this.links.endSlot(slot - 1, action, arrived);
    this.owed?.update(costs, ages);
    this.prices?.endSlot(action, arrived, (send) => this.board.scoreOf(send));
  }

  /** Routes stand until a link or a price changes much, or until the debts have grown by another step. */
  private review(slot: number): void {
    const { links, owed } = this;
    this.nextReview = slot + this.interval * (1 + this.attempts);
    const failing = owed !== undefined && owed.largest > this.level;
    if (failing) [this.level, this.attempts] = [owed.largest + DEBT_STEP, this.attempts + 1];
    const repriced = this.prices?.review();
    if (links.review().length > 0 || failing || repriced) this.board = this.route();
  }

  private route(): Scoreboard {
    const { network, links, attempts } = this;
    const constants =
      attempts > 0 ? otherRoutes(this.constants, network, attempts) : this.constants;
    const conditions = { believed: links.routed, costs: this.prices?.routed };
    const flows = network.flows.map((_, flow) => this.routing.indexOf(flow, conditions, constants));
    return new Scoreboard(network, flows, constants.sharpness);
  }
}
