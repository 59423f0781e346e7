// An adjacency or delivery-ratio matrix. A row is a sender, a column a receiver, and 0 is no link.
// The diagonal is ignored. With `range`, the cells are distances, and 0 may be one.
import { quote } from '../../support/errors';
import { FILE_LIMITS } from '../limits';
import { Listing } from '../listing';
import type { TopologyOptions } from '../options';
import { counted, isMissing, some } from '../words';
import { couldBeEdges, inRange, isName, type Matrix, valueOf } from './cells';
import { commentRows } from './rows';
import type { Sheet } from './table';

export const OR_EDGES = 'if a row is a link, set "format" to "edges"';
const ZEROS_NEAR = 'a distance of 0 is within range; where it means no link, leave the cell blank';
const ZEROS_APART = '0 is read as no link; for two nodes at one spot, write a small distance';

export function readMatrix(sheet: Sheet, matrix: Matrix, options: TopologyOptions): Listing {
  const { source, rows: all } = sheet;
  const { senders, receivers, rows, naming, skipped = [] } = namedByComment(sheet, matrix);
  if (skipped.length > 0) source.note(`skipped the columns ${some(skipped)}, which have no row`);
  const { range, reliability } = options;
  const listing = new Listing(source);
  listing.measured = true;
  for (const id of new Set([...senders, ...receivers])) listing.declare(id);
  const isEmpty = (side: number): boolean =>
    rows.every(({ cells }, i) => cells.every((x, j) => (j - i) * side <= 0 || isMissing(x)));
  const triangle = String(senders) === String(receivers) && (isEmpty(1) || isEmpty(-1));
  const asWeights = !range && typeof (reliability ?? '') !== 'string' && !inRange(matrix);
  const least = leastKept(sheet, matrix, options);
  const areZerosNear = range !== undefined && areZerosDistances(matrix, range);
  let [missing, zeros] = [0, 0];
  rows.forEach(({ cells, line }, i) => {
    receivers.forEach((to, j) => {
      const [from, cell] = [senders[i], cells[j] ?? ''];
      if (from === to) return;
      const value = valueOf(cell);
      if (Number.isNaN(value) && isMissing(cell)) return void missing++;
      if (!(value >= 0 && (value <= 1 || asWeights || range))) {
        source.fail(`from ${quote(from)} to ${quote(to)}: ${badCell(cell, range)}`, line);
      }
      if (value === 0) zeros++;
      if ((value === 0 && !areZerosNear) || value < least || value > (range ?? Infinity)) return;
      const attributes = new Map(range === undefined ? [['reliability', value]] : []);
      listing.connect({ from, to, directed: triangle ? undefined : true, attributes, place: line });
    });
  });
  if (range && listing.edges.length === 0) {
    const cause = zeros > 0 ? `; ${ZEROS_APART}` : '';
    source.fail(`no two nodes are within the range of ${range}${cause}`);
  }
  const cell = range ? 'a distance' : asWeights ? 'a link unless it is 0' : 'a reliability';
  const reading = [
    `read as a matrix: a cell is ${cell}, ${triangle ? 'both ways' : 'from its row to its column'}`,
    naming && `the nodes (${some(senders)}) are ${naming}`,
    asWeights && 'if it is a distance, set "range"',
    range && zeros > 0 && (areZerosNear ? ZEROS_NEAR : ZEROS_APART),
    !triangle && missing > 0 && `${counted(missing, 'cell')} with no value: no link`,
    !options.format && naming && couldBeEdges(all.slice(-rows.length)) && OR_EDGES,
  ];
  source.note(reading.filter(Boolean).join('; '));
  return listing;
}

function badCell(cell: string, range: number | undefined): string {
  if (range) {
    const fault = valueOf(cell) < 0 ? 'a distance cannot be negative' : 'expected a distance';
    return `${fault}, but this is ${quote(cell)}; where there is no link, leave the cell blank`;
  }
  const fix =
    '. A percentage needs a % sign; for distances, set "range"; ' +
    'if any number but 0 just marks a link, set "reliability" to a number';
  return `a matrix holds reliabilities from 0 to 1, not ${quote(cell)}${valueOf(cell) > 1 ? fix : ''}`;
}

/**
 * networkx writes 0 for no link. It is a distance if its two nodes are equally far from each other
 * node, unless the matrix has just one length, within range, as a drawing of a star or a ring has.
 */
function areZerosDistances({ senders, receivers, rows }: Matrix, range: number): boolean {
  const rowOf = receivers.map((name) => senders.indexOf(name));
  const distances = rows.map(({ cells }, i) => {
    const own = rowOf.indexOf(i);
    return rowOf.map((other, j) =>
      j === own ? 0 : valueOf(isMissing(cells[j]) ? rows[other]?.cells[own] : cells[j]),
    );
  });
  const length = distances.find((row) => row.some(Boolean))?.find(Boolean) ?? Infinity;
  if (length <= range && distances.every((row) => row.every((x) => !x || x === length)))
    return false;
  const spots = distances.map(String);
  return distances.every((row, i) => row.every((x, j) => x !== 0 || spots[rowOf[j]] === spots[i]));
}

/** numpy's `savetxt` writes a header as a comment. A few words between spaces are a remark. */
function namedByComment({ source, separator, rows }: Sheet, matrix: Matrix): Matrix {
  if (matrix.format !== 'matrix-bare') return matrix;
  const size = matrix.rows.length;
  const isRemark = (cells: string[]): boolean =>
    separator === ' ' && size < 6 && cells.some((cell) => /^\D{3,}$/.test(cell));
  const names = commentRows(source, separator, rows[0].line, true).findLast(
    ({ cells }) =>
      cells.length === size && new Set(cells.filter(isName)).size === size && !isRemark(cells),
  )?.cells;
  const naming = 'named by the comment above it';
  return names ? { ...matrix, senders: names, receivers: names, naming } : matrix;
}

/** A matrix that gives every pair some chance has too many edges, until the weak ones are gone. */
function leastKept({ source }: Sheet, { rows }: Matrix, options: TopologyOptions): number {
  const { range, minReliability = 0 } = options;
  if (range) return 0;
  let count = 0;
  for (const { cells } of rows) for (const cell of cells) if (valueOf(cell) > 0) count++;
  if (count - rows.length <= FILE_LIMITS.edges) return 0;
  const fix = '; "minReliability" leaves the weak ones out';
  if (!minReliability) source.limit('edges', count, undefined, fix);
  source.note(`left out the cells below ${minReliability}`);
  return minReliability;
}
