// JSON that remembers its lines. Comments and trailing commas are allowed; a repeated key is not.
import { InputError, type KeyPath, quote } from '../support/errors';
import { FileError } from './file-error';
import { FILE_LIMITS, tooMany } from './limits';
import { jsonc } from './packages';
import { readText, type TextFile } from './text';

export type JsonObject = Record<string, unknown>;

export interface JsonFile {
  readonly value: unknown;
  readonly notes: string[];
  /** The line of a key or, where it is missing, of the nearest thing around it. */
  lineOf(path: KeyPath): number;
  /** The line of each list or object that is directly inside the one at this path. */
  linesIn(path: KeyPath): number[];
  /** Runs `read`, and turns an InputError's key path into this file's name, line and key. */
  located<T>(read: () => T): T;
}

export function readJson(file: string): JsonFile {
  return parseJson(readText(file));
}

export function parseJson(source: TextFile): JsonFile {
  const lineOf = (path: KeyPath): number => findLine(source.text, path);
  const located = <T>(read: () => T): T => {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof FileError) throw error;
      throw new FileError(source.file, lineOf(error.path), error.message);
    }
  };
  const linesIn = (path: KeyPath): number[] => findLines(source.text, path);
  return { value: parse(source), notes: source.notes, lineOf, linesIn, located };
}

function parse({ file, text }: TextFile): unknown {
  const root: unknown[] = [];
  const open: (unknown[] | JsonObject)[] = [root];
  let [key, count] = ['', 0];
  const refuse = (row: number, reason: string): never => {
    throw new FileError(file, row + 1, reason);
  };
  const add = (value: unknown, _offset: number, _length: number, row: number): void => {
    if (++count > FILE_LIMITS.values) refuse(row, tooMany('values', FILE_LIMITS.values));
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else if (key !== '__proto__') parent[key] = value;
    else Object.defineProperty(parent, key, { value, enumerable: true });
  };
  const begin = (container: unknown[] | JsonObject, row: number): void => {
    add(container, 0, 0, row);
    const { nesting } = FILE_LIMITS;
    if (open.push(container) - 1 > nesting) refuse(row, tooMany('levels of nesting', nesting));
  };
  const visitor: import('jsonc-parser').JSONVisitor = {
    onLiteralValue: add,
    onArrayBegin: (_offset, _length, row) => begin([], row),
    onObjectBegin: (_offset, _length, row) => begin({}, row),
    onArrayEnd: () => void open.pop(),
    onObjectEnd: () => void open.pop(),
    onObjectProperty(name, _offset, _length, row) {
      key = name;
      if (Object.hasOwn(open[open.length - 1], key))
        refuse(row, `the key ${quote(key)} appears twice`);
    },
    onError(code, offset, length, row) {
      const fault = syntaxFault(jsonc().printParseErrorCode(code), text.substr(offset, length));
      refuse(row, `not valid JSON: ${fault}`);
    },
  };
  jsonc().visit(text, visitor, { allowTrailingComma: true });
  return root[0];
}

/** `CommaExpected` as `comma expected at "]"`. */
function syntaxFault(code: string, found: string): string {
  const fault = code.replace(/\B[A-Z]/g, ' $&').toLowerCase();
  if (found === '') return `${fault}, but the file ends`;
  const hint = /^['‘’“”„]/.test(found) ? '; strings take straight double quotes' : '';
  return `${fault} at ${quote(found)}${hint}`;
}

function findLine(text: string, path: KeyPath): number {
  const done = Symbol();
  let [line, depth] = [1, -1];
  const reach = (here: KeyPath, row: number): boolean => {
    if (!here.every((key, i) => key === path[i])) return false; // skips what is inside
    if (here.length > depth) [line, depth] = [row + 1, here.length];
    if (depth === path.length) throw done;
    return true;
  };
  const onValue = (_o: number, _l: number, row: number, _c: number, at: () => KeyPath): boolean =>
    reach(at(), row);
  try {
    jsonc().visit(text, {
      onArrayBegin: onValue,
      onObjectBegin: onValue,
      onArrayEnd: () => {}, // without these two, skipping never ends
      onObjectEnd: () => {},
      onLiteralValue: (_value, ...place) => void onValue(...place),
      onObjectProperty: (key, _o, _l, row, _c, at) => void reach([...at(), key], row),
    });
  } catch (signal) {
    if (signal !== done) throw signal;
  }
  return line;
}

function findLines(text: string, path: KeyPath): number[] {
  const lines: number[] = [];
  const onBegin = (_o: number, _l: number, row: number, _c: number, at: () => KeyPath): void => {
    const here = at();
    const isInside = here.length === path.length + 1 && path.every((key, i) => key === here[i]);
    if (isInside) lines.push(row + 1);
  };
  jsonc().visit(text, { onArrayBegin: onBegin, onObjectBegin: onBegin });
  return lines;
}
