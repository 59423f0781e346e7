// Runs notebooks headlessly. Each saves into a folder of its own, and its files move into place
// only when its last cell has succeeded.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError, unknownName } from '../support/errors';
import { filesUnder, makeFolder, writeFiles } from '../formats/files';
import { formatNotebook, hasTag, INJECTED, type Notebook, readNotebook } from './notebook';
import { KERNEL, OUTPUT_VARIABLE, PACKAGE_ROOT, projectRoot } from './project';
import { runNotebook } from './run-notebook';

export interface ReproduceOptions {
  /** Notebooks by name, or by the start of one. None means all. */
  names: string[];
  out?: string;
  set?: Record<string, unknown>;
  /** How many notebooks run at once. */
  jobs?: number;
}

export interface Reporter {
  begin(names: string[], out: string): void;
  progress(name: string, status: string): void;
  done(name: string, files: string[]): void;
  failed(name: string, message: string): void;
}

/**
 * A notebook spends seconds on one thread, compiling and drawing, and the rest in a pool that uses
 * every core. A few at once fill those gaps; more would only multiply the pools.
 */
const DEFAULT_JOBS = Math.min(availableParallelism(), 4);

export async function reproduce(options: ReproduceOptions, reporter: Reporter): Promise<void> {
  const root = projectRoot();
  const paths = select(findNotebooks(root), options.names);
  const notebooks = paths.map(readNotebook);
  for (const notebook of notebooks) {
    notebook.cells = notebook.cells.filter((cell) => !hasTag(cell, INJECTED));
  }
  if (options.set) (await import('./parameters.js')).setParameters(notebooks, options.set);
  const out = resolve(options.out ?? root);
  makeFolder(out);

  reporter.begin(paths.map(nameOf), out);
  const waiting = paths.entries();
  const work = async (): Promise<void> => {
    for (const [index, path] of waiting) {
      const name = nameOf(path);
      await runStaged(path, notebooks[index], out, (text) => reporter.progress(name, text)).then(
        (files) => reporter.done(name, files),
        (error: Error) => reporter.failed(name, error.message),
      );
    }
  };
  await Promise.all(Array.from({ length: options.jobs ?? DEFAULT_JOBS }, work));
}

async function runStaged(
  path: string,
  notebook: Notebook,
  out: string,
  onProgress: (status: string) => void,
): Promise<string[]> {
  const stage = mkdtempSync(join(tmpdir(), 'age-debt-'));
  const clear = (): void => rmSync(stage, { recursive: true, force: true });
  process.once('exit', clear);
  try {
    onProgress('starting its kernel');
    const variables = { [OUTPUT_VARIABLE]: stage };
    await runNotebook(notebook, { cwd: dirname(path), variables, onProgress });
    const files = new Map<string, string | Uint8Array>();
    for (const file of filesUnder(stage)) files.set(file, readFileSync(join(stage, file)));
    files.set(join('notebooks', basename(path)), formatNotebook(notebook));
    writeFiles(out, files);
    return [...files.keys()];
  } finally {
    process.off('exit', clear);
    clear();
  }
}

const nameOf = (path: string): string => basename(path, '.ipynb');

/** The package's notebooks and the project's own. A project's copy stands for the original. */
function findNotebooks(root: string): Map<string, string> {
  const found = new Map<string, string>();
  for (const folder of new Set([PACKAGE_ROOT, root].map((base) => join(base, 'notebooks')))) {
    for (const file of existsSync(folder) ? readdirSync(folder).sort() : []) {
      if (file.endsWith('.ipynb')) found.set(nameOf(file), join(folder, file));
    }
  }
  return found;
}

function select(found: Map<string, string>, wanted: string[]): string[] {
  const names = [...found.keys()];
  const ours = (name: string): boolean =>
    (readNotebook(found.get(name)!).metadata.kernelspec?.name ?? KERNEL.name) === KERNEL.name;
  const matching = (typed: string): string[] => {
    const start = nameOf(typed);
    if (found.has(start)) return [start];
    // `fig1` is the start of fig1-relay, and not of fig10.
    const cutsNumber = (name: string): boolean =>
      /\d$/.test(start) && /\d/.test(name[start.length]);
    const matches = names.filter((name) => start && name.startsWith(start) && !cutsNumber(name));
    if (matches.length === 0) throw new InputError(unknownName('notebook', typed, names));
    return matches;
  };
  const chosen = wanted.length > 0 ? wanted.flatMap(matching) : names.filter(ours);
  return [...new Set(chosen)].map((name) => found.get(name)!);
}
