// Every example in the README and the manual runs, and what its comments say is true.
import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { transformSync } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { OUTPUT_VARIABLE, PACKAGE_ROOT } from '../../src/jupyter/project';
import { scratch } from '../jupyter/support';
import { pages, read } from './pages';

/** A block that imports the library starts a program, and any other goes on with it. */
function examplesOf(page) {
  const programs = [];
  for (const [, block] of read(page).matchAll(/^```ts\n([^]*?)^```/gm)) {
    if (block.includes("from 'age-debt'")) programs.push('');
    programs[programs.length - 1] += block;
  }
  return programs.map((program, i) => ({ name: `${page}-${i + 1}`, lines: program.split('\n') }));
}

async function run(examples) {
  const files = examples.map(({ name, lines }) => {
    const file = join(PACKAGE_ROOT, '.cache', 'examples', `${name}.mjs`);
    const program = lines.map((line, i) => line.replaceAll('console.log(', `printAt(${i})(`));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, transformSync(program.join('\n'), { loader: 'ts' }).code);
    return file;
  });
  const [runner, report] = [join(__dirname, 'run-examples.mjs'), join(scratch(), 'report.json')];
  const options = { cwd: PACKAGE_ROOT, env: { ...process.env, [OUTPUT_VARIABLE]: scratch() } };
  await promisify(execFile)(process.execPath, [runner, report, ...files], options);
  return JSON.parse(readFileSync(report, 'utf8'));
}

const NUMBER = /(?<![\w.])-?\d+([,_]\d{3}(?!\d))*(\.\d+)?(e[+-]?\d+)?%?/g;
const numbersIn = (text) => text.match(NUMBER) ?? [];
const valueOf = (number) =>
  parseFloat(number.replace(/[,_]/g, '')) / (number.endsWith('%') ? 100 : 1);

/** To its last digit, and within 5%, so that 0.4 does not pass for 0. */
function agrees(stated, actual) {
  const decimals = (/\.(\d+)/.exec(stated)?.[1].length ?? 0) + (stated.endsWith('%') ? 2 : 0);
  const allowed = Math.min(0.5 / 10 ** decimals, 0.05 * Math.abs(valueOf(actual)));
  return Math.abs(valueOf(stated) - valueOf(actual)) <= allowed + 1e-9;
}

/** The stated numbers are among the actual ones, in the same order. */
function areAmong(stated, actual) {
  const left = actual.reduce(
    (rest, x) => (rest[0] && agrees(rest[0], x) ? rest.slice(1) : rest),
    stated,
  );
  return left.length === 0;
}

/**
 * A comment on a line that prints starts with the first number printed and follows their order,
 * or is one word that is printed. Any other comment's numbers are in the code that it is on or
 * above. A number that nothing here can check belongs in the page's prose.
 */
function falseComments(lines, printed) {
  const parts = lines.map((line) => line.split(/(?:^|\s)\/\/ /));
  return lines.filter((_, i) => {
    const stated = numbersIn(parts[i][1] ?? '');
    const at = parts.findIndex(([code], j) => j >= i && code.trim() !== '');
    if (!(at in printed))
      return !stated.every((x) => areAmong([x], numbersIn(parts[at]?.[0] ?? '')));
    if (/^[a-z]+$/.test(parts[i][1] ?? '')) return !printed[at].split(/\W+/).includes(parts[i][1]);
    const actual = numbersIn(printed[at]);
    return stated.length > 0 && !(areAmong(stated, actual) && agrees(stated[0], actual[0]));
  });
}

describe('the examples', () => {
  const examples = pages.flatMap(examplesOf);
  let results;
  beforeAll(async () => void (results = await run(examples)), 300_000);

  examples.forEach(({ name, lines }, i) => {
    test(`${name} runs, and its comments are true`, () => {
      const { error, printed } = results[i];
      expect(error).toBeUndefined();
      expect(Object.values(printed).join()).not.toMatch(/NaN/);
      expect(falseComments(lines, printed), JSON.stringify(printed)).toEqual([]);
    });
  });
});

test.each([
  ['log(); // 87.72, from 45 and 1,200', '87.7177 [ 45, 14.5, 1200 ]', true],
  ['log(); // 87.71', '87.7177', false],
  ['log(); // 1 row', '16 { seed: 1 }', false],
  ['log(); // 5.5, with a gap of 0', '5.5 0.4', false],
  ['log(); // 5, then 2 and 1', '5 1 2', false],
  ['log(); // 3', 'none', false],
  ['log(); // achievable', 'unknown', false],
  ["['r', 'd', 0.8], // 80% arrive", undefined, true],
  ["['r', 'd', 0.8], // 90% arrive", undefined, false],
  ['// 3 sources\nstar({ sources: 4 });', undefined, false],
])('the check judges %j, which prints %j', (program, output, isTrue) => {
  const faults = falseComments(program.split('\n'), output ? { 0: output } : {});
  expect(faults.length === 0).toBe(isTrue);
});
