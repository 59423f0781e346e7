import type { Command } from 'commander';
import { loadScenario } from '../../formats/scenario';
import { short } from '../../report/series';
import { table } from '../../report/table';
import { type Result, simulate } from '../../simulation/simulate';
import { namedPolicy, POLICY_NAMES } from '../../solvers/catalogue';
import { setOption } from '../options';
import {
  addRunFlags,
  describeNetwork,
  describeSends,
  remarksOn,
  type RunFlags,
  runOptions,
  sizeOf,
} from '../runs';

interface Flags extends RunFlags {
  policy: string;
  set?: Record<string, unknown>;
}

export function register(program: Command): void {
  const command = program
    .command('run')
    .description('simulate one policy on a scenario')
    .argument('<scenario>', 'a JSON file of links, an interference rule and flows')
    .requiredOption('--policy <name>', POLICY_NAMES.join(', '))
    .addOption(setOption("set one of the policy's options, such as v=100"));
  addRunFlags(command).action(run);
}

async function run(scenario: string, flags: Flags): Promise<void> {
  const policy = namedPolicy(flags.policy, flags.set);
  const network = loadScenario(scenario);
  const result = await simulate(network, policy, runOptions(network, flags));
  if (flags.json) {
    console.log(JSON.stringify({ policy: flags.policy, ...sizeOf(network), ...result }));
  } else {
    const pairs = table(result.pairs).text();
    const parts = [describeNetwork(network), pairs, describeSends(result)];
    console.log([...parts, summary(flags.policy, result)].join('\n\n'));
  }
}

function summary(policy: string, result: Result): string {
  const { total, interval, slots, warmup, replications, seed, details, targetsMet, targetRatio } =
    result;
  const spread = result.period ? [] : [`95% interval ${interval.map(short).join(' to ')}`];
  const settings = Object.entries({ slots, warmup, replications, seed, ...details });
  return [
    `${policy}: total ${short(total)} (${[...spread, ...remarksOn(result)].join('; ')})`,
    ...(targetRatio === undefined
      ? []
      : [
          `targets: ${targetsMet ? 'met' : 'missed'}; the worst cost ÷ target is ${short(targetRatio)}`,
        ]),
    settings
      .map(
        ([name, value]) =>
          `${name} ${typeof value === 'number' && value % 1 ? short(value) : value}`,
      )
      .join(', '),
  ].join('\n');
}
