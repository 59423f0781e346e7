import type { Command } from 'commander';
import { loadScenario } from '../../formats/scenario';
import { table } from '../../report/table';
import { type Solution, solve, type SolveOptions } from '../../solvers/exact/solve';
import { parseValue } from '../options';
import { describeNetwork, sizeOf } from '../runs';

export function register(program: Command): void {
  program
    .command('solve')
    .description('find the least average cost of a small scenario, by dynamic programming')
    .argument('<scenario>', 'a JSON file of links, an interference rule and flows')
    .option(
      '--tolerance <share>',
      "the error bracket's width (default: 0.00001, or 0.001 with budgets)",
      parseValue,
    )
    .option('--effort <factor>', 'scales the limit on work, up to 10 (default: 1)', parseValue)
    .option('--json', 'print one JSON object')
    .action(run);
}

async function run(scenario: string, flags: SolveOptions & { json?: boolean }): Promise<void> {
  const { json, ...options } = flags;
  const network = loadScenario(scenario);
  const solution = await solve(network, options);
  if (json) {
    console.log(JSON.stringify({ ...sizeOf(network), ...solution, policy: 'optimal' }));
  } else {
    const pairs = table(solution.pairs).text();
    const senders = solution.senders ? [table(solution.senders).text()] : [];
    console.log([describeNetwork(network), pairs, ...senders, summary(solution)].join('\n\n'));
  }
}

function summary({ total, bracket, states, ageCap, saturated }: Solution): string {
  const short = (x: number): number => Number(x.toPrecision(7));
  const remark = saturated ? '; a cost reached its bound of 1e15' : '';
  return [
    `optimal: total ${short(total)} (between ${bracket.map(short).join(' and ')}${remark})`,
    `states ${states}, age cap ${ageCap}`,
  ].join('\n');
}
