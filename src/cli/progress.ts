// Progress on standard error: in place on a terminal, and as a line now and then in a log.
import type { Monitor } from '../support/task';

/** The least time between two lines of a log, and between two redrawings of a task, in ms. */
const LOG_PAUSE = 5000;
const REDRAW_PAUSE = 250;

export function statusLine(redrawPause = 0): { show(text: string): void; clear(): void } {
  const { stderr } = process;
  let [shown, drawn] = [performance.now(), false];
  return {
    show(text) {
      if (!text || performance.now() - shown < (stderr.isTTY ? redrawPause : LOG_PAUSE)) return;
      [shown, drawn] = [performance.now(), stderr.isTTY];
      // A line that wrapped could not be cleared.
      stderr.write(drawn ? `\r\x1b[K${text.slice(0, (stderr.columns || 80) - 1)}` : `${text}\n`);
    },
    clear: () => void (drawn && stderr.write('\r\x1b[K')),
  };
}

export const terminalMonitor: Monitor = () => {
  const { show, clear } = statusLine(REDRAW_PAUSE);
  return { update: (_, text) => show(text), end: clear };
};
