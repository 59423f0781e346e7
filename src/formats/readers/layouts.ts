// The ways that a matrix is laid out. Each gives the matrix if the rows fit it, or else undefined.
import { isNumeric, wholeName } from '../words';
import { endsOf } from './ends';
import { couldBeEdges, hasUsualDiagonal, inRange, isFraction, isName, isValue } from './cells';
import { diagonal, type Matrix } from './cells';
import type { MatrixFormat } from '../options';
import { type Row, widthOf, withoutColumns } from './rows';

/** The labels that pandas, R and MATLAB make up: 0, 1, … or V1, V2, … */
const MADE_UP = /^(V|X|Var|Column ?|\w+_)?\d+$/;

/** In these, the header and a column share labels, which no other kind of table does. */
export const BY_LABELS = [labelled, pivot, framed];

/** These have only the shape of a matrix, as a few links or positions may have by chance. */
export const BY_SHAPE = [bare, labelsOnTop, labelsOnLeft, unlikeLabels];

/** The header and the first column have the same labels, in any order. */
function labelled(rows: Row[]): Matrix | undefined {
  const matrix = bothSides(rows);
  return matrix && hasSameLabels(matrix) ? matrix : undefined;
}

/** They share only some labels, as a pivot table has no row for a node that never sends. */
function pivot(rows: Row[]): Matrix | undefined {
  const matrix = bothSides(rows);
  if (!matrix || sharedLabels(matrix) === 0 || hasSameLabels(matrix)) return undefined;
  const isRenumbered = !matrix.corner && isSquare(matrix) && hasUsualDiagonal(matrix);
  const naming = 'paired by label, though some have only a row or only a column';
  return inRange(matrix) && !isRenumbered ? { ...matrix, naming } : undefined;
}

/** Three or more labels are shared, among rows or columns of other things, such as remarks. */
function framed([head, ...body]: Row[]): Matrix | undefined {
  const whole = bothSides([head, ...body]);
  if (whole && (hasSameLabels(whole) || inRange(whole))) return undefined;
  const headings = head.cells.map(wholeName);
  const known = new Set(headings.filter(Boolean));
  const rowsLabelledIn = (j: number): Row[] =>
    isNumeric(headings[j]) ? [] : body.filter(({ cells }) => known.has(wholeName(cells[j] ?? '')));
  const counts = [...headings, ''].map((_, j) => rowsLabelledIn(j).length);
  const at = counts.lastIndexOf(Math.max(...counts));
  const own = rowsLabelledIn(at);
  const senders = own.map(({ cells }) => wholeName(cells[at]));
  const kept = [...headings.keys()].filter((j) => j !== at && senders.includes(headings[j]));
  const isFull = (row: Row): boolean =>
    widthOf(row) === widthOf(own[0]) && widthOf(row) > kept.at(-1)!;
  if (kept.length < 3 || !own.every(isFull)) return undefined;
  const matrix: Matrix = {
    format: 'matrix-both',
    senders,
    receivers: kept.map((j) => headings[j]),
    rows: own.map(({ cells, line }) => ({ cells: kept.map((j) => cells[j] ?? ''), line })),
    skipped: headings.filter((name, j) => name && j !== at && !kept.includes(j)),
  };
  return isWellFormed(matrix) && inRange(matrix) ? matrix : undefined;
}

/** Only cells, as numpy and MATLAB write them. */
export function bare(rows: Row[]): Matrix | undefined {
  return square('matrix-bare', Object.keys(rows), rows, 'numbered from 0');
}

function labelsOnTop([head, ...body]: Row[]): Matrix | undefined {
  return square('matrix-top', head.cells.map(wholeName), body, 'named by the first row');
}

function labelsOnLeft(rows: Row[]): Matrix | undefined {
  // A bare matrix whose rows end in a separator is as wide, and keeps its diagonal.
  const whole = bare(rows);
  if (whole && diagonal(whole).length === 1) return undefined;
  return square(
    'matrix-left',
    firstColumn(rows),
    withoutColumns(rows),
    'named by the first column',
  );
}

