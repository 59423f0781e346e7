// A table for reading: as HTML in a notebook, as aligned text in a terminal, and as LaTeX.
import { escapeMarkup, printable } from './escape';
import { escapeLatex, warnOfForeignLetters } from './latex';
import { MARK } from './remarks';
import { decimalsFor, rounded } from './rounding';
import { marginOf, type Row, type Value } from './rows';

const MOST_HTML_ROWS = 40;
const MOST_TEXT_ROWS = 200;

export interface Grid {
  columns: string[];
  rows: Row[];
  /** For each row, the kinds of warning of each cell's runs, where no column gives them. */
  warned?: Map<string, string[]>[];
  /** The columns that say which case a row is. Default: those before `policy`. */
  labels?: readonly string[];
}

interface Column {
  /** The first is the column's name. */
  cells: string[];
  numeric: boolean;
}

export function htmlTable(grid: Grid): string {
  const columns = format(grid, MOST_HTML_ROWS);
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
    ...footnotes(grid, MOST_HTML_ROWS).map((text) => `<p>${escapeMarkup(text)}</p>`),
  ].join('\n');
}

export function textTable(grid: Grid): string {
  const columns = format(grid, MOST_TEXT_ROWS).map(({ cells, numeric }) => {
    // A mark stands to the right of the digits, so that those stay in line.
    const room = cells.some((cell) => cell.endsWith(MARK)) && numeric ? ' ' : '';
    const texts = cells.map((cell) => (cell.endsWith(MARK) ? cell : cell + room));
    const width = Math.max(...texts.map((text) => text.length));
    return texts.map((text) => (numeric ? text.padStart(width) : text.padEnd(width)));
  });
  const lines = (columns[0] ?? []).map((_, row) => columns.map((cells) => cells[row]).join('  '));
  return [...lines, ...footnotes(grid, MOST_TEXT_ROWS)].map((line) => line.trimEnd()).join('\n');
}

export function latexTable(grid: Grid): string {
  const columns = format(grid, Infinity);
  const [head = '', ...body] = (columns[0]?.cells ?? []).map((_, row) => {
    const cells = columns.map(({ cells, numeric }) =>
      (numeric && row > 0 ? latexNumber : escapeLatex)(cells[row]),
    );
    return `${cells.join(' & ')} \\\\`;
  });
  const notes = footnotes(grid, Infinity).map(
    (text) => `\\multicolumn{${columns.length}}{l}{\\footnotesize ${escapeLatex(text)}} \\\\`,
  );
  const alignment = columns.map(({ numeric }) => (numeric ? 'r' : 'l')).join('') || 'l';
  const lines = ['\\toprule', head, '\\midrule', ...body, '\\bottomrule', ...notes];
  const latex = `\\begin{tabular}{${alignment}}\n${lines.join('\n')}\n\\end{tabular}\n`;
  warnOfForeignLetters(latex);
  return latex;
}

function latexNumber(text: string): string {
  if (!/^\(?-?(Infinity|\d[\d.]*)( ± \d[\d.]*)?\)?(e[-+]\d+)?†?$/.test(text))
    return escapeLatex(text);
  const formula = text
    .replace(/e([-+]\d+)/, (_, exponent) => `\\times10^{${Number(exponent)}}`)
    .replace('±', '\\pm')
    .replace('Infinity', '\\infty')
    .replace(MARK, '{}^\\dagger');
  return `$${formula}$`;
}

function footnotes({ rows, warned = [] }: Grid, most: number): string[] {
  const kinds = [...new Set(warned.flatMap((cells) => [...cells.values()].flat()))].map(printable);
  return [
    ...(rows.length > most ? [`${rows.length} rows`] : []),
    ...(kinds.length > 0 ? [`${MARK} A run warned: ${kinds.join(', ')}`] : []),
  ];
}

/** Each column as text. Past `most` rows, only the first and last ten are kept. */
function format(grid: Grid, most: number): Column[] {
  const { columns: names, rows, warned } = grid;
  const { labels = names.slice(0, Math.max(0, names.indexOf('policy'))) } = grid;
  const [all, cut] = [[...rows.keys()], rows.length > most];
  const shown = cut ? [...all.slice(0, 10), ...all.slice(-10)] : all;
  const valuesOf = (some: string[]): Value[][] => shown.map((i) => some.map((x) => rows[i][x]));
  const columns: Column[] = [];
  for (let first = 0; first < names.length;) {
    const next = names.slice(first, first + 3);
    const group = next.slice(0, groupWidth(next, valuesOf(next)));
    const texts = formatGroup(valuesOf(group), labels.includes(group[0]));
    // A value and its margin read as one column.
    for (const [i, name] of (group.length === 2 ? [group[0]] : group).entries()) {
      const cells = shown.map(
        (row, j) => texts[j][i] + (warned?.[row].get(name)?.length ? MARK : ''),
      );
      if (cut) cells.splice(10, 0, '…');
      const numeric = shown.some((row) => typeof rows[row][name] === 'number');
      columns.push({ cells: [name, ...cells].map(printable), numeric });
    }
    first += group.length;
  }
  return columns;
}

/** How many of these columns are rounded with the first: a value, with its margin or its two ends. */
function groupWidth([name, second, third]: string[], rows: Value[][]): number {
  if (second === marginOf(name)) return 2;
  const isEnds = (low: string, high: string): boolean => second === low && third === high;
  const outside = rows.every(([x, low, high]) => x! < low! || x! > high!);
  return (isEnds('low', 'high') || isEnds(`${name}Low`, `${name}High`)) && !outside ? 3 : 1;
}

function formatGroup(rows: Value[][], isLabel: boolean): string[][] {
  const numbers = rows.map((row) => row.map((x) => (typeof x === 'number' ? x : NaN)));
  const margins = numbers.map((x) => (x.length === 3 ? (x[2] - x[1]) / 2 : x[1]));
  // Whole values may have ends that are not whole.
  const whole = numbers.every(([x]) => !(x % 1));
  const values = numbers.flatMap((x) => (x.length === 3 && whole ? x : x[0]));
  let decimals = decimalsFor(values, margins);
  // A swept value such as 0.25 was chosen, not measured, so zeros after it say nothing.
  while (isLabel && decimals > 0 && values.every((x) => +x.toFixed(decimals - 1) === x)) decimals--;
  return rows.map((row, i) => {
    const { digits, power } = rounded(numbers[i], decimals);
    if (row.length === 2 && numbers[i].every(Number.isFinite)) {
      return [power ? `(${digits.join(' ± ')})${power}` : digits.join(' ± ')];
    }
    return row.map((x, j) =>
      typeof x === 'number' ? digits[j] + (Number.isFinite(x) ? power : '') : String(x ?? ''),
    );
  });
}
