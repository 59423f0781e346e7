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
