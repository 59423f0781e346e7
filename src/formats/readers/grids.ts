// The part of a sheet that could be a matrix, without what people and programs put around one.
import { FILE_LIMITS } from '../limits';
import { isNumeric, toNumber } from '../words';
import { isName, isValue } from './cells';
import { isHeading } from './headings';
import { type Row, widthOf, withoutColumns } from './rows';
import { OPENING_ROWS, type Sheet, SUMMARY, withoutMargin } from './table';

export interface Grid {
  readonly rows: Row[];
  /** Rows above it could be data, and not just titles. */
  readonly isUnderData?: boolean;
}

/** The whole table first, and then with one more opening row left out each time. */
export function* gridsOf({ rows, withBlankRows }: Sheet): Generator<Grid> {
  if (rows.length > FILE_LIMITS.columns + OPENING_ROWS) return;
  // In a sheet with no labels, a node whose cells are all empty has a blank row.
  const size = withBlankRows.length;
  if (size > rows.length && size === widthOf(rows[0])) yield { rows: withBlankRows };
  const table = trimmed(rows);
  for (let start = 0; start < Math.min(OPENING_ROWS, table.length - 1); start++) {
    const rest = withoutMargin(table.slice(start));
    const isUnderData = !table.slice(0, start).every((row) => isTitle(row, rest.length));
    const grid = withoutRowNumbers(withoutIndexName(rest));
    if (grid.length > 1) yield { rows: grid, isUnderData };
  }
}

/** Without a rule of dashes under the header, a last line of text, or a pivot table's totals. */
export function trimmed(all: Row[]): Row[] {
  const isRule = ({ cells }: Row): boolean =>
    cells.length > 2 && cells.every((cell) => /^(:?-+:?)?$/.test(cell));
  const rows = all.filter((row, i) => i !== 1 || !isRule(row));
  if (rows.at(-1)!.cells.length === 1 && /\s|`/.test(rows.at(-1)!.cells[0])) rows.pop();
  if (SUMMARY.test(rows.at(-1)?.cells[0] ?? '')) rows.pop();
  const endsInTotal = ({ cells }: Row): boolean => cells.length > 2 && SUMMARY.test(cells.at(-1)!);
  const width = (rows.slice(0, OPENING_ROWS).find(endsInTotal)?.cells.length ?? 1) - 1;
  return width ? rows.map((row) => ({ ...row, cells: row.cells.slice(0, width), width })) : rows;
}

/** Words, or the size of the matrix. Labels after an empty corner are no title. */
function isTitle({ cells }: Row, size: number): boolean {
  if (cells[0] === '' && cells.filter(Boolean).length > 1) return false;
  return cells.filter(isNumeric).length < 2 || cells.every((cell) => toNumber(cell) === size);
}

/** pandas prints the name of its index in a row of its own. */
function withoutIndexName(rows: Row[]): Row[] {
  const [name, ...others] = rows[1].cells;
  const isAlone = others.length === 0 && !isValue(name) && !rows[0].cells.includes(name);
  return isAlone ? rows.toSpliced(1, 1) : rows;
}

/** A table that was saved, read and saved again has its rows' numbers before their labels. */
function withoutRowNumbers(rows: Row[]): Row[] {
  const [{ cells: head }, ...body] = rows;
  const first = toNumber(body[0]?.cells[0]);
  const labels = body.map(({ cells }) => cells[1] ?? '').filter(isName);
  const isNumbered =
    head.length > rows.length &&
    (isHeading(head[0], 'rowNumber') || /^(Unnamed: |level_|X\.?)\d*(\.\d)?$/.test(head[0])) &&
    !isNumeric(head[1]) &&
    body.every(({ cells }, i) => toNumber(cells[0]) === first + i) &&
    new Set(labels).size === body.length;
  return isNumbered ? withoutRowNumbers(withoutColumns(rows)) : rows;
}
