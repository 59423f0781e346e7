import { InputError } from '../support/errors';

/** Bad input, with its place: `net.json:7: flows[0].source: unknown node "huub"`. */
export class FileError extends InputError {
  constructor(file: string, line: number | undefined, reason: string) {
    super(`${file}${line === undefined ? '' : `:${line}`}: ${reason}`);
  }
}
