// A table for reading: as HTML in a notebook, as aligned text in a terminal, and as LaTeX.
import { escapeLatex, escapeMarkup, printable } from './escape';
import type { Value } from './rows';

const MOST_HTML_ROWS = 40;
const MOST_TEXT_ROWS = 200;

interface Column {
  cells: string[];
  numeric: boolean;
}

/** The name of the column that holds half the width of another's interval. They read as one. */
export const marginOf = (name: string): string => `${name} ±`;

export function htmlTable(names: readonly string[], values: readonly Value[][]): string {
  const columns = format(names, values, MOST_HTML_ROWS);
  const line = (row: number, tag: string): string => {
    const cells = columns.map(({ cells, numeric }) => {
      return `<${tag}${numeric ? '' : ' style="text-align:left"'}>${escapeMarkup(cells[row])}</${tag}>`;
    });
    return `<tr>${cells.join('')}</tr>`;
  };
  const body = (columns[0]?.cells ?? []).slice(1).map((_, row) => line(row + 1, 'td'));
  return [
    '<table class="dataframe mathjax_ignore tex2jax_ignore">',
    `<thead>${line(0, 'th')}</thead>`,
    `<tbody>\n${body.join('\n')}\n</tbody>`,
    '</table>',
    ...(values.length > MOST_HTML_ROWS ? [`<p>${values.length} rows</p>`] : []),
  ].join('\n');
}

export function textTable(names: readonly string[], values: readonly Value[][]): string {
  const columns = format(names, values, MOST_TEXT_ROWS).map(({ cells, numeric }) => {
    const width = Math.max(...cells.map((cell) => cell.length));
    return cells.map((cell) => (numeric ? cell.padStart(width) : cell.padEnd(width)));
  });
  const lines = (columns[0] ?? []).map((_, row) => columns.map((cells) => cells[row]).join('  '));
  if (values.length > MOST_TEXT_ROWS) lines.push(`${values.length} rows`);
  return lines.map((line) => line.trimEnd()).join('\n');
}

export function latexTable(names: readonly string[], values: readonly Value[][]): string {
  const columns = format(names, values, Infinity);
  const cell = (text: string): string => {
    if (!/^-?(Infinity|\d[\d.e+-]*)( ± \d[\d.e+-]*)?$/.test(text)) return escapeLatex(text);
    const power = (_: string, exponent: string): string => `\\times10^{${Number(exponent)}}`;
    return `$${text
      .replace(/e([-+]\d+)/g, power)
      .replace('±', '\\pm')
      .replace('Infinity', '\\infty')}$`;
  };
  const [head = '', ...body] = (columns[0]?.cells ?? []).map((_, row) => {
    const cells = columns.map(({ cells, numeric }) =>
      (numeric && row > 0 ? cell : escapeLatex)(cells[row]),
    );
    return `${cells.join(' & ')} \\\\`;
  });
  const alignment = columns.map(({ numeric }) => (numeric ? 'r' : 'l')).join('') || 'l';
  const lines = ['\\toprule', head, '\\midrule', ...body, '\\bottomrule'];
  return `\\begin{tabular}{${alignment}}\n${lines.join('\n')}\n\\end{tabular}\n`;
}

/** Each column as text, its name first. Past `most` rows, only the first and last ten are kept. */
function format(names: readonly string[], values: readonly Value[][], most: number): Column[] {
  const gap = names.map(() => '…');
  const shown = values.length > most ? [...values.slice(0, 10), gap, ...values.slice(-10)] : values;
  const isMargin = (i: number): boolean => i > 0 && names[i] === marginOf(names[i - 1]);
  return names.flatMap((name, i) => {
    if (isMargin(i)) return [];
    const numbers = shown.map((row) => row[i]).filter((x) => typeof x === 'number');
    const margins = shown.map((row) => row[i + 1]).filter((x) => typeof x === 'number');
    const round = rounding(numbers, isMargin(i + 1) ? margins : []);
    const cell = (x: Value): string => (typeof x === 'number' ? round(x) : String(x ?? ''));
    const margin = (x: Value): string =>
      isMargin(i + 1) && Number.isFinite(x) ? ` ± ${cell(x)}` : '';
    const cells = [name, ...shown.map((row) => cell(row[i]) + margin(row[i + 1]))].map(printable);
    return { cells, numeric: numbers.length > 0 };
  });
}

/** One number of decimals for a whole column, giving its smallest value about four digits. */
function rounding(numbers: number[], margins: number[]): (x: number) => string {
  const sizes = numbers.map(Math.abs).filter((x) => x > 1e-9 && Number.isFinite(x));
  const whole = sizes.every(Number.isInteger) && !margins.some((x) => x % 1);
  const decimals = whole ? 0 : 3 - Math.floor(Math.log10(Math.min(...sizes)));
  const kept = Math.max(0, Math.min(decimals, Math.max(...sizes) >= 10 ? 3 : 5));
  return (x) => {
    if (Number.isNaN(x)) return '';
    const unreadable = Math.abs(x) >= 1e9 || (Math.abs(x) > 1e-9 && Math.abs(x) < 10 ** -kept);
    return unreadable ? x.toExponential(2) : x.toFixed(kept);
  };
}
