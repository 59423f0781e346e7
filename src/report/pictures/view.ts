// The part of a traced run that a picture shows.
import { checkInteger, checkKeys, checkList } from '../../support/checks';
import { InputError } from '../../support/errors';
import { findPair } from '../../simulation/ages';
import type { Trace } from '../../simulation/trace';

export interface TraceChartOptions {
  /** Pairs by name, as in `trace.pairs`. Default: the first six. */
  pairs?: readonly string[];
  /** The first and last slot to use. */
  from?: number;
  to?: number;
  title?: string;
}

/** A result that has a trace, or the trace itself. */
export type Traced = Trace | { trace?: Trace };

export interface View {
  trace: Trace;
  /** Positions in the trace's lists of slots and of pairs. */
  records: number[];
  pairs: number[];
}

const DEFAULT_PAIRS = 6;

export function select(run: Traced, options: TraceChartOptions, usual = Infinity): View {
  checkKeys(options, ['pairs', 'from', 'to', 'title']);
  const trace = run && 'actions' in run ? run : run?.trace;
  if (!trace) throw new InputError('expected a run with a trace: simulate(…, { trace: true })');
  const from = checkInteger(options.from ?? 0, ['from'], 0);
  const to = options.to === undefined ? Infinity : checkInteger(options.to, ['to'], from);
  const records = [...trace.slots.keys()].filter(
    (i) => from <= trace.slots[i] && trace.slots[i] <= to,
  );
  if (records.length === 0) {
    throw new InputError(`the trace holds slots ${trace.slots[0]} to ${trace.slots.at(-1)}`);
  }
  const pairs = selectPairs(trace.pairs, options.pairs);
  return { trace, records: to === Infinity ? records.slice(0, usual) : records, pairs };
}

export function selectPairs(
  all: readonly string[],
  names?: readonly string[],
  most = DEFAULT_PAIRS,
): number[] {
  if (!names) return [...all.keys()].slice(0, most);
  checkList(names, 'a list of pairs', ['pairs']);
  return names.map((name) => findPair(all, name, 'pairs'));
}
