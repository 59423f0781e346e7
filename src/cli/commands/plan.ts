import type { Command } from 'commander';
import { loadScenario } from '../../formats/scenario';
import { replaceFile } from '../../formats/files';
import { isDeterministic, type Network } from '../../model/network';
import { InputError } from '../../support/errors';
import { short } from '../../report/series';
import { table } from '../../report/table';
import { plan } from '../../solvers/plan/plan';
import type { Plan } from '../../solvers/plan/result';
import { reasonFor } from '../../solvers/plan/verdict';
import { parseValue } from '../options';
import { describeSends, marksOn, printJson, printText, scenarioCommand } from '../runs';

interface Flags {
  seed?: string;
  effort?: number;
  exact: boolean;
  meetTargets: boolean;
  schedule?: string;
  json?: boolean;
}

export function register(program: Command): void {
  const description =
    'find a near-optimal policy, bound its gap, and say whether the targets can be met';
  scenarioCommand(program, 'plan', description)
    .option('--seed <s>', 'a number or any text (default: 1)')
    .option('--effort <x>', 'a factor on the work (default: 1)', parseValue)
    .option('--no-exact', 'do not try for the exact optimum')
    .option('--no-meet-targets', 'ignore the targets, and plan for the least total')
    .option('--schedule <file>', "save a periodic plan's slot table as CSV")
    .action(run);
}

async function run(scenario: string, { schedule: file, json, ...options }: Flags): Promise<void> {
  const network = loadScenario(scenario);
  if (file !== undefined && !isDeterministic(network)) {
    throw new InputError(
      'a plan for lossy links or arrivals reacts to what happens, so it has no slot table',
      ['--schedule'],
    );
  }
  const found = await plan(network, options);
  if (json) printJson(network, found);
  else printText(network, found.pairs, describeSends(found), summary(network, found));

  if (file === undefined) return;
  if (!found.schedule) {
    throw new InputError(`the plan (${found.method}) is not a periodic schedule`, ['--schedule']);
  }
  replaceFile(file, table(found.schedule).csv());
  console.error(`Saved ${file}`);
}

function summary(network: Network, found: Plan): string {
  const { method, period, total, interval, slots, lowerBound, gap, verdict } = found;
  const accuracy = slots ? `95% interval ${interval.map(short).join(' to ')}` : 'exact';
  const share = Number.isNaN(gap) ? 'the gap is unknown' : `gap ${(100 * gap).toFixed(2)}%`;
  const remark = ` (${total < lowerBound ? 'above the measured total; ' : ''}${share})`;
  return [
    `method: ${method}${period ? `, with period ${period}` : ''}`,
    `total: ${short(total)} (${[accuracy, ...marksOn(found)].join('; ')})`,
    `lower bound: ${short(lowerBound)}${remark}`,
    ...(verdict ? [`targets: ${verdict}; ${reasonFor(network, found)}`] : []),
  ].join('\n');
}
