// The notebook's own cells, run as one script. The right values were worked out apart from it:
// the ages by the renewal-reward theorem, and the plants' error by value iteration.
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import * as library from '../../src';
import { readNotebook, sourceOf } from '../../src/jupyter/notebook';
import { PACKAGE_ROOT } from '../../src/jupyter/project';

const { cells } = readNotebook(join(PACKAGE_ROOT, 'notebooks', 'other-models.ipynb'));
const [, parameters, ...rest] = cells.filter((cell) => cell.cell_type === 'code').map(sourceOf);

/** Runs the cells after the imports, with some parameters changed and nothing shown or saved. */
async function run(changes) {
  const script = `async function cells() {
    ${[parameters, 'Object.assign(parameters, changes)', ...rest].join(';\n')};
    return { battery, shared, delay, plants: errors.rows };
  }`;
  const { code } = transformSync(script, { loader: 'ts' });
  const names = { ...library, show() {}, saveFigure() {}, changes };
  return new Function(...Object.keys(names), `${code}; return cells();`)(...Object.values(names));
}

const exactOf = (rows) => rows.map(({ exact }) => exact.toFixed(3));
const bestOf = (rows) => rows.toSorted((a, b) => a.exact - b.exact)[0];

/** Within two margins, which is about four standard errors, and with a margin that tests something. */
function expectAgreement(rows, share) {
  for (const { exact, low, high } of rows) {
    expect(Math.abs((low + high) / 2 - exact)).toBeLessThan(high - low);
    expect((high - low) / 2).toBeLessThan(share * exact);
  }
}

test('each model has its right values, and its simulation agrees', async () => {
  const sizes = { thresholds: [1, 90], waits: [0, 7], batterySlots: 500_000, slots: 50_000 };
  const { battery, shared, delay, plants } = await run(sizes);
  expect(exactOf(battery)).toEqual(['100.000', '90.324']);
  expect(exactOf(delay)).toEqual(['21.667', '20.613']);
  expect(exactOf(plants)[0]).toBe('4.123');
  expectAgreement(battery, 0.06);
  expectAgreement([...delay, ...plants], 0.04);
  expect(shared[1].total).toBeLessThan(shared[0].total); // round robin wins, as the text says
});

test('the things to try come out as they say', async () => {
  const { battery, delay, plants } = await run({
    ...{ recharge: 0.1, thresholds: [1, 5, 9, 13, 17], hold: 2, reliabilities: [1, 1] },
    ...{ waits: [0, 1, 2, 3], batterySlots: 20_000, slots: 2000 },
  });
  expect(bestOf(battery).threshold).toBe(9);
  expectAgreement(battery, 0.08); // gaps this short would show a slot too many or too few
  expect(bestOf(delay).wait).toBe(0);
  expect(plants[1].exact).toBeCloseTo(plants[0].exact, 3);
});
