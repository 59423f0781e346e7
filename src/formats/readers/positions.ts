// A node a row, with its position. Two nodes are linked when they are within the radio range.
// Latitude and longitude are placed on a sphere, and the range is then in metres.
import { quote } from '../../support/errors';
import { LIMITS } from '../../support/limits';
import { Listing } from '../listing';
import type { TopologyOptions } from '../options';
import type { TextFile } from '../text';
import { isNumeric, nameReader, some, toNumber, wholeName } from '../words';
import { column, columns, hasPositions } from './headings';
import type { Row } from './rows';
import { readTable, type Sheet, type Table } from './table';

const EARTH_RADIUS = 6_371_009;

interface Columns {
  /** -1 where the nodes are numbered by row, from 0. */
  name: number;
  axes: number[];
  onEarth?: boolean;
}

export function readPositions(sheet: Sheet, options: TopologyOptions): Listing {
  const [{ source }, range] = [sheet, options.range!];
  const table = readTable(sheet, options.columns, {
    isHeader: ({ cells }) => hasPositions(cells) && !cells.some(isNumeric),
    isStray: ({ cells }, all) =>
      (cells.length === 1 || !isNumeric(cells[0])) &&
      numbers(cells) < Math.min(2, numbers(all[all.length - 1].cells)),
  });
  source.limit('nodes', table.body.length, table.body[LIMITS.nodes]?.line);
  const { name, axes, onEarth } = findColumns(source, table);
  checkDecimalMarks(source, table.body, axes);
  const listing = new Listing(source);
  const nameOf = nameReader(table.body.map(({ cells }) => cells[name]));
  const points = table.body.map(({ cells, line }, row) => {
    listing.declare(name < 0 ? String(row) : nameOf(cells[name] ?? ''), line);
    const point = axes.map((i) => toNumber(cells[i]));
    const bad = axes.find((_, k) => !Number.isFinite(point[k])) ?? -1;
    const found = quote(cells[bad] ?? '');
    if (bad >= 0) source.fail(`expected a coordinate in column ${bad + 1}, not ${found}`, line);
    if (!onEarth) return [point[0], point[1], point[2] ?? 0];
    if (Math.abs(point[0]) > 90) source.fail(`${point[0]} is not a latitude`, line);
    return onSphere(point);
  });
  const reach = onEarth ? chord(range) : range;
  linkWithin(listing, points, reach * (1 + 1e-9)); // a distance of exactly the range may round up
  if (listing.edges.length === 0) source.fail(`no two nodes are within the range of ${range}`);
  const near = ([x, y]: number[]): boolean => Math.hypot(x - points[0][0], y - points[0][1]) < 1;
  if (!table.header && range > 2 && points.every(near)) {
    const fix = 'for degrees, set "columns" to headings such as ["name", "latitude", "longitude"]';
    source.note(`every two nodes are within the range; ${fix}`);
  }
  return listing;
}

const numbers = (cells: string[]): number => cells.filter(isNumeric).length;

function findColumns(source: TextFile, { header, body }: Table): Columns {
  if (header) {
    const { cells, line } = header;
    const flat = columns(cells, 'x', 'y');
    const axes = flat
      ? [...flat, column(cells, 'z')].filter((i) => i >= 0)
      : columns(cells, 'latitude', 'longitude');
    if (!axes) {
      const wanted = '"range" needs the columns x and y, or latitude and longitude';
      source.fail(`${wanted}, and the header has ${some(cells)}; "columns" can rename them`, line);
    }
    const named = column(cells, 'name');
    return { name: named >= 0 || axes.includes(0) ? named : 0, axes, onEarth: !flat };
  }
  const width = body[0].cells.length;
  const isOdd = ({ cells }: Row): boolean => cells.length !== width || width < 2 || width > 4;
  const odd = body.find(isOdd);
  if (odd) {
    const forms = 'without a header, every row is "x y", "name x y" or "name x y z"';
    source.fail(`${forms}, but this one has ${some(odd.cells)}`, odd.line);
  }
  const firsts = body.map(({ cells }) => wholeName(cells[0]));
  if (width > 2 && firsts.every((x) => Number.isFinite(toNumber(x)))) {
    const orLinks =
      width === 3 ? '; if a row is a link and its length, set "format" to "edges"' : '';
    const fix = `if it is x, set "columns" to ["x", "y", "z"${width > 3 ? ', "other"' : ''}]${orLinks}`;
    const bad = firsts.findIndex((x, i) => toNumber(x) % 1 !== 0 || firsts.indexOf(x) < i);
    const reason = `column 1 would be the name, but ${quote(body[bad]?.cells[0])} is a fraction or a repeat`;
    if (bad >= 0) source.fail(`${reason}; ${fix}`, body[bad].line);
    source.note(`column 1 has no heading, and is read as the name; ${fix}`);
  }
  if (width === 4) source.note('column 4 has no name, and is read as the height');
  if (width === 2) return { name: -1, axes: [0, 1] };
  return { name: 0, axes: [1, 2, 3].slice(0, width - 1) };
}

/** `1,250` is 1.25 or 1250. Other numbers in the file have to settle it. */
function checkDecimalMarks(source: TextFile, body: Row[], axes: number[]): void {
  const all = body.flatMap(({ cells, line }) => axes.map((i) => ({ cell: cells[i] ?? '', line })));
  const commas = all.filter(({ cell }) => cell.includes(','));
  const doubtful = (cells: typeof all): boolean =>
    cells.every(({ cell }) => /^-?[1-9]\d{0,2}[.,]\d{3}$/.test(cell));
  const points = all.filter(({ cell }) => cell.includes('.'));
  const [first] = doubtful(commas) ? commas : doubtful(points) ? points : [];
  if (!first) return;
  const fix = 'write decimals with a point, and thousands with no separator';
  source.fail(`${quote(first.cell)} may have decimals or thousands; ${fix}`, first.line);
}

function onSphere(degrees: number[]): number[] {
  const [latitude, longitude] = degrees.map((angle) => (angle * Math.PI) / 180);
  const [across, up] = [Math.cos(latitude), Math.sin(latitude)].map((x) => EARTH_RADIUS * x);
  return [across * Math.cos(longitude), across * Math.sin(longitude), up];
}

/** The straight distance between two points that are this far apart over the ground. */
function chord(metres: number): number {
  return 2 * EARTH_RADIUS * Math.sin(Math.min(metres / EARTH_RADIUS, Math.PI) / 2);
}

function linkWithin(listing: Listing, points: number[][], reach: number): void {
  const ids = [...listing.nodes.keys()];
  const [x, y, z] = [0, 1, 2].map((axis) => Float64Array.from(points, (point) => point[axis]));
  for (let a = 0; a < ids.length; a++) {
    for (let b = a + 1; b < ids.length; b++) {
      if ((x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2 + (z[a] - z[b]) ** 2 > reach ** 2) continue;
      listing.connect({ from: ids[a], to: ids[b], directed: false });
    }
  }
}
