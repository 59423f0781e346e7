// The one check of every run, whatever its policy. It changes no number, and asks in turn:
//
//   edits.ts      does the network still have the user's values?
//   goals.ts      were the targets met and the budgets kept?
//   long-run.ts   is there a long-run average at all?
//   length.ts     was the run long enough for this network?
//   tails.ts      could ages that it never saw change a cost?
//   shapes.ts     did the costs move as the interval assumes?
//   debts.ts      had the policy's debts settled?
//
// One fault often shows in several ways, so of the last five only the first to find one speaks.
// A deadline that is given up explains nothing else, so the check goes on after warning of that.
import { asFields, type Warned, type Warning } from '../warnings';
import { growingDebts, owedSends } from './debts';
import { staleNetwork } from './edits';
import { type Goals, judgeBudgets, judgeTargets, targetsOf } from './goals';
import { tooShort } from './length';
import { noLongRun } from './long-run';
import { Prospects } from './prospects';
import type { Run } from './run';
import { neverMoved, oddShapes } from './shapes';
import { unseenAges } from './tails';

export interface Findings extends Goals, Warned {
  /** Set when a FIFO queue grows without end, so that the total depends on `slots`. */
  unstable?: boolean;
}

export function checkRun(seen: Omit<Run, 'prospects'>): Findings {
  const { network, replications } = seen;
  const run = { ...seen, prospects: new Prospects(network) };
  const costs = run.pairs.map(({ cost }) => cost);
  const aims = targetsOf(network, replications[0].targets);
  const { warning: missed, ...targets } = judgeTargets(network, aims, costs);
  const { warning: broken, ...budgets } = judgeBudgets(network, run.sends);
  const own = replications.find(({ warnings }) => warnings.length > 0)?.warnings ?? [];

  const endless = noLongRun(run);
  const exact = replications.every(({ period }) => period);
  const doubt =
    endless.some(({ bounded }) => !bounded) || exact
      ? undefined
      : (tooShort(run) ??
        unseenAges(run) ??
        oddShapes(run) ??
        // A missed target or a broken budget already says that a debt is growing.
        (missed && replications[0].targets ? undefined : growingDebts(run)) ??
        (broken ? undefined : owedSends(run)) ??
        neverMoved(run));

  const fromPolicy = own.map((text): Warning => ({ kind: 'policy', text }));
  const warnings = [staleNetwork(network), missed, broken, ...fromPolicy, ...endless, doubt];
  return {
    ...targets,
    ...budgets,
    ...(endless.some(({ kind }) => kind === 'unstable-queue') && { unstable: true }),
    ...asFields(warnings.filter((warning) => warning !== undefined)),
  };
}
