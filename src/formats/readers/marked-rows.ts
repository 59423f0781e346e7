// A row that starts with #, % or // is usually a comment, but a node may be called "#1".
import { quote } from '../../support/errors';
import type { TextFile } from '../text';
import { counted, isMissing, isNumeric } from '../words';
import { columns } from './headings';
import type { Row, Separator } from './rows';

const MARK = /^(#|%|\/\/)+/;
const unmarked = (cell: string): string => cell.replace(MARK, '').trim();

/** Those of the marked rows that are data. Any other that has all of a row's cells gets a note. */
export function dataAmong(
  source: TextFile,
  separator: Separator,
  marked: Row[],
  rows: Row[],
): Row[] {
  if (marked.length === 0 || rows.length === 0) return [];
  const sample = rows.length > 1 || rows[0].cells.some(isNumeric) ? rows.at(-1)! : marked.at(-1)!;
  const hasNumbers = sample.cells.slice(1).some(isNumeric);
  const header = rows.find(
    ({ cells }) =>
      cells.length >= sample.cells.length &&
      !cells.some(isNumeric) &&
      (hasNumbers || (cells[0].length > 1 && columns(cells, 'from', 'to'))),
  );
  const isUnderHeader = ({ line }: Row): boolean => header !== undefined && line > header.line;
  const isFull = ({ cells, width }: Row): boolean =>
    cells.length <= (header ?? sample).width! &&
    width! >= sample.cells.length &&
    sample.cells.every(
      (x, i) => i === 0 || !isNumeric(x) || isNumeric(cells[i]) || isMissing(cells[i] ?? ''),
    );
  const full = marked.filter(isFull);
  if (full.length === 0) return [];

  const names = new Set([
    ...rows.flatMap(({ cells }) => cells.slice(0, 2)),
    ...rows[0].cells,
    ...full.map(({ cells }) => cells[1]),
  ]);
  const isTight = ({ cells }: Row): boolean => /^\S/.test(cells[0].replace(MARK, ''));
  // `#a` beside a node `a`, or `#7` among plain numbers, is a row that was commented out.
  const isNew = (name: string): boolean =>
    !names.has(unmarked(name)) &&
    !isNumeric(sample.cells[0]) &&
    !header!.cells.includes(unmarked(name));
  const isData = (row: Row): boolean =>
    isTight(row) &&
    (names.has(row.cells[0]) || (separator !== ' ' && isUnderHeader(row) && isNew(row.cells[0])));

  const report = (some: Row[], reading: string): void => {
    if (some.length === 0) return;
    const which = `${counted(some.length, 'row')} with a comment's mark (${quote(some[0].cells[0])})`;
    source.note(`read ${which} as ${reading}`, some[0].line);
  };
  const data = full.filter(isData);
  const doubtful = full.filter(
    (row) => !isData(row) && (isUnderHeader(row) || (isTight(row) && hasNumbers)),
  );
  report(data, 'data; a space after the mark makes a comment');
  report(doubtful, 'commented out; if that is a name, put quotes around it');
  return data;
}
