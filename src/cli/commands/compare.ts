import { basename, join } from 'node:path';
import type { Command } from 'commander';
import { loadScenario } from '../../formats/scenario';
import { makeFolder, writeFiles } from '../../formats/files';
import { barChart } from '../../report/bar-chart';
import { table } from '../../report/table';
import { TARGET_TOLERANCE } from '../../simulation/check/goals';
import type { NamedResult } from '../../simulation/compare';
import { sum } from '../../simulation/statistics';
import { hasLongRunAverage } from '../../solvers/long-run';
import { rank } from '../../solvers/rank';
import {
  addRunFlags,
  describeNetwork,
  printJson,
  remarksOn,
  type RunFlags,
  runOptions,
  scenarioCommand,
} from '../runs';

interface Flags extends RunFlags {
  out: string;
  policies?: string[];
}

export function register(program: Command): void {
  const description = 'rank every policy that fits a scenario, and save a chart and a table';
  const command = scenarioCommand(program, 'compare', description)
    .option('--out <dir>', 'the folder for compare-NAME.svg, .png and .csv', '.')
    .option('--policies <a,b>', 'run only these', (text) => text.split(',').map((x) => x.trim()));
  addRunFlags(command).action(compare);
}

async function compare(scenario: string, flags: Flags): Promise<void> {
  const network = loadScenario(scenario);
  makeFolder(flags.out);
  const options = runOptions(network, flags);
  const ranking = await rank(network, { ...options, builtIn: flags.policies });
  const { results, skipped } = ranking;
  const ranked = table(results.map((result, i) => rowOf(result, i, results[0].total)));
  const pairRows = results.flatMap(({ policy, pairs }) => pairs.map((x) => ({ policy, ...x })));
  const ages = flags.ages && results.length > 0 ? table(pairRows) : undefined;

  if (flags.json) {
    const { policy, total, pairs, sends, senders } = results[0] ?? {};
    const { targetsMet, targetRatio, budgetsKept } = results[0] ?? {};
    const best = { policy, total, pairs, sends, senders, targetsMet, targetRatio, budgetsKept };
    printJson(network, { ...best, ...ranking });
  } else {
    console.log(`${describeNetwork(network)}; ${options.slots} slots\n\n${ranked.text()}`);
    if (ages) console.log(`\n${ages.text()}`);
    if (skipped.length > 0) console.log('\nNot run:');
    for (const { policy, reason } of skipped) console.log(`  ${policy}: ${reason}`);
  }
  if (results.length === 0) return void (process.exitCode = 2);

  const name = basename(scenario).replace(/\.json(\.gz)?$/i, '');
  const bars = results.map((result) => ({ ...result, policy: barName(result) }));
  const chart = barChart(bars, { title: name, label: 'average cost, summed over the pairs' });
  const made = { svg: await chart.svg(), png: await chart.png(), csv: ranked.csv() };
  const files = new Map(Object.entries(made).map(([kind, x]) => [`compare-${name}.${kind}`, x]));
  if (ages) files.set(`compare-${name}-ages.csv`, ages.csv());
  writeFiles(flags.out, files);
  console.error(`\nSaved ${[...files.keys()].map((file) => join(flags.out, file)).join(', ')}`);
}

/** The shortest bar would otherwise look like the best policy. */
function barName(result: NamedResult): string {
  if (!hasLongRunAverage(result)) return `${result.policy} (no long-run average)`;
  return result.budgetsKept === false ? `${result.policy} (over budget)` : result.policy;
}

function rowOf(result: NamedResult, place: number, best: number): object {
  const { policy, total, interval, pairs, sends, budgetsKept, targetRatio } = result;
  const targeted = pairs.filter(({ target }) => target !== undefined);
  const met = targeted.filter(({ cost, target }) => cost <= target! * (1 + TARGET_TOLERANCE));
  return {
    rank: place + 1,
    policy,
    total,
    interval,
    'times best': best > 0 ? total / best : undefined,
    'targets met': targeted.length > 0 ? `${met.length} of ${targeted.length}` : undefined,
    'worst cost ÷ target': targetRatio,
    sends,
    deliveries: sum(pairs.map(({ deliveries = 0 }) => deliveries)),
    'budgets kept': budgetsKept === undefined ? undefined : budgetsKept ? 'yes' : 'no',
    remarks: remarksOn(result).join('; ') || undefined,
  };
}
