import {
  checkChoice,
  checkInteger,
  checkKeys,
  checkList,
  checkNumber,
  checkPositive,
} from '../support/checks';
import { InputError, type KeyPath, quote } from '../support/errors';
import { compileReliability } from '../model/channels';
import type { Reliability } from '../model/spec';

/** A matrix, by where its labels are. */
const MATRIX_FORMATS = ['matrix-bare', 'matrix-top', 'matrix-left', 'matrix-both'] as const;
export type MatrixFormat = (typeof MATRIX_FORMATS)[number];

const FORMATS = [
  'edges',
  'matrix',
  ...MATRIX_FORMATS,
  'positions',
  'k7',
  'node-link',
  'networkx-1',
  'graphml',
  'gml',
  'graph6',
] as const;

export interface TopologyOptions {
  /** What the file is. Default: its content decides. */
  format?: (typeof FORMATS)[number];
  /** A table's headings, such as `['x', 'y', 'z']`, in place of any that it has. */
  columns?: readonly string[];
  /** One for every link, fixed or changing, or the name of the column or attribute that holds it. */
  reliability?: Reliability | string;
  /** The name of the column or attribute that holds the reliability of the way back. */
  reverseReliability?: string;
  /** Closes each direction of a link whose reliability is below this. */
  minReliability?: number;
  /** For a file of positions or distances: nodes this far apart, or nearer, are linked. */
  range?: number;
  /** Which graph of a file of many, counted from 0. */
  index?: number;
  /** Whether an edge works only from its first node to its second. Default: as the file says. */
  directed?: boolean;
  /** What to call nodes that have both an id and a label. Default: the label. */
  names?: 'id' | 'label';
  /** Leaves out the nodes that have no link. */
  dropIsolated?: boolean;
  /** The code page of a file that is not Unicode, such as `'windows-1250'`. */
  encoding?: string;
  /** Replays timed measurements as `steps`: a slot's length in seconds, or in the times' unit. */
  slotLength?: number;
  /** Tells the policy each replayed link's reliability in each slot. */
  seen?: boolean;
  /** Starts a replay again at its end or, given a number, after so many slots. */
  repeat?: boolean | number;
}

const checkText = (value: unknown, path: KeyPath): void => {
  if (typeof value === 'string' && value !== '') return;
  throw new InputError(`expected a name, not ${quote(value)}`, path);
};

const CHECKS: Record<keyof TopologyOptions, (value: unknown, path: string[]) => unknown> = {
  format: (value, path) => checkChoice(value, FORMATS, path),
  columns: (value, path) => {
    checkList(value, 'a list of headings, such as ["source", "target", "pdr"]', path);
    (value as unknown[]).forEach((name, i) => checkText(name, [...path, i]));
  },
  reliability: (value, path) =>
    typeof value === 'string'
      ? checkText(value, path)
      : compileReliability(value as Reliability, path),
  reverseReliability: checkText,
  minReliability: (value, path) => checkNumber(value, path, 0, 1),
  range: checkPositive,
  index: checkInteger,
  directed: (value, path) => checkChoice(value, [true, false], path),
  names: (value, path) => checkChoice(value, ['id', 'label'], path),
  dropIsolated: (value, path) => checkChoice(value, [true, false], path),
  encoding: checkText,
  slotLength: checkPositive,
  seen: (value, path) => checkChoice(value, [true, false], path),
  repeat: (value, path) => typeof value === 'boolean' || checkInteger(value, path, 1),
};

export const OPTION_KEYS = Object.keys(CHECKS);

export function checkOptions(options: TopologyOptions): void {
  checkKeys(options, OPTION_KEYS);
  for (const [key, value] of Object.entries(options)) {
    if (value !== undefined) CHECKS[key as keyof TopologyOptions](value, [key]);
  }
  const { format, columns, range, slotLength, reliability = '' } = options;
  const refuse = (key: string, reason: string): never => {
    throw new InputError(reason, [key]);
  };
  if (format === 'positions' && !range) refuse('format', 'positions need a "range" too');
  if (format?.startsWith('matrix') && columns) {
    refuse('columns', `cannot be given with the format "${format}"`);
  }
  if (options.reverseReliability && typeof reliability !== 'string' && !options.minReliability) {
    refuse('reverseReliability', 'cannot be given with one "reliability" for every link');
  }
  for (const key of ['seen', 'repeat'] as const) {
    if (options[key] && !slotLength) refuse(key, 'is for a replay, which needs "slotLength"');
  }
  if (slotLength && typeof reliability !== 'string') {
    refuse('reliability', 'cannot be given with "slotLength", which replays those of the file');
  }
}
