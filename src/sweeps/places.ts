// Where in the user's own modules an error was thrown.
import type { SourceMap } from 'node:module';

/** The files that experiments have loaded, each with the way back from its compiled text. */
export const ownFiles = new Map<string, SourceMap>();

export function placeIn(error: unknown): { file: string; line: number } | undefined {
  for (const frame of String(Object(error).stack).split('\n')) {
    const file = [...ownFiles.keys()].find((own) => frame.includes(`${own}:`));
    const [, line, column] = /:(\d+):(\d+)\)?$/.exec(frame) ?? [];
    if (!file || !line) continue;
    const entry = ownFiles.get(file)!.findEntry(Number(line) - 1, Number(column) - 1);
    if ('originalLine' in entry) return { file, line: entry.originalLine + 1 };
  }
  return undefined;
}
