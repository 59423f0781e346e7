// Proves that the pairs' targets cannot all be met. If a policy met them within the network's
// budgets, then for any weights
//
//   Σ weight·target ≥ Σ weight·cost ≥ a lower bound of the network with its costs so weighted.
//
// So weights whose bound is the larger rule the targets out. The search raises the weight of each
// pair whose cost is above its target, and lowers the others.
import { compileCost, type Cost } from '../../model/cost';
import { NotApplicableError } from '../../support/errors';
import { LIMITS } from '../../support/limits';
import type { Network } from '../../model/network';
import { runTask, stepOf, type Task } from '../../support/task';
import { Prospects } from '../../simulation/check/prospects';
import { sum } from '../../simulation/statistics';
import { solveOrRefuse } from '../exact/solve';
import { bestCase } from './best-case';
import type { LowerBound } from './lower-bound';
import { Prices } from './prices';

export interface Certificate {
  /** Per pair; 0 where it has no target. They add up to 1. */
  weights: number[];
  /** No policy's weighted cost is below this. */
  bound: number;
  /** The weighted targets, which are less. */
  allowed: number;
  method: LowerBound['method'] | 'dynamic programming' | 'bad luck';
}

/** A bound must pass the targets by this share, which rounding cannot explain. */
const MARGIN = 1e-7;
/** `solve` tries this many weights, each with little effort. Budgets make it slower, so it aims lower. */
const SOLVES = 24;
const EFFORT = 0.1;
const TOLERANCE = 1e-4;
const BUDGETED_TOLERANCE = 1e-3;
/** A sum over all ages goes in steps of this share of the age. */
const AGE_STEP = 1 / 64;
const FREE = compileCost('0');

/** A proof that no policy meets the network's targets, if one is found. */
export function ruleOutTargets(network: Network): Promise<Certificate | undefined> {
  return runTask('Checking targets', async (task) => {
    if (network.pairs.every(({ target }) => target === undefined)) return undefined;
    const targeted = (cost: Cost, pair: number): Cost =>
      network.pairs[pair].target === undefined ? FREE : cost;
    const pricings = Prices.of(bestCase(withCosts(network, targeted)));
    const step = (i: number): Task => stepOf(task, i, pricings.length + 1);
    for (const [i, prices] of pricings.entries()) {
      const found = await tryPrices(prices, new Weights(network), step(i));
      if (found) return found;
    }
    const solved = await trySolving(network, new Weights(network), step(pricings.length));
    return solved ?? tryBadLuck(network);
  });
}

/**
 * The other bounds are differences of larger numbers, so a tiny one may be only rounding. This one
 * is a sum of what runs of losses must cost one pair, and holds however small it is.
 */
function tryBadLuck(network: Network): Certificate | undefined {
  const prospects = new Prospects(network);
  for (const pair of network.pairs) {
    const { cost, target } = pair;
    if (target === undefined) continue;
    const stall = prospects.stall(pair);
    let bound = cost.at(1);
    for (let age = 1; age < LIMITS.slots && stall ** age > 0;) {
      const next = age + Math.ceil(AGE_STEP * age);
      bound += (cost.at(next) - cost.at(age)) * stall ** (next - 1);
      age = next;
    }
    if (bound <= target * (1 + MARGIN)) continue;
    const weights = network.pairs.map((other) => Number(other === pair));
    return { weights, bound, allowed: target, method: 'bad luck' };
  }
  return undefined;
}

async function tryPrices(
  prices: Prices,
  weights: Weights,
  task: Task,
): Promise<Certificate | undefined> {
  // A pair without a target costs nothing here, whatever its weight.
  const publish = (): void => prices.market.weights.set(weights.values.map((x) => x || 1));
  let found: Certificate | undefined;
  publish();
  await prices.climb(task, (bound, step) => {
    found = weights.certificate(bound, prices.method);
    weights.move(prices.market.costs, step / 2);
    publish();
    return found !== undefined;
  });
  return found;
}

async function trySolving(
  network: Network,
  weights: Weights,
  task: Task,
): Promise<Certificate | undefined> {
  const tolerance = network.budgets ? BUDGETED_TOLERANCE : TOLERANCE;
  // With one target, all weights come to the same.
  const rounds = weights.values.filter((weight) => weight > 0).length > 1 ? SOLVES : 1;
  for (let round = 0; round < rounds; round++) {
    const { values } = weights;
    const weighted = withCosts(network, (cost, i) => scaled(cost, values[i]));
    const solution = await solveOrRefuse(weighted, { effort: EFFORT, tolerance });
    if (solution instanceof NotApplicableError) return undefined;
    const found = weights.certificate(solution.bracket[0], 'dynamic programming');
    const costs = solution.pairs.map(({ cost }, i) => cost / (values[i] || 1));
    const met = network.pairs.every(({ target = Infinity }, i) => costs[i] <= target);
    if (found || met) return found;
    weights.move(costs, 3 * 0.92 ** round);
    await task.pause(round / rounds);
  }
  return undefined;
}

class Weights {
  values: number[];
  private readonly targets: number[];

  /** At first each target counts alike. One of 0 counts as one of 1. */
  constructor({ pairs }: Network) {
    this.targets = pairs.map(({ target = 0 }) => target);
    this.values = pairs.map(({ target }) => (target === undefined ? 0 : 1 / (target || 1)));
  }

  certificate(bound: number, method: Certificate['method']): Certificate | undefined {
    const { values, targets } = this;
    const allowed = sum(values.map((weight, i) => weight * targets[i]));
    if (!(bound > allowed + MARGIN * Math.max(allowed, 1))) return undefined;
    const scale = sum(values);
    const weights = values.map((weight) => weight / scale);
    return { weights, bound: bound / scale, allowed: allowed / scale, method };
  }

  /** Keeps the sum of the weighted targets as it was. */
  move(costs: ArrayLike<number>, step: number): void {
    const { targets } = this;
    const size = (weights: number[]): number => sum(weights.map((x, i) => x * (targets[i] || 1)));
    const moved = this.values.map((weight, i) => {
      const excess = costs[i] > 0 ? Math.min(costs[i] / targets[i] - 1, 1) : -1;
      return weight && Math.max(weight * Math.exp(step * excess), 1e-9 / (targets[i] || 1));
    });
    const factor = size(this.values) / size(moved);
    this.values = moved.map((weight) => weight * factor);
  }
}

function scaled({ label, at }: Cost, factor: number): Cost {
  return { label, weight: undefined, at: (age) => factor * at(age) };
}

/** For the solvers only, which read each cost from its pair. */
function withCosts(network: Network, change: (cost: Cost, pair: number) => Cost): Network {
  const pairs = network.pairs.map((pair) => ({ ...pair, cost: change(pair.cost, pair.index) }));
  const flows = network.flows.map((flow) => ({
    ...flow,
    pairs: flow.pairs.map(({ index }) => pairs[index]),
  }));
  return { ...network, pairs, flows };
}
