// An edge a row: two nodes, then any further columns or a networkx attribute dictionary.
import { quote } from '../../support/errors';
import { FILE_LIMITS } from '../limits';
import { Listing } from '../listing';
import type { TopologyOptions } from '../options';
import { isMissing, isNumeric, nameReader, plain, some } from '../words';
import { isValue } from './cells';
import { readDictionary } from './dictionary';
import { endsOf, isSurelyEnd, nodeColumns, rivalEnds, sideOf } from './ends';
import { column, columns, hasPositions, isHeading, isMeasure } from './headings';
import type { Row } from './rows';
import { OPENING_ROWS, readTable, type Sheet } from './table';
import { doubtPositions, refuseNeighbourLists, withoutCounts } from './unclear';

export function readEdgeList(sheet: Sheet, options: TopologyOptions): Listing {
  const { source } = sheet;
  const { header, body: rows } = readTable(sheet, options.columns, {
    isHeader: (row, all) => isHeader(row, all, options.reliability),
    isStray,
  });
  const body = header ? rows : withoutCounts(source, rows);
  if (!header || header.cells.some(isNumeric)) refuseNeighbourLists(source, body);
  source.limit('edges', body.length, body[FILE_LIMITS.edges]?.line);
  const ends = header ? endColumns(sheet, header, body) : [0, 1];
  const headings = header?.cells.map((name, i, all) =>
    name !== '' && all.indexOf(name) === i ? name : `${name} (column ${i + 1})`.trim(),
  );
  const nameOf = nameReader(body.flatMap(({ cells }) => ends.map((i) => cells[i])));
  const listing = new Listing(source);
  listing.measured = true;
  const filled = body.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  for (const { cells, line } of body) {
    const [from, to] = ends.map((i) => cells[i]);
    const isLost = /^(nan|NaN|NA)$/.test(to) && isNumeric(from);
    if (!from || !to || isLost) {
      const hint = / #\S/.test(source.text) ? '; put quotes around a name that starts with #' : '';
      source.fail(`expected two nodes, but this row has ${some(cells)}${hint}`, line);
    }
    const attributes = new Map<string, string>();
    // An empty cell is a value that is missing, which is not the same as having no such column.
    const width = headings?.length ?? (cells.at(-1)![0] === '{' ? 0 : filled);
    for (let i = 0; i < Math.max(cells.length, width); i++) {
      const cell = cells[i] ?? '';
      if (ends.includes(i) || (i < ends[0] && !header!.cells[i])) continue;
      if (cell[0] !== '{') {
        attributes.set(headings?.[i] ?? `column ${i + 1}`, cell);
        listing.unnamed = !header;
      } else {
        const entries = readDictionary(cell);
        if (!entries) return source.fail(`${quote(cell)} is not a dictionary of attributes`, line);
        for (const [key, value] of entries) attributes.set(key, value);
      }
    }
    listing.join({ from: nameOf(from), to: nameOf(to), attributes, place: line });
  }
  if (options.format) return listing;
  if (!header && !options.range) doubtPositions(listing, body);
  const areEndsGuessed = header && !endsOf(header.cells);
  const isDoubtful = areEndsGuessed || listing.attributeNames().length === 0;
  for (const { cells, line } of body) {
    const to = cells[ends[1]];
    if (!(isDoubtful || cells.length === 2) || !/(^|\s)0?[.,]\d+$|\d%$/.test(to)) continue;
    const cause = 'a node is missing, the separators are mixed, or this is a damaged matrix';
    const fix = 'If it is a node, set "format" to "edges"';
    source.fail(`${quote(to)} looks like a reliability, not a node: ${cause}. ${fix}`, line);
  }
  return listing;
}

/** With a range, a table is of positions unless its header, or a second name, shows links. */
export function listsLinks({ rows }: Sheet, given: readonly string[] | undefined): boolean {
  const last = rows[rows.length - 1].cells;
  const opening = given ? [given] : rows.slice(0, OPENING_ROWS).map(({ cells }) => cells);
  if (opening.some(hasPositions)) return false;
  const headsLinks = (cells: readonly string[]): boolean =>
    cells.length >= last.length && (!!endsOf(cells) || column(cells, 'distance') >= 2);
  const hasTwoNames = ({ cells }: Row): boolean =>
    cells.length === 3 && (cells[2][0] === '{' || (!isValue(cells[1]) && isNumeric(cells[2])));
  return opening.some(headsLinks) || (!given && rows.filter(hasTwoNames).length > rows.length / 2);
}

