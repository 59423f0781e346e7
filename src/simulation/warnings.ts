// A run's warnings: their kinds, which of them put its numbers in doubt, and a summary of many runs'.

/** Each kind, and what a summary says of the runs that have it. docs/warnings.md explains them. */
const KINDS = {
  'missed-target': 'missed a target',
  'broken-budget': 'broke a budget',
  policy: 'had a warning from the policy',
  'stale-network': 'used a network that must be built again',
  'never-sent': 'sent nothing',
  jammed: 'jammed the channel',
  starved: 'starved a pair',
  'unstable-queue': 'had an unstable queue',
  'changing-links': 'had links that change for good',
  saturated: 'reached the bound on costs',
  'too-short': 'ended too soon for the network',
  unsettled: 'had not settled',
  'rare-events': 'depended on rare events',
  'rare-misses': 'had a cost too rare to measure',
} as const;

export type WarningKind = keyof typeof KINDS;

/** These say what the policy did. The run's numbers are still right. */
export const OUTCOMES: readonly string[] = ['missed-target', 'broken-budget', 'policy'];

export interface Warning {
  kind: WarningKind;
  /** What was seen, and what to do. */
  text: string;
}

/** A result, or a row made from one. Both lists are absent where there is nothing to say. */
export interface Warned {
  /** Set when the numbers should not be taken at face value, or a target or budget was not kept. */
  warnings?: string[];
  /** The kind of each warning, in the same order. */
  warningKinds?: WarningKind[];
}

/** A run in a summary. Its label, such as its policy's name, tells it from the others. */
export type LabelledRun = Warned & { label?: string };

/** Rows stored by earlier releases have warnings with no kinds, which count as the policy's. */
export function warningsIn({ warnings = [], warningKinds = [] }: Warned): Warning[] {
  return warnings.map((text, i) => ({ kind: warningKinds[i] ?? 'policy', text }));
}

/** The opposite: warnings as a result's fields. */
export function asFields(warnings: readonly Warning[]): Warned {
  if (warnings.length === 0) return {};
  return { warnings: warnings.map((x) => x.text), warningKinds: warnings.map((x) => x.kind) };
}

/** Only the warnings that put the run's numbers in doubt. */
export function doubtsOf(run: Warned): Warned {
  return asFields(warningsIn(run).filter(({ kind }) => !OUTCOMES.includes(kind)));
}

/**
 * Whether a run's costs and intervals can be taken as long-run averages. A run that missed a target
 * or broke a budget still can: see its `targetsMet` and `budgetsKept`.
 * @example const sound = results.filter(isTrusted)
 */
export function isTrusted(run: Warned): boolean {
  return doubtsOf(run).warnings === undefined;
}

/** Counts runs by their kinds of warning, and keeps one example of each kind. */
export class WarningTally {
  private runs = 0;
  private readonly kinds = new Map<WarningKind, { count: number; first: string }>();

  /** Returns whether the run has a kind that is new. */
  add(run: LabelledRun): boolean {
    const [warnings, known] = [warningsIn(run), this.kinds.size];
    for (const kind of new Set(warnings.map(({ kind }) => kind))) {
      const first = labelled(run.label, warnings.find((x) => x.kind === kind)!.text);
      if (!this.kinds.has(kind)) this.kinds.set(kind, { count: 0, first });
      this.kinds.get(kind)!.count++;
    }
    this.runs++;
    return this.kinds.size > known;
  }

  /** One line for each kind. */
  lines(): string[] {
    return [...this.kinds].map(([kind, { count, first }]) => {
      if (count === 1) return first;
      const [some, all] = [count, this.runs].map((n) => n.toLocaleString('en'));
      return `${some} of ${all} runs ${KINDS[kind] ?? kind}. The first: ${first}`;
    });
  }
}

/** A summary gives up to this many warnings in full. */
const MOST_IN_FULL = 4;

/** The warnings of some runs in a few lines: all of them if they are few, or else one for each kind. */
export function sumUpWarnings(runs: readonly LabelledRun[]): string[] {
  const all = runs.flatMap(({ label, warnings = [] }) => warnings.map((x) => labelled(label, x)));
  if (runs.length === 1 || all.length <= MOST_IN_FULL) return [...new Set(all)];
  const tally = new WarningTally();
  for (const run of runs) tally.add(run);
  return tally.lines();
}

function labelled(label: string | undefined, text: string): string {
  return label ? `${label}: ${text}` : text;
}
