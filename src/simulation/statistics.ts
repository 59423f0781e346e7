/** The low and high end of a 95% confidence interval. */
export type Interval = [low: number, high: number];

/** Student's t at 97.5%, for 1 to 5 degrees of freedom. */
const SMALL_SAMPLES = [12.7062, 4.3027, 3.1824, 2.7764, 2.5706];

/** Beyond the table, the series of Abramowitz and Stegun 26.7.5, good to 0.002. */
export function studentQuantile(degrees: number): number {
  const series = 1.959964 + 2.372272 / degrees + 2.8225 / degrees ** 2 + 2.5558 / degrees ** 3;
  return SMALL_SAMPLES[degrees - 1] ?? series;
}

export function sum(values: readonly number[]): number {
  return values.reduce((a, b) => a + b, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** The first of the items with the greatest size. There must be some. */
export function largest<T>(items: readonly T[], size: (item: T) => number): T {
  return items.reduce((a, b) => (size(b) > size(a) ? b : a));
}

/** The 95% interval of the mean of `count` independent samples like these. One shows no spread. */
export function interval(
  samples: readonly number[],
  centre: number = mean(samples),
  count: number = samples.length,
): Interval {
  const n = samples.length;
  if (n < 2) return [centre, centre];
  const middle = count === n ? centre : mean(samples);
  const variance = sum(samples.map((x) => (x - middle) ** 2)) / (n - 1);
  const margin = studentQuantile(n - 1) * Math.sqrt(variance / count);
  return [centre - margin, centre + margin];
}
