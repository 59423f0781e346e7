import { expect, test } from 'vitest';
import { ageHistogram, networkChart, roundRobin, simulate, star } from '../../src';

const textOf = (chart) => JSON.stringify(chart.figure);

test('a reliability that many links share is given once, in the legend', () => {
  const withEqual = (count) => star({ reliabilities: [0.6, ...Array(count).fill(0.9)] });
  expect(textOf(networkChart(withEqual(9)))).toContain('unlabelled links: 0.9');
  expect(textOf(networkChart(withEqual(8)))).not.toContain('unlabelled');
});

test("a tail's target is a line that ends at its age", async () => {
  const run = await simulate(star({ sources: 3 }), roundRobin(), { slots: 300, ages: true });
  const target = { age: 20, chance: 0.01 };
  const { data } = ageHistogram(run, { tail: true, target }).figure;
  expect(data.at(-1)).toMatchObject({ name: 'target', x: [1, 20], y: [0.01, 0.01] });
  expect(() => ageHistogram(run, { target })).toThrow(/needs tail: true/);
});
