import { randomUUID } from 'node:crypto';
import { inspect } from 'node:util';
import { asWritten } from '../../support/as-written';
import { InputError } from '../../support/errors';
import { StoppedError } from '../../support/task';
import { type Bundle, PROGRESS } from '../display';
import { USERS_FRAME } from './places';

type Publish = (type: string, content: object) => void;

// Jupyter's server drops output past 1,000 messages a second, so fast writes are joined.
const WINDOW_MS = 100;
const MESSAGES_PER_WINDOW = 10;

/** Sending more messages than this again would trip that limit. */
const MOST_RESENT = 200;

/** Sends text and displays, in order, to the cell that ran last. */
export class CellOutput {
  private publish: Publish = () => {};
  private held = { name: 'stdout', text: '' };
  private window = { start: 0, messages: 0 };
  private timer?: NodeJS.Timeout;
  /** What the cell has shown, its bars apart. */
  private shown: Parameters<Publish>[] = [];
  private bars = { live: 0, ended: 0 };

  /** From now on, output belongs to a new cell. Returns where it went before. */
  open(publish: Publish): Publish {
    this.flush();
    const before = this.publish;
    this.publish = publish;
    this.shown = [];
    this.bars = { live: 0, ended: 0 };
    for (const name of ['stdout', 'stderr'] as const) {
      const decoder = new TextDecoder();
      process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
        const text = typeof chunk === 'string' ? chunk : decoder.decode(chunk, { stream: true });
        this.write(name, text);
        const done = rest.at(-1);
        if (typeof done === 'function') process.nextTick(done);
        return true;
      };
    }
    return before;
  }

  send(type: string, content: object): void {
    this.flush();
    this.show(type, content);
  }

  /** A progress bar, which each `update` replaces. */
  bar(): { update(data: Bundle['data']): void; end(): void } {
    const { bars } = this;
    const rest = { metadata: { [PROGRESS]: true }, transient: { display_id: randomUUID() } };
    let type = 'display_data';
    const update = (data: Bundle['data']): void => {
      this.flush();
      this.publish(type, { data, ...rest });
      type = 'update_display_data';
    };
    const end = (): void => {
      update({ 'text/plain': '' });
      bars.live--;
      bars.ended++;
      if (this.shown.length === 0) this.removeBars();
    };
    bars.live++;
    return { update, end };
  }

  /**
   * A bar that has ended is blank, but it would still be saved in the notebook. Jupyter cannot
   * remove one output, so all are cleared, and the others are sent again.
   */
  removeBars(): void {
    this.flush();
    const { bars, shown } = this;
    if (bars.ended === 0 || bars.live > 0 || shown.length > MOST_RESENT) return;
    bars.ended = 0;
    this.publish('clear_output', { wait: shown.length > 0 });
    for (const message of shown) this.publish(...message);
  }

  /** Reports an error that no running cell caught. */
  strayError(error: unknown): void {
    if (!(error instanceof StoppedError)) this.write('stderr', `${describe(error)}\n`);
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.held.text === '') return;
    this.show('stream', this.held);
    this.held = { ...this.held, text: '' };
  }

  private show(type: string, content: object): void {
    if (type !== 'execute_input' && this.shown.length <= MOST_RESENT)
      this.shown.push([type, content]);
    this.publish(type, content);
  }

  private write(name: string, text: string): void {
    if (name !== this.held.name) this.flush();
    this.held = { name, text: this.held.text + text };
    const now = performance.now();
    if (now - this.window.start > WINDOW_MS) this.window = { start: now, messages: 0 };
    if (this.window.messages++ < MESSAGES_PER_WINDOW) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), WINDOW_MS);
  }
}

const HIDDEN_FRAME =
  /node:|evalmachine|<anonymous>|[\\/](tslab|jupyter[\\/]kernel|dist[\\/]vendor)[\\/]/;

/** An error as its reader needs it: the user's own lines, and other frames only for a fault there. */
export function describe(error: unknown): string {
  if (error instanceof StoppedError) return 'Stopped. Variables from earlier cells are kept.';
  if (typeof error === 'string') return error;
  if (!(error instanceof Error)) return inspect(error);
  const frames = [...new Set(String(error.stack).match(/^ {4}at .*/gm))];
  const own = frames.filter((frame) => USERS_FRAME.test(frame));
  let shown = frames.filter((frame) => own.includes(frame) || !HIDDEN_FRAME.test(frame));
  if (shown[0] === own[0] || error instanceof InputError) shown = own;
  const inner = error instanceof InputError ? [] : [error.cause, (error as AggregateError).errors];
  const causes = inner.flat().filter(Boolean);
  return [
    asWritten(String(error)),
    ...shown,
    ...causes.map((cause) => `Caused by ${cause instanceof Error ? cause : inspect(cause)}`),
  ].join('\n');
}
