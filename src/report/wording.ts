// What a chart of results says in words: its axes' titles, and the note under it.
import type { Attributes } from './figure';
import { MARK } from './remarks';
import { groupBy, type Row, type Rows } from './rows';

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

export function inWords(column: string, per?: string | number): string {
  const words = WORDS.get(column) ?? column;
  return per === undefined ? words : `${words}, divided by ${per}`;
}

/** In a table that `ratioTo` made, the series whose means are all 1. */
export function baselineOf(source: Rows, means: Row[], series: string, value: string): string[] {
  const isOne = (row: Row): boolean => Math.abs(Number(row[value]) - 1) < 1e-12;
  const own = 'judge' in source && groupBy(means, [series]).find((rows) => rows.every(isOne));
  return own ? [String(own[0][series])] : [];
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
