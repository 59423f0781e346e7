// Numbers as text. A column has one number of decimals, and a value, its margin and the ends of its
// interval are all rounded to the same place. A row with a wide margin gets fewer decimals.

/** A number this near 0 is 0, but for the arithmetic's rounding. */
const NEGLIGIBLE = 1e-9;
/** From here on, a number is written with a power of ten. */
const LARGE = 1e9;
const MOST_DECIMALS = 5;
/** Further digits of a margin are noise. */
const MARGIN_DIGITS = 3;

/** The power of ten of a number's first digit. */
const exponentOf = (x: number): number => Number(x.toExponential(2).split('e')[1]);

const sizesOf = (numbers: readonly number[]): number[] =>
  numbers.map(Math.abs).filter((x) => x > NEGLIGIBLE && Number.isFinite(x));
const least = (numbers: number[]): number => numbers.reduce((a, b) => Math.min(a, b), Infinity);

/** The decimals that give the smallest value about four digits, and the smallest margin one to three. */
export function decimalsFor(values: readonly number[], margins: readonly number[]): number {
  const [sizes, widths] = [sizesOf(values), sizesOf(margins)];
  if ([...sizes, ...widths].every(Number.isInteger)) return 0;
  const fourDigits = sizes.length > 0 ? 3 - Math.floor(Math.log10(least(sizes))) : 3;
  const usual = Math.min(fourDigits, sizes.some((x) => x >= 10) ? 3 : MOST_DECIMALS);
  const visible = widths.filter((x) => x >= 10 ** -MOST_DECIMALS);
  if (visible.length === 0) return Math.max(0, usual);
  const oneDigit = -exponentOf(least(visible));
  return Math.max(0, oneDigit, Math.min(usual, oneDigit + 2));
}

/**
 * A value and the numbers that go with it, such as its margin. Those too large or too small for
 * the column's decimals share one `power` of ten, such as `e+9`.
 */
export function rounded(
  numbers: readonly number[],
  decimals: number,
): { digits: string[]; power: string } {
  const size = Math.max(0, ...sizesOf(numbers));
  const scaled = size >= LARGE || (size > 0 && size < 10 ** -decimals);
  const exponent = scaled ? exponentOf(size) : 0;
  const places = scaled ? 2 : Math.min(decimals, mostDecimals(numbers));
  const digits = numbers.map((x) => (Number.isNaN(x) ? '' : fixed(x / 10 ** exponent, places)));
  return { digits, power: scaled ? `e${exponent > 0 ? '+' : ''}${exponent}` : '' };
}

/** The decimals that a value's margin, or its two ends, can bear. Negative for tens, hundreds and so on. */
function mostDecimals(numbers: readonly number[]): number {
  const [margin] = sizesOf([numbers.length === 3 ? (numbers[2] - numbers[1]) / 2 : numbers[1]]);
  if (margin === undefined) return Infinity;
  // Whole numbers may be counts, which are exact.
  const fewest = numbers.every(Number.isInteger) ? 0 : -Infinity;
  return Math.max(fewest, MARGIN_DIGITS - 1 - exponentOf(margin));
}

function fixed(x: number, decimals: number): string {
  const unit = 10 ** -decimals;
  const text = decimals < 0 ? String(Math.round(x / unit) * unit) : x.toFixed(decimals);
  return text.replace(/^-(?=[0.]+$)/, '');
}
