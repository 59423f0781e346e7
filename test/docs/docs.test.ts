// The README and the manual, checked against the product.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { parse } from 'csv-parse/sync';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import * as library from '../../src';
import { FILE_LIMITS } from '../../src/formats/limits';
import { OUTPUT_VARIABLE, PACKAGE_ROOT } from '../../src/jupyter/project';
import { LIMITS } from '../../src/support/limits';
import { scratch } from '../jupyter/support';

const read = (...path) => readFileSync(join(PACKAGE_ROOT, ...path), 'utf8');
const list = (folder) => readdirSync(join(PACKAGE_ROOT, folder));
const pages = ['README.md', ...list('docs').map((file) => `docs/${file}`)];
const cellsOf = (page) =>
  [...read(page).matchAll(/^\|(.*)\|$/gm)].map(([, row]) => row.split('|').map((x) => x.trim()));

/** A block that imports the library starts a program, and any other goes on with it. */
function programsOf(page) {
  const programs = [];
  for (const [, block] of read(page).matchAll(/^```ts\n([^]*?)^```/gm)) {
    if (block.includes("from 'age-debt'")) programs.push('');
    programs[programs.length - 1] += block;
  }
  return programs;
}

describe.each(pages)('%s', (page) => {
  programsOf(page).forEach((program, i) => {
    test.concurrent(`example ${i + 1} runs`, async ({ expect }) => {
      const file = join(PACKAGE_ROOT, '.cache', 'examples', `${page}-${i}.mjs`);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, transformSync(program, { loader: 'ts' }).code);
      const options = { cwd: PACKAGE_ROOT, env: { ...process.env, [OUTPUT_VARIABLE]: scratch() } };
      const { stdout } = await promisify(execFile)(process.execPath, [file], options);
      expect(stdout).not.toMatch(/NaN/);
    });
  });

  test('links to files and headings that exist', () => {
    const anchorOf = (heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-');
    for (const [, path, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      expect(existsSync(join(PACKAGE_ROOT, target)), target).toBe(true);
      if (anchor)
        expect(
          read(target)
            .match(/(?<=^#+ ).*/gm)
            .map(anchorOf),
        ).toContain(anchor);
    }
  });
});

test.each(list('data/results').filter((file) => /^fig.*-claims\.csv$/.test(file)))(
  'the docs give the verdicts of %s',
  (file) => {
    const claims = parse(read('data/results', file), { from_line: 2 });
    expect(cellsOf('docs/paper.md').map((row) => row.slice(1))).toEqual(
      expect.arrayContaining(claims),
    );
    const row = cellsOf('README.md').find(([first]) =>
      first.includes(file.replace('-claims.csv', '')),
    );
    const worst = ['does not hold', 'holds in part', 'holds'].find((x) =>
      claims.some((claim) => claim[2] === x),
    );
    expect(
      /does not hold|holds in part|holds/.exec(row.at(-1).toLowerCase().split('; ').at(-1))[0],
    ).toBe(worst);
  },
);

test('the reference names every export, and nothing else', () => {
  const named = cellsOf('docs/api.md').flatMap(([first]) => first.match(/(?<=(^|, )`)\w+/g) ?? []);
  expect(named.toSorted()).toEqual(Object.keys(library).toSorted());
});

test('the limits are the ones in force', () => {
  const { bytes, ...counts } = FILE_LIMITS;
  const stated = cellsOf('docs/limits.md').map((row) => row[1]);
  const limits = [LIMITS, counts].flatMap(Object.values).map((x) => x.toLocaleString('en'));
  expect(stated).toEqual(expect.arrayContaining([...limits, `${bytes / 2 ** 20} MB`]));
});
