import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { statusLine, terminalMonitor } from '../../src/cli/progress';

const CLEAR = '\r\x1b[K';
let now;
beforeEach(() => {
  now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
});
afterEach(() => vi.restoreAllMocks());

/** What is written to a standard error with these properties. */
function capture(stream) {
  const written = [];
  const write = (text) => written.push(text);
  vi.spyOn(process, 'stderr', 'get').mockReturnValue({ ...stream, write });
  return written;
}

test('a log gets a line every five seconds, and no control codes', () => {
  const written = capture({});
  const line = statusLine();
  for (now of [4999, 5000, 9999, 10_000]) line.show(`at ${now}`);
  line.clear();
  expect(written).toEqual(['at 5000\n', 'at 10000\n']);
});

test("a terminal's line is redrawn four times a second, cut to fit, and cleared", () => {
  const written = capture({ isTTY: true, columns: 7 });
  terminalMonitor().end();
  const task = terminalMonitor();
  for (now of [249, 250, 499, 500]) task.update(0, `at ${now} ms`);
  task.end();
  expect(written).toEqual([`${CLEAR}at 250`, `${CLEAR}at 500`, CLEAR]);
});
