import { InputError, NotApplicableError } from '../support/errors';
import type { Network } from '../model/network';
import type { Policy } from '../model/policy';
import { runTask, stepOf, within } from '../support/task';
import { announce, holdWarnings } from '../simulation/announce';
import { judgeTargets, targetsOf } from '../simulation/check/goals';
import type { NamedResult } from '../simulation/compare';
import { type Result, type RunOptions, runSettings, simulate } from '../simulation/simulate';
import { asFields, sumUpWarnings, type Warning, warningsIn } from '../simulation/warnings';
import { namedPolicy, POLICY_NAMES } from './catalogue';
import { hasLongRunAverage } from './long-run';

export interface RankOptions extends RunOptions {
  /** Your own policies, to rank among the built-in ones. */
  policies?: Record<string, Policy>;
  /** The built-in policies to run, by their command-line names. Default: all. */
  builtIn?: readonly string[];
}

export interface Ranking {
  /** Cheapest first, but after all others come those that broke a budget or have no long-run average. */
  results: NamedResult[];
  skipped: { policy: string; reason: string }[];
  /** The results' warnings, summed up in a few lines. Absent if there are none. */
  warnings?: string[];
}

/**
 * Runs every built-in policy that fits the network, and says why the others do not.
 * @example const { results, skipped } = await rank(network, { policies: { mine } })
 */
export function rank(network: Network, options: RankOptions = {}): Promise<Ranking> {
  const { policies = {}, builtIn = POLICY_NAMES, ...run } = options;
  return runTask('Comparing', async (task) => {
    runSettings(run);
    const named = Object.fromEntries(builtIn.map((name) => [name, namedPolicy(name)]));
    const entries = Object.entries({ ...named, ...policies });
    const ranking: Ranking = { results: [], skipped: [] };
    for (const [i, [name, policy]] of entries.entries()) {
      try {
        const result = await within(stepOf(task, i, entries.length, name), () =>
          holdWarnings(() => simulate(network, policy, run)),
        );
        ranking.results.push({ policy: name, ...byNetworkTargets(network, result) });
      } catch (error) {
        // A built-in policy may also be past one of its limits. A user's own error is not hidden.
        if (!(error instanceof (policy === named[name] ? InputError : NotApplicableError)))
          throw error;
        ranking.skipped.push({ policy: name, reason: error.message });
      }
    }
    ranking.results.sort((a, b) => faultsOf(a) - faultsOf(b) || a.total - b.total);
    const labelled = ranking.results.map((result) => ({ ...result, label: result.policy }));
    const warnings = sumUpWarnings(labelled);
    announce(labelled);
    return { ...ranking, ...(warnings.length > 0 && { warnings }) };
  });
}

/** Rows can be compared only if all are judged alike, whatever targets a policy was given to steer by. */
function byNetworkTargets(network: Network, result: Result): Result {
  const costs = result.pairs.map(({ cost }) => cost);
  const { warning, ...goals } = judgeTargets(network, targetsOf(network, undefined), costs);
  if (goals.targetsMet === undefined) return result;
  const others = warningsIn(result).flatMap(({ kind, text }): Warning[] => {
    if (kind !== 'missed-target') return [{ kind, text }];
    return text === warning?.text ? [] : [{ kind: 'policy', text: `of its own targets, ${text}` }];
  });
  return { ...result, ...goals, ...asFields(warning ? [warning, ...others] : others) };
}

/** A low total is no merit if it was bought with sends that are not allowed, or will not last. */
function faultsOf(result: NamedResult): number {
  return Number(result.budgetsKept === false) + (hasLongRunAverage(result) ? 0 : 2);
}
