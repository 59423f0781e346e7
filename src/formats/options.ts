import {
  checkChoice,
  checkInteger,
  checkKeys,
  checkNumber,
  checkPositive,
} from '../support/checks';
import { InputError, quote } from '../support/errors';

export interface TopologyOptions {
  /** One number for every link, or the name of the column or attribute that holds it. */
  reliability?: number | string;
  /** Closes each direction of a link whose reliability is below this. */
  minReliability?: number;
  /** For a file of positions: nodes this far apart, or nearer, are linked. */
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
}

const checkText = (value: unknown, path: string[]): void => {
  if (typeof value === 'string' && value !== '') return;
  throw new InputError(`expected a name, not ${quote(value)}`, path);
};

const CHECKS: Record<keyof TopologyOptions, (value: unknown, path: string[]) => unknown> = {
  reliability: (value, path) =>
    typeof value === 'string' ? checkText(value, path) : checkNumber(value, path, 0, 1),
  minReliability: (value, path) => checkNumber(value, path, 0, 1),
  range: checkPositive,
  index: checkInteger,
  directed: (value, path) => checkChoice(value, [true, false], path),
  names: (value, path) => checkChoice(value, ['id', 'label'], path),
  dropIsolated: (value, path) => checkChoice(value, [true, false], path),
  encoding: checkText,
};

export const OPTION_KEYS = Object.keys(CHECKS);

export function checkOptions(options: TopologyOptions): void {
  checkKeys(options, OPTION_KEYS);
  for (const [key, value] of Object.entries(options)) {
    if (value !== undefined) CHECKS[key as keyof TopologyOptions](value, [key]);
  }
}
