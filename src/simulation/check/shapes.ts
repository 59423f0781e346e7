// Whether the way that the costs moved during a run fits what its interval assumes. The total is
// judged first, and then any pair that stands out from the others. Each limit is about where
// intervals start to miss in more than a tenth of runs; test/bench/coverage.mjs measures that.
import { longestRepeat } from '../../model/channels';
import { isDeterministic, pairName } from '../../model/network';
import { sum } from '../statistics';
import type { Warning } from '../warnings';
import { PIECES_PER_BATCH, type Shape } from './history';
import { type Estimate, marginOf, type Run, SLIGHT } from './run';
import { cureForRareAges } from './tails';
import { andOthers, figure, percent, whole } from './words';

/**
 * `riseScore` is a trend's, in standard errors. `correlation` is too high by itself, and
 * `wideCorrelation` where the interval is wide. Bursts and slowness are not worth a warning where
 * the margin is under `leastMargin` of the cost.
 */
const TOTAL = { riseScore: 5, skew: 0.3, correlation: 0.75, wideCorrelation: 0.4, leastMargin: 0 };
/** Among many sound pairs some look odd by chance, so the limits for one are higher. */
const PAIR = {
  riseScore: 9,
  skew: 0.6,
  correlation: 0.8,
  wideCorrelation: 0.5,
  leastMargin: SLIGHT,
};
/** The total of several replications may be more skewed, by one's burst, unless its margin is `wide`. */
const REPLICATED = { skew: 0.45, wide: 0.2, wideSkew: 0.2 };
/** A pair must also have so many times the other pairs' mean skew, or so much more correlation. */
const STANDS_OUT = { skew: 4, correlation: 0.45 };
/** With fewer updates than this in a run, a pair's own waits make neighbouring pieces alike. */
const MANY_UPDATES = 500;
/** An exponential cost may have no variance, and its worst runs look the mildest: so less skew will do. */
const STEEP_SKEW = 0.15;
/** A margin of this share of the cost is wide: the mean of something never negative is then skewed. */
const WIDE = 0.1;
/** Slow change keeps this share of the variance in the batches. A regular swing cancels within them. */
const PERSISTENT = 0.3;
/** A cost that moves by less than this share of itself has only been rounded. */
const ROUNDING = 1e-9;

export function oddShapes(run: Run): Warning | undefined {
  const { network, history, slots } = run;
  // Over whole repeats of a long pattern, batches differ by design and only widen the interval.
  const repeat = longestRepeat(network.channels);
  if (repeat * run.replications[0].batches.length > slots && slots % repeat === 0) return;

  const chance = run.policyDraws || !isDeterministic(network);
  const wide = marginOf(run.total) > REPLICATED.wide * run.total.cost;
  const several = run.replications.length > 1 || run.repeated;
  const skew = several ? REPLICATED[wide ? 'wideSkew' : 'skew'] : TOTAL.skew;
  const limits = { ...TOTAL, skew, leastMargin: chance ? 0 : SLIGHT };
  const kind = oddity(run.total, history.shape(), limits, run);
  if (!kind) return oddPair(run);
  const cure = cureForRareAges(network.pairs, run);
  return describe(kind, 'the total', history.shape().rise / run.total.cost, cure);
}

function oddPair(run: Run): Warning | undefined {
  const { network, history, pairs, prospects } = run;
  const moving = network.pairs
    .map((pair) => ({ pair, estimate: pairs[pair.index], shape: history.shape(pair.index) }))
    .filter(({ estimate, shape }) => !isStill(estimate, shape));
  const skews = sum(moving.map(({ shape }) => Math.abs(shape.skew)));
  const correlations = sum(moving.map(({ shape }) => shape.correlation));
  const others = Math.max(1, moving.length - 1);

  const odd = moving.flatMap(({ pair, estimate, shape }) => {
    const skew = (STANDS_OUT.skew * (skews - Math.abs(shape.skew))) / others;
    const correlation = STANDS_OUT.correlation + (correlations - shape.correlation) / others;
    const steep = shape.skew > STEEP_SKEW && prospects.growth(pair) > 1;
    const busy = estimate.deliveries * run.slots >= MANY_UPDATES;
    const limits = {
      ...PAIR,
      skew: steep ? STEEP_SKEW : Math.max(PAIR.skew, skew),
      correlation: Math.max(PAIR.correlation, correlation),
      wideCorrelation: Math.max(busy ? PAIR.wideCorrelation : PAIR.correlation, correlation),
    };
    const kind = oddity(estimate, shape, limits, run);
    return kind ? { kind, pair, estimate, shape } : [];
  });
  if (odd.length === 0) return;
  const [{ kind, pair, estimate, shape }] = odd;
  const name = `the cost of ${pairName(network, pair)}${andOthers(odd.length)}`;
  return describe(kind, name, shape.rise / estimate.cost, cureForRareAges([pair], run));
}

