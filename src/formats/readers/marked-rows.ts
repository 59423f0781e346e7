// A row that starts with #, % or // is usually a comment, but a node may be called "#1".
// Under a header, such a row is data if it fills the columns and starts with a new one-word name.
import type { TextFile } from '../text';
import { counted, isMissing, isNumeric, some } from '../words';
import { isName } from './cells';
import { columns, hasPositions, isMeasure } from './headings';
import { type Row, type Separator, widthOf } from './rows';

/** What the unmarked rows show of a table. */
interface Shape {
  readonly header: Row | undefined;
  readonly body: Row[];
  readonly width: number;
  /** The first column, and those headed as the ends of a link. */
  readonly nodeColumns: number[];
  readonly numberColumns: number[];
}

/** Enough rows to hold the header, and to show which columns hold numbers. */
const SAMPLE_ROWS = 50;
const MARK = /^(#|%|\/\/)+/;
const unmarked = ({ cells }: Row): string => cells[0].replace(MARK, '');
const startsWithDigit = (cell: string): boolean => /^\d/.test(cell);

/** Those of the marked rows that are data. Any that could be data gets a note, read or not. */
export function dataAmong(
  source: TextFile,
  separator: Separator,
  marked: Row[],
  rows: Row[],
): Row[] {
  if (marked.length === 0) return [];
  const shape = shapeOf(rows, marked);
  const doubtful = marked.filter((row) => couldBeData(row, shape));
  if (doubtful.length === 0) return [];

  // Between spaces any # starts a comment, as it does for networkx and numpy.
  const isHeadedCsv = shape.header !== undefined && separator !== ' ';
  const isNewName = newNameTest(shape, doubtful);
  const isData = (row: Row): boolean =>
    isHeadedCsv && fillsColumns(row, shape) && isNewName(unmarked(row));
  const data = doubtful.filter(isData);
  const skipped = doubtful.filter((row) => !isData(row));

  const which = (found: Row[]): string =>
    `${counted(found.length, 'row')} with a comment's mark (${some(found.map((x) => x.cells[0]))})`;
  if (data.length > 0) {
    const fix = 'to leave such a row out, put a space after its mark';
    source.note(`read ${which(data)} as data; ${fix}`, data[0].line);
  }
  if (skipped.length > 0) {
    const fix = 'if the mark is part of a name, put the name in double quotes';
    source.note(`skipped ${which(skipped)} as commented out; ${fix}`, skipped[0].line);
  }
  return data;
}

function shapeOf(rows: Row[], marked: Row[]): Shape {
  const opening = rows.slice(0, SAMPLE_ROWS);
  const samples = [rows.at(-1)!, ...marked.slice(-SAMPLE_ROWS)];
  const isOverNumbers = ({ cells, line }: Row): boolean =>
    samples.some(
      (x) => x.line > line && x.cells.length <= cells.length && x.cells.slice(2).some(isNumeric),
    );
  const wordy = opening.filter(({ cells }) => !cells.some(isNumeric));
  const header = wordy.find(({ cells }) => areHeadings(cells)) ?? wordy.find(isOverNumbers);
  const headings = header?.cells ?? [];
  const body = rows.filter(({ line }) => line > (header?.line ?? 0));
  const width = Math.max(...opening.map(widthOf));
  const holdsNumbers = (j: number): boolean => {
    const cells = body.slice(0, SAMPLE_ROWS).map((row) => row.cells[j] ?? '');
    const filled = cells.filter((cell) => !isMissing(cell));
    return isMeasure(headings[j] ?? '') || 2 * filled.filter(isNumeric).length > filled.length;
  };
  const nodeColumns = [0, ...(columns(headings, 'from', 'to') ?? [])];
  const numberColumns = [...Array(width).keys()].filter(holdsNumbers);
  return { header, body, width, nodeColumns, numberColumns };
}

/** Such as `source,target` or `x,y`, but not `a,b`, which is more often a link. */
function areHeadings(cells: string[]): boolean {
  const ends = columns(cells, 'from', 'to');
  return ends ? ends.some((j) => cells[j].length > 1) : hasPositions(cells);
}

/** Lenient, since a needless note costs less than a lost link. */
function couldBeData(row: Row, shape: Shape): boolean {
  const { header, body, width, nodeColumns, numberColumns } = shape;
  const cells = [unmarked(row).trim(), ...row.cells.slice(1)];
  if (row.line < (header?.line ?? 0) || cells.length > width) return false;
  const isFirst = !header && row.line < body[0].line;
  if (isFirst && areHeadings(cells) && !cells.some(isNumeric)) return false;
  const words = numberColumns.filter((j) => cells[j] && !isNumberOrMissing(cells[j]));
  if (/^\S/.test(unmarked(row))) return words.every((j) => j === 1 || nodeColumns.includes(j));
  if (header) return fillsColumns(row, shape);
  // Programs open their files with lines such as `% 34 78` and `# a b c`.
  const isPreamble = isFirst && cells.every(isName);
  return !isPreamble && words.length === 0 && fillsColumns(row, shape);
}

/** It reaches each column of numbers, and has no word there. It may leave out a last remark. */
function fillsColumns(row: Row, { nodeColumns, numberColumns }: Shape): boolean {
  const isFilled = (j: number): boolean => j < widthOf(row) && isNumberOrMissing(row.cells[j]);
  return (
    row.cells.length > 1 &&
    nodeColumns.every((j) => row.cells[j]) &&
    numberColumns.every((j) => nodeColumns.includes(j) || isFilled(j))
  );
}

const isNumberOrMissing = (cell = ''): boolean => isNumeric(cell) || isMissing(cell);

/** `#a` beside a node `a`, or `#7` among numbered rows, is no new name: it was commented out. */
function newNameTest(shape: Shape, marked: Row[]): (name: string) => boolean {
  const { header, body, nodeColumns } = shape;
  const names = new Set(header?.cells);
  for (const { cells } of [...body, ...marked]) {
    for (const j of nodeColumns) names.add(cells[j]);
    if (!isNumeric(cells[1])) names.add(cells[1]); // under any heading, a word here may be a node
  }
  const isNumbered = body.some(({ cells }) => startsWithDigit(cells[0]));
  return (name) => /^\S+$/.test(name) && !names.has(name) && !(isNumbered && startsWithDigit(name));
}
