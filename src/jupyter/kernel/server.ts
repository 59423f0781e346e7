// Answers Jupyter's requests: https://jupyter-client.readthedocs.io/en/latest/messaging.html
import { setTimeout as sleep } from 'node:timers/promises';
import { version } from '@tslab/typescript-for-tslab';
import { JupyterHandlerImpl } from 'tslab/dist/jupyter';
import { type Message, message, RESET } from '../wire';
import type { Cells } from './cells';
import { type CellOutput, describe } from './output';
import type { Channel } from './sockets';

type Send = (channel: Channel, sent: Message<object>) => void;

/** A failure's reply waits this long for the rest of a "run all" to arrive, and be skipped. */
const STRAGGLERS_MS = 50;

export class Server {
  private readonly tslab: JupyterHandlerImpl;
  private queue: Promise<void> = Promise.resolve();
  private count = 0;
  /** How many cells have arrived, and how many had when the last failure was answered. */
  private arrived = 0;
  private skipped = 0;

  constructor(
    private readonly cells: Cells,
    private readonly output: CellOutput,
    private readonly send: Send,
  ) {
    this.tslab = new JupyterHandlerImpl(cells.executor, false);
  }

  get used(): boolean {
    return this.arrived > 0;
  }

  /** Cells run in turn. Other requests are answered at once, even while a cell is waiting. */
  receive(channel: Channel, request: Message): void {
    if (request.header.msg_type !== 'execute_request') {
      return void this.respond(channel, request, async () => this.answer(request));
    }
    const position = ++this.arrived;
    const run = async (): Promise<object> =>
      position > this.skipped
        ? this.execute(request)
        : { status: 'aborted', execution_count: this.count };
    this.queue = this.queue.then(() => this.respond(channel, request, run));
  }

  private async respond(
    channel: Channel,
    request: Message,
    work: () => Promise<object>,
  ): Promise<void> {
    const type = request.header.msg_type;
    this.send('iopub', message('status', { execution_state: 'busy' }, request));
    if (type.endsWith('_request')) {
      const reply = await work().catch((error) => ({ status: 'error', ...failureOf(error) }));
      this.send(channel, message(type.replace(/request$/, 'reply'), reply, request));
    }
    this.send('iopub', message('status', { execution_state: 'idle' }, request));
  }

  private answer({ header, content }: Message): object {
    const { code = '', cursor_pos } = content as { code?: string; cursor_pos?: number };
    // Jupyter counts code points, and TypeScript counts UTF-16 units.
    const typed = [...code].slice(0, cursor_pos ?? Infinity).join('');
    const inCodePoints = (units: number): number => [...code.slice(0, units)].length;
    switch (header.msg_type) {
      case 'kernel_info_request': {
        const info = this.tslab.handleKernel();
        return { ...info, language_info: { ...info.language_info, version }, status: 'ok' };
      }
      case 'complete_request': {
        const found = this.tslab.handleComplete({ code, cursor_pos: typed.length });
        const [start, end] = [found.cursor_start, found.cursor_end].map(inCodePoints);
        return { ...found, cursor_start: start, cursor_end: end };
      }
      case 'inspect_request': {
        // Shift-Tab is mostly pressed just inside a call's bracket, where tslab finds nothing.
        const name = typed.replace(/\(\s*$/, '');
        return this.tslab.handleInspect({ code, cursor_pos: name.length, detail_level: 0 });
      }
      case 'is_complete_request':
        return this.tslab.handleIsComplete({ code });
      case 'history_request':
        return { status: 'ok', history: [] };
      case 'comm_info_request':
        return { status: 'ok', comms: {} };
      case RESET:
        this.count = 0;
        this.cells.reset();
        Object.assign(process.env, content.variables);
        return { status: 'ok' };
      default:
        throw `this kernel has no ${header.msg_type}`;
    }
  }

  private async execute(request: Message): Promise<object> {
    const { code, silent, store_history = true, stop_on_error = true } = request.content;
    const counted = store_history && !silent;
    if (counted) this.count++;
    const execution_count = this.count;
    const before = this.output.open((type, content) => {
      if (!silent) this.send('iopub', message(type, content, request));
    });
    this.output.send('execute_input', { code, execution_count });
    try {
      const name = counted ? `cell [${execution_count}]` : 'an unnumbered cell';
      const cell = { source: code as string, name, id: request.metadata.cellId };
      // A client that names its cells is a notebook. A console would show their outputs twice.
      await this.cells.run(cell).finally(() => cell.id !== undefined && this.output.removeBars());
      return { status: 'ok', execution_count, user_expressions: {}, payload: [] };
    } catch (error) {
      const failure = failureOf(error);
      this.output.send('error', failure);
      if (stop_on_error && !silent) {
        await sleep(STRAGGLERS_MS);
        this.skipped = this.arrived;
      }
      return { status: 'error', execution_count, ...failure };
    } finally {
      this.output.flush();
      if (silent) this.output.open(before);
    }
  }
}

function failureOf(error: unknown): object {
  const traceback = describe(error).split('\n');
  const ename = error instanceof Error ? error.name : 'Error';
  return { ename, evalue: traceback[0].replace(`${ename}: `, ''), traceback };
}
