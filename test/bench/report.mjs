// What the benchmarks of quality share.
import { readdirSync, readFileSync } from 'node:fs';
import { network } from 'age-debt';

export const range = (length) => Array.from({ length }, (_, i) => i + 1);
export const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const reference = (path) => new URL(`../reference/${path}`, import.meta.url);
const read = (path) => network(JSON.parse(readFileSync(reference(path), 'utf8')));

export async function each(items, measure) {
  const results = [];
  for (const item of items) results.push(await measure(item));
  return results;
}

/** The networks of a table of optima in test/reference, and their optima. */
export const optima = (table, folder) =>
  readFileSync(reference(table), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => {
      const [name, best] = line.split(',');
      return { net: read(`${folder}/${name}.json`), best: +best };
    });

/** The networks with targets that a known policy meets. */
export const achievable = () =>
  readdirSync(reference('achievable')).map((file) => {
    const [, size, kind] = /^(\w+)-.*-(\w+)\.json$/.exec(file);
    return { name: file.slice(0, -5), size, kind, net: read(`achievable/${file}`) };
  });

/** Prints a line about some ratios, and fails the benchmark if they fall short of `goal`. */
export function report(label, ratios, goal = {}) {
  const sorted = ratios.toSorted((a, b) => a - b);
  const found = {
    mean: mean(ratios),
    ninth: sorted[Math.ceil(0.9 * sorted.length) - 1],
    worst: sorted.at(-1),
  };
  const missed = Object.keys(goal).filter((key) => found[key] > goal[key]);
  const figures = `mean ${found.mean.toFixed(3)}, nine in ten ${found.ninth.toFixed(3)}, worst ${found.worst.toFixed(3)}`;
  console.log(
    `${label} (${ratios.length}): ${figures}${missed.map((key) => `  MISSES ${key} ${goal[key]}`).join('')}`,
  );
  if (missed.length > 0) process.exitCode = 1;
}

/** Runs the parts named on the command line, or all. */
export async function run(parts) {
  const named = process.argv.slice(2);
  for (const name of named.length > 0 ? named : Object.keys(parts)) {
    if (!Object.hasOwn(parts, name))
      throw new Error(`unknown part ${name}; expected ${Object.keys(parts).join(', ')}`);
    await parts[name]();
  }
}
