// The rules that docs/solve.md, docs/plan.md and their methods state, each on both sides of its edge.
import { describe, expect, test } from 'vitest';
import { simulate, solve, star } from '../../src';
import { holdWarnings } from '../../src/simulation/announce';
import { higherCaps } from '../../src/solvers/exact/caps';
import { solveOrRefuse } from '../../src/solvers/exact/solve';
import { confirm } from '../../src/solvers/plan/confirm';
import { meetsTargets, targetGoal } from '../../src/solvers/plan/targets';
import { withinBudgets } from '../../src/solvers/rounding';
import { range } from '../support/networks';
import { leastAge, oneLink } from './budgeted';

const width = ({ bracket: [low, high] }) => (high - low) / low;

describe('solve', () => {
  test('takes an effort of at most 10', async () => {
    expect((await solve(oneLink(1, undefined), { effort: 10 })).total).toBe(1);
    await expect(solve(oneLink(1, undefined), { effort: 10.01 })).rejects.toThrow(/^effort/);
  });

  test.each([
    [undefined, 1e-5],
    [0.07, 1e-3],
  ])('with a budget of %s, aims at a width of %f', async (budgets, tolerance) => {
    const net = oneLink(0.3, budgets);
    const totalAt = async (tolerance) => (await solve(net, { tolerance })).total;
    const { total } = await solve(net);
    expect(total).toBe(await totalAt(tolerance));
    expect([await totalAt(tolerance / 5), await totalAt(tolerance * 5)]).not.toContain(total);
  });

  test('finds an optimum near 0 to within 1e-10', async () => {
    // Closed form: this deadline is missed in 2^-99 of the slots.
    const { total } = await solve(oneLink(0.5, undefined, { cost: 'age >= 100' }));
    expect(total).toBeLessThanOrEqual(1e-10);
    expect(total).toBeGreaterThan(2 ** -99 * 1e6); // and it stops there
  });

  test('tries 32 ages, and refuses 33 at once', async () => {
    const refusal = (sources) => solve(star({ sources }), { effort: 1e-4 });
    await expect(refusal(32)).rejects.toThrow(/32 ages, and the work ran out/);
    await expect(refusal(33)).rejects.toThrow(/33 ages, over the limit of 32/);
  });

  test('out of work, returns a bracket within 1% and no wider one', async () => {
    // The brackets of a weak link narrow slowly, so that some come on either side of the edge.
    const net = oneLink(0.05, undefined);
    let found;
    let effort = 1e-4;
    while ((found = await solveOrRefuse(net, { effort })) instanceof Error) effort *= 1.15;
    expect(effort).toBeGreaterThan(1e-4);
    expect(width(found)).toBeLessThanOrEqual(0.01);
    expect(width(found)).toBeGreaterThan(0.002);
  });

  // Closed form: serving the oldest of N alike sources costs N(N + 1)/(2p).
  test.each([
    [6, 1, 0.035],
    [3, 0.7, 0.02],
  ])('solves %i alike sources of reliability %f at an effort of %f', async (sources, p, effort) => {
    const found = await solve(star({ sources, reliabilities: p }), { effort });
    expect(found.total).toBeCloseTo((sources * (sources + 1)) / 2 / p, 3);
    expect(width(found)).toBeLessThanOrEqual(1e-5);
  });

  test("raises a starved flow's cap by a third, or by less if many alike flows grow with it", () => {
    const raised = (costs) => {
      const excesses = costs.map((_, i) => ({ excess: [i === 0 ? 1 : 0] }));
      return higherCaps(star({ costs }), new Array(costs.length).fill(12), excesses, 0.5);
    };
    expect(raised(['age', '2*age'])).toEqual([16, 12]);
    expect(raised(['age', 'age'])).toEqual([16, 16]);
    expect(raised(new Array(6).fill('age'))).toEqual([14, 14, 14, 14, 14, 14]);
  });
});

