import type { Monitor } from '../support/task';

/** Shows progress on standard error: in place on a terminal, and as a line now and then in a log. */
export const terminalMonitor: Monitor = () => {
  const { stderr } = process;
  const started = performance.now();
  let shown = started;
  return {
    update(_, text) {
      const now = performance.now();
      if (now - shown < (stderr.isTTY ? 250 : 5000)) return;
      shown = now;
      stderr.write(stderr.isTTY ? `\r\x1b[K${text}` : `${text}\n`);
    },
    end() {
      if (stderr.isTTY && shown > started) stderr.write('\r\x1b[K');
    },
  };
};
