// Which column or attribute holds the reliability. Only a name that means "the chance that an
// update arrives" is taken unasked: a weight or a distance never is. Every guess is reported.
import { quote, unknownName } from '../support/errors';
import { type Edge, type Listing } from './listing';
import type { TopologyOptions } from './options';
import { isHeading } from './readers/headings';
import { isMissing, isNumeric, plain, some, toFraction } from './words';

/** From an edge's first node to its second, and back if the edge gives that too. */
export type Reliabilities = (edge: Edge) => [forward: number, back?: number];

const IN_PERCENT = /%|percent|pct/i;
const ADVICE = 'set "reliability" to the column or attribute that holds it, or to a number';
const NAME_THEM =
  'name the columns in a header, or in "columns", such as ["source", "target", "weight"]';

export function reliabilities(listing: Listing, options: TopologyOptions): Reliabilities {
  const { source, edges, unnamed } = listing;
  const { reliability, reverseReliability, minReliability } = options;
  // With both options, the file's values choose the links and the number replaces them later.
  const given = reliability !== undefined && typeof reliability !== 'string';
  if (given && minReliability === undefined) {
    if (unnamed)
      source.note(`read the first two columns as nodes, and no others; else, ${NAME_THEM}`);
    return () => [1];
  }
  const all = listing.attributeNames();
  const reverse = reverseReliability && named(listing, all, reverseReliability);
  const names = all.filter((name) => name !== reverse);
  const [forward, found] =
    typeof reliability === 'string'
      ? chosen(listing, all, reliability)
      : unnamed
        ? unnamedColumns(listing, names)
        : recognised(listing, names);
  const back = reverse ?? found;
  if (forward !== undefined) {
    if (back === undefined) doubtWayBack(listing, forward, options);
    const read = (edge: Edge, name: string): number => valueOf(listing, edge, name);
    return (edge) => {
      const backToo = back !== undefined && !isMissing(edge.attributes?.get(back));
      return backToo ? [read(edge, forward), read(edge, back)] : [read(edge, forward)];
    };
  }
  if (reverse) source.fail(`has no reliabilities for the way there; ${ADVICE}`);
  if (given) return () => [1];
  if (minReliability !== undefined || options.slotLength !== undefined) {
    const use = options.slotLength ? 'to replay' : 'for "minReliability" to test';
    source.fail(`has no reliabilities ${use}; ${ADVICE}`);
  }
  const holdsNumbers = (name: string): boolean =>
    edges.some((x) => isNumeric(x.attributes?.get(name)));
  const unused = all.filter((name) => !/^(key|id)$/.test(name) && holdsNumbers(name));
  if (unused.length > 0) {
    source.note(`every link has reliability 1, as ${some(unused)} is not read as one; ${ADVICE}`);
  }
  return () => [1];
}

function named({ source }: Listing, names: string[], wanted: string): string {
  const alike = names.filter((name) => plain(name) === plain(wanted));
  if (names.includes(wanted)) return wanted;
  if (alike.length === 1) return alike[0];
  const none = names.length === 0 ? '; the edges have none' : '';
  return source.fail(unknownName('column or attribute', wanted, names) + none);
}

function chosen(listing: Listing, names: string[], wanted: string): string[] {
  const name = named(listing, names, wanted);
  const backs = names.filter((other) => other !== name && isHeading(other, 'reverse'));
  return isHeading(name, 'reliability') && backs.length === 1 ? [name, backs[0]] : [name];
}

/** Reports another column of fractions, of unknown meaning, as it may be the way back. */
function doubtWayBack(listing: Listing, forward: string, { directed }: TopologyOptions): void {
  const edges = listing.edges.filter((edge) => !(directed ?? edge.directed));
  const couldBeBack = (name: string): boolean => {
    if (name === forward || isHeading(name, 'measure', 'distance', 'property', 'time'))
      return false;
    const cells = edges.map(({ attributes }) => attributes?.get(name)).filter((x) => !isMissing(x));
    const values = cells.map((cell) => toFraction(cell, IN_PERCENT.test(name)));
    return values.every((x) => x >= 0 && x <= 1) && values.some((x) => x > 0 && x < 1);
  };
  const other = listing.attributeNames().find(couldBeBack);
  if (other === undefined) return;
  const fix = `if ${quote(other)} is the way back, set "reverseReliability" to it`;
  listing.source.note(`read only ${quote(forward)} as a reliability; ${fix}`);
}

function recognised({ source }: Listing, names: string[]): string[] {
  const [forward, back] = (['reliability', 'reverse'] as const).map((kind) =>
    names.filter((name) => isHeading(name, kind)),
  );
  if (forward.length > 1 || back.length > 1) {
    const all = some([...forward, ...back]);
    source.fail(`${all} could each be the reliability; ${ADVICE}`);
  }
  return forward.length === 1 ? [...forward, ...back] : [];
}

/** Rows without a header are read like a scenario's links: a, b, reliability, and back. */
function unnamedColumns({ source, edges }: Listing, names: string[]): string[] {
  if (names.length === 0) return [];
  for (const { attributes = [], place } of edges) {
    for (const [name, value] of attributes) {
      const number = toFraction(value);
      if (isMissing(value) || (number >= 0 && number <= 1 && /^column [34]$/.test(name))) continue;
      const doubt =
        names.length > 2
          ? 'it is unclear which is the reliability'
          : 'a reliability is a number from 0 to 1';
      const fix = `${NAME_THEM}. If a row is a position, set "range" instead`;
      source.fail(`${name} has no name and holds ${quote(value)}, but ${doubt}; ${fix}`, place);
    }
  }
  const reading =
    names.length === 1
      ? 'column 3 has no name, and is read as the reliability'
      : 'columns 3 and 4 have no names, and are read as the reliabilities there and back';
  source.note(`${reading}; if that is wrong, ${NAME_THEM}`);
  return names;
}

function valueOf({ source }: Listing, edge: Edge, name: string): number {
  const value = edge.attributes?.get(name);
  const inPercent = IN_PERCENT.test(name);
  const number = toFraction(value, inPercent);
  if (number >= 0 && number <= 1) return number;
  const ends = `${quote(edge.from)} to ${quote(edge.to)}`;
  if (isMissing(value)) {
    const fix = 'give it a value, or leave the edge out';
    source.fail(`the edge from ${ends} has no ${quote(name)}; ${fix}`, edge.place);
  }
  const hint =
    number > 1 && number <= 100 && !String(value).includes('%') && !inPercent
      ? '; a percentage needs a % sign, on the value or in its heading'
      : '';
  const reason = `a reliability must be a number from 0 to 1, not ${quote(value)}${hint}`;
  return source.fail(`${quote(name)} of the edge from ${ends}: ${reason}`, edge.place);
}