/** Nodes may well be called `a` and `b`, or `source` and `destination`, so words are not enough. */
function isHeader(row: Row, all: Row[], reliability: unknown): boolean {
  const { cells } = row;
  if (cells.some((cell) => isNumeric(cell) || cell[0] === '{')) return false;
  const last = all[all.length - 1].cells;
  const ends = endsOf(cells);
  const isMeasured = (cell: string): boolean =>
    isMeasure(cell) || (typeof reliability === 'string' && plain(cell) === plain(reliability));
  if (!ends) {
    const overNumbers = (cell: string, i: number): boolean =>
      i >= 1 && (i >= 2 || cell.length > 1) && isMeasured(cell) && isNumeric(last[i]);
    return (
      cells.some(overNumbers) || (hasPositions(cells) && cells.length > 2 && isNumeric(last[2]))
    );
  }
  if (cells.some((cell, i) => !ends.includes(i) && isMeasured(cell))) return true;
  if (!isApart(row, all, ends)) return false;
  if (!columns(cells, 'from', 'to')) {
    // In a comment, such words count only if they change the reading of the ends.
    if (!all.includes(row)) return String(ends) !== '0,1';
    // `src_east,dst_east` is a link, if other nodes have such names too.
    const isAlike = (x: Row): boolean =>
      ends.some((i) => x.cells[i] !== cells[i] && sideOf(x.cells[i]));
    return all.length > 1 && !all.some(isAlike);
  }
  const isFull = cells.length >= last.length && !cells.slice(2).some(isMissing);
  return !/^[abij]$/i.test(cells[ends[0]]) || (last.some(isNumeric) && isFull);
}

/** A row whose nodes are in no other row, and whose cells are of other kinds than the last row's. */
function isStray(row: Row, all: Row[]): boolean {
  if (row.cells.filter(Boolean).length < 2) {
    const [name] = row.cells;
    return (
      (isNumeric(name) && all.at(-1)!.cells.length > 1) ||
      !all.some((x) => x !== row && x.cells.slice(0, 2).includes(name || '\0'))
    );
  }
  const last = all[all.length - 1].cells;
  const wordy = row.cells.some(
    (cell, i) =>
      !isNumeric(cell) &&
      !(i > 1 && isMissing(cell)) &&
      cell[0] !== '{' &&
      (i >= last.length || isNumeric(last[i])),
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

function endColumns({ source, rows }: Sheet, { cells, line }: Row, body: Row[]): number[] {
  const named = endsOf(cells);
  const valuesAt = (i: number): string[] => body.map((row) => row.cells[i]);
  // Beside a source, "target" may be the target of its age.
  const areUnlike = (a: number, b: number): boolean =>
    valuesAt(b).every(isNumeric) && !valuesAt(a).some(isNumeric);
  const isTarget = named && plain(cells[named[1]]) === 'target' && areUnlike(named[0], named[1]);
  if (isTarget && body.length > 1) source.note('read the numbers under "target" as nodes', line);
  const fix = 'head the two ends of a link "source" and "target", in the file or in "columns"';
  const under = ([a, b]: number[]): string => `under ${quote(cells[a])} and ${quote(cells[b])}`;
  const rival = named && rivalEnds(cells, named);
  if (rival) source.note(`read the nodes ${under(named)}, not ${under(rival)}; else, ${fix}`, line);
  const mayBeLink = line === rows[0].line && line < body[0].line && !body[0].cells.some(isNumeric);
  if (mayBeLink && named?.every((i) => !isSurelyEnd(cells[i])))
    source.note('read this row as a header; if it is a link, put "source,target" above it', line);
  if (named) return named;
  if (hasPositions(cells) && (!cells.some(isMeasure) || column(cells, 'name') >= 0)) {
    source.fail('holds positions; set "range" to the distance that a link can span', line);
  }
  // The first two columns that could hold nodes, unless the next two have words for both ends.
  const open = nodeColumns(cells);
  const sides = open.map((i) => sideOf(cells[i]));
  const areBare = open.slice(0, 2).some((i) => isHeading(cells[i], 'name', 'from', 'to'));
  const areNext = !sides[0] && sides[1] * sides[2] < 0 && open[2] === open[1] + 1 && !areBare;
  const [a, b] = open.slice(areNext ? 1 : 0);
  if (cells.length < 2) source.fail(`expected two nodes, but this row has ${some(cells)}`, line);
  const perNode =
    b === undefined ||
    (new Set(valuesAt(a)).size === body.length &&
      (isHeading(cells[a], 'name', 'from') || (areUnlike(a, b) && new Set(valuesAt(b)).size > 2)) &&
      !isHeading(cells[b], 'name', 'to', 'peer') &&
      valuesAt(b).every(isNumeric));
  if (perNode) {
    const found = `expected two columns of nodes, but under ${some(cells)} a row describes one source`;
    const wanted = 'a topology has a row for each link, under "source" and "target"';
    source.fail(`${found}, not a link. Such values go in a scenario's flows; ${wanted}`, line);
  }
  const [from, to] = sideOf(cells[a]) > sideOf(cells[b]) ? [b, a] : [a, b];
  const reading = `the nodes ${under([a, b])}, and ${quote(cells[from])} as the sender`;
  source.note(`read this row as a header, with ${reading}; if that is wrong, ${fix}`, line);
  return [from, to];
}
