// The one place where a file's bytes become text: size limit, gzip, encoding and line ends.
import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { InputError, quote } from '../support/errors';
import { FileError } from './file-error';
import { FILE_LIMITS, MOST } from './limits';
import { iconv, zlib } from './packages';

export interface TextFile {
  readonly file: string;
  /** Composed Unicode, with `\n` line ends and no byte-order mark. */
  readonly text: string;
  /** Enough of the text to tell its format, from the first character that is not blank. */
  readonly start: string;
  /** Reports something that was assumed, merged or left out. */
  note(remark: string, line?: number): void;
  readonly notes: string[];
  fail(reason: string, line?: number): never;
  /** A reader stops at the limit, so it cannot say how many there are in all. */
  limit(what: keyof typeof MOST, count: number, line?: number, advice?: string): void;
}

type File = Omit<TextFile, 'text' | 'start'>;

const SIZE_LIMIT = `the limit is ${FILE_LIMITS.bytes / 2 ** 20} MB`;

/** Encodings and other formats, by the first bytes in hexadecimal. */
const ENCODINGS: [RegExp, string][] = [
  [/^efbbbf/, 'utf-8'],
  [/^fffe0000/, 'utf-32le'],
  [/^0000feff/, 'utf-32be'],
  [/^(fffe|(?!00)..00(?!00)..00)/, 'utf-16le'],
  [/^(feff|00(?!00)..00(?!00))/, 'utf-16be'],
];
const FOREIGN: [RegExp, string][] = [
  [/^504b0304/, 'a zip archive or a spreadsheet; unpack it, or save the sheet as CSV'],
  [/^d0cf11e0/, 'an Office document; save the sheet as CSV'],
  [/^934e554d5059/, "numpy's binary format; write it with savetxt"],
  [/^4d41544c4142203[57]/, "MATLAB's binary format; write it with writematrix"],
  [/^(580a000000|5244583[23]0a)/, "R's binary format; write it with write.csv"],
  [/^(425a683.31|fd377a58|28b52ffd)/, 'compressed, but not with gzip; unpack it'],
];

export function readText(file: string, encoding?: string): TextFile {
  const source: File = {
    file,
    notes: [],
    note: (remark, line) => source.notes.push(new FileError(file, line, remark).message),
    fail(reason, line) {
      throw new FileError(file, line, reason);
    },
    limit(what, count, line, advice = '') {
      if (count <= MOST[what]) return;
      source.fail(
        `too many ${what}; the limit is ${MOST[what].toLocaleString('en')}${advice}`,
        line,
      );
    },
  };
  const text = decode(source, unzip(source, readBytes(file)), encoding)
    .replace(/\r\r?\n|\r/g, '\n')
    .replace(/[\ufeff\u200b\u200e\u200f]/g, '')
    .replace('\x1a', '') // the end-of-file mark of DOS
    .normalize();
  if (text.includes('\0')) source.fail('is not a text file');
  if (!/\S/.test(text)) source.fail('is empty');
  return { ...source, text, start: text.trimStart().slice(0, 10_000) };
}

/** The lines that are not empty, one at a time, so that a reader can stop at a limit. */
export function* lines(text: string): Generator<{ text: string; line: number }> {
  for (let at = 0, line = 1; at < text.length; at++, line++) {
    if (text[at] === '\n') continue;
    const end = text.indexOf('\n', at);
    yield { text: text.slice(at, (at = end < 0 ? text.length : end)), line };
  }
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

/** Complains without a place, so that a scenario can point at the line that names the file. */
function readBytes(file: string): Buffer {
  if (typeof file !== 'string' || file === '' || file.includes('\0')) {
    throw new InputError(`expected a file's path, not ${quote(file)}`);
  }
  try {
    const stats = statSync(file);
    if (stats.isDirectory()) throw new Error('it is a folder');
    if (!stats.isFile()) throw new Error('it is not a regular file');
    if (stats.size > FILE_LIMITS.bytes) throw new Error(`it is too large; ${SIZE_LIMIT}`);
    return readFileSync(file);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const reason = code === 'ENOENT' ? 'there is no such file' : message;
    throw new InputError(`cannot read ${file}: ${reason}`);
  }
}

function unzip(source: File, bytes: Buffer): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return zlib().gunzipSync(bytes, { maxOutputLength: FILE_LIMITS.bytes, chunkSize: 2 ** 20 });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const tooLarge = code === 'ERR_BUFFER_TOO_LARGE';
    source.fail(tooLarge ? `too large once unzipped; ${SIZE_LIMIT}` : `damaged gzip: ${message}`);
  }
}

function decode(source: File, bytes: Buffer, encoding: string | undefined): string {
  const start = (table: [RegExp, string][]): string | undefined =>
    table.find(([mark]) => mark.test(bytes.toString('hex', 0, 8)))?.[1];
  if (start(FOREIGN)) source.fail(`is ${start(FOREIGN)}`);
  const marked = start(ENCODINGS) ?? encoding;
  if ((marked ?? 'utf-8') === 'utf-8' && isUtf8(bytes)) return bytes.toString();

  const inXml = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(bytes.toString('latin1', 0, 200));
  const declared = marked ?? inXml?.[1];
  if (declared === undefined) return guessWestern(source, bytes);
  if (!iconv().encodingExists(declared)) source.fail(`unknown encoding ${quote(declared)}`);
  const text = iconv().decode(bytes, declared);
  const bad = text.indexOf('\ufffd');
  if (bad >= 0) source.fail(`is not valid in the encoding ${declared}`, lineAt(text, bad));
  return text;
}

/** Bytes do not name their code page. Western text has its accented letters among plain ones. */
function guessWestern(source: File, bytes: Buffer): string {
  if (bytes.includes(0)) source.fail('is not a text file');
  const text = iconv().decode(bytes, 'windows-1252');
  const fix = 'save it as UTF-8, or give a topology its "encoding"';
  const odd = text.search(/\P{ASCII}{3}|\ufffd|[ÃÂ]\P{ASCII}|[a-z][¡-¯³-¿]+[a-z]|£[^\d\s]/u);
  if (odd >= 0) source.fail(`is not UTF-8, and its encoding is unclear; ${fix}`, lineAt(text, odd));
  const first = text.search(/\P{ASCII}/u);
  const near = text.slice(Math.max(0, first - 20), first + 20);
  const word = quote(/\w*\P{ASCII}[\p{L}\d]*/u.exec(near)![0]);
  const reading = `is not UTF-8; read as Windows-1252, giving ${word}`;
  source.note(`${reading}. If that is wrong, ${fix}`, lineAt(text, first));
  return text;
}
