import type { Command } from 'commander';
import { counted } from '../../formats/words';
import type { Reporter, ReproduceOptions } from '../../jupyter/reproduce';
import { setOption, whole } from '../options';
import { statusLine } from '../progress';

export function register(program: Command): void {
  program
    .command('reproduce')
    .description('run the notebooks, and rewrite their outputs, figures/ and data/results/')
    .argument('[notebook...]', 'names or their starts, such as fig2 or fig (default: all)')
    .option('--out <dir>', 'write everything there, and leave the project untouched')
    // Values stay as typed: what one means depends on the parameter that it is for.
    .addOption(setOption('change a parameter of the notebooks', String))
    .option(
      '--jobs <n>',
      'notebooks to run at once (default: the cores, up to 4)',
      whole('--jobs', 1, 8),
    )
    .action(async (names: string[], options: Omit<ReproduceOptions, 'names'>) => {
      const { reproduce } = await import('../../jupyter/reproduce.js');
      // Through exit, so that half-made files are cleared away.
      process.once('SIGINT', () => process.exit(130)).once('SIGTERM', () => process.exit(143));
      await reproduce({ ...options, names }, terminalReporter());
    });
}

/** A line for each notebook as it ends, and under them the state of those still running. */
function terminalReporter(): Reporter {
  const line = statusLine();
  const running = new Map<string, { started: number; status: string }>();
  const failures: string[] = [];
  let [total, ended] = [0, 0];
  const seconds = (since: number): string => `${((performance.now() - since) / 1000).toFixed(1)} s`;

  const showRunning = (): void =>
    line.show([...running].map(([name, { status }]) => `${name}: ${status}`).join(' | '));
  const end = (name: string, print: (count: string, time: string) => void): void => {
    line.clear();
    print(`[${++ended}/${total}]`, seconds(running.get(name)?.started ?? 0));
    running.delete(name);
    showRunning();
    if (ended < total) return;
    if (failures.length === 0) return console.log(`Done in ${seconds(0)}.`);
    console.error(`Failed, with earlier files left as they were: ${failures.join(', ')}`);
  };
  return {
    begin(names, out) {
      total = names.length;
      console.log(`Running ${counted(total, 'notebook')} into ${out}`);
    },
    progress(name, status) {
      running.set(name, { started: running.get(name)?.started ?? performance.now(), status });
      showRunning();
    },
    done(name, files) {
      const saved = files.filter((file) => !file.endsWith('.ipynb'));
      const list = saved.map((file) => `\n      ${file}`).join('');
      end(name, (count, time) => console.log(`${count} ${name} (${time})${list}`));
    },
    failed(name, message) {
      failures.push(name);
      process.exitCode = 1;
      end(name, (count) => console.error(`${count} ${name}.ipynb: ${message}`));
    },
  };
}
