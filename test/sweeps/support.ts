// These tests use the built library, as its workers do.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished, vi } from 'vitest';

export const built = (file) => createRequire(import.meta.url)(resolve('dist', file));
export const CLI = resolve('dist/cli/main.js');

export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'age-debt-sweep-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A function that gives all that has been printed as warnings in this test. */
export function warnings() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  return () => warn.mock.calls.join('\n');
}

export function experimentFile(content, folder = scratch()) {
  const file = join(folder, 'experiment.json');
  writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content, null, 2));
  return file;
}

export function cli(args, options = {}) {
  return spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8', ...options });
}

export function logs(out) {
  return readdirSync(join(out, 'runs'))
    .sort()
    .map((name) => join(out, 'runs', name));
}

/** The whole lines of all the folder's logs. */
export function records(out) {
  const lines = logs(out).flatMap((file) => readFileSync(file, 'utf8').split('\n').slice(0, -1));
  return lines.map((line) => JSON.parse(line));
}
