// Runs notebooks headlessly. Each saves into a folder of its own, and its files move into place
// only when its last cell has succeeded.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { InputError, unknownName } from '../support/errors';
import { filesUnder, makeFolder, writeFiles } from '../formats/files';
import { Kernel } from './client';
import { formatNotebook, hasTag, INJECTED, type Notebook, readNotebook } from './notebook';
import { ownNotebooks } from './own-notebooks';
import { KERNEL, OUTPUT_VARIABLE, PACKAGE_ROOT, projectRoot } from './project';
import { runNotebook } from './run-notebook';

export interface ReproduceOptions {
  /** Notebooks by name, or by the start of one. None means all. */
  names: string[];
  out?: string;
  /** Parameters' values, as typed. */
  set?: Record<string, string>;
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
  const own = ownNotebooks();
  const paths = select(findNotebooks(root, [...own.keys()]), options.names);
  const notebooks = paths.map(readNotebook);
  for (const notebook of notebooks) {
    notebook.cells = notebook.cells.filter((cell) => !hasTag(cell, INJECTED));
  }
  if (options.set) (await import('./parameters.js')).setParameters(notebooks, options.set);
  const out = resolve(options.out ?? root);
  makeFolder(out);

  reporter.begin(paths.map(nameOf), out);
  const waiting = paths.map((path, i) => ({ path, name: nameOf(path), notebook: notebooks[i] }));
  const work = async (lane: number): Promise<void> => {
    const runner = new Runner(out);
    while (waiting.length > 0) {
      // The first lane keeps the order, so that the figures come first. The others begin with the
      // slow notebooks, so that none is left to run alone at the end.
      const slow = waiting.findIndex(({ name }) => lane > 0 && own.get(name)?.slow);
      const [{ path, name, notebook }] = waiting.splice(Math.max(slow, 0), 1);
      await runner
        .run(path, notebook, own.has(name), (text) => reporter.progress(name, text))
        .then(
          (files) => reporter.done(name, files),
          (error: Error) => reporter.failed(name, error.message),
        );
    }
    await runner.stop();
  };
  await Promise.all(Array.from({ length: options.jobs ?? DEFAULT_JOBS }, (_, lane) => work(lane)));
}

/**
 * Runs notebooks in turn. The project's own leave nothing behind but variables, so they hand on
 * their kernel, with its compiler, plotly and threads warm. Any other gets a new one.
 */
class Runner {
  private warm?: { kernel: Kernel; cwd: string };

  constructor(private readonly out: string) {}

  async run(
    path: string,
    notebook: Notebook,
    own: boolean,
    onProgress: (status: string) => void,
  ): Promise<string[]> {
    const stage = mkdtempSync(join(tmpdir(), 'age-debt-'));
    const clear = (): void => rmSync(stage, { recursive: true, force: true });
    process.once('exit', clear);
    let reusable = false;
    try {
      onProgress('starting its kernel');
      const cwd = dirname(path);
      if (!own || this.warm?.cwd !== cwd) await this.stop();
      this.warm ??= { kernel: await Kernel.start(cwd), cwd };
      const variables = { [OUTPUT_VARIABLE]: stage };
      await runNotebook(this.warm.kernel, notebook, { variables, onProgress });
      reusable = own;
      const saves = filesUnder(stage).map((file) => file.replaceAll(sep, '/'));
      if (own) notebook.metadata['age-debt'] = { saves };
      const files = new Map<string, string | Uint8Array>();
      for (const file of saves) files.set(file, readFileSync(join(stage, file)));
      files.set(`notebooks/${basename(path)}`, formatNotebook(notebook));
      writeFiles(this.out, files);
      return [...files.keys()];
    } finally {
      if (!reusable) await this.stop();
      process.off('exit', clear);
      clear();
    }
  }

  async stop(): Promise<void> {
    await this.warm?.kernel.stop();
    this.warm = undefined;
  }
}

const nameOf = (path: string): string => basename(path, '.ipynb');

/** The package's notebooks in their order, then the user's. A copy stands for the original. */
function findNotebooks(root: string, order: string[]): Map<string, string> {
  const found = new Map<string, string>();
  for (const folder of new Set([PACKAGE_ROOT, root].map((base) => join(base, 'notebooks')))) {
    for (const file of existsSync(folder) ? readdirSync(folder).sort() : []) {
      if (file.endsWith('.ipynb')) found.set(nameOf(file), join(folder, file));
    }
  }
  const rank = (name: string): number =>
    order.includes(name) ? order.indexOf(name) : order.length;
  return new Map([...found].sort(([a], [b]) => rank(a) - rank(b)));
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
