import seedrandom from 'seedrandom';

/** Gives numbers uniform in [0, 1). */
export type Random = () => number;

export type Seed = number | string;

/**
 * A seeded stream of random numbers. Different labels give independent streams of one seed.
 * @example const draw = randomStream(1, 'reliabilities')
 */
export function randomStream(seed: Seed, ...labels: (string | number)[]): Random {
  return seedrandom.alea(JSON.stringify([seed, ...labels].map(String)));
}
