import { writeFiles } from '../formats/files';
import { figureFiles, type FigureOptions } from '../report/figure-files';
import { OUTPUT_VARIABLE, projectRoot } from './project';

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
  writeFiles(process.env[OUTPUT_VARIABLE] ?? projectRoot(), files);
  console.log([...files.keys()].map((file) => `Saved ${file}`).join('\n'));
}
