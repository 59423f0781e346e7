import { InputError } from '../model/errors';

/** Bad input, with its place: `net.json:7: flows[0].source: unknown node "huub"`. */
export class FileError extends InputError {
  constructor(file: string, line: number | undefined, reason: string) {
    super(`${file}${line === undefined ? '' : `:${line}`}: ${reason}`);
  }
}

/** Runs `read`, and names the place in any complaint of its that has none yet. */
export function atPlace<T>(
  file: string,
  lineOf: (error: InputError) => number | undefined,
  read: () => T,
): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof FileError) throw error;
    throw new FileError(file, lineOf(error), error.message);
  }
}
