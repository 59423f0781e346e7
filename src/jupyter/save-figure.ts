import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../formats/files';
import { figureFiles, type FigureOptions } from '../report/figure-files';
import { notebook } from './display';
import { committedFiles } from './own-notebooks';
import { OUTPUT_VARIABLE, PACKAGE_ROOT, projectRoot } from './project';

/** The git-ignored folder for a trial of one of the project's own figures. */
const TRIALS = 'out/';

/**
 * Saves a chart as `figures/<name>.svg` and `.png`, its table as `data/results/<name>.csv`, and
 * its parameters and seed beside that as `.json`. It prints the files that it wrote.
 *
 * @example
 * await saveFigure('my-star', { chart, table, parameters, formats: ['svg', 'pdf', 'html'] });
 */
export async function saveFigure(name: string, options: FigureOptions): Promise<void> {
  // Everything is made before anything is written, so that a failure leaves the old set whole.
  const files = await figureFiles(name, options);
  noteStaleCells(name, options.parameters, files);
  const root = process.env[OUTPUT_VARIABLE] ?? projectRoot();
  const folder = notebook.display && root === PACKAGE_ROOT && altersCommitted(files) ? TRIALS : '';
  writeFiles(join(root, folder), files);
  if (folder) console.log(`This differs from the committed ${name}, so it goes in ${folder}.`);
  console.log([...files.keys()].map((file) => `Saved ${folder}${file}`).join('\n'));
}

type Files = Awaited<ReturnType<typeof figureFiles>>;

function noteStaleCells(name: string, parameters: object | undefined, files: Files): void {
  const stale = notebook.staleCells?.(parameters) ?? [];
  if (stale.length === 0) return;
  const advice = 'Run again from there down, and save again.';
  console.warn([`Warning: ${name} may be out of date.`, ...stale, advice].join('\n'));
  const record = `data/results/${name}.json`;
  if (!files.has(record)) return;
  const noted = { stale, ...JSON.parse(files.get(record) as string) };
  files.set(record, `${JSON.stringify(noted, undefined, 2)}\n`);
}

function altersCommitted(files: Files): boolean {
  const altered = [...files].filter(([file, content]) => {
    const path = join(PACKAGE_ROOT, file);
    return existsSync(path) && !readFileSync(path).equals(Buffer.from(content));
  });
  return altered.length > 0 && committedFiles().some((file) => files.has(file));
}
