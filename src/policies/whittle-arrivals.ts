// Whittle's index with updates at the rate L, for the cost w·h, where z is the age at the source.
//
//   none    (Hsu, Modiano and Duan)   w·(h²/2 - h/2 + h/L)
//   latest  (Jiang et al.)            w·(x²/2 + (1/L - ½)·x) if d > L·a²/2 + (1 - L/2)·a, else w·d/L,
//                                     with a = z + 1, d = h - z, x = (d + L·a·(a - 1)/2)/(1 - L + a·L)
//
// Both are derived for reliable links and Bernoulli arrivals. A lossy link scales them by p.
import type { Arrivals } from '../model/arrivals';
import type { Cost } from '../model/cost';
import { NotApplicableError, quote } from '../support/errors';

export function arrivalsIndex(
  { weight: w, label }: Cost,
  p: number,
  { queue, rate: L }: Arrivals,
): { at(h: number, z: number): number } {
  if (w === undefined || queue === 'fifo') {
    const found = w === undefined ? `the cost ${quote(label)}` : 'a FIFO queue';
    throw new NotApplicableError(`whittle has no index for arrivals with ${found}`);
  }
  if (queue === 'none') return { at: (h) => p * w * ((h * h - h) / 2 + h / L) };
  return {
    at(h, z) {
      const [a, d] = [z + 1, h - z];
      if (d <= (L * a * a) / 2 + (1 - L / 2) * a) return (p * w * d) / L;
      const x = (d + (L * a * (a - 1)) / 2) / (1 - L + a * L);
      return p * w * ((x * x) / 2 + (1 / L - 0.5) * x);
    },
  };
}
