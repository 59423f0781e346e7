// Is a policy really better? Runs on one seed share their arrivals and link states, so each is
// compared with the baseline's run on the same seed, and the luck that they share cancels.
import { type Interval, interval, mean, studentQuantile, sum } from '../simulation/statistics';
import { InputError, quote } from '../support/errors';
import { warnedIn } from './remarks';
import { type Roles, rowsOfSeries } from './reshape';
import { groupBy, keyOf, numberIn, only, type Row } from './rows';
import { asAWhole, estimate, runsOf } from './seeds';

export const DIRECTIONS = ['lower', 'higher'] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** A difference below this share of the values is the arithmetic's rounding. */
const ROUNDING = 1e-9;

interface Comparison {
  /** The mean of the policy's values less the baseline's. */
  difference: number;
  differences?: Interval;
  /** The policy's mean over the baseline's. */
  ratio?: number;
  ratios?: Interval;
}

/** A row for each policy but the baseline, in each case. */
export function versus(
  rows: readonly Row[],
  baseline: string | number,
  roles: Roles,
  better: Direction,
): Row[] {
  const { by, series, value } = roles;
  const theirs = new Set(rowsOfSeries(rows, baseline, series));
  const others = rows.filter((row) => !theirs.has(row));
  if (others.length === 0) throw new InputError(`there is no ${series} but ${quote(baseline)}`);
  // A baseline from another sweep may lack a parameter, and then serves for each of its values.
  const shared = by.filter((name) => [...theirs].some((row) => row[name] !== undefined));
  const cases = new Map(groupBy([...theirs], shared).map((x) => [keyOf(x[0], shared), x]));
  const labels = [...by, series];
  return groupBy(others, labels).map((group) => {
    const own = runsOf(group, labels, value);
    const base = runsOf(cases.get(keyOf(group[0], shared)) ?? [], [...shared, series], value);
    return { ...only(group[0], labels), ...compareRuns(own, base, value, better) };
  });
}

function compareRuns(all: Row[], allBase: Row[], value: string, better: Direction): Row {
  const bySeed = new Map(allBase.map((run) => [run.seed, run]));
  const own = all.filter(({ seed }) => bySeed.has(seed));
  const base = own.map(({ seed }) => bySeed.get(seed)!);
  const unpaired = all.length + allBase.length - 2 * own.length;
  const unmeasured = [...own, ...base].filter((run) => !isMeasured(run, value)).length;
  // To leave a failed run out would favour the policy that failed.
  const found = own.length > 0 && unmeasured === 0 ? compareValues(own, base, value) : undefined;
  const notes = [
    own.length === 0 && 'the baseline has no run on these seeds',
    own.length > 0 && unpaired > 0 && `${counted(unpaired)} with no partner left out`,
    unmeasured > 0 && `${counted(unmeasured)} with no ${value}`,
    found &&
      own.length === 1 &&
      `one seed: ${found.differences ? "the runs' own intervals" : 'no interval'}`,
  ];
  const [mine, theirs] = [own, base].map((runs) => warnedIn(asAWhole(runs, value)));
  return {
    difference: found?.difference,
    low: found?.differences?.[0],
    high: found?.differences?.[1],
    ratio: found?.ratio,
    ratioLow: found?.ratios?.[0],
    ratioHigh: found?.ratios?.[1],
    seeds: own.length,
    verdict: found ? verdictOn(found, Number(base[0][value]), better) : 'unknown',
    warned: [mine, theirs && `baseline: ${theirs}`].filter(Boolean).join('; ') || undefined,
    note: notes.filter(Boolean).join('; ') || undefined,
  };
}

const counted = (runs: number): string => `${runs} run${runs === 1 ? '' : 's'}`;

const isMeasured = (run: Row, value: string): boolean =>
  run[value] !== undefined && Number.isFinite(numberIn(run, value));

function verdictOn({ differences }: Comparison, size: number, better: Direction): string {
  const [low, high] = differences ?? [-Infinity, Infinity];
  const least = ROUNDING * Math.abs(size);
  if (low <= least && high >= -least) return 'not distinguishable';
  return (low > 0 ? 'higher' : 'lower') === better ? 'better' : 'worse';
}

function compareValues(own: Row[], base: Row[], value: string): Comparison {
  const [a, b] = [own, base].map((runs) => runs.map((run) => run[value] as number));
  const difference = mean(a) - mean(b);
  const ratio = mean(b) === 0 ? undefined : mean(a) / mean(b);
  if (new Set(a).size > 1 || new Set(b).size > 1) {
    const differences = interval(a.map((x, i) => x - b[i]));
    return { difference, differences, ratio, ratios: fieller(a, b) };
  }
  // There is one seed, or the seed changes nothing, so only the runs' own intervals show an error.
  // Their margins add, which is safe however the two runs are correlated.
  const [[, mine], [, theirs]] = [estimate(own, value), estimate(base, value)];
  if (!mine || !theirs) return { difference, ratio };
  const corners = mine.flatMap((x) => theirs.map((y) => x / y));
  return {
    difference,
    differences: [mine[0] - theirs[1], mine[1] - theirs[0]],
    ratio,
    ratios: theirs[0] * theirs[1] > 0 ? [Math.min(...corners), Math.max(...corners)] : undefined,
  };
}

/**
 * Fieller's interval for mean(a) / mean(b): the ratios r at which Student's interval for the mean
 * of a − r·b holds 0. So it holds 1 exactly when the difference's interval holds 0. It has no ends
 * if the mean of b could be 0.
 */
function fieller(a: number[], b: number[]): Interval | undefined {
  const n = a.length;
  const weight = studentQuantile(n - 1) ** 2 / (n * (n - 1));
  const term = (x: number[], y: number[]): number => {
    const [meanX, meanY] = [mean(x), mean(y)];
    return meanX * meanY - weight * sum(x.map((_, i) => (x[i] - meanX) * (y[i] - meanY)));
  };
  // The ends solve bb·r² − 2·ab·r + aa = 0.
  const [aa, ab, bb] = [term(a, a), term(a, b), term(b, b)];
  if (bb <= 0) return undefined;
  const root = Math.sqrt(Math.max(0, ab * ab - aa * bb));
  return [(ab - root) / bb, (ab + root) / bb];
}