describe("solve's policy under a budget", () => {
  const net = oneLink(0.5, 0.1);
  const schedulerOf = async (net) => (await solve(net)).policy(net, {});

  test.each([
    [5000, 22_000],
    [40_000, 40_000],
  ])('by slot %i is in debt by the overdraft of %i slots at most', async (slots, counted) => {
    const scheduler = await schedulerOf(net);
    let sends = 0;
    for (let slot = 0; slot < slots; slot++) {
      // Every send is lost, so the age is always old enough to ask for another.
      const action = scheduler.decide({ slot, ages: Int32Array.of(1000) });
      scheduler.update({}, action);
      sends += action.length;
    }
    const allowed = 0.1 * (slots + 0.0135 * counted);
    expect(sends).toBeLessThanOrEqual(allowed);
    expect(sends).toBeGreaterThanOrEqual(allowed - 1);
  });

  test('saves up at most 5% of its budget', async () => {
    const scheduler = await schedulerOf(net);
    for (let slot = 0; slot < 1000; slot++) scheduler.update({}, []);
    expect(scheduler.budgetDebts[0]).toBeCloseTo(-0.05 * 0.1 * 1000, 9);
  });

  test('has intervals that hold the closed form', async () => {
    const { policy } = await solve(net);
    let held = 0;
    for (const seed of range(1, 20)) {
      const [low, high] = (await simulate(net, policy, { slots: 20_000, seed })).interval;
      held += +(low <= leastAge(0.5, 0.1) && leastAge(0.5, 0.1) <= high);
    }
    expect(held).toBeGreaterThanOrEqual(18);
  });

  test('asks for further runs only where luck moves a budget that binds', async () => {
    const nets = [net, oneLink(0.5, 2), oneLink(1, 0.1, { arrivals: { every: 3 } })];
    const schedulers = await Promise.all(nets.map(schedulerOf));
    expect(schedulers.map(({ learnsFromSeed }) => learnsFromSeed)).toEqual([true, false, false]);
  });
});

describe('a plan', () => {
  const met = (flow, cost, high) =>
    meetsTargets(oneLink(0.9, undefined, flow), {
      slots: 100_000,
      senders: [],
      pairs: [{ cost, interval: [2 * cost - high, high] }],
    });

  test('meets a target only with its whole interval', () => {
    expect([2, 2.0001].map((high) => met({ target: 2 }, 1.9, high))).toEqual([true, false]);
  });

  test('that saw no miss leaves room for 30', () => {
    const room = (misses) => met({ cost: 'age >= 12', target: misses / 100_000 }, 0, 0);
    expect([30, 29.9].map(room)).toEqual([true, false]);
  });

  test('aims 20% under a target with loss, and at it without', () => {
    const aim = (reliabilities) =>
      targetGoal(oneLink(reliabilities, undefined, { target: 5 }), 1).aims[0];
    expect([0.9, 1].map(aim)).toEqual([4, 5]);
  });

  test('gives a baseline no allowance over a budget', () => {
    const kept = (sends) => withinBudgets([{ sends: 1 }, { sends, budget: 0.3 }]);
    expect([0.1 + 0.2, 0.30001].map(kept)).toEqual([true, false]);
  });

  /** The slots in which a policy that always sends is measured, when next to no work is given. */
  async function slotsMeasured(network, search) {
    const candidate = { policy: () => () => network.transmissions[0], slotWork: 100 };
    const settings = {
      network,
      seed: 's',
      effort: 1,
      warmup: 400,
      bound: 0,
      spend() {},
      ...search,
    };
    return (await holdWarnings(() => confirm(settings, candidate, 1, 'run'))).measured.slots;
  }

  test('is judged on 60,000 slots, and otherwise measured on five warm-ups', async () => {
    const net = oneLink(0.9, undefined);
    expect(await slotsMeasured(net, { judged: true })).toBe(60_000);
    expect(await slotsMeasured(net, { judged: false })).toBe(2000);
  });

  test('in doubt is measured 4 and then 16 times as long, as far as its effort allows', async () => {
    const broken = oneLink(0.9, 0.5);
    expect(await slotsMeasured(broken, {})).toBe(16 * 2000);
    expect(await slotsMeasured(broken, { effort: 3e-4 })).toBe(4 * 2000);
  });
});
