// Whether a table is a matrix, and where its labels are: in a row, a column, both or neither.
// Only with up to four columns can a square of numbers also be a list of links or of positions.
import { quote } from '../../support/errors';
import { FILE_LIMITS } from '../limits';
import { fail } from '../listing';
import type { TopologyOptions } from '../options';
import type { TextFile } from '../text';
import { counted, isMissing, isNumeric, some, toNumber, wholeName } from '../words';
import { columns, hasPositions, isMeasure } from './headings';
import { couldBeEdges, inRange, isFraction, isFractional } from './matrix';
import { type Matrix, OR_EDGES, valueOf } from './matrix';
import { commentRows, type Row } from './rows';
import { noteSkipped, OPENING_ROWS, type Sheet, SUMMARY, withoutMargin } from './table';

/** The labels that pandas, R and MATLAB make up: 0, 1, … or V1, V2, … */
const MADE_UP = /^(V|X|Var|Column ?|\w+_)?\d+$/;

/** Undefined if the table is no matrix. */
export function findMatrix(sheet: Sheet, options: TopologyOptions): Matrix | undefined {
  const { source, rows, withBlankRows } = sheet;
  const asked = options.format === 'matrix';
  if (!asked && rows.slice(0, OPENING_ROWS).some(headsAnotherTable)) return undefined;
  // In a bare sheet, a node whose cells are all empty has a blank row.
  const isWhole = withBlankRows.length > rows.length && withBlankRows.length === widthOf(rows[0]);
  const whole = isWhole && arrange(sheet, withBlankRows, options);
  if (whole) return whole;
  const table = withoutTotals(rows.filter((row) => !isRemark(row, rows)));
  for (let start = 0; start < OPENING_ROWS && table.length <= 2 * FILE_LIMITS.columns; start++) {
    const rest = withoutMargin(table.slice(start));
    const isBelowTitles = table.slice(0, start).every((row) => isTitle(row, rest.length));
    const matrix = (isBelowTitles && arrange(sheet, rest, options)) || framed(source, rest);
    if (!matrix) continue;
    const used = new Set([rest[0], ...matrix.rows].map(({ line }) => line));
    noteSkipped(
      source,
      rows.filter(({ line }) => !used.has(line)),
    );
    return matrix;
  }
  refuseDamaged(source, table, options);
  return undefined;
}

/** Refuses what was asked for as a matrix, or is nearly one: many zeros, and little above 1. */
function refuseDamaged(source: TextFile, table: Row[], { format, range }: TopologyOptions): void {
  const start = table.findIndex(({ cells }) => cells.length > 2);
  const [first = { cells: [], line: 1 }, ...rest] = withoutMargin(table.slice(Math.max(0, start)));
  const size = first.cells.length;
  const inner = rest.flatMap(({ cells }) => cells.slice(1));
  const zeros = inner.filter((cell) => valueOf(cell) === 0).length;
  const strays = inner.filter((cell) => !isFraction(cell));
  const isSmall = rest.length < 4 || rest.every(({ cells }) => isFraction(cells[0]));
  const hasShape =
    (first.cells[0] === '' && rest.length > 2) ||
    (size > 4 ? zeros > rest.length : size > 2 && isSmall && zeros > 2 && !couldBeEdges(rest));
  const allowed =
    size > 4 && zeros > 2 * rest.length && Math.abs(size - rest.length - 1) <= 1 ? size / 2 : 0;
  if (!format && (range || rest.length < 2 || !hasShape || strays.length > allowed)) return;

  const word = strays.find((cell) => !isValue(cell));
  const uneven = rest.find((row) => widthOf(row) !== widthOf(rest[0]));
  const odd = uneven ?? rest.find(({ cells }) => word && cells.includes(word));
  const cells = counted(widthOf(odd ?? rest[0] ?? first), 'cell');
  const fault = uneven
    ? `this row has ${cells}, and another has ${widthOf(rest[0])}`
    : odd
      ? `this row holds ${quote(word)}`
      : `it has ${counted(rest.length + 1, 'row')} of ${cells}`;
  const wanted = 'a matrix has a row and a column of numbers for each node, with the same labels';
  const other = !format && couldBeEdges(table) ? `; ${OR_EDGES}` : '';
  fail(
    source,
    odd?.line,
    `${format ? '' : 'looks like a matrix, but '}${fault}; ${wanted}${other}`,
  );
}

