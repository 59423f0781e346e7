import { existsSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('kernel')
    .description('register the kernel with your own Jupyter or VS Code')
    .option('--prefix <dir>', 'for one virtual or conda environment, not for your account')
    .option('--remove', 'unregister it')
    .action(async ({ prefix, remove }: { prefix?: string; remove?: boolean }) => {
      const spec = await import('../../jupyter/kernelspec.js');
      const { KERNEL } = await import('../../jupyter/project.js');
      const data = prefix ? resolve(prefix, 'share', 'jupyter') : spec.userDataFolder();
      const folder = spec.kernelFolder(data);
      if (remove) {
        const found = existsSync(folder);
        rmSync(folder, { recursive: true, force: true });
        console.log(found ? `Removed ${folder}` : `No kernel is registered in ${folder}`);
      } else {
        spec.writeKernelspec(data);
        console.log(`Registered the kernel "${KERNEL.display_name}" in ${folder}`);
      }
    });
}
