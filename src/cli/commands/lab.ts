import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('lab')
    .description('open the notebooks in JupyterLab (outside the checkout, your own copies of them)')
    .argument('[jupyter options...]', 'passed on to JupyterLab, such as --no-browser --port=8890')
    .allowUnknownOption()
    .action(async (jupyterArguments: string[]) => {
      const { lab } = await import('../../jupyter/lab.js');
      process.exitCode = await lab(jupyterArguments, console.error);
    });
}
