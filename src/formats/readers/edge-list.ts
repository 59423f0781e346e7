// An edge a row: two nodes, then any further columns or a networkx attribute dictionary.
import { quote } from '../../support/errors';
import { FILE_LIMITS } from '../limits';
import { fail, Listing } from '../listing';
import type { TopologyOptions } from '../options';
import { isReliability } from '../reliability';
import type { TextFile } from '../text';
import { isNumeric, plain, some, toNumber } from '../words';
import { readDictionary } from './dictionary';
import { column, columns, hasPositions } from './headings';
import type { Row } from './rows';
import { readTable } from './table';

export function readEdgeList(source: TextFile, { reliability }: TopologyOptions): Listing {
  const { header, body } = readTable(source, {
    isHeader: (row, all) => isHeader(row, all, reliability),
    isStray,
    rows: { most: FILE_LIMITS.edges, name: 'edges' },
  });
  if (isMatrix(body)) {
    fail(source, body[0].line, 'looks like an adjacency matrix; list one edge a row instead');
  }
  const ends = header ? endColumns(source, header) : [0, 1];
  const headings = header?.cells.map((name, i, all) =>
    name !== '' && all.indexOf(name) === i ? name : `${name} (column ${i + 1})`.trim(),
  );
  const nameOf = nameReader(body, ends);
  const listing = new Listing(source);
  const filled = body.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  for (const { cells, width = 0, line } of body) {
    const [from, to] = ends.map((i) => cells[i]);
    if (!from || !to) fail(source, line, `expected two nodes, but this row has ${some(cells)}`);
    if (cells.length === 2 && /(^|\s)0?[.,]\d+$|\d%$/.test(to)) {
      const cause = 'a node is missing, or the separators are mixed';
      fail(source, line, `${quote(to)} looks like a reliability, not a node: ${cause}`);
    }
    const attributes = new Map<string, string>();
    // An empty cell is a value that is missing, which is not the same as having no such column.
    const expected = Math.max(cells.length, headings?.length ?? Math.min(width, filled));
    Array.from({ length: expected }, (_, i) => cells[i] ?? '').forEach((cell, i) => {
      if (ends.includes(i) || (i < ends[0] && !header!.cells[i])) return;
      if (cell[0] !== '{') {
        attributes.set(headings?.[i] ?? `column ${i + 1}`, cell);
        listing.unnamed = !header;
      } else {
        const entries = readDictionary(cell);
        if (!entries) fail(source, line, `${quote(cell)} is not a dictionary of attributes`);
        for (const [key, value] of entries) attributes.set(key, value);
      }
    });
    listing.join({ from: nameOf(from), to: nameOf(to), attributes, place: line });
  }
  return listing;
}

/** Nodes may well be called `a` and `b`, or `source` and `destination`, so words are not enough. */
function isHeader(row: Row, all: Row[], reliability: unknown): boolean {
  const { cells } = row;
  if (cells.some(isNumeric)) return false;
  const last = all[all.length - 1].cells;
  const ends = columns(cells, 'from', 'to');
  const isMeasure = (cell: string): boolean =>
    isReliability(cell) ||
    column([cell], 'measure') === 0 ||
    plain(cell) === plain(`${reliability}`);
  if (!ends) {
    const overNumbers = (cell: string, i: number): boolean =>
      i >= 2 && isMeasure(cell) && isNumeric(last[i]);
    return (
      cells.some(overNumbers) || (hasPositions(cells) && cells.length > 2 && isNumeric(last[2]))
    );
  }
  if (cells.some((cell, i) => !ends.includes(i) && isMeasure(cell))) return true;
  if (!isApart(row, all, ends)) return false;
  return !/^[abij]$/i.test(cells[ends[0]]) || last.some(isNumeric);
}

/** A row whose nodes are in no other row, and whose cells are of other kinds than the last row's. */
function isStray(row: Row, all: Row[]): boolean {
  if (row.cells.filter(Boolean).length < 2)
    return !all.some((x) => x !== row && x.cells.slice(0, 2).includes(row.cells[0] || '\0'));
  const last = all[all.length - 1].cells;
  const wordy = row.cells.some(
    (cell, i) => !isNumeric(cell) && cell[0] !== '{' && (i >= last.length || isNumeric(last[i])),
  );
  const short = row.cells.length < last.length && !isNumeric(row.cells[0]);
  return (wordy || short) && isApart(row, all, [0, 1]);
}

function isApart(row: Row, all: Row[], ends: number[]): boolean {
  const names = ends.map((i) => row.cells[i]);
  const shares = ({ cells }: Row): boolean => ends.some((i) => names.includes(cells[i]));
  const repeats = ({ cells }: Row): boolean => ends.every((i) => cells[i] === row.cells[i]);
  return !all.some((other) => shares(other) && !repeats(other));
}

function endColumns(source: TextFile, { cells, line }: Row): number[] {
  const named = columns(cells, 'from', 'to');
  if (named) return named;
  const links = cells.some(isReliability) || column(cells, 'measure') >= 0;
  if (hasPositions(cells) && (!links || column(cells, 'name') >= 0)) {
    fail(source, line, 'holds positions; set "range" to the distance that a link can span');
  }
  const numbered = cells.length > 2 && column(cells, 'rowNumber') === 0;
  const measures = (cell: string): boolean =>
    isReliability(cell) || column([cell], 'measure') === 0;
  const ends = [...cells.keys()].filter((i) => !(numbered && i === 0) && !measures(cells[i]));
  if (ends.length < 2) fail(source, line, 'expected two columns of nodes, "source" and "target"');
  const [from, to] = ends.map((i) => quote(cells[i]));
  source.note(`read this row as a header, with the nodes under ${from} and ${to}`, line);
  return ends.slice(0, 2);
}

/** numpy and spreadsheets write the node 1 as `1.0` or `1.000e+00`. */
function nameReader(body: Row[], ends: number[]): (cell: string) => string {
  const whole = body.every(({ cells }) =>
    ends.every((i) => Number.isSafeInteger(toNumber(cells[i]))),
  );
  return (cell) => (whole && /[.,]/.test(cell) ? String(toNumber(cell)) : cell);
}

function isMatrix(body: Row[]): boolean {
  const size = body.length;
  const hollow = ({ cells }: Row, i: number): boolean => {
    const values = cells.slice(-size).map(toNumber);
    const labelled = cells.length === size + 1;
    return (cells.length === size || labelled) && values[i] === 0 && values.every((x) => x >= 0);
  };
  return size >= 3 && body.every(hollow);
}
