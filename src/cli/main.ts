#!/usr/bin/env node
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { InputError } from '../model/errors';
import { setMonitor } from '../model/task';
import { terminalMonitor } from './progress';

async function main(): Promise<void> {
  const program = new Command('age-debt')
    .description('Age of Information scheduling: simulate, compare, solve and plan.')
    .exitOverride();
  const folder = join(__dirname, 'commands');
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.js'))) {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    require(join(folder, file)).register(program);
  }
  setMonitor(terminalMonitor);
  await program.parseAsync();
}

main().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2; // it has printed its own message
  } else if (error instanceof InputError) {
    console.error(`age-debt: ${error.message}`);
    process.exitCode = 2;
  } else if (error instanceof Error && 'syscall' in error) {
    console.error(`age-debt: ${error.message}`);
    process.exitCode = 1;
  } else {
    throw error;
  }
});
