import { InputError, type KeyPath } from '../support/errors';

/** Bad input, with its place: `net.json:7: flows[0].source: unknown node "huub"`. */
export class FileError extends InputError {
  constructor(file: string, line: number | undefined, reason: string) {
    super(`${file}${line === undefined ? '' : `:${line}`}: ${reason}`);
  }
}

/** Runs `read`, and has `place` restate any complaint that names no file yet. */
export function placing<T>(read: () => T, place: (error: InputError) => InputError): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError && !(error instanceof FileError) ? place(error) : error;
  }
}

/** Puts `path` before the key path of such a complaint. */
export const under = <T>(path: KeyPath, read: () => T): T =>
  placing(read, (error) => new InputError(error.reason, [...path, ...error.path]));
