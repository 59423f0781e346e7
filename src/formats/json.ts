// JSON that remembers its lines. Comments and trailing commas are allowed; a repeated key is not.
import { type KeyPath, quote } from '../support/errors';
import { FileError, placing } from './file-error';
import { jsonc } from './packages';
import { readText, type TextFile } from './text';

export type JsonObject = Record<string, unknown>;

export interface JsonFile {
  readonly value: unknown;
  readonly notes: string[];
  /** The line of a key or, where it is missing, of the nearest thing around it. */
  lineOf(path: KeyPath): number;
  /** Runs `read`, and turns an InputError's key path into this file's name, line and key. */
  located<T>(read: () => T): T;
}

/** The keys under which a scenario names nodes. */
export const NODE_KEY = /^(links|nodes?|source|destinations|route|collectAt|conflicts|sets)$/;

/** Reads a scenario or an experiment, whose parameters may stand for nodes too. */
export function readJson(file: string): JsonFile {
  const namesNode = (path: KeyPath): boolean =>
    path[0] === 'parameters' || NODE_KEY.test(`${path.findLast((key) => typeof key === 'string')}`);
  return parseJson(readText(file), namesNode);
}

/** Where a node may be named, a whole number that would be rounded is kept as a string of digits. */
export function parseJson(source: TextFile, namesNode?: (path: KeyPath) => boolean): JsonFile {
  const { text, notes } = source;
  const root: unknown[] = [];
  const open: (unknown[] | JsonObject)[] = [root];
  /** For each list or object, the line of each index, or of each key after a dot. */
  const lines = new Map<unknown, Record<string, number>>([[root, {}]]);
  let [key, count] = ['', 0];
  const add = (value: unknown, row: number): void => {
    source.limit('values', ++count, row + 1);
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) lines.get(parent)![parent.push(value) - 1] = row + 1;
    else if (key !== '__proto__') parent[key] = value;
    else Object.defineProperty(parent, key, { value, enumerable: true });
  };
  const begin = (container: unknown[] | JsonObject, row: number): void => {
    add(container, row);
    lines.set(container, {});
    source.limit('levels of nesting', open.push(container) - 1, row + 1);
  };
  const visitor: import('jsonc-parser').JSONVisitor = {
    onLiteralValue(value, offset, length, row, _column, path) {
      const digits = /^-?\d{16,}(?=(\.0+)?$)/.exec(text.substr(offset, length))?.[0];
      add(
        digits && digits !== String(value) && (namesNode?.(path()) ?? true) ? digits : value,
        row,
      );
    },
    onArrayBegin: (_offset, _length, row) => begin([], row),
    onObjectBegin: (_offset, _length, row) => begin({}, row),
    onArrayEnd: () => void open.pop(),
    onObjectEnd: () => void open.pop(),
    onObjectProperty(name, _offset, _length, row) {
      const parent = open[open.length - 1];
      if (Object.hasOwn(parent, name)) source.fail(`the key ${quote(name)} appears twice`, row + 1);
      lines.get(parent)![`.${(key = name)}`] = row + 1;
    },
    onError(code, offset, length, row) {
      const fault = syntaxFault(jsonc().printParseErrorCode(code), text.substr(offset, length));
      source.fail(`not valid JSON: ${fault}`, row + 1);
    },
  };
  jsonc().visit(text, visitor, { allowTrailingComma: true });

  const lineOf = (path: KeyPath): number => {
    let [value, line]: [unknown, number] = [root, 1];
    for (const step of [0, ...path]) {
      line = lines.get(value)?.[Array.isArray(value) ? step : `.${step}`] ?? line;
      value = (value as JsonObject | undefined)?.[step];
    }
    return line;
  };
  const located = <T>(read: () => T): T =>
    placing(read, (error) => new FileError(source.file, lineOf(error.path), error.message));
  return { value: root[0], notes, lineOf, located };
}

/** `CommaExpected` as `comma expected at "]"`. */
function syntaxFault(code: string, found: string): string {
  const fault = code.replace(/\B[A-Z]/g, ' $&').toLowerCase();
  if (found === '') return `${fault}, but the file ends`;
  const hint = /^['‘’“”„]/.test(found) ? '; strings take straight double quotes' : '';
  return `${fault} at ${quote(found)}${hint}`;
}