/** The labels differ, as R's `V1, V2, …` over `1, 2, …`, so rows and columns pair up in order. */
function unlikeLabels(rows: Row[]): Matrix | undefined {
  const matrix = bothSides(rows);
  if (!matrix || !isSquare(matrix) || hasSameLabels(matrix) || !hasUsualDiagonal(matrix)) {
    return undefined;
  }
  const { corner, senders, receivers } = matrix;
  const areMadeUp = receivers.every((name) => MADE_UP.test(name));
  const isHeadedList = corner
    ? senders.length < 4 && couldBeEdges(rows) && (!areMadeUp || MADE_UP.test(corner))
    : senders.length < 3 && couldBeEdges(matrix.rows) && endsOf(receivers);
  if (isHeadedList) return undefined;
  const [names, side] =
    senders.every(isNumeric) && !areMadeUp ? [receivers, 'columns'] : [senders, 'rows'];
  const naming = `named by the ${side}, whose labels differ from the others`;
  return square('matrix-both', names, matrix.rows, naming);
}

/** Takes the first row and column as labels. R and pandas may print no corner between them. */
function bothSides(rows: Row[]): (Matrix & { corner: string }) | undefined {
  const [head, ...body] = rows;
  const labels = head.cells.map(wholeName);
  const hasCorner = widthOf(head) !== widthOf(body[0]) - 1;
  const [corner = '', ...receivers] = hasCorner ? labels : ['', ...labels];
  const cells = withoutColumns(body).map((row) =>
    corner.includes('%') ? { ...row, cells: row.cells.map(withPercentSign) } : row,
  );
  const format = 'matrix-both' as const;
  const matrix = { format, corner, senders: firstColumn(body), receivers, rows: cells };
  if (!isWellFormed(matrix)) return undefined;
  // A number in the corner is usually a cell, and `hub 2 1` is usually a link.
  const isData = isNumeric(corner)
    ? !(receivers.length > 2 && hasSameLabels(matrix) && inRange(matrix))
    : corner && receivers.slice(1).every(isFraction) && couldBeEdges(rows);
  return isData ? undefined : matrix;
}

function square(
  format: MatrixFormat,
  names: string[],
  rows: Row[],
  naming: string,
): Matrix | undefined {
  const matrix = { format, senders: names, receivers: names, rows, naming };
  const holdsValues = ({ cells }: Row, i: number): boolean =>
    cells.every((cell, j) => i === j || isValue(cell));
  return isSquare(matrix) && isWellFormed(matrix) && rows.every(holdsValues) ? matrix : undefined;
}

/** Each name is given once, and each row has a cell for each column or ends at the diagonal. */
function isWellFormed(matrix: Matrix): boolean {
  const { senders, receivers, rows } = matrix;
  const size = receivers.length;
  const isTriangle = isSquare(matrix) && rows.every((row, i) => widthOf(row) === i + 1);
  return (
    Math.min(size, rows.length) > 1 &&
    rows.every((row) => row.cells.length <= size && (isTriangle || widthOf(row) >= size)) &&
    [senders, receivers].every((names) => new Set(names.filter(isName)).size === names.length)
  );
}

const isSquare = ({ receivers, rows }: Matrix): boolean => receivers.length === rows.length;
const sharedLabels = ({ senders, receivers }: Matrix): number =>
  senders.filter((name) => receivers.includes(name)).length;
const hasSameLabels = (matrix: Matrix): boolean =>
  isSquare(matrix) && sharedLabels(matrix) === matrix.rows.length;
const firstColumn = (rows: Row[]): string[] => rows.map(({ cells }) => wholeName(cells[0] ?? ''));
const withPercentSign = (cell: string): string => (/^[\d.,]*\d$/.test(cell) ? `${cell}%` : cell);
