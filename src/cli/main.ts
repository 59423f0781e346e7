#!/usr/bin/env node
import '../jupyter/node-version';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { PACKAGE_ROOT } from '../jupyter/project';
import { InputError } from '../support/errors';
import { setMonitor } from '../support/task';
import * as compare from './commands/compare';
import * as kernel from './commands/kernel';
import * as lab from './commands/lab';
import * as plan from './commands/plan';
import * as reproduce from './commands/reproduce';
import * as run from './commands/run';
import * as solve from './commands/solve';
import * as sweep from './commands/sweep';
import { terminalMonitor } from './progress';

async function main(): Promise<void> {
  const program = new Command('age-debt')
    .description('Age of Information scheduling: simulate, compare, solve and plan.')
    .version(JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')).version)
    .exitOverride();
  const commands = [run, compare, solve, plan, sweep, reproduce, lab, kernel];
  for (const { register } of commands) register(program);
  setMonitor(terminalMonitor);
  await program.parseAsync();
}

main().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2; // it has printed its own message
  } else if (error instanceof InputError || (error instanceof Error && 'syscall' in error)) {
    console.error(`age-debt: ${error.message}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  } else {
    throw error;
  }
});
