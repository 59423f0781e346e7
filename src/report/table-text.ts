// A table for reading: as HTML in a notebook, and as aligned text in a terminal.
import { escapeMarkup, printable } from './escape';
import type { Value } from './rows';

const MOST_HTML_ROWS = 40;
const MOST_TEXT_ROWS = 200;

interface Column {
  cells: string[];
  numeric: boolean;
}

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

/** Each column as text, its name first. Past `most` rows, only the first and last ten are kept. */
function format(names: readonly string[], values: readonly Value[][], most: number): Column[] {
  const gap = names.map(() => '…');
  const shown = values.length > most ? [...values.slice(0, 10), gap, ...values.slice(-10)] : values;
  return names.map((name, i) => {
    const numbers = shown.map((row) => row[i]).filter((x) => typeof x === 'number');
    const round = rounding(numbers);
    const cell = (x: Value): string => (typeof x === 'number' ? round(x) : String(x ?? ''));
    const cells = [name, ...shown.map((row) => cell(row[i]))].map(printable);
    return { cells, numeric: numbers.length > 0 };
  });
}

/** One number of decimals for a whole column, giving its smallest value about four digits. */
function rounding(numbers: number[]): (x: number) => string {
  const sizes = numbers.map(Math.abs).filter((x) => x > 1e-9 && Number.isFinite(x));
  const whole = sizes.every(Number.isInteger);
  const decimals = whole ? 0 : 3 - Math.floor(Math.log10(Math.min(...sizes)));
  const kept = Math.max(0, Math.min(decimals, Math.max(...sizes) >= 10 ? 3 : 5));
  return (x) => {
    if (Number.isNaN(x)) return '';
    const unreadable = Math.abs(x) >= 1e9 || (Math.abs(x) > 1e-9 && Math.abs(x) < 10 ** -kept);
    return unreadable ? x.toExponential(2) : x.toFixed(kept);
  };
}
