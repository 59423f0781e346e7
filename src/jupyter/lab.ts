// Opens JupyterLab on the notebooks. The kernel is offered through JUPYTER_PATH, so the user's own
// Jupyter set-up is neither read for it nor changed, and Jupyter's token and address stay as they are.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import spawn from 'cross-spawn';
import { filesUnder, writeFiles } from '../formats/files';
import { findJupyterLab, INSTALL_HELP } from './find-jupyterlab';
import { writeKernelspec } from './kernelspec';
import { FIRST_NOTEBOOK } from './own-notebooks';
import { PACKAGE_ROOT, projectRoot } from './project';

/** Resolves with JupyterLab's exit code when it ends. */
export async function lab(
  jupyterArguments: string[],
  say: (text: string) => void,
): Promise<number> {
  const root = projectRoot();
  if (root !== PACKAGE_ROOT) say(copyNotebooks(root));
  const cache = join(root, '.cache', 'age-debt');
  writeFiles(cache, new Map([['.gitignore', '*\n']]));
  writeKernelspec(cache);

  const program = findJupyterLab(join(cache, 'venv'), say);
  if (!program) {
    say(INSTALL_HELP);
    return 1;
  }
  const [command, ...rest] = program;
  const JUPYTER_PATH = [cache, process.env.JUPYTER_PATH].filter(Boolean).join(delimiter);
  const child = spawn(
    command,
    [...rest, ...ourFlags(root, jupyterArguments), ...jupyterArguments],
    {
      env: { ...process.env, JUPYTER_PATH },
      stdio: 'inherit',
    },
  );
  // A terminal sends Ctrl-C to Jupyter as well, which asks before it shuts down.
  process.on('SIGINT', () => process.stdin.isTTY || child.kill('SIGTERM'));
  process.on('SIGTERM', () => child.kill('SIGTERM'));
  const [code] = await once(child, 'exit');
  return code ?? 1;
}

/** Jupyter refuses a setting given twice, under any of its names, so the user's own replaces ours. */
function ourFlags(root: string, theirs: string[]): string[] {
  const given = (names: RegExp): boolean => theirs.some((flag) => names.test(flag));
  if (given(/^--(\w+App\.)?(root|notebook)[-_]dir(=|$)/)) return [];
  const page = `--LabApp.default_url=/lab/tree/notebooks/${FIRST_NOTEBOOK}.ipynb`;
  const opensOwn = given(/^--\w+App\.default_url/) || (theirs.length > 0 && existsSync(theirs[0]));
  return [`--ServerApp.root_dir=${root}`, ...(opensOwn ? [] : [page])];
}

/** Copies the notebooks and the inputs that they read, but no file that is there already. */
function copyNotebooks(root: string): string {
  const originals = ['notebooks', 'data']
    .flatMap((folder) => filesUnder(join(PACKAGE_ROOT, folder)).map((file) => join(folder, file)))
    .filter((file) => !file.startsWith(join('data', 'results')));
  const missing = originals.filter((file) => !existsSync(join(root, file)));
  writeFiles(root, new Map(missing.map((x) => [x, readFileSync(join(PACKAGE_ROOT, x))])));
  const kept = originals.length - missing.length;
  return [
    missing.length > 0 && `Copied ${missing.length} files to notebooks/ and data/ in ${root}.`,
    kept > 0 && `Kept your ${kept} existing files; delete one to get a fresh copy of it.`,
  ]
    .filter(Boolean)
    .join(' ');
}
