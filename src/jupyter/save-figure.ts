import { checkChoice, checkKeys, checkList } from '../model/checks';
import { InputError, quote } from '../model/errors';
import type { Chart } from '../report/chart';
import type { Table } from '../report/table';
import { writeFiles } from '../formats/files';
import { OUTPUT_VARIABLE, projectRoot } from './project';

const FORMATS = ['svg', 'png', 'pdf', 'html'] as const;

export interface FigureOptions {
  chart?: Chart;
  /** The numbers behind the chart. */
  table?: Table;
  /** What the run was given, the seed included. */
  parameters?: object;
  /** The chart's files: by default `['svg', 'png']`. A `pdf` is vector; an `html` page is live. */
  formats?: readonly string[];
}

/**
 * Saves a chart as `figures/<name>.svg` and `.png`, its table as `data/results/<name>.csv`, and
 * its parameters and seed beside that as `.json`. It prints the files that it wrote.
 *
 * @example
 * await saveFigure('my-star', { chart, table, parameters, formats: ['svg', 'pdf', 'html'] });
 */
export async function saveFigure(name: string, options: FigureOptions): Promise<void> {
  if (typeof name !== 'string' || !/^[\p{L}\p{N}][\p{L}\p{N} _.=+-]{0,99}$/u.test(name)) {
    throw new InputError(`expected a figure's name such as "my-star", not ${quote(name)}`);
  }
  checkKeys(options, ['chart', 'table', 'parameters', 'formats']);
  const { chart, table, parameters, formats = ['svg', 'png'] } = options;
  if (!chart && !table) throw new InputError('saveFigure needs a chart, a table or both');
  checkList(formats, 'a list of formats', ['formats']);
  const kinds = formats.map((x) =>
    checkChoice(x as (typeof FORMATS)[number], FORMATS, ['formats']),
  );

  // Everything is made before anything is written, so that a failure leaves the old set whole.
  const files = new Map<string, string | Uint8Array>();
  if (chart) for (const kind of kinds) files.set(`figures/${name}.${kind}`, await chart[kind]());
  if (table) files.set(`data/results/${name}.csv`, table.csv());
  if (parameters) files.set(`data/results/${name}.json`, record(parameters));
  writeFiles(process.env[OUTPUT_VARIABLE] ?? projectRoot(), files);
  console.log([...files.keys()].map((file) => `Saved ${file}`).join('\n'));
}

function record(parameters: { seed?: unknown }): string {
  // JSON would drop a function, and write an infinity as null.
  const keep = (_: string, value: unknown): unknown =>
    typeof value === 'function' || (typeof value === 'number' && !Number.isFinite(value))
      ? String(value)
      : value;
  return `${JSON.stringify({ seed: parameters.seed, parameters }, keep, 2)}\n`;
}