/** A labelled matrix among other rows and columns, such as a second index or remarks. */
function framed(source: TextFile, [head, ...body]: Row[]): Matrix | undefined {
  for (const [at, corner] of head ? [...head.cells, ''].entries() : []) {
    if (isNumeric(corner)) continue;
    const labels = new Set(body.map(({ cells }) => cells[at]));
    const kept = [...head.cells.keys()].filter(
      (j) => j !== at && head.cells[j] && labels.has(head.cells[j]),
    );
    if (kept.length < 3) continue;
    const receivers = kept.map((j) => head.cells[j]);
    const own = body.filter(({ cells }) => receivers.includes(cells[at]));
    const rows = own.map(({ cells, line }) => ({ cells: kept.map((j) => cells[j] ?? ''), line }));
    const matrix = { senders: own.map(({ cells }) => cells[at]), receivers, rows };
    const isFull = own.every(
      (row) => widthOf(row) === widthOf(own[0]) && widthOf(row) > kept.at(-1)!,
    );
    if (!isFull || !fits(matrix) || !inRange(matrix)) continue;
    const others = head.cells.filter((name, j) => name && j !== at && !kept.includes(j));
    if (others.length > 0) source.note(`skipped the columns ${some(others)}, which have no row`);
    return matrix;
  }
  return undefined;
}

/** Tries each place that the labels can have, the surest first. */
function arrange(sheet: Sheet, all: Row[], options: TopologyOptions): Matrix | undefined {
  // pandas prints the name of its index in a row of its own.
  const [lone, ...others] = all[1]?.cells ?? [''];
  const isIndexName = others.length === 0 && !isValue(lone ?? '') && !all[0].cells.includes(lone);
  const body = all.slice(isIndexName ? 2 : 1);
  if (body.length === 0) return undefined;
  const head = all[0].cells.map(wholeName);
  const hasCorner = widthOf(all[0]) !== widthOf(body[0]) - 1;
  const [corner, top] = hasCorner ? [head[0] ?? '', head.slice(1)] : ['', head];
  const side = (rows: Row[]): string[] => rows.map(({ cells }) => wholeName(cells[0] ?? ''));
  const square = (names: string[], rows: Row[], naming?: string): Matrix | undefined => {
    const matrix = { senders: names, receivers: names, rows, naming };
    return names.length === rows.length && fits(matrix) ? matrix : undefined;
  };
  const commented = commentRows(sheet.source, sheet.separator, sheet.rows[0].line, true).findLast(
    ({ cells }) => {
      const areWords = cells.length < 6 && cells.some((cell) => /^\D{3,}$/.test(cell));
      return cells.length === all.length && !(areWords && sheet.separator === ' ');
    },
  )?.cells;
  const bare = commented
    ? square(commented, all, 'named by the comment above it')
    : square(Object.keys(all), all, 'numbered from 0');
  const asked = options.format === 'matrix';
  const believed = (matrix?: Matrix, ends: Row[] = all): Matrix | undefined =>
    matrix && (asked || isConvincing(sheet, matrix, ends, options)) ? matrix : undefined;
  if (bare && new Set(diagonal(bare)).size === 1 && inRange(bare)) return believed(bare);

  // With labels on both sides, the names pair the rows with the columns, in any order.
  const labelled = {
    senders: side(body),
    receivers: top,
    rows: unlabelled(body, corner.includes('%')),
  };
  const shared = top.filter((name) => labelled.senders.includes(name)).length;
  const same = shared === top.length && shared === body.length;
  const isCell = isNumeric(corner); // then the labels could be the first row and column of values
  const inOrder = top.length === body.length && hasUsualDiagonal(labelled);
  const byName = isCell
    ? same && shared > 2 && inRange(labelled)
    : same || (shared > 0 && (corner !== '' || !inOrder));
  const isLink =
    corner !== '' && top.length < 4 && top.slice(1).every(isFraction) && couldBeEdges(all);
  if (byName && !isLink && fits(labelled, !same)) {
    const naming = 'paired by label, though some have only a row or only a column';
    if (same || inRange(labelled)) return { ...labelled, naming: same ? undefined : naming };
  }
  const fewLinks = top.length < 3 || (top.length < 4 && corner !== '' && couldBeEdges(all));
  const isPaired = inOrder && !isCell && fits(labelled) && (asked || !fewLinks);
  const byTop = !top.every((x) => MADE_UP.test(x)) && labelled.senders.every(isNumeric);
  const paired = `named by the ${byTop ? 'columns' : 'rows'}, whose labels differ from the others`;
  return (
    believed(bare) ??
    (isPaired
      ? believed(square(byTop ? top : labelled.senders, labelled.rows, paired))
      : undefined) ??
    believed(square(head, body, 'named by the first row'), head.some(isNumeric) ? all : body) ??
    believed(square(side(all), unlabelled(all), 'named by the first column'))
  );
}

