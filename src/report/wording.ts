// What a chart of results says in words: its axes' titles, and the note under it.
import type { Attributes } from './figure';
import { MARK } from './remarks';
import type { Rows } from './rows';

/** The columns whose names do not say what they measure. */
const WORDS = new Map([
  ['total', 'sum of mean costs'],
  ['sends', 'sends per slot'],
  ['deliveries', 'deliveries per slot'],
  ['collisions', 'share of slots with a collision'],
  ['idle', 'share of idle slots'],
  ['targetRatio', 'worst ratio of cost to target'],
  ['pairCost', 'mean cost of the pair'],
  ['meanAge', 'mean age'],
  ['peakAge', 'mean peak age'],
  ['maxAge', 'largest age'],
  ...[50, 95, 99].map((n) => [`p${n}Age`, `${n}th percentile of age`] as const),
]);

export const inWords = (column: string): string => WORDS.get(column) ?? column;

/** What a summary divided each of its columns by, for the charts that are made from its rows. */
export type Divisors = Record<string, { per?: string | number; baseline?: string }>;
export const divisorsOf = new WeakMap<object, Divisors>();

/** The title of the axis that shows a column, and the baseline if it holds ratios to one. */
export function measureOf(
  source: Rows,
  column: string,
  per?: string | number,
): { label: string; baseline?: string } {
  const { baseline, per: earlier } = divisorsOf.get(Object(source).rows ?? source)?.[column] ?? {};
  const measure = baseline === undefined ? inWords(column) : `ratio to ${baseline}`;
  const parts = [measure, earlier, per].filter((part) => part !== undefined);
  return { label: parts.join(', divided by '), baseline };
}

/** What a reader must know of these traces' error bars and markers. */
export const keyTo = (traces: Attributes[]): string[] => [
  ...(traces.some((x) => x.error_x ?? x.error_y) ? ['Error bars are 95% intervals.'] : []),
  ...(traces.some((x) => x.selectedpoints)
    ? ['Where series coincide, their markers take turns.']
    : []),
];

/** What the chart's marks mean, if it has any. */
export const keyToMarks = (meaning: string, kinds: readonly string[]): string[] =>
  kinds.length > 0 ? [`${MARK} ${meaning}: ${kinds.join(', ')}.`] : [];

/** Warns of the first of these faults and counts the rest. The same words can go under the chart. */
export function warnOf(what: string, faults: readonly string[], advice: string): string[] {
  if (faults.length === 0) return [];
  const text = `${what}: ${faults[0]}${faults.length > 1 ? `, and ${faults.length - 1} more` : ''}.`;
  console.warn(`Warning: ${text} ${advice}`);
  return [text];
}
