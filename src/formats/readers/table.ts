// A table as people save it: perhaps a title, a header and units, then the rows, perhaps a total.
import { quote } from '../../support/errors';
import { FILE_LIMITS } from '../limits';
import type { TextFile } from '../text';
import { isMeasure } from './headings';
import { arrayRows, commentRows, findSeparator, looksLikeArray, type Row, rows } from './rows';
import { type Separator, withoutColumns } from './rows';

/** A file's rows, before it is known what kind of table they make. */
export interface Sheet {
  readonly source: TextFile;
  readonly separator: Separator;
  readonly rows: Row[];
  /** With those that have only separators. */
  readonly withBlankRows: Row[];
  /** Whether a comment with headings is the header. `hasRival` if a row could be that too. */
  readonly heeds?: (comment: Row, hasRival: boolean) => boolean;
}

export interface Table {
  readonly header: Row | undefined;
  readonly body: Row[];
}

/** How one kind of table tells its opening rows from its data. */
interface Opening {
  /** The row has headings that this kind of table knows. */
  isHeader(row: Row, body: Row[]): boolean;
  /** The row is not data: it is a title, or a header in unknown words. */
  isStray(row: Row, body: Row[]): boolean;
}

export const OPENING_ROWS = 10;
const UNIT = /^(|[-–=]+|%|k?m|dBm?|\[\D*\]|\(\D*\))$/;
export const SUMMARY = /^((grand )?total|sum|mean|average):?$/i;

export function readSheet(source: TextFile): Sheet {
  const isArray = looksLikeArray(source);
  const separator = isArray ? ' ' : findSeparator(source);
  const sheet: Sheet = { source, separator, rows: [], withBlankRows: [] };
  for (const row of isArray ? arrayRows(source) : rows(source, separator)) {
    if (sheet.withBlankRows.length <= 2 * FILE_LIMITS.columns) sheet.withBlankRows.push(row);
    if (row.cells.length === 0) continue;
    source.limit('edges', sheet.rows.push(row) - OPENING_ROWS, row.line);
  }
  if (sheet.rows.length === 0) source.fail('has only comments and blank rows');
  return sheet;
}

/** `given` headings replace the file's own. */
export function readTable(
  { source, separator, rows: all, heeds }: Sheet,
  given: readonly string[] | undefined,
  kind: Opening,
): Table {
  const opening = all.slice(0, Math.min(OPENING_ROWS, all.length - 1));
  if (all.length === 1 && kind.isHeader(all[0], all)) {
    source.fail('has a header and no rows', all[0].line);
  }
  const known = opening.findIndex((row) => kind.isHeader(row, all));
  let start = known + 1;
  while (known < 0 && start < opening.length && kind.isStray(all[start], all)) start++;
  const [above, data] = [all.slice(0, start), all.slice(start)];
  if (start > 0 && data.length > 1 && data[0].cells.every((cell) => UNIT.test(cell))) {
    above.unshift(data.shift()!);
  }
  const [foot] = data[data.length - 1].cells;
  const isTotal = SUMMARY.test(foot) && !data.slice(0, -1).some((x) => x.cells.includes(foot));
  if (isTotal && data.length > 2) above.unshift(data.pop()!);
  const width = data.reduce((most, row) => Math.max(most, row.cells.length), 0);
  const fits = (row?: Row): boolean => row?.cells.length === width && row.line < data[0].line;
  const comments = known >= 0 ? [] : commentRows(source, separator, data[0].line);
  const comment = comments.findLast((x) => fits(x) && !isProse(x) && kind.isHeader(x, all));
  const hasRow = known >= 0 || fits(above.at(-1));
  const header = comment && heeds?.(comment, hasRow) ? comment : hasRow ? above.pop() : undefined;

  noteSkipped(source, above);
  if (given) {
    if (header) source.note('"columns" replaces the headings of this row', header.line);
    const body = header ? data : withoutMargin(data);
    const misfit = body.find(({ cells }) => cells.length > given.length);
    if (!misfit) return { header: { cells: [...given], line: data[0].line }, body };
    const counts = `this row has ${misfit.cells.length} cells, and "columns" has ${given.length}`;
    source.fail(counts, misfit.line);
  }
  if (!header) return { header, body: withoutMargin(data) };
  const headings = header.cells.reduce(joinUnit, []);
  const same = (row: Row): boolean => row.cells.join('\0') === header.cells.join('\0');
  const misfit = data.find((row) => !same(row) && row.cells.length > headings.length);
  if (misfit || (separator === ' ' && headings.length > width)) {
    const { cells, line } = misfit ?? data[0];
    const counts = `this row has ${cells.length} cells, and the header has ${headings.length}`;
    const suspect = separator === ' ' ? 'a space or a #' : quote(separator);
    source.fail(`${counts}; put quotes around a cell that holds ${suspect}`, line);
  }
  return { header: { ...header, cells: headings }, body: data.filter((row) => !same(row)) };
}

/** `# sender and receiver` and `# source to sink` are phrases, but `# from to` is not. */
const isProse = ({ cells }: Row): boolean =>
  cells.some((cell) => /^(and|with|of|per|for|coordinates)$/i.test(cell)) ||
  (cells.slice(1, -1).includes('to') && !cells.some((x) => /^from$/i.test(x) || isMeasure(x)));

export function noteSkipped(source: TextFile, skipped: Row[]): void {
  for (const { cells, line } of skipped.filter((row) => row.cells.length > 0)) {
    source.note(`skipped the row ${quote(cells.join(' ').trim())}, which is not data`, line);
  }
}

/** Keeps `pdr (%)` together where spaces separate the cells. */
function joinUnit(headings: string[], cell: string): string[] {
  if (!/^(%|\(.*\)|\[.*\])$/.test(cell) || headings.length === 0) return [...headings, cell];
  return [...headings.slice(0, -1), `${headings.at(-1)} ${cell}`];
}

/** Drops a spreadsheet's empty first columns. */
export function withoutMargin(body: Row[]): Row[] {
  const starts = new Set(body.map(({ cells }) => cells.findIndex(Boolean)));
  return starts.has(0) ? body : withoutColumns(body, Math.min(...starts));
}
