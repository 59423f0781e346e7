// Flags that several commands share.
import { Option } from 'commander';
import { checkInteger } from '../support/checks';
import { InputError, quote } from '../support/errors';

export const AGES = "give each pair's mean, peak, median, 95th and 99th percentile and largest age";

/** A flag's text as JSON where it is that (`3`, `true`, `[1,2]`), and as a string otherwise. */
export function parseValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
  }
}

/** The parser of a flag that takes a whole number. */
export function whole(flag: string, least: number, most: number): (text: string) => number {
  return (text) => checkInteger(parseValue(text), [flag], least, most);
}

/** `--set name=value`, which may be repeated, gathered into one object. */
export function setOption(description: string, parse = parseValue): Option {
  const gather = (text: string, earlier: object = {}): object => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
    if (!name) throw new InputError(`--set takes name=value, not ${quote(text)}`);
    return { ...earlier, [name]: parse(value) };
  };
  return new Option('--set <name=value>', description).argParser(gather);
}
