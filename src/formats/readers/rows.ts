// Rows of cells, split at tabs, semicolons, commas, bars or spaces. A "quoted" cell, a (tuple) or
// a {dictionary} stays whole. Comments and blank lines are skipped.
import { FILE_LIMITS } from '../limits';
import { lineAt, lines, type TextFile } from '../text';

export interface Row {
  /** Without the empty cells at the end. */
  readonly cells: string[];
  /** With them. */
  readonly width?: number;
  readonly line: number;
  /** It starts with `"# `, as a name may, and as a comment does once a spreadsheet has saved it. */
  readonly isQuoted?: boolean;
}

export const widthOf = (row: Row): number => row.width ?? row.cells.length;

export function rowOf(all: string[], line: number): Row {
  return { cells: all.slice(0, all.findLastIndex(Boolean) + 1), width: all.length, line };
}

export const withoutColumns = (rows: Row[], count = 1): Row[] =>
  rows.map((row) => ({ ...row, cells: row.cells.slice(count), width: widthOf(row) - count }));

/** A space stands for any run of white space. */
export type Separator = '\t' | ';' | ',' | '|' | ' ';

export const MARK = /^(#|%|\/\/)+/;
const COMMENT = /^\s*(#|%|\/\/|"# |sep=.\s*$)/;
const WHOLE = String.raw`"[^"]*(?:""[^"]*)*"|\{.*\}|\([^()"]*\)`;
const WHOLE_CELLS = new RegExp(String.raw`(?<![^\s,;|])(${WHOLE})(?![^\s,;|])`, 'g');

/** How numpy, Python, MATLAB and R print a matrix: `[[0, 1], [1, 0]]`, `A = [0 1; 1 0]`, `[,1]`. */
const ARRAY = /^\s*(\w+\s*=\s*)?([\w.]+\()?\[[\s[]*(,1\]|[-+.\d]|nan|inf|true|false|null|none)/i;

export function looksLikeArray({ start }: TextFile): boolean {
  return (
    ARRAY.test(start.replace(/^[#%].*/gm, '')) && /\][\s);]*$|^\s*\[,1\]|^[^"{]{9000}/.test(start)
  );
}

/** The rows of a file that is one array in brackets. */
export function* arrayRows(source: TextFile): Generator<Row> {
  const { text } = source;
  if (/^\s*\[,1\]/.test(text))
    return yield* rows({ ...source, text: text.replace(/[[\],]/g, '') }, ' ');
  const rowForm = /\[\s*\[/.test(text) ? /[^\s[\],;)][^[\]]*/g : /[^\s[\],;)][^[\];\n]*/g;
  const body = text.replace(/[#%].*/g, '').replace(/^[^[]*/, (lead) => lead.replace(/\S/g, ' '));
  let [line, at] = [1, 0];
  for (const { 0: row, index } of body.matchAll(rowForm)) {
    line += lineAt(body.slice(at, (at = index)), Infinity) - 1;
    source.limit('characters in a row', row.length, line);
    const cells = row.split(/[\s,]+/).filter(Boolean);
    source.limit('columns', cells.length, line);
    if (cells.includes('...')) source.fail('was printed with "..." in place of some values', line);
    yield rowOf(cells, line);
  }
}

export function findSeparator({ text, note }: TextFile): Separator {
  const tabs = new Set<number>();
  const sample: string[] = [];
  for (const line of lines(text.slice(0, 50_000))) {
    if (COMMENT.test(line.text)) continue;
    const bare = line.text
      .slice(0, 2_000)
      .replace(WHOLE_CELLS, '_')
      .replace(/\s#(?!\d).*/, '');
    const tight = bare
      .replace(/ +/g, ' ')
      .replace(/\s?([,;|])\s?/g, '$1')
      .trim();
    if (bare.includes('\t')) tabs.add(line.text.split('\t').length);
    if (/[^\s,;|]/.test(tight) && sample.push(tight) === 50) break;
  }
  const count = (form: RegExp): number => sample.filter((line) => form.test(line)).length;
  const mostly = (form: RegExp): boolean => 2 * count(form) >= sample.length;
  const evenAt = (gap: RegExp): boolean =>
    new Set(sample.map((x) => x.split(gap).length)).size === 1;
  const linesUp = evenAt(/\s+/) && !evenAt(/\t/) && tabs.size > 1; // and is no empty cell
  if (mostly(/\t/) || (tabs.size === 1 && !mostly(/[ ,;|]/))) return linesUp ? ' ' : '\t';
  if (mostly(/;./) && count(/;./) >= count(/\D,|,\D/)) return ';';
  const decimalCommas = mostly(/^[^\s,]+(\s+[^\s,]+|\s+-?\d+,\d+%?){2,}$/);
  if (!mostly(/,./) || decimalCommas) return mostly(/\|./) ? '|' : ' ';
  if (!evenAt(/ /) || !commasInNames(sample.map((line) => line.split(' ')))) return ',';
  note('split the rows at spaces, so the commas are part of the names');
  return ' ';
}

/** Split at spaces, a name with a comma is at both ends of links, or each row ends in a number. */
function commasInNames(words: string[][]): boolean {
  const senders = new Set(words.map(([from]) => from));
  const endsInNumber = (row: string[]): boolean =>
    row.length === 3 && Number.isFinite(Number(row[2])) && row.join(' ').split(',').length !== 2;
  return words.some(([, to]) => to?.includes(',') && senders.has(to)) || words.every(endsInNumber);
}

export function* rows(source: TextFile, separator: Separator, firstLine = 1): Generator<Row> {
  const split = splitter(separator);
  let open: { text: string; line: number } | undefined; // a row whose quoted cell spans lines
  for (const next of lines(source.text)) {
    if (next.line < firstLine || (!open && COMMENT.test(next.text))) continue;
    const { text, line } = open ? { ...open, text: `${open.text} ${next.text}` } : next;
    if (open && next.line > line + 100) break;
    source.limit('characters in a row', text.length, line);
    const cells = split(text);
    open = cells ? undefined : { text, line };
    if (!cells) continue;
    const row = rowOf(cells, line);
    source.limit('columns', row.cells.length, line);
    if (cells.length > 1 || cells[0]) yield row;
  }
  if (open) source.fail('a quote is not closed at the end of its cell', open.line);
}

/** The comments that have several cells, with the mark left on the first. They may be data. */
export function* markedRows({ text }: TextFile, separator: Separator): Generator<Row> {
  const split = splitter(separator);
  let count = 0;
  for (const { text: comment, line } of lines(text)) {
    const [, mark, rest] = /^\s*((?:#|%|\/\/)+ *|(?="# ))(.*)/s.exec(comment) ?? [];
    if (!rest || rest.length > FILE_LIMITS.rowCharacters) continue;
    // Between spaces, the # of a second name would end the row.
    const [first, ...cells] =
      split(separator === ' ' ? rest.replace(/\s#(?=\S)/g, ' ') : rest) ?? [];
    if (!cells.some(Boolean)) continue;
    const isQuoted = mark === '' && !/"[\d.,]+"\s*$/.test(rest); // unless even numbers are
    yield { ...rowOf([mark + first, ...cells], line), isQuoted };
    if (++count > FILE_LIMITS.edges) return;
  }
}

/** The lines above a line, or just those `marked` as comments, as rows: one may be a header. */
export function commentRows(
  { text }: TextFile,
  separator: Separator,
  before: number,
  marked = false,
): Row[] {
  const found: Row[] = [];
  for (const { text: comment, line } of lines(text.slice(0, 50_000))) {
    if (line >= before) break;
    if (marked && !COMMENT.test(comment)) continue;
    const bare = comment.replace(/^[\s#%/]*(\w+: )?/, '');
    for (const gap of new Set<Separator>([separator, ',', ' '])) {
      found.push({ cells: splitter(gap)(bare) ?? [], line });
    }
  }
  return found;
}

/** The function gives undefined for a row that ends inside quotes. */
function splitter(separator: Separator): (text: string) => string[] | undefined {
  const spaced = separator === ' ';
  // Between spaces, any # starts a comment. Elsewhere "Router #2" is a name.
  const comment = spaced ? '#' : String.raw`(?<=\s)#(?!\d)|#\s`;
  const pad = separator === '\t' ? String.raw`[^\S\t]*` : String.raw`\s*`;
  const gap = spaced ? String.raw`\s` : `[${separator}]`;
  const end = `(?:(${gap})|$|(?:${comment}).*)`;
  const whole = new RegExp(`${pad}(${WHOLE})${spaced ? '' : pad}${end}`, 'ys');
  const bare = new RegExp(`${pad}(.*?)${end}`, 'ys');
  return (text) => {
    if (!/["{(#]/.test(text)) {
      return spaced ? text.trim().split(/\s+/) : text.split(separator).map((cell) => cell.trim());
    }
    const cells: string[] = [];
    for (let at = 0; cells.length <= FILE_LIMITS.columns;) {
      whole.lastIndex = bare.lastIndex = at;
      const kept = whole.exec(text);
      const [all, cell, more] = kept ?? bare.exec(text)!;
      if (cell[0] === '"' && !kept) return undefined;
      cells.push((cell[0] === '"' ? cell.slice(1, -1).replaceAll('""', '"') : cell).trim());
      if (more === undefined) break;
      at += all.length;
    }
    return cells;
  };
}
