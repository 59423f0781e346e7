// A row that starts with #, % or // is a comment. The exception is a full row under a CSV header
// whose first cell is clearly a name: one like `#1` or `%RH`, or one that the file uses elsewhere.
import type { TextFile } from '../text';
import { counted, isNumeric, some } from '../words';
import { isName, isValue } from './cells';
import { endsOf } from './ends';
import { hasPositions, isHeading, isMeasure } from './headings';
import { MARK, markedRows, type Row, widthOf } from './rows';
import { OPENING_ROWS, type Sheet } from './table';

/** A comment that is not plainly the header gives way, if the file `opens` only without it. */
export function withCommentedHeader(sheet: Sheet, opens: (sheet: Sheet) => boolean): Sheet {
  const isKnown = (x: string): boolean => isMeasure(x) || isHeading(x, 'name', 'from', 'property');
  const heeds: Sheet['heeds'] = ({ cells }, hasRival) =>
    (!hasRival && (areHeadings(cells) || cells.every(isKnown))) ||
    opens({ ...sheet, heeds: () => true }) ||
    !opens(sheet);
  return { ...sheet, heeds };
}

/** Adds the marked rows that are data, unless the file `opens` only without them. */
export function withMarkedData(sheet: Sheet, opens: (sheet: Sheet) => boolean): Sheet {
  const { source, separator, rows } = sheet;
  const all = [...markedRows(source, separator)];
  if (all.length === 0) return sheet;
  const header = headerOf(rows, [rows.at(-1)!, ...all.slice(-OPENING_ROWS)]);
  const [body, marked] = [rows, all].map((x) => x.filter(({ line }) => line > (header?.line ?? 0)));
  const isFull = fullRowTest(header?.cells ?? [], body);
  // Between spaces any # starts a comment, as it does for networkx and numpy.
  const isNamed = header && separator !== ' ' ? nameTest(header.cells, body, marked) : () => false;
  const named = marked.filter((row) => isFull(row) && (row.isQuoted || isNamed(row)));
  const joined = [...rows, ...named].sort((a, b) => a.line - b.line);
  const whole = { ...sheet, rows: joined, withBlankRows: joined };
  const data = new Set(named.length > 0 && (opens(whole) || !opens(sheet)) ? named : []);

  // Programs open their files with lines such as `% 34 78`, `# a b c` and `#from,to`.
  const isPreamble = ({ cells, line }: Row): boolean =>
    line < rows[0].line && (areHeadings(cells) || (/^\W+ /.test(cells[0]) && cells.every(isName)));
  const doubtful = marked.filter((row) => isNamed(row) || (isFull(row) && !isPreamble(row)));
  const skipped = doubtful.filter((row) => !data.has(row));
  noteMarked(source, skipped);
  noteMarked(source, [...data], true);
  return data.size > 0 ? whole : sheet;
}

export function noteMarked(source: TextFile, rows: Row[], areData = false): void {
  const names = some(rows.map(({ cells }) => cells[0]));
  const which = `${counted(rows.length, 'row')} with a comment's mark (${names})`;
  const remark = areData
    ? `read ${which} as data; to leave such a row out, put a space after its mark, and no quotes`
    : `skipped ${which} as commented out; if the mark is part of a name, put the name in double quotes`;
  if (rows.length > 0) source.note(remark, rows[0].line);
}

/** An opening row with known headings or, failing that, with words where later rows have numbers. */
function headerOf(rows: Row[], later: Row[]): Row | undefined {
  const wordy = rows.slice(0, OPENING_ROWS).filter(({ cells }) => !cells.some(isNumeric));
  const isOverNumbers = ({ cells, line }: Row): boolean =>
    later.some(
      (x) => x.line > line && x.cells.length <= cells.length && x.cells.slice(2).some(isNumeric),
    );
  return wordy.find(({ cells }) => areHeadings(cells)) ?? wordy.find(isOverNumbers);
}

/** Such as `source,target` or `x,y`, but not `a,b`, which is more often a link. */
const areHeadings = (cells: string[]): boolean =>
  (endsOf(cells)?.some((j) => cells[j].length > 1) ?? hasPositions(cells)) &&
  !cells.some(isNumeric);

/** A full row has the shape of data: it has a value wherever an earlier row has a number. */
function fullRowTest(headings: string[], body: Row[]): (row: Row) => boolean {
  const model = body.slice(0, OPENING_ROWS).findLast(({ cells }) => cells.some(isNumeric));
  const width = Math.max(headings.length, ...body.slice(0, OPENING_ROWS).map(widthOf));
  const names = [0, ...(endsOf(headings) ?? [1])];
  const measures = [...headings.keys()].filter((j) => isMeasure(headings[j]) && !names.includes(j));
  return (row) => {
    const cells = [row.cells[0].replace(MARK, ''), ...row.cells.slice(1)];
    // Among numbered nodes, words after a space are a remark. Without the space they may be names.
    const mayBeName = (j: number): boolean =>
      names.includes(j) && (row.isQuoted || cells[0][0] !== ' ');
    const fits = (cell: string, j: number): boolean =>
      !isNumeric(cell) || mayBeName(j) || (j < widthOf(row) && isValue(cells[j]));
    return (
      cells.length <= width &&
      measures.every((j) => isNumeric(cells[j])) &&
      (model?.cells ?? []).every(fits)
    );
  };
}

/** `%GW` beside a node `GW` was commented out, as was `#7` among numbered rows or in a matrix. */
function nameTest(headings: string[], body: Row[], marked: Row[]): (row: Row) => boolean {
  const rows = [...body, ...marked].map(({ cells }) => cells);
  const used = new Set([headings, ...rows].flatMap((x) => x.slice(1).filter((y) => MARK.test(y))));
  const ends = endsOf(headings);
  const nodes = new Set(rows.flatMap((cells) => [0, ...(ends ?? [])].map((j) => cells[j])));
  const isMatrix = headings.slice(1).every((name) => nodes.has(name));
  const form = body.some(({ cells }) => /^\d/.test(cells[0]))
    ? /^%[A-Z]{2,3}$/
    : /^(#\d+|%[A-Z]{2,3})$/;
  return ({ cells: [name] }) =>
    used.has(name) || (form.test(name) && !isMatrix && !nodes.has(name.slice(1)));
}
