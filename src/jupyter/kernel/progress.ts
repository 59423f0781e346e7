import type { Monitor } from '../../support/task';
import type { CellOutput } from './output';
import { isStopped, onStop } from './stop';

const FIRST_AFTER_MS = 500;
const THEN_EVERY_MS = 250;

/** Ties the library's tasks to the stop button, and gives the long ones a bar until they end. */
export function progressMonitor(output: CellOutput): Monitor {
  return (_, stop) => {
    if (isStopped()) stop();
    let due = performance.now() + FIRST_AFTER_MS;
    let bar: ReturnType<CellOutput['bar']> | undefined;
    const end = (): void => {
      forget();
      bar?.end();
      [bar, due] = [undefined, Infinity];
    };
    const forget = onStop(() => {
      stop();
      end(); // now, as the cell ends before the work has wound down
    });
    return {
      end,
      update(fraction, text) {
        const now = performance.now();
        if (now < due) return;
        due = now + THEN_EVERY_MS;
        const safe = text.replace(/[<&$]/g, (sign) => `&#${sign.charCodeAt(0)};`);
        const html = `<progress value="${fraction}" style="width:16em"></progress> ${safe}`;
        (bar ??= output.bar()).update({ 'text/html': html, 'text/plain': text });
      },
    };
  };
}
