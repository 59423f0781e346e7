import type { Command } from 'commander';
import { loadScenario } from '../../formats/scenario';
import { table } from '../../report/table';
import { type Solution, solve, type SolveOptions } from '../../solvers/exact/solve';
import { parseValue } from '../options';
import { marksOn, printJson, printText, scenarioCommand } from '../runs';

export function register(program: Command): void {
  const description = 'find the least average cost of a small scenario, by dynamic programming';
  scenarioCommand(program, 'solve', description)
    .option(
      '--tolerance <share>',
      "the error bracket's width (default: 0.00001, or 0.001 with budgets)",
      parseValue,
    )
    .option('--effort <factor>', 'scales the limit on work, up to 10 (default: 1)', parseValue)
    .action(run);
}

async function run(scenario: string, flags: SolveOptions & { json?: boolean }): Promise<void> {
  const { json, ...options } = flags;
  const network = loadScenario(scenario);
  const solution = await solve(network, options);
  if (json) return printJson(network, { ...solution, policy: 'optimal' });
  const senders = solution.senders ? [table(solution.senders).text()] : [];
  printText(network, solution.pairs, ...senders, summary(solution));
}

function summary({ total, bracket, states, ageCap, saturated }: Solution): string {
  const short = (x: number): number => Number(x.toPrecision(7));
  const remarks = [`between ${bracket.map(short).join(' and ')}`, ...marksOn({ saturated })];
  return `optimal: total ${short(total)} (${remarks.join('; ')})\nstates ${states}, age cap ${ageCap}`;
}
