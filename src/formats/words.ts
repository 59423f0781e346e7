// Numbers and headings as people write them, and small phrases for messages.
import { quote } from '../support/errors';

const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;

/** `0.9`, `0,9` and `9e-1` are all 0.9. Anything else is NaN. */
export function toNumber(value: unknown): number {
  if (typeof value !== 'string') return typeof value === 'number' ? value : NaN;
  const text = value.trim().replace('−', '-');
  return NUMBER.test(text) ? Number(text.replace(',', '.')) : NaN;
}

/** As `toNumber`, and `90%` is 0.9 too. */
export function toFraction(value: unknown, inPercent = false): number {
  const signed = typeof value === 'string' && value.trimEnd().endsWith('%');
  const number = toNumber(signed ? value.trimEnd().slice(0, -1) : value);
  return signed || inPercent ? Number((number / 100).toPrecision(15)) : number;
}

export function isNumeric(value: unknown): boolean {
  return !Number.isNaN(toFraction(value));
}

/** How spreadsheets, numpy, pandas, R and MATLAB write that there is no value. */
export function isMissing(cell: unknown): boolean {
  return /^(|[-–—.?]|nan|#?n\/?a|<na>|null|none|\+?inf(inity)?)$/i.test(String(cell ?? ''));
}

/** numpy and spreadsheets write the node 1 as `1.0` or `1.000e+00`. */
export function wholeName(cell: string): string {
  return /[.,]|e[+-]/i.test(cell) && Number.isSafeInteger(toNumber(cell))
    ? String(toNumber(cell))
    : cell;
}

/** As `wholeName`, unless some name is not a whole number: `1.0` beside `1.1` is as it is meant. */
export function nameReader(names: readonly string[]): (cell: string) => string {
  const whole = names.every((name) => Number.isSafeInteger(toNumber(name)));
  return whole ? wholeName : (cell) => cell;
}

/** Drops the rounding error of a sum. */
export function rounded(value: number): number {
  return Number(value.toPrecision(12));
}

/** A heading without case, spacing or unit: `Delivery Ratio (%)` is `deliveryratio`. */
export function plain(heading: string): string {
  return heading.toLowerCase().replace(/\([^()]*\)|\[[^[\]]*\]|[^\p{L}\d]/gu, '');
}

/** `1 link`, `2 links`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** The first few of some names. */
export function some(names: readonly unknown[]): string {
  return names.slice(0, 5).map(quote).join(', ') + (names.length > 5 ? ', …' : '');
}

/** Prints each remark once, on standard error. A file of many graphs can have thousands. */
export function warn(remarks: readonly string[], most = 20): void {
  const distinct = [...new Set(remarks)];
  for (const remark of distinct.slice(0, most)) console.warn(remark);
  if (distinct.length > most) console.warn(`and ${distinct.length - most} more`);
}
