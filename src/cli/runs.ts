// What the commands on a scenario share: their flags, and how a result is worded and printed.
import type { Command } from 'commander';
import { counted } from '../formats/words';
import { LIMITS } from '../support/limits';
import type { Network } from '../model/network';
import type { Result, RunOptions } from '../simulation/simulate';
import type { WarningKind } from '../simulation/warnings';
import { short } from '../report/series';
import { table } from '../report/table';
import { AGES, whole } from './options';

export type RunFlags = Omit<RunOptions, 'trace'> & { json?: boolean };

export function scenarioCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<scenario>', 'a JSON file of links, an interference rule and flows')
    .option('--json', 'print one JSON object');
}

export function addRunFlags(command: Command): Command {
  const slots = 'measured slots (default: 100,000, and fewer on a large network)';
  const warmup = 'slots before those (default: a tenth as many)';
  const replications = 'independent runs to average (default: 1)';
  return command
    .option('--slots <n>', slots, whole('--slots', 1, LIMITS.slots))
    .option('--warmup <n>', warmup, whole('--warmup', 0, LIMITS.slots))
    .option('--replications <n>', replications, whole('--replications', 1, LIMITS.replications))
    .option('--seed <s>', 'a number or any text (default: 1)', seedOf)
    .option('--ages', AGES);
}

/** Both forms give the same streams; a number is only tidier in the result. */
const seedOf = (text: string): number | string => (/^(0|[1-9]\d{0,14})$/.test(text) ? +text : text);

export function runOptions(network: Network, flags: RunFlags): RunOptions {
  const { warmup, seed, replications, ages } = flags;
  // A slot's work grows with the number of transmissions to weigh.
  const affordable = Number((4e8 / network.transmissions.length).toPrecision(1));
  const slots = flags.slots ?? Math.max(2000, Math.min(100_000, affordable));
  return { slots, warmup, seed, replications, ages };
}

export function printJson({ nodes, links }: Network, found: object): void {
  console.log(JSON.stringify({ nodes: nodes.length, links: links.length, ...found }));
}

/** The network's size, a table of its pairs, and then these paragraphs. */
export function printText(network: Network, pairs: readonly object[], ...parts: string[]): void {
  console.log([describeNetwork(network), table(pairs).text(), ...parts].join('\n\n'));
}

export function describeNetwork({ nodes, links, flows, pairs }: Network): string {
  const counts = Object.entries({ node: nodes, link: links, flow: flows, pair: pairs });
  return counts.map(([noun, { length }]) => counted(length, noun)).join(', ');
}

/** The sends of a run or a plan in a line, under a table of the nodes' own where there are budgets. */
export function describeSends({
  sends,
  senders,
  budgetsKept,
}: Pick<Result, 'sends' | 'senders' | 'budgetsKept'>): string {
  const line = `sends: ${short(sends)} per slot`;
  if (budgetsKept === undefined) return line;
  return `${table(senders).text()}\n\n${line}; ${budgetsKept ? 'every budget kept' : 'a budget was broken'}`;
}

/** Warnings go to standard error, so the text itself marks a total that they put in doubt. */
const MARKS: Partial<Record<WarningKind, string>> = {
  'broken-budget': 'over budget',
  'never-sent': 'sent nothing',
  jammed: 'jammed',
  starved: 'a pair is starved',
  'unstable-queue': 'unstable queue',
  'changing-links': 'no long-run average',
  'too-short': 'run too short',
  unsettled: 'not settled',
  'rare-events': 'depends on rare events',
  'rare-misses': 'a cost is too rare to measure',
};

export function marksOn({
  warningKinds = [],
  saturated,
}: Pick<Result, 'warningKinds' | 'saturated'>): string[] {
  const marks = new Set(warningKinds.flatMap((kind) => MARKS[kind] ?? []));
  return [...marks, ...(saturated ? ['a cost reached its bound of 1e15'] : [])];
}

/** What a reader should know before trusting a total. */
export function remarksOn(result: Result): string[] {
  const { period, choice, collisions, idle = 0, details } = result;
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  return [
    ...marksOn(result),
    period !== undefined && `exact, with period ${period}`,
    choice === 'approximate' && 'approximate choice of actions',
    collisions !== undefined && `${percent(collisions)} of slots collide, ${percent(idle)} idle`,
    details.converged === false && 'not converged',
  ].filter((remark) => typeof remark === 'string');
}
