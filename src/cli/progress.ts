import { type Monitor, timeLeft } from '../support/task';

/** Shows progress on standard error: in place on a terminal, and as a line now and then in a log. */
export const terminalMonitor: Monitor = (label) => {
  const { stderr } = process;
  const started = performance.now();
  let shown = started;
  return {
    update(fraction) {
      const now = performance.now();
      if (now - shown < (stderr.isTTY ? 250 : 5000)) return;
      shown = now;
      const text = `${label}: ${Math.floor(100 * fraction)}%${timeLeft(fraction, now - started)}`;
      stderr.write(stderr.isTTY ? `\r\x1b[K${text}` : `${text}\n`);
    },
    end() {
      if (stderr.isTTY && shown > started) stderr.write('\r\x1b[K');
    },
  };
};
