import { checkChoice, checkKeys, checkList } from '../support/checks';
import { InputError, quote } from '../support/errors';
import type { Chart } from './chart';
import type { Table } from './table';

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

/** The files of a saved figure, by their paths in a project. */
export async function figureFiles(
  name: string,
  options: FigureOptions,
): Promise<Map<string, string | Uint8Array>> {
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

  const files = new Map<string, string | Uint8Array>();
  if (chart) for (const kind of kinds) files.set(`figures/${name}.${kind}`, await chart[kind]());
  if (table) files.set(`data/results/${name}.csv`, table.csv());
  if (parameters) files.set(`data/results/${name}.json`, record(parameters));
  return files;
}

function record(parameters: { seed?: unknown }): string {
  // JSON would drop a function, and write an infinity as null.
  const keep = (_: string, value: unknown): unknown =>
    typeof value === 'function' || (typeof value === 'number' && !Number.isFinite(value))
      ? String(value)
      : value;
  return `${JSON.stringify({ seed: parameters.seed, parameters }, keep, 2)}\n`;
}
