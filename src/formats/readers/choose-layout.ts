// Whether a table is a matrix or a list. The one layout that fits is read. If several fit, or if
// it is a grid of numbers and none does, it is refused with the `format` to give.
import { quote } from '../../support/errors';
import type { TopologyOptions } from '../options';
import { isMissing, isNumeric, toNumber } from '../words';
import { couldBeEdges, diagonal, hasUsualDiagonal, inRange, isFraction } from './cells';
import { isSymmetric, LIST_WIDTH, type Matrix, valueOf } from './cells';
import { endsOf } from './ends';
import { type Grid, gridsOf } from './grids';
import { column, hasPositions, isMeasure } from './headings';
import { bare, BY_LABELS, BY_SHAPE } from './layouts';
import { refuseMisfit } from './misfit';
import type { Row } from './rows';
import { noteSkipped, OPENING_ROWS, type Sheet } from './table';

type Fit = Matrix | { format: 'edges' | 'positions' };

/** Undefined for a list of links or of positions. */
export function chooseMatrix(sheet: Sheet, options: TopologyOptions): Matrix | undefined {
  const { source, rows } = sheet;
  const isHeaded = !options.format && rows.slice(0, OPENING_ROWS).some(headsList);
  for (const grid of gridsOf(sheet)) {
    const fits = fitsOf(grid, options, isHeaded);
    const [matrix, rival] = fits.filter((fit) => 'rows' in fit);
    if (!matrix) continue;
    if (fits.length > 1) {
      const formats = fits.map((fit) => quote(fit === matrix && !rival ? 'matrix' : fit.format));
      const fix = `set "format" to ${formats.join(' or ')}`;
      source.fail(`fits more than one layout; ${fix}`, grid.rows[0].line);
    }
    const used = new Set([grid.rows[0], ...matrix.rows].map(({ line }) => line));
    const unused = rows.filter(({ line }) => !used.has(line));
    noteSkipped(source, unused);
    return matrix;
  }
  if (!isHeaded) refuseMisfit(sheet, options);
  return undefined;
}

/** Shared labels settle it. Without them, the shape and the cells must both be a matrix's. */
function fitsOf({ rows, isUnderData }: Grid, options: TopologyOptions, isHeaded: boolean): Fit[] {
  const { format = 'matrix', range } = options;
  const fitting = (layouts: typeof BY_SHAPE): Matrix[] =>
    layouts.flatMap((fit) => fit(rows) ?? []).filter((x) => ['matrix', x.format].includes(format));
  // Only two nodes can go by 0 and 1, so a longer row of reliabilities holds no labels.
  const { cells: head } = rows[0];
  const byLabels = head.length > 3 && head.every(isFraction) ? [] : fitting(BY_LABELS);
  if (isUnderData || isHeaded) return byLabels.filter((matrix) => matrix.receivers.length > 2);
  const first = byLabels.length > 0 ? firstRowHolds(rows, byLabels[0]) : 'cells';
  if (first === 'labels' || (byLabels.length > 0 && format === 'matrix-both')) return byLabels;
  if (first === 'likely labels') {
    const fix = 'if those are cells, set "format" to "matrix-bare"';
    const naming = `named by the first row and column; ${fix}`;
    return byLabels.map((matrix) => ({ ...matrix, naming }));
  }

  const byShape = fitting(BY_SHAPE);
  const likely = byShape.filter((matrix) => hasMatrixCells(matrix, rows, range));
  if (first === 'either') return [...byLabels, ...likely];
  if (options.format) return likely.length > 0 ? likely : byShape;
  if (likely.length === 0) return [];
  const fitsListToo = range ? likely[0].rows.length === 3 : isFewLinks(rows);
  return fitsListToo ? [...likely, { format: range ? 'positions' : 'edges' }] : likely;
}

/** A symmetric matrix with a blank diagonal also has the same numbers on top and on the left. */
function firstRowHolds(
  rows: Row[],
  inner: Matrix,
): 'labels' | 'likely labels' | 'cells' | 'either' {
  const whole = bare(rows);
  const middle = rows.map(({ cells }, i) => cells[i] ?? '');
  if (!whole || !middle.every(isMissing)) return 'labels';
  // In a bare matrix the corner is on the diagonal, and is written as the rest of it is.
  const isCornerApart = !middle.slice(1).includes(middle[0]);
  // Two nodes from pandas are written just as three in a spreadsheet may be.
  const isPandas = /^,0,1 0,,\d[.,]\d/.test(`${rows[0].cells} ${rows[1].cells}`);
  if (inRange(whole)) return isPandas || isCornerApart ? 'either' : 'cells';
  const labels = inner.receivers.map(toNumber);
  const areConsecutive = Math.max(...labels) - Math.min(...labels) < labels.length;
  if (areConsecutive || inRange(inner)) return 'labels';
  // Only symmetry makes cells pass for labels. Labels are usually sorted, under a blank or a dash.
  const areRising = labels.every((label, i) => i === 0 || label > labels[i - 1]);
  const areAlike = inner.rows.every(({ cells }) => cells.every((cell) => !(valueOf(cell) % 1)));
  const isCornerCell = middle[0].length > 1 && !isCornerApart;
  return isCornerCell && areAlike && !areRising && isSymmetric(whole) ? 'either' : 'likely labels';
}

/** The smaller a square of numbers, the more it takes to show that it is no list. */
function hasMatrixCells(matrix: Matrix, rows: Row[], range?: number): boolean {
  const size = matrix.rows.length;
  const [own, ...others] = diagonal(matrix);
  const isEven = others.length === 0;
  const isHollow = isEven && (!own || own === 100); // no distance, or 100%, from a node to itself
  if (size > LIST_WIDTH) return isEven || isSymmetric(matrix) || inRange(matrix);
  if (range) return size > 2 && isHollow && isSymmetric(matrix);
  if (couldBeEdges(rows) && (size === 2 || !isEven)) return false;
  if (inRange(matrix)) return hasUsualDiagonal(matrix);
  return size > 2 && (isHollow || (isEven && isSymmetric(matrix)));
}

/** A few short rows, each starting with two numbered nodes, which are not just 0 and 1. */
function isFewLinks(rows: Row[]): boolean {
  const body = String(endsOf(rows[0].cells)) === '0,1' ? rows.slice(1) : rows;
  const ends = body.flatMap(({ cells }) => cells.slice(0, 2));
  const isSmall = Math.max(body.length, body[0].cells.length) <= LIST_WIDTH;
  return isSmall && couldBeEdges(body) && ends.every(isNumeric) && !ends.every(isFraction);
}

/** Such as `from,to,pdr` or `name,x,y`. */
function headsList({ cells }: Row): boolean {
  const isMeasured = cells.slice(1).some((cell) => cell.length > 1 && isMeasure(cell));
  return isMeasured ? !!endsOf(cells) : hasPositions(cells) && column(cells, 'name') === 0;
}
