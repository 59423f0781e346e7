import type { Command } from 'commander';
import { loadScenario } from '../../formats/scenario';
import { short } from '../../report/series';
import { type Result, simulate } from '../../simulation/simulate';
import { namedPolicy, POLICY_NAMES } from '../../solvers/catalogue';
import { setOption } from '../options';
import {
  addRunFlags,
  describeSends,
  printJson,
  printText,
  remarksOn,
  type RunFlags,
  runOptions,
  scenarioCommand,
} from '../runs';

interface Flags extends RunFlags {
  policy: string;
  set?: Record<string, unknown>;
}

export function register(program: Command): void {
  const command = scenarioCommand(program, 'run', 'simulate one policy on a scenario')
    .requiredOption('--policy <name>', POLICY_NAMES.join(', '))
    .addOption(setOption("set one of the policy's options, such as v=100"));
  addRunFlags(command).action(run);
}

async function run(scenario: string, flags: Flags): Promise<void> {
  const policy = namedPolicy(flags.policy, flags.set);
  const network = loadScenario(scenario);
  const result = await simulate(network, policy, runOptions(network, flags));
  if (flags.json) printJson(network, { policy: flags.policy, ...result });
  else printText(network, result.pairs, describeSends(result), summary(flags.policy, result));
}

function summary(policy: string, result: Result): string {
  const { total, interval, slots, warmup, replications, seed, details, targetRatio } = result;
  const spread = result.period ? [] : [`95% interval ${interval.map(short).join(' to ')}`];
  const lines = [
    `${policy}: total ${short(total)} (${[...spread, ...remarksOn(result)].join('; ')})`,
  ];
  if (targetRatio !== undefined) {
    const outcome = result.targetsMet ? 'met' : 'missed';
    lines.push(`targets: ${outcome}; the worst cost ÷ target is ${short(targetRatio)}`);
  }
  const settings = Object.entries({ slots, warmup, replications, seed, ...details }).map(
    ([name, x]) => `${name} ${typeof x === 'number' && x % 1 ? short(x) : x}`,
  );
  return [...lines, settings.join(', ')].join('\n');
}
