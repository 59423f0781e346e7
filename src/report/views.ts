// How the library's own values are shown: as tables and pictures, not as their internals.
import type { Network } from '../model/network';
import { sumUpWarnings, type Warned } from '../simulation/warnings';
import { isObject } from '../support/objects';
import { asChart, type Chart, isChart, isFigure } from './chart';
import { type Attributes } from './figure';
import { isFrame, recordsOf } from './frames';
import { networkChart } from './pictures/network-chart';
import { isTable, type Table, table } from './table';

/** Text is a warning. */
export type View = Chart | Table | string;

/** A larger network is drawn only on request, as that takes seconds. */
const MOST_DRAWN_NODES = 300;

/** What to show for a value, made on demand. Nothing for a value of no known kind. */
export function viewsOf(thing: unknown): (() => View[]) | undefined {
  if (isFrame(thing))
    return () => [thing.$data.length ? table(recordsOf(thing, true)) : table(thing)];
  if (isChart(thing) || isTable(thing)) return () => [thing];
  if (isFigure(thing)) return () => [asChart(thing)];
  if (isList(thing)) return () => listViews(thing);
  if (!isObject(thing)) return undefined;
  if (Array.isArray(thing.transmissions) && Array.isArray(thing.nodes) && 'spec' in thing) {
    return () => [networkView(thing as unknown as Network)];
  }
  const { results, skipped } = thing;
  if (Array.isArray(results) && Array.isArray(skipped)) {
    return () => [results, skipped].flatMap((list) => (list.length > 0 ? listViews(list) : []));
  }
  const isVerdict = typeof thing.verdict === 'string' && typeof thing.reason === 'string';
  return isResult(thing) || isVerdict ? () => resultViews(thing) : undefined;
}

/** Of `simulate`, `solve` or `plan`. */
const isResult = (record: Attributes): boolean =>
  typeof record.total === 'number' && isList(record.pairs);

/** Results, a sweep's rows, pairs, senders, skipped policies, or a plan's schedule. */
function isList(thing: unknown): thing is Attributes[] {
  const keys = [
    ['total', 'policy'],
    ['total', 'pairs'],
    ['source', 'destination'],
    ['node', 'sends'],
    ['policy', 'reason'],
  ];
  if (!Array.isArray(thing) || thing.length === 0 || !thing.every(isObject)) return false;
  if (thing.every((x) => 'slot' in x) && thing.some((x) => 'sender' in x)) return true;
  return thing.every((record) => keys.some((both) => both.every((key) => key in record)));
}

function listViews(records: Attributes[]): View[] {
  const runs = records.map((record) => ({
    label: typeof record.policy === 'string' ? record.policy : undefined,
    warnings: warningsOf(record),
    warningKinds: (record as Warned).warningKinds,
  }));
  return [table(records), ...sumUpWarnings(runs)];
}

function resultViews(result: Attributes): View[] {
  const { pairs, senders, schedule, details, bracket, ...rest } = result;
  // The bracket of an exact total stands beside it, as an interval does.
  const fields = Object.entries(rest).flatMap((field) =>
    field[0] === 'total' && bracket ? [field, ['interval', bracket]] : [field],
  );
  const summary = { ...Object.fromEntries(fields), ...(details as object) };
  const budgeted = isList(senders) ? senders.filter((sender) => 'budget' in sender) : [];
  const lists = [[summary], pairs, budgeted, schedule].filter(
    (list) => Array.isArray(list) && list.length > 0,
  );
  return [...lists.map((list) => table(list as object[])), ...warningsOf(result)];
}

const warningsOf = ({ warnings }: Attributes): string[] =>
  Array.isArray(warnings) ? warnings.map(String) : [];

function networkView(network: Network): View {
  const { nodes, links, flows, pairs } = network;
  if (nodes.length <= MOST_DRAWN_NODES) return networkChart(network);
  return table([
    { nodes: nodes.length, links: links.length, flows: flows.length, pairs: pairs.length },
  ]);
}
