// How each pair's cost, and the total, moved during a run. The interval takes the run's 20 batches
// to be independent, alike and roughly normal, and these statistics show when they are not.
//
// Each batch is cut into pieces. Only running sums are kept, pooled over the replications, so the
// memory is a few numbers for each pair.
import { sum } from '../statistics';

/** Finer pieces would mistake one slow round of a large network for a lasting change. */
export const PIECES_PER_BATCH = 5;

export interface Shape {
  /** The standard deviation of the pieces' means. */
  spread: number;
  /** The correlation of each piece with the next. It is near 1 if the cost changes only slowly. */
  correlation: number;
  /** The share of the pieces' variance that the batches keep: 1/5 if the pieces are independent. */
  persistence: number;
  /** The skewness of the run's mean. It is 1/√k if the variance comes from k equal bursts. */
  skew: number;
  /** How far a line through the batches rises over the run, and that in standard errors. */
  rise: number;
  riseScore: number;
}

/** The running sums of one pair's cost, or of the total. Means are taken from `origin`, to keep digits. */
class Series {
  origin = 0;
  previous = 0;
  /** The cost, summed over the earlier pieces of this batch. */
  counted = 0;
  /** Over the pieces: the sums of their means' first three powers, and of their steps' squares. */
  readonly pieces = { sum: 0, squares: 0, cubes: 0, steps: 0 };
  /** Over the batches: the sums of their means, of the squares, and of each times its position. */
  readonly batches = { sum: 0, squares: 0, moment: 0 };
}

export class History {
  private pieces = 0;
  private batches = 0;
  private replications = 0;
  /** The sum of the batches' squared distances from the middle of their run. */
  private leverage = 0;
  /** The pairs, then the total. */
  private readonly series: Series[];
  private starting = true;

  constructor(private readonly pairs: number) {
    this.series = Array.from({ length: pairs + 1 }, () => new Series());
  }

  /** Ends a piece of so many slots. `running` is each pair's cost, summed over the batch so far. */
  addPiece(running: Float64Array, slots: number): void {
    let total = 0;
    this.series.forEach((series, i) => {
      const mean = i < this.pairs ? (running[i] - series.counted) / slots : total;
      series.counted = running[i] ?? 0;
      total += mean;
      if (this.pieces === 0) series.origin = mean;
      const x = mean - series.origin;
      series.pieces.sum += x;
      series.pieces.squares += x * x;
      series.pieces.cubes += x * x * x;
      if (!this.starting) series.pieces.steps += (x - series.previous) ** 2;
      series.previous = x;
    });
    this.pieces++;
    this.starting = false;
  }

  /** Ends batch `index` of the `count` in a replication, given each pair's mean cost in it. */
  addBatch(means: readonly number[], index: number, count: number): void {
    const position = (index + 0.5) / count - 0.5;
    [...means, sum(means)].forEach((mean, i) => {
      const { origin, batches } = this.series[i];
      batches.sum += mean - origin;
      batches.squares += (mean - origin) ** 2;
      batches.moment += position * (mean - origin);
      this.series[i].counted = 0;
    });
    this.leverage += position * position;
    this.batches++;
    if (index === 0) this.replications++;
    this.starting = index === count - 1;
  }

  /** Of one pair's cost, or of the total. Where it never moved, all but `spread` mean nothing. */
  shape(i: number = this.pairs): Shape {
    const { pieces, batches } = this.series[i];
    const mean = pieces.sum / this.pieces;
    const variance = Math.max(0, pieces.squares / this.pieces - mean * mean);
    const third = pieces.cubes / this.pieces - mean * (3 * variance + mean * mean);
    const between = batches.squares - (batches.sum * batches.sum) / this.batches;
    const rise = batches.moment / this.leverage;
    const unexplained = Math.max(0, between - rise * batches.moment) / (this.batches - 2);
    return {
      spread: Math.sqrt(variance),
      correlation: 1 - pieces.steps / (this.pieces - this.replications) / (2 * variance),
      persistence: between / this.batches / variance,
      skew: third / (variance * Math.sqrt(variance * this.pieces)),
      rise,
      riseScore: Math.abs(rise) / Math.sqrt(unexplained / this.leverage),
    };
  }
}
