// What the cells of a matrix hold.
import type { MatrixFormat } from '../options';
import { isMissing, toFraction } from '../words';
import type { Row } from './rows';

/** The cells in a row of a list with no header: `a b there back`, or `name x y z`. */
export const LIST_WIDTH = 4;

export interface Matrix {
  /** What asks for its layout. */
  readonly format: MatrixFormat;
  readonly senders: string[];
  readonly receivers: string[];
  /** Without their labels. */
  readonly rows: Row[];
  /** How the nodes got their names, where the file leaves a doubt. */
  readonly naming?: string;
  /** The headings of columns that are no part of it. */
  readonly skipped?: string[];
}

export function valueOf(cell = ''): number {
  if (cell === '') return NaN;
  const number = Number(cell);
  if (Number.isFinite(number) && cell[1] !== 'x') return number; // the quick way, for millions of cells
  return /^(true|false)$/i.test(cell) ? Number(/^t/i.test(cell)) : toFraction(cell);
}

export const isValue = (cell: string): boolean => !Number.isNaN(valueOf(cell)) || isMissing(cell);
export const isName = (cell: string): boolean => cell !== '' && !(toFraction(cell) % 1);

/** From 0 to 1, or missing. */
export function isFraction(cell: string): boolean {
  const value = valueOf(cell);
  return (value >= 0 && value <= 1) || isMissing(cell);
}

export const inRange = ({ rows }: Matrix): boolean =>
  rows.every(({ cells }) => cells.every(isFraction));

/** The different values on the diagonal. */
export const diagonal = ({ rows }: Matrix): number[] => [
  ...new Set(rows.map(({ cells }, i) => valueOf(cells[i]))),
];

/** One value all the way, or only 0, 1 and blanks. */
export const hasUsualDiagonal = (matrix: Matrix): boolean =>
  diagonal(matrix).length === 1 || diagonal(matrix).every((x) => !x || x === 1);

export const isSymmetric = ({ rows }: Matrix): boolean =>
  rows.every(({ cells }, i) => cells.every((cell, j) => cell === (rows[j].cells[i] ?? cell)));

/** Each row starts with two different names. */
export const couldBeEdges = (rows: Row[]): boolean =>
  rows.every(
    ({ cells: [a = '', b = ''] }) => a !== b && [a, b].every((x) => isName(x) && !isMissing(x)),
  );
