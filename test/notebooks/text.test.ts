// What the committed notebooks say, and what their saved figures rest on. Nothing is run.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { hasTag, readNotebook, sourceOf } from '../../src/jupyter/notebook';
import { PACKAGE_ROOT } from '../../src/jupyter/project';
import { doubtsIn } from '../../src/report/remarks';

const filesIn = (folder, ending) =>
  readdirSync(join(PACKAGE_ROOT, folder)).filter((file) => file.endsWith(ending));
const rowsIn = (file) =>
  parse(readFileSync(join(PACKAGE_ROOT, 'data/results', file)), { columns: true });

test.each(filesIn('notebooks', '.ipynb'))('%s says what its text is for, and tries parameters', (file) => {
  const { cells } = readNotebook(join(PACKAGE_ROOT, 'notebooks', file));
  const text = cells.filter((cell) => cell.cell_type === 'markdown').map(sourceOf).join('\n');
  if (/^## (The answer|What it|How much it|So, )/m.test(text)) expect(text).toMatch(/default `?parameters/);
  const keys = sourceOf(cells.find((cell) => hasTag(cell, 'parameters'))).match(/(?<=^ {2})\w+(?=:)/gm);
  const tries = /## Things to try[^#]*/.exec(text)?.[0].match(/^\d\. .*/gm) ?? [];
  expect(tries.filter((line) => !keys.some((key) => line.includes(`\`${key}\``)))).toEqual([]);
});

test('no saved result is in doubt, except the stalls and starvation that two notebooks are about', () => {
  const doubts = filesIn('data/results', '.csv').flatMap((file) =>
    doubtsIn(rowsIn(file)).map((kind) => `${file}: ${kind}`),
  );
  expect(doubts).toEqual(['fig1-relay-claims.csv: starved', 'your-own-network.csv: starved']);
});

test.each([
  ['Figure 7', 'fig7-all-graphs.csv'],
  ['Figure 8', 'fig8-weighted-graphs.csv'],
])('beyond-the-paper numbers its graphs as %s does', (family, file) => {
  const own = rowsIn('beyond-the-paper.csv').filter((row) => row.family === family && row.policy === 'MCDS');
  const theirs = rowsIn(file).filter(({ policy }) => policy === 'MCDS');
  expect(own.length).toBeGreaterThan(5);
  for (const { x, total } of own) expect(+total).toBeCloseTo(theirs[x - 1].age * theirs[x - 1].pairs);
});
