// Networks with budgets whose optimum is known.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { network } from '../../src';

const folder = join(__dirname, '../reference/budgets');

/** Each optimum is from an independent value iteration with prices. The budgets are its policy's rates. */
export const references = readdirSync(folder).map((name) => ({
  name,
  ...JSON.parse(readFileSync(join(folder, name), 'utf8')),
}));

export const oneLink = (reliability, budgets, flow = {}) =>
  network({
    links: [['s', 'd', reliability]],
    interference: 'single-link',
    flows: [{ source: 's', destinations: ['d'], ...flow }],
    budgets,
  });

/** The closed form for a link of reliability p that is sent on whenever the age is at least h. */
export function threshold(p, h) {
  const m = h - 1 + 1 / p;
  return { sends: 1 / (p * (h - 1) + 1), age: (m ** 2 + (1 - p) / p ** 2 + m) / (2 * m) };
}

/** The least mean age on that link: on the straight line between two thresholds' points. */
export function leastAge(p, budget) {
  const h = Math.floor((1 / budget - 1) / p + 1);
  const [more, fewer] = [threshold(p, h), threshold(p, h + 1)];
  return more.age + ((fewer.age - more.age) * (more.sends - budget)) / (more.sends - fewer.sends);
}