type Oddity = 'trend' | 'bursts' | 'slow';

function oddity(
  estimate: Estimate,
  shape: Shape,
  limits: typeof TOTAL,
  run: Run,
): Oddity | undefined {
  if (isStill(estimate, shape)) return;
  const margin = marginOf(estimate) / estimate.cost;
  const drifts = Math.abs(shape.rise) > SLIGHT * estimate.cost;
  if (drifts && shape.riseScore > limits.riseScore) return 'trend';
  if (margin < limits.leastMargin) return;
  if (shape.skew > limits.skew) return 'bursts';
  const alike = shape.correlation > (margin > WIDE ? limits.wideCorrelation : limits.correlation);
  if (alike && shape.persistence > PERSISTENT && !forgetsItsStart(shape, run)) return 'slow';
}

function isStill({ cost }: Estimate, { spread }: Shape): boolean {
  return spread <= ROUNDING * cost;
}

/** Replications are independent however slowly each moves, if only the warm-up outlasts their memory. */
function forgetsItsStart({ correlation }: Shape, { replications, slots, repeated }: Run): boolean {
  const [{ warmup, batches }] = replications;
  // Pieces of L slots, of a process with a memory of τ ≫ L, have a correlation of 1 - 2L/3τ.
  const piece = slots / (batches.length * PIECES_PER_BATCH);
  const memory = (2 * piece) / (3 * (1 - correlation));
  return repeated || (replications.length > 1 && warmup > 3 * memory);
}

/** `rise` is a share of the mean, and `cure` is the advice for bursts. */
function describe(kind: Oddity, name: string, rise: number, cure: string): Warning {
  const texts = {
    trend:
      `had not settled: it ${rise > 0 ? 'rose' : 'fell'} by about ${percent(Math.abs(rise))} ` +
      `during the run. Lengthen the warmup and the slots. If it still moves, it has no long-run average`,
    bursts: `owes much to a few rare spells of high cost, so its interval may be too narrow. ${cure}`,
    slow:
      `stays high or low for long stretches, and this run saw too few of them, so its interval ` +
      `may be too narrow. Run 10 to 100 times the slots`,
  };
  return { kind: kind === 'bursts' ? 'rare-events' : 'unsettled', text: `${name} ${texts[kind]}` };
}

/** A cost that never moved has an interval of no width, which is right only if it cannot move. */
export function neverMoved(run: Run): Warning | undefined {
  const { network, history, pairs, slots, replications, prospects } = run;
  const allStill = isStill(run.total, history.shape());
  const still = network.pairs.filter((pair) => {
    const { cost, deliveries } = pairs[pair.index];
    // Beside pairs that do move, only a deadline that was never missed is worth a word.
    const neverMissed = cost === pair.cost.at(1) && cost === pair.cost.at(2);
    if (!(allStill || neverMissed) || !isStill(pairs[pair.index], history.shape(pair.index)))
      return false;
    if (cost >= prospects.ceiling(pair) * (1 - ROUNDING)) return false;
    const offered = network.flows[pair.flow].arrivals?.rate ?? 1;
    const passedOver = deliveries * slots < offered * slots - 2;
    return prospects.atRisk(pair) || (run.policyDraws && passedOver && neverMissed);
  });
  if (still.length === 0) return;
  const text =
    `the cost of ${pairName(network, still[0])} stayed at ${figure(pairs[still[0].index].cost)} ` +
    `for all ${whole(slots * replications.length)} slots${andOthers(still.length)}, though bad ` +
    `luck can raise it. Its true mean is a little higher, by an amount that its interval does ` +
    `not show. To measure that, run more slots`;
  return { kind: 'rare-misses', text };
}
