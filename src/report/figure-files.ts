import { checkChoice, checkKeys, checkList } from '../support/checks';
import { InputError, quote } from '../support/errors';
import { asChart, type Chart } from './chart';
import type { PlainFigure } from './figure';
import type { Paper } from './paper';
import type { Rows } from './rows';
import { isTable, type Table, table as tabulate } from './table';

const FORMATS = ['svg', 'png', 'pdf', 'html', 'tex'] as const;
const KEYS = ['chart', 'table', 'parameters', 'formats', 'paper', 'data', 'layout', 'config'];

export interface FigureOptions extends Partial<PlainFigure> {
  /** A chart, or plotly's `{ data, layout }`, whose keys may also stand here by themselves. */
  chart?: Chart | PlainFigure;
  /** The numbers behind the chart. */
  table?: Table | Rows;
  /** What the run was given, the seed included. */
  parameters?: object;
  /** Draws the chart at its true width in a paper, and adds `pdf` to the default formats. */
  paper?: Paper;
  /** By default `['svg', 'png']`. A `pdf` is vector, an `html` page is live, and `tex` is the table. */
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
  checkKeys(options, KEYS);
  const { data, layout, config, paper, parameters } = options;
  const { formats = ['svg', 'png', ...(paper ? ['pdf'] : [])] } = options;
  const given = options.chart ?? (data && { data, layout, config });
  const chart = given && (paper === undefined ? asChart(given) : asChart(given).paper(paper));
  const table = options.table && (isTable(options.table) ? options.table : tabulate(options.table));
  if (!chart && !table) throw new InputError('saveFigure needs a chart, a table or both');
  checkList(formats, 'a list of formats', ['formats']);
  const kinds = formats.map((x) =>
    checkChoice(x as (typeof FORMATS)[number], FORMATS, ['formats']),
  );
  if (kinds.includes('tex') && !table) throw new InputError('"tex" needs a table', ['formats']);

  const files = new Map<string, string | Uint8Array>();
  for (const kind of kinds) {
    // 384 dots to the inch for print.
    const drawn =
      kind === 'png' && paper ? chart?.png(4) : kind === 'tex' ? table?.latex() : chart?.[kind]();
    if (drawn) files.set(`figures/${name}.${kind}`, await drawn);
  }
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
