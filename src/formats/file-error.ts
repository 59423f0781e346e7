import { InputError, type KeyPath } from '../support/errors';

/** Bad input, with its place: `net.json:7: flows[0].source: unknown node "huub"`. */
export class FileError extends InputError {
  constructor(file: string, line: number | undefined, reason: string) {
    super(`${file}${line === undefined ? '' : `:${line}`}: ${reason}`);
  }
}

/** Runs `read`, and puts `path` before the key path of any complaint that has no place yet. */
export function under<T>(path: KeyPath, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof FileError) throw error;
    throw new InputError(error.reason, [...path, ...error.path]);
  }
}
