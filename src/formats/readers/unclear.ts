// Tables that could pass for an edge list, and are something else or may be.
import { quote } from '../../support/errors';
import { describeGaps } from '../gaps';
import type { Listing } from '../listing';
import type { TextFile } from '../text';
import { isNumeric, toNumber } from '../words';
import { readDictionary } from './dictionary';
import type { Row } from './rows';

/** Many programs begin with the numbers of nodes and of links. Gives the rows without those. */
export function withoutCounts(source: TextFile, body: Row[]): Row[] {
  const [{ cells, line }, ...rest] = body;
  const counts = cells.map(toNumber);
  // Matrix Market gives the number of nodes twice.
  const [nodes, links, ...more] = counts[0] === counts[1] && cells[2] ? counts.slice(1) : counts;
  if (rest.length < 2 || more.length > 0 || !counts.every(Number.isInteger)) return body;
  const names = new Set(rest.flatMap((row) => row.cells.slice(0, 2)));
  const sized = links === rest.length || (links > 2 && 2 * links === rest.length);
  const numbered = [...names].every((name) => toNumber(name) <= nodes);
  if (!sized || !(nodes === names.size || (nodes > names.size && numbered))) return body;
  const reading = `${nodes} nodes and ${links} links`;
  const isLink = names.has(String(links)) && cells[0] !== cells[1];
  if (isLink && rest.some((row) => row.cells.length === cells.length)) {
    source.note(`read this row as a link; if it counts ${reading}, put # before it`, line);
    return body;
  }
  const fix = 'if it is a link, set "columns" to ["source", "target"]';
  source.note(`read this row as the counts of ${reading}; ${fix}`, line);
  return rest;
}

/** Refuses a node and its neighbours in a row or, as networkx also writes them, in a row each. */
export function refuseNeighbourLists(source: TextFile, body: Row[]): void {
  const lists = new Map(body.map(({ cells }) => [cells[0]?.replace(/:$/, ''), cells.slice(1)]));
  const nodes = new Set([...lists].flatMap(([node, others]) => [node, others[0]]));
  const further = body.flatMap(({ cells }) => cells.slice(2));
  const areBits = further.every((cell) => cell === '0' || cell === '1');
  const areNodes = !areBits && further.every((cell) => nodes.has(cell));
  const ragged = body.some(({ cells }) => cells.length !== body[0].cells.length);
  const mutual = [...lists].every(([a, others]) => others.every((b) => lists.get(b)?.includes(a)));
  const areLists = lists.size >= Math.max(3, body.length) && areNodes && (ragged || mutual);
  const isNeighbour = ({ cells }: Row): boolean =>
    cells.length === 2 && cells[1][0] === '{' && readDictionary(cells[1]) !== undefined;
  if (!areLists && !body.some(isNeighbour)) return;
  const fix = "write one link a row, as networkx's write_edgelist does";
  source.fail(`looks like lists of each node's neighbours; ${fix}`, body[0].line);
}

/** Coordinates that are read as nodes have fractions, and seldom join up. */
export function doubtPositions({ source, nodes, edges }: Listing, body: Row[]): void {
  const isPoint = ({ cells }: Row): boolean =>
    cells.length === Math.min(4, body[0].cells.length) &&
    cells.slice(cells.length > 2 ? 1 : 0).every(isNumeric);
  if (!body.every(isPoint)) return;
  const joined = edges.map(({ from, to }) => [from, to, 1, 1] as const);
  const scattered = describeGaps([...nodes.keys()], joined).length > 0;
  const fraction = [...nodes.keys()].find((name) => toNumber(name) % 1);
  const fix = 'set "range" to the distance that a link can span';
  const loops = edges.some(({ from, to }) => from === to);
  if (fraction !== undefined && (scattered || loops || /^-|^0?[.,]/.test(fraction))) {
    const other = `if ${quote(fraction)} is a node, set "format" to "edges"`;
    source.fail(`holds positions, it seems: ${fix}. Or, ${other}`, body[0].line);
  }
  if (fraction !== undefined || scattered || (loops && body[0].cells.length === 2)) {
    source.note(`each row is read as a link; if it is a position, ${fix}`);
  }
}