/** Each name is given once, and each row has a cell for each column or ends at the diagonal. */
function fits({ senders, receivers, rows }: Matrix, onlyValues = true): boolean {
  const size = receivers.length;
  const areNames = (names: string[]): boolean =>
    new Set(names).size === names.length &&
    names.every((name) => name !== '' && !isFractional(name));
  const triangle = rows.every((row, i) => widthOf(row) === i + 1) && rows.length === size;
  return (
    Math.min(size, rows.length) > 1 &&
    rows.every((row) => row.cells.length <= size && (triangle || widthOf(row) >= size)) &&
    areNames(senders) &&
    areNames(receivers) &&
    (!onlyValues || rows.every(({ cells }, i) => cells.every((x, j) => i === j || isValue(x))))
  );
}

/** Whether a square of numbers is a matrix, and not a few links or positions. */
function isConvincing(
  { source }: Sheet,
  matrix: Matrix,
  rows: Row[],
  { range }: TopologyOptions,
): boolean {
  const size = matrix.rows.length;
  const middle = diagonal(matrix);
  const even = new Set(middle).size === 1;
  const symmetric = matrix.rows.every(({ cells }, i) =>
    cells.every((cell, j) => cell === (matrix.rows[j].cells[i] ?? '')),
  );
  const either = (other: string, format: string): never => {
    const choice = `set "format" to "matrix" or "${format}"`;
    return fail(source, rows[0].line, `could be a matrix or a list of ${other}; ${choice}`);
  };
  const hollow = even && (!middle[0] || middle[0] === 100);
  if (range !== undefined) {
    if (size === 3 && hollow && symmetric) either('positions', 'positions');
    return size > 4 || (size === 4 && hollow && symmetric);
  }
  if (size > 4) return even || symmetric || inRange(matrix);
  const isBare = rows[0] === matrix.rows[0];
  if (!couldBeEdges(rows)) {
    return inRange(matrix) ? hasUsualDiagonal(matrix) : size > 2 && (hollow || symmetric);
  }
  if (size === 2 || !even || !(hollow || inRange(matrix))) return false;
  const isPlain = isBare ? inRange(matrix) : size === 4 || !isNumeric(rows[0].cells[0]);
  return isPlain || either('links', 'edges');
}

function headsAnotherTable({ cells }: Row): boolean {
  const measured = cells.slice(1).some((cell) => cell.length > 1 && isMeasure(cell));
  return (measured && !!columns(cells, 'from', 'to')) || (hasPositions(cells) && cells[0] === 'id');
}

/** A rule of dashes, or a line of text under the last row. */
function isRemark(row: Row, all: Row[]): boolean {
  const { cells } = row;
  const isRule =
    cells.length > 2 && cells.every((cell) => /^(:?-+:?)?$/.test(cell)) && all[1] === row;
  return isRule || (row === all.at(-1) && cells.length === 1 && /\s|`/.test(cells[0]));
}

function hasUsualDiagonal(matrix: Matrix): boolean {
  return new Set(diagonal(matrix)).size === 1 || diagonal(matrix).every((x) => !x || x === 1);
}

/** Words, or the size of the matrix. */
function isTitle({ cells }: Row, size: number): boolean {
  if (cells[0] === '' && cells.filter(Boolean).length > 1) return false;
  return cells.filter(isNumeric).length < 2 || cells.every((cell) => toNumber(cell) === size);
}

/** A pivot table ends in a row and a column of totals. */
function withoutTotals(rows: Row[]): Row[] {
  const head = rows
    .slice(0, OPENING_ROWS)
    .find(({ cells }) => cells[2] && SUMMARY.test(cells.at(-1)!));
  const width = head && head.cells.length - 1;
  return rows
    .filter((row) => row !== rows.at(-1) || !SUMMARY.test(row.cells[0]))
    .map((row) => (width ? { ...row, cells: row.cells.slice(0, width), width } : row));
}

function unlabelled(rows: Row[], inPercent = false): Row[] {
  const signed = (cell: string): string => (inPercent && toNumber(cell) >= 0 ? `${cell}%` : cell);
  return rows.map((row) => ({
    ...row,
    cells: row.cells.slice(1).map(signed),
    width: widthOf(row) - 1,
  }));
}

const widthOf = (row: Row): number => row.width ?? row.cells.length;
const diagonal = ({ rows }: Matrix): number[] => rows.map(({ cells }, i) => valueOf(cells[i]));
const isValue = (cell: string): boolean => !Number.isNaN(valueOf(cell)) || isMissing(cell);
