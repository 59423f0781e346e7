import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { loadTopology } from '../../src/formats';
import { InputError } from '../../src/support';

const folder = mkdtempSync(join(tmpdir(), 'age-debt formats '));
afterAll(() => rmSync(folder, { recursive: true }));

export function file(content, name = 'net.txt') {
  rmSync(join(folder, name), { force: true }); // writing over a file waits for the disk
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export const local = (message) => message.replaceAll(folder + sep, '');

export function load(content, options = {}, name = undefined) {
  const topology = loadTopology(file(content, name), options);
  return { ...topology, notes: topology.notes.map(local) };
}

/** The message of the InputError that `read` throws. */
export function refusal(read) {
  let error;
  try {
    read();
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(InputError);
  return local(error.message);
}

export const fault = (name) => readFileSync(join(__dirname, 'faults', name), 'utf8');

/** Links as `a-b:0.9 b-c`. */
export const brief = ({ links }) =>
  links.map(([a, b, ...ways]) => [`${a}-${b}`, ...ways].join(':')).join(' ');

export const reads = (cases) =>
  it.each(cases)('reads %j with %j', (content, options, links, note = /(?:)/) => {
    const topology = load(content, options);
    expect(brief(topology)).toBe(links);
    expect(topology.notes.join('\n')).toMatch(note);
  });
export const refuses = (cases) =>
  it.each(cases)('refuses %j with %j', (content, options, message) => {
    expect(refusal(() => load(content, options))).toMatch(message);
  });
