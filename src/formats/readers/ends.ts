// Which columns hold a link's sender and its receiver. A heading is read by its words, in any
// order, case or joining: `src_mac`, `MAC (source)`, `wpan.dst64`, `rxaddr`.
import { plain } from '../words';
import { columns, isHeading, isMeasure, UNCLEAR } from './headings';

const SIDES = [
  /source|src|from|send(er|ing)|tx|transmitt(er|ing)|origin/g,
  /target|dst|dest(ination)?|to|receiv(er|ing)|recv|rx/g,
];
/** Beside such a word, these say that the column names a node… */
const IDENTIFIER = /^(node|mote|device|host|station|id|name|mac|ip|eui|addr(ess)?|v[46]|16|64)+$/;
/** …and these that it does not. */
const QUANTITY = /^(n|num)?(count|power|gain|packet|pkt|frame|byte|age|valid)s?(dbm)?$/;

/** What is left of a heading without a word for this side, in each way that one can be found. */
function besides(heading: string, side: RegExp): string[] {
  const text = heading.toLowerCase().replace(/[^\p{L}\d]/gu, '');
  const found = [...text.matchAll(side)];
  return found.map((word) => text.slice(0, word.index) + text.slice(word.index + word[0].length));
}

const isQuantity = (text: string): boolean =>
  text.length > 1 &&
  (QUANTITY.test(text) || isMeasure(text) || isHeading(text, 'property', 'channel', 'time'));

/** The columns whose headings do not rule out nodes. */
export function nodeColumns(cells: readonly string[]): number[] {
  const isRowNumber = cells.length > 2 && isHeading(cells[0], 'rowNumber');
  const isOther = (cell: string): boolean =>
    isMeasure(cell) || [cell, ...SIDES.flatMap((side) => besides(cell, side))].some(isQuantity);
  return [...cells.keys()].filter((j) => !(j === 0 && isRowNumber) && !isOther(cells[j]));
}

/**
 * The sender's column and the receiver's, if the headings say. Bare words go first, then two
 * headings that name nodes, and then two that differ only in their side.
 */
export function endsOf(cells: readonly string[]): number[] | undefined {
  const [from, to] = SIDES.map((side) => cells.map((cell) => besides(cell, side)));
  const find = (fits: (rest: string, j: number) => boolean): number[] | undefined => {
    const [a, b] = [from, to].map((all) =>
      all.findIndex((rests, j) => rests.some((x) => fits(x, j))),
    );
    return a >= 0 && b >= 0 && a !== b ? [a, b] : undefined;
  };
  const named = find((rest, j) => (rest ? IDENTIFIER.test(rest) : !UNCLEAR.test(plain(cells[j]))));
  const bare = columns(cells, 'from', 'to');
  // Beside `src_mac` and `dst_mac`, `start` is a time, and a later `tx` is a count.
  const word = bare && named && plain(cells[bare[0]]);
  if (bare) return word === 'start' || (word === 'tx' && bare[0] > named![0]) ? named : bare;

  // With one letter or a number, such a word is a node's own name, as in `tx1`.
  const isRole = (rest: string): boolean => !/^(.?|\d+)$/.test(rest) && !isQuantity(rest);
  const shared = from.flat().find((rest) => isRole(rest) && to.flat().includes(rest));
  const ends = named ?? find((rest) => rest === shared);
  // After two other columns of nodes, as in `node,parent,tx_ok,rx_ok`, they describe that link.
  const [first, second] = nodeColumns(cells);
  const splitsPair = ends?.filter((j) => [...from[j], ...to[j]].includes(shared!)).length === 1;
  if (!ends || ends.includes(second)) return splitsPair && !ends.includes(first) ? undefined : ends;
  const isLate = second < (isHeading(cells[ends[0]], 'from') ? ends[1] : Math.min(...ends));
  const isOtherSide = sideOf(cells[second]) && sideOf(cells[second]) !== sideOf(cells[first]);
  return isLate && (!named || isHeading(cells[second], 'peer') || isOtherSide) ? undefined : ends;
}

/** Two other columns that could hold the nodes, unless the `ends` have headings that leave no doubt. */
export function rivalEnds(cells: readonly string[], ends: number[]): number[] | undefined {
  const bare = columns(cells, 'from', 'to');
  if (bare && String(bare) !== String(ends)) return bare;
  if (bare && !UNCLEAR.test(plain(cells[bare[0]]))) return undefined;
  const [a, b] = nodeColumns(cells);
  return b < Math.min(...ends) ? [a, b] : undefined;
}

/** `src_mac` is a heading, while `src_east` may be a node. */
export const isSurelyEnd = (heading: string): boolean =>
  isHeading(heading, 'from', 'to') ||
  SIDES.some((side) => besides(heading, side).some((rest) => IDENTIFIER.test(rest)));

/** -1 if a whole word of the heading is for the sender, 1 if for the receiver, and otherwise 0. */
export function sideOf(heading = ''): number {
  const words = heading.split(/\P{L}+|(?<=\p{Ll})(?=\p{Lu})/u);
  const [from, to] = SIDES.map((side) => words.some((word) => besides(word, side).includes('')));
  return Number(to) - Number(from);
}
