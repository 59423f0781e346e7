import { rmSync } from 'node:fs';
import { join } from 'node:path';
import spawn from 'cross-spawn';

/** A program and its first arguments. */
export type Program = readonly string[];

export const INSTALL_HELP: string = `JupyterLab is not on PATH, and could not be installed. Do one of these, then try again:
  install uv (https://docs.astral.sh/uv/), which fetches JupyterLab and Python by itself
  install Python 3.9 or later with its venv module (Debian, Ubuntu: sudo apt install python3-venv)
  install JupyterLab yourself: pipx install jupyterlab, or conda install -c conda-forge jupyterlab
Each needs the network once. \`age-debt reproduce\` runs the notebooks with none of them.`;

/** The JupyterLab on PATH; or else one through uv, or in a virtual environment at `venv`. */
export function findJupyterLab(venv: string, say: (text: string) => void): Program | undefined {
  const windows = process.platform === 'win32';
  const python = join(venv, windows ? 'Scripts' : 'bin', windows ? 'python.exe' : 'python');
  const local = [python, '-m', 'jupyterlab'];
  const present = [['jupyter-lab'], ['jupyter', 'lab'], local].find(answers);
  if (present) return present;

  if (answers(['uv'])) {
    say('JupyterLab is not on PATH. Getting it through uv.');
    const throughUv = ['uv', 'tool', 'run', '--from', 'jupyterlab', 'jupyter-lab'];
    if (succeeds([...throughUv, '--version'])) return throughUv;
  }

  const system = [['python3'], ['python'], ['py', '-3']].find(answers);
  if (!system) return undefined;
  say(`JupyterLab is not on PATH. Installing it in ${venv}`);
  const installed =
    succeeds([...system, '-m', 'venv', '--clear', venv]) &&
    succeeds([python, '-m', 'pip', 'install', '--quiet', '--retries', '1', 'jupyterlab']);
  if (installed) return local;
  rmSync(venv, { recursive: true, force: true });
  return undefined;
}

function answers([command, ...rest]: Program): boolean {
  return spawn.sync(command, [...rest, '--version'], { stdio: 'ignore' }).status === 0;
}

/** Runs a step whose output the user should see. */
function succeeds([command, ...rest]: Program): boolean {
  return spawn.sync(command, rest, { stdio: ['ignore', 2, 2] }).status === 0;
}
