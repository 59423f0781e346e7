// How a source's queue changes the index of its own sends.
//
//   latest  It does not, unless updates are periodic. Then the choice is among whole periods.
//   none    An update that is not sent now is gone, so the index is larger, as Hsu, Modiano and Duan's
//           is (whittle-arrivals.ts).
//   fifo    Every update must be sent in the end, so only the order is open. The best order is by the
//           age that one send removes (the cμ rule), whatever the age has already come to.
import type { Arrivals } from '../../model/arrivals';
import type { Cut } from './cut';

/** A FIFO source is as urgent as one that has waited this many slots for each flow, backlog apart. */
const TURNS = 4;

export class SourceQueue {
  /**
   * The longest that the head of any FIFO queue has waited. It raises all their indices alike, so they
   * keep their order, and together take the slots that they need from other sources.
   */
  longestWait: number = 0;
  readonly fifo: boolean;
  /** Set where it keeps the latest of periodic updates. */
  readonly period: number | undefined;
  private readonly rate: number;
  private readonly perishing: number;
  private readonly patience: number;

  constructor(arrivals: Arrivals, flows: number) {
    this.fifo = arrivals.queue === 'fifo';
    if (arrivals.kind === 'periodic' && arrivals.queue === 'latest') this.period = arrivals.every;
    this.rate = arrivals.rate;
    this.perishing = perishingOf(arrivals);
    this.patience = TURNS * flows;
  }

  /** The factor on the index, where the source holds an update of this age and the cut an older one. */
  urgency(held: number, older: number): number {
    if (!this.fifo) return 1 + this.perishing / (older - held + 1);
    // The head removes the age between it and the last update, or else the mean of all that wait.
    const removed = Math.max(older - held, older / (1 + held * this.rate));
    const wait = this.patience + Math.max(held, this.longestWait);
    return (removed * wait) / (older * (older + 1));
  }
}

/**
 * Whittle's index where a send that is put off waits a whole period P, so that f(g) becomes the mean
 * of f(g + j) over j < P. What the update has forgone in the slots that it was held is taken off.
 */
export function periodicIndex(cut: Cut, period: number, held: number, gap: number): number {
  // `rise` is Σ_{j<P} f(g + j) - f(g), and `fromFresh` is the same sum at g = 0.
  const fromFresh = period * cut.excess(0, period, 1) - cut.index(0, period);
  const rise = cut.excess(0, gap, period) - period * cut.excess(0, gap, 1) + fromFresh;
  return Math.max(0, cut.index(0, gap) + (gap * rise) / period - cut.excess(0, gap, held));
}

/** Twice the mean wait for another update, where the source keeps none. */
function perishingOf(arrivals: Arrivals | undefined): number {
  return arrivals?.queue === 'none' ? 2 * (1 / arrivals.rate - 1) : 0;
}

/**
 * What a lost first send costs a source that keeps no update, in sends: it must wait for another.
 * Among many flows it would have had to wait for its turn anyway.
 */
export function costOfLoss(arrivals: Arrivals | undefined, flows: number): number {
  return perishingOf(arrivals) / flows;
}
