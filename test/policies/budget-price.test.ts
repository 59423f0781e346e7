// The rules that budgets rest on, one at a time. Expected values are worked out from the formulas in
// the opening comments of budget.ts and queue.ts.
import { describe, expect, test } from 'vitest';
import { star } from '../../src';
import { Timer } from '../../src/policies/contention/timer';
import { Budget } from '../../src/policies/look-ahead/budget';
import { CONSTANTS } from '../../src/policies/look-ahead/constants';
import { Cut } from '../../src/policies/look-ahead/cut';
import { periodicIndex } from '../../src/policies/look-ahead/queue';
import { range } from '../support/networks';

/** A node that sends whenever it may, in the slots from `start` on. It gives its sends. */
function greedy(budget, slots, arrives, start = 0) {
  let sends = 0;
  for (let slot = 0; slot < slots; slot++) {
    if (slot >= start && budget.open) budget.spend(1, arrives(sends++));
    budget.endSlot();
  }
  return sends;
}

describe('a node that sends all that it may', () => {
  const always = () => true;
  const half = (send) => send % 2 === 0;

  test.each([
    ['ends 1% over if it loses nothing', 5000, always, 5050],
    ['does not go over while it saves up', 100, half, 100],
    ['does not go over until 1% passes its reserve of 15, if it loses half', 1500, half, 1500],
    ['ends 1% over, less that reserve', 5000, half, 5035],
    ['has three times the reserve if it loses three in four', 6000, (send) => send % 4 === 0, 6015],
  ])('%s', (_, allowed, arrives, sends) => {
    expect(Math.abs(greedy(Budget.of(0.1), 10 * allowed, arrives) - sends)).toBeLessThanOrEqual(1);
  });

  test('keeps savings of 1% from a silent start, and no more', () => {
    const sends = greedy(Budget.of(0.1), 60_000, always, 50_000);
    expect(Math.abs(sends - (1000 + 50 + 60))).toBeLessThanOrEqual(2);
  });

  test('may spend 18% of its first allowance at once after saving it, if it loses sends', () => {
    const budget = Budget.of(0.01);
    greedy(budget, 5000, () => false);
    greedy(budget, 5000, always, 5000);
    expect(Math.abs(greedy(budget, 40, always) - 19)).toBeLessThanOrEqual(1);
  });

  test.each([200, 1000, 4000, 10_000])(
    'stays within a send of 2 percent of %i, whatever it saved in a default warm-up',
    (allowed) => {
      const budget = Budget.of(0.1);
      greedy(budget, allowed / 2, () => false);
      greedy(budget, allowed / 2, always, Infinity);
      expect(greedy(budget, 10 * allowed, always)).toBeLessThanOrEqual(1.02 * allowed + 1);
    },
  );
});

describe('the price', () => {
  /** After 1,000 sends have been allowed and none made, the room is 10.5 and the place is -1. */
  const rested = (sends) => {
    const budget = Budget.of(0.01);
    greedy(budget, 1e5, () => true, Infinity);
    for (let i = 0; i < sends; i++) budget.spend(70, true);
    budget.endSlot();
    return budget;
  };

  test('is 0 until half the room is used, and then starts from a tenth of the index', () => {
    expect(rested(15).price).toBe(0);
    const place = 5.49 / 10.5;
    expect(rested(16).price).toBeCloseTo(7 * Math.exp(place + place ** 3), 1);
  });

  test('rises by a tenth of its exponent for each room of sends that it stays there', () => {
    const budget = rested(16);
    const before = budget.price;
    greedy(budget, 99, () => true, Infinity);
    budget.spend(0, true);
    budget.endSlot();
    const push = (balance, room) => balance / room + (balance / room) ** 3;
    const moved = Math.log(budget.price / before) - push(5.5, 10.51) + push(5.5, 10.5);
    expect(moved / ((0.1 * push(5, 10.5)) / 10.5)).toBeCloseTo(1, 1);
  });
});

describe("a periodic source's index", () => {
  const cutOf = (cost) => {
    const [pair] = star({ costs: [cost] }).pairs;
    const place = { node: 0, buffer: 0, beyond: [], length: 1, work: 1 };
    const cut = new Cut(place, [{ pair, sends: 0, variance: 0 }], { ...CONSTANTS, floor: 0 });
    cut.reweigh(Float64Array.of(1));
    return cut;
  };
  const sum = (count, term) => range(1, count).reduce((all, j) => all + term(j), 0);

  test.each([
    ['3*age', (age) => 3 * age],
    ['age^2', (age) => age ** 2],
  ])('is the sum that defines it, for the cost %s', (cost, f) => {
    for (const [period, held, gap] of [
      [5, 0, 5],
      [5, 3, 5],
      [4, 1, 12],
    ]) {
      const whole = (gap * sum(period, (j) => f(gap + j))) / period - sum(gap, f);
      const forgone = sum(held, (j) => f(gap + j) - f(j));
      expect(periodicIndex(cutOf(cost), period, held, gap)).toBeCloseTo(whole - forgone, 6);
    }
  });
});

test('a timer moves towards a random one by 0.6 of the share of its index that the price takes', () => {
  // An index of 1 is at the first level, so its timer is the middle one. Every draw here is 0.
  const timer = new Timer(1001, () => 0, true);
  expect([0, 1, 3].map((price) => timer.of(1, price))).toEqual([500, 350, 275]);
});
