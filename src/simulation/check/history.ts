// How each pair's cost, and the total, moved during a run. The interval takes the run's 20 batches
// to be independent, alike and roughly normal, and these statistics show when they are not.
//
// Each batch is cut into pieces. Only running sums are kept, pooled over the replications, so the
// memory is a few numbers for each pair.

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

export class History {
  private pieces = 0;
  private batches = 0;
  private replications = 0;
  /** The sum of the batches' squared distances from the middle of their run. */
  private leverage = 0;
  /** The rest is per series: the pairs, then the total. Means are taken from `origin`, to keep digits. */
  private readonly origin: Float64Array;
  private readonly previous: Float64Array;
  /** Over the pieces: the sums of their means' first three powers, and of their steps' squares. */
  private readonly sums: Float64Array;
  private readonly squares: Float64Array;
  private readonly cubes: Float64Array;
  private readonly steps: Float64Array;
  /** Over the batches: the sums of their means, of the squares, and of each times its position. */
  private readonly batchSums: Float64Array;
  private readonly batchSquares: Float64Array;
  private readonly moments: Float64Array;
  /** Each pair's cost, summed over the earlier pieces of this batch. */
  private readonly counted: Float64Array;
  private starting = true;

  constructor(private readonly pairs: number) {
    const series = (): Float64Array => new Float64Array(pairs + 1);
    [this.origin, this.previous, this.counted] = [series(), series(), series()];
    [this.sums, this.squares, this.cubes, this.steps] = [series(), series(), series(), series()];
    [this.batchSums, this.batchSquares, this.moments] = [series(), series(), series()];
  }

  /** Ends a piece of so many slots. `running` is each pair's cost, summed over the batch so far. */
  addPiece(running: Float64Array, slots: number): void {
    const { pairs, counted, origin, previous, sums, squares, cubes, steps, starting } = this;
    const first = this.pieces++ === 0;
    let total = 0;
    for (let i = 0; i <= pairs; i++) {
      let mean = total;
      if (i < pairs) {
        mean = (running[i] - counted[i]) / slots;
        counted[i] = running[i];
        total += mean;
      }
      if (first) origin[i] = mean;
      const x = mean - origin[i];
      const step = starting ? 0 : x - previous[i];
      previous[i] = x;
      sums[i] += x;
      squares[i] += x * x;
      cubes[i] += x * x * x;
      steps[i] += step * step;
    }
    this.starting = false;
  }

  /** Ends batch `index` of the `count` in a replication, given each pair's mean cost in it. */
  addBatch(means: readonly number[], index: number, count: number): void {
    const { pairs, origin, batchSums, batchSquares, moments } = this;
    const position = (index + 0.5) / count - 0.5;
    let total = 0;
    for (let i = 0; i <= pairs; i++) {
      const mean = i < pairs ? means[i] : total;
      const x = mean - origin[i];
      total += mean;
      batchSums[i] += x;
      batchSquares[i] += x * x;
      moments[i] += position * x;
    }
    this.counted.fill(0);
    this.leverage += position * position;
    this.batches++;
    if (index === 0) this.replications++;
    this.starting = index === count - 1;
  }

  /** Of one pair's cost, or of the total. Where it never moved, all but `spread` mean nothing. */
  shape(i: number = this.pairs): Shape {
    const { pieces, batches, leverage } = this;
    const mean = this.sums[i] / pieces;
    const variance = Math.max(0, this.squares[i] / pieces - mean * mean);
    const third = this.cubes[i] / pieces - mean * (3 * variance + mean * mean);
    const between = this.batchSquares[i] - (this.batchSums[i] * this.batchSums[i]) / batches;
    const rise = this.moments[i] / leverage;
    const unexplained = Math.max(0, between - rise * this.moments[i]) / (batches - 2);
    return {
      spread: Math.sqrt(variance),
      correlation: 1 - this.steps[i] / (pieces - this.replications) / (2 * variance),
      persistence: between / batches / variance,
      skew: third / (variance * Math.sqrt(variance * pieces)),
      rise,
      riseScore: Math.abs(rise) / Math.sqrt(unexplained / leverage),
    };
  }
}
