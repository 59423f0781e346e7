// A table that fits no layout of a matrix, and should not be read as a list either.
import { quote } from '../../support/errors';
import type { TopologyOptions } from '../options';
import { counted, isNumeric } from '../words';
import { couldBeEdges, isFraction, isValue, LIST_WIDTH, valueOf } from './cells';
import { trimmed } from './grids';
import { OR_EDGES } from './matrix';
import { type Row, widthOf } from './rows';
import { type Sheet, withoutMargin } from './table';

/** Says why no layout fits what was asked for as a matrix, or is nearly one. */
export function refuseMisfit({ source, rows }: Sheet, { format, range }: TopologyOptions): void {
  const table = trimmed(rows);
  const start = table.findIndex(({ cells }) => cells.length > 2);
  const [head = rows[0], ...body] = withoutMargin(table.slice(Math.max(0, start)));
  if (!format && (range || body.length < 2 || !isNearlyMatrix(head, body))) return;

  const uneven = body.find((row) => widthOf(row) !== widthOf(body[0]));
  const wordIn = ({ cells }: Row): string | undefined => cells.slice(1).find((x) => !isValue(x));
  const odd = uneven ?? body.find(wordIn);
  const cells = counted(widthOf(odd ?? body[0] ?? head), 'cell');
  const fault = uneven
    ? `this row has ${cells}, and another has ${widthOf(body[0])}`
    : odd
      ? `this row holds ${quote(wordIn(odd))}`
      : `it has ${counted(body.length + 1, 'row')} of ${cells}`;
  const wanted = 'a matrix has a row and a column of numbers for each node, with the same labels';
  if (format) source.fail(`${fault}; ${wanted}`, odd?.line);
  source.fail(`looks like a matrix, but ${fault}; ${wanted}; ${OR_EDGES}`, odd?.line);
}

/** An empty corner or many zeros, and little that is no reliability. */
function isNearlyMatrix({ cells: head }: Row, body: Row[]): boolean {
  const cells = body.flatMap((row) => row.cells.slice(1));
  const zeros = cells.filter((cell) => valueOf(cell) === 0).length;
  const strays = cells.filter((cell) => !isFraction(cell)).length;
  if (head[0] === '' && body.length > 2 && strays === 0) return true;
  if (head.length <= LIST_WIDTH) {
    const isShort = body.length < LIST_WIDTH || body.every((row) => isFraction(row.cells[0]));
    return head.length > 2 && isShort && zeros > 2 && strays === 0 && !couldBeEdges(body);
  }
  const isNearlySquare = Math.abs(head.length - body.length - 1) <= 1 && zeros > 2 * body.length;
  if (head[0] === '' && head.filter(isNumeric).length > LIST_WIDTH) return true;
  return isNearlySquare ? strays <= head.length / 2 : zeros > body.length && strays === 0;
}
