// A battery, a duty cycle or a regulator limits how often a node may send. A transmission counts
// once, whether it arrives, is lost or collides, and however many nodes hear it.
import { checkNumber } from '../support/checks';
import { InputError, type KeyPath, quote } from '../support/errors';
import { LIMITS } from '../support/limits';
import type { Graph } from './graph';
import type { BudgetsSpec } from './spec';

/** A budget is kept if its node ends no more than this share over, as a run may end in debt. */
export const BUDGET_TOLERANCE = 0.02;

/** Per node, the transmissions that it may make in a slot on average: Infinity if it has no budget. */
export function compileBudgets(spec: BudgetsSpec | undefined, graph: Graph): number[] | undefined {
  if (spec === undefined) return undefined;
  if (typeof spec === 'number') return graph.nodes.map(() => checkBudget(spec, ['budgets']));
  if (typeof spec !== 'object' || spec === null || Array.isArray(spec) || spec instanceof Map) {
    const forms = 'one number for every node, or { "node": number }';
    throw new InputError(`expected ${forms}, not ${quote(spec)}`, ['budgets']);
  }
  const budgets = graph.nodes.map(() => Infinity);
  for (const [name, budget] of Object.entries(spec)) {
    const path = ['budgets', name];
    budgets[graph.node(name, path)] = checkBudget(budget, path);
  }
  return budgets.some(Number.isFinite) ? budgets : undefined;
}

function checkBudget(budget: number, path: KeyPath): number {
  if (checkNumber(budget, path) === 0 || budget * LIMITS.slots >= 1) return budget;
  throw new InputError(
    `${budget} allows no send even in the longest run; for never, write 0`,
    path,
  );
}
