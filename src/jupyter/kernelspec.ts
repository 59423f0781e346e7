// The folder from which Jupyter learns how to start the kernel.
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { writeFiles } from '../formats/files';
import { KERNEL, KERNEL_SCRIPT } from './project';

/** Where the kernel stands under one of Jupyter's data folders. */
export const kernelFolder = (dataFolder: string): string =>
  join(dataFolder, 'kernels', KERNEL.name);

export function writeKernelspec(dataFolder: string): void {
  const spec = {
    argv: [process.execPath, KERNEL_SCRIPT, '{connection_file}'],
    display_name: KERNEL.display_name,
    language: KERNEL.language,
    interrupt_mode: 'message',
  };
  const files = new Map<string, string | Uint8Array>([
    // Jupyter serves this folder, which is how live charts get plotly with no network.
    ['plotly.js', readFileSync(require.resolve('plotly.js-dist'))],
    ['kernel.json', `${JSON.stringify(spec, null, 2)}\n`],
  ]);
  writeFiles(kernelFolder(dataFolder), files);
}

/** The user's own Jupyter data folder: what `jupyter --data-dir` prints. */
export function userDataFolder(
  platform: string = process.platform,
  env: NodeJS.ProcessEnv = process.env,
): string {
  if (env.JUPYTER_DATA_DIR) return env.JUPYTER_DATA_DIR;
  if (platform === 'darwin') return join(homedir(), 'Library', 'Jupyter');
  if (platform === 'win32')
    return join(env.APPDATA || join(homedir(), 'AppData', 'Roaming'), 'jupyter');
  return join(env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'jupyter');
}
