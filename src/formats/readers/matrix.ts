// An adjacency or delivery-ratio matrix. A row is a sender, a column a receiver, and 0 is no link.
// The diagonal is ignored. With `range`, the cells are distances.
import { quote } from '../../support/errors';
import { fail, Listing } from '../listing';
import type { TopologyOptions } from '../options';
import { counted, isMissing, some, toFraction } from '../words';
import type { Row } from './rows';
import type { Sheet } from './table';

export interface Matrix {
  readonly senders: string[];
  readonly receivers: string[];
  /** Without their labels. */
  readonly rows: Row[];
  /** How the nodes got their names, where the file leaves a doubt. */
  readonly naming?: string;
}

export const OR_EDGES = 'if a row is a link, set "format" to "edges"';

export function readMatrix(
  { source, rows: all }: Sheet,
  matrix: Matrix,
  options: TopologyOptions,
): Listing {
  const { senders, receivers, rows, naming } = matrix;
  const { range, reliability } = options;
  const listing = new Listing(source);
  listing.measured = true;
  for (const id of new Set([...senders, ...receivers])) listing.declare(id, undefined, undefined);
  const isEmpty = (side: number): boolean =>
    rows.every(({ cells }, i) => cells.every((x, j) => (j - i) * side <= 0 || isMissing(x)));
  const triangle = String(senders) === String(receivers) && (isEmpty(1) || isEmpty(-1));
  const asWeights = !range && typeof (reliability ?? '') !== 'string' && !inRange(matrix);
  let missing = 0;
  rows.forEach(({ cells, line }, i) => {
    receivers.forEach((to, j) => {
      const [from, cell] = [senders[i], cells[j] ?? ''];
      if (from === to) return;
      const value = valueOf(cell);
      if (Number.isNaN(value) && isMissing(cell)) return void missing++;
      if (!(value >= 0 && (value <= 1 || asWeights || range !== undefined))) {
        const fix =
          value > 1
            ? '. A percentage needs a % sign; for distances, set "range"; ' +
              'if any number but 0 just marks a link, set "reliability" to a number'
            : '';
        const reason = `a matrix holds reliabilities from 0 to 1, not ${quote(cell)}${fix}`;
        fail(source, line, `from ${quote(from)} to ${quote(to)}: ${reason}`);
      }
      if (value === 0 || value > (range ?? Infinity)) return;
      const attributes = new Map(range === undefined ? [['reliability', value]] : []);
      listing.connect({ from, to, directed: triangle ? undefined : true, attributes, place: line });
    });
  });
  const cell = range ? 'a distance' : asWeights ? 'a link unless it is 0' : 'a reliability';
  const reading = [
    `read as a matrix: a cell is ${cell}, ${triangle ? 'both ways' : 'from its row to its column'}`,
    naming && `the nodes (${some(senders)}) are ${naming}`,
    asWeights && 'if it is a distance, set "range"',
    !triangle && missing > 0 && `${counted(missing, 'cell')} with no value: no link`,
    !options.format && naming && couldBeEdges(all.slice(-rows.length)) && OR_EDGES,
  ];
  source.note(reading.filter(Boolean).join('; '));
  return listing;
}

export function couldBeEdges(rows: Row[]): boolean {
  const isEnd = (cell = ''): boolean => !isMissing(cell) && !isFractional(cell);
  return rows.every(({ cells: [a, b] }) => isEnd(a) && isEnd(b) && a !== b);
}

export const inRange = ({ rows }: Matrix): boolean =>
  rows.every(({ cells }) => cells.every(isFraction));
export const isFraction = (x: string): boolean =>
  (valueOf(x) >= 0 && valueOf(x) <= 1) || isMissing(x);
export const isFractional = (cell: string): boolean => Math.abs(toFraction(cell) % 1) > 0;

export function valueOf(cell = ''): number {
  const number = cell === '' ? NaN : Number(cell);
  if (number >= 0 && number <= 1) return number; // the quick way, for up to a million cells
  return /^(true|false)$/i.test(cell) ? Number(/^t/i.test(cell)) : toFraction(cell);
}
