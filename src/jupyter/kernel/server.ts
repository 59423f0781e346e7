// tslab's server, with its sockets, control channel and execute request replaced. It leans on
// tslab's internals, which is why package.json pins the version.
import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { version } from '@tslab/typescript-for-tslab';
import { JupyterHandlerImpl, ZmqServer } from 'tslab/dist/jupyter';
import type { Router } from 'zeromq';
import { address, type Connection, decode, encode, message } from '../wire';
import { Cells } from './cells';
import type { ControlData, ControlEvent } from './control';
import { type CellOutput, describe } from './output';
import { announceStop, pressed } from './stop';

type Request = Parameters<ZmqServer['handleExecute']>[1];

/** After a failure, cells that arrive this soon were queued behind it, and are skipped. */
const SKIP_QUEUED_MS = 100;

class Server extends ZmqServer {
  private queue: Promise<object> = Promise.resolve({});
  private count = 0;
  private skipping = false;

  constructor(
    connectionFile: string,
    private readonly cells: Cells,
    private readonly output: CellOutput,
  ) {
    super(new JupyterHandlerImpl(cells.executor, false), connectionFile);
  }

  /** tslab prints a warning under the last cell for these, which JupyterLab sends unasked. */
  override async handleShellMessage(socket: Router, ...frames: Buffer[]): Promise<void> {
    const { key } = this.connInfo;
    const request = decode(key, frames);
    const type = request?.header.msg_type ?? '';
    if (!/^(history_request|comm_open|comm_msg|comm_close)$/.test(type)) {
      return super.handleShellMessage(socket, ...frames);
    }
    if (type === 'history_request') {
      await socket.send(
        encode(key, message('history_reply', { status: 'ok', history: [] }, request)),
      );
    }
    await this.iopub.send(encode(key, message('status', { execution_state: 'idle' }, request)));
  }

  override handleKernelInfo(socket: Router, request: Request): void {
    const info = this.handler.handleKernel();
    const language_info = { ...info.language_info, version };
    this.answer(socket, request, 'kernel_info_reply', { ...info, language_info, status: 'ok' });
  }

  /** Shift-Tab is mostly pressed just inside a call's bracket, where tslab finds nothing. */
  override handleInspect(socket: Router, request: Request): void {
    const asked = request.content as { code: string; cursor_pos: number };
    asked.cursor_pos = asked.code.slice(0, asked.cursor_pos).replace(/\(\s*$/, '').length;
    super.handleInspect(socket, request);
  }

  override handleCommInfoRequest(socket: Router, request: Request): void {
    this.answer(socket, request, 'comm_info_reply', { comms: {}, status: 'ok' });
  }

  override async handleExecute(socket: Router, request: Request): Promise<void> {
    const reply = (this.queue = this.queue.then(() => this.execute(request)));
    this.answer(socket, request, 'execute_reply', await reply);
  }

  private async execute(request: Request): Promise<object> {
    if (this.skipping) return { status: 'aborted', execution_count: this.count };
    const { code, stop_on_error } = request.content as { code: string; stop_on_error?: boolean };
    const execution_count = ++this.count;
    this.output.open((type, content) => this.answer(this.iopub, request, type, content));
    this.output.send('execute_input', { code, execution_count });
    try {
      await this.cells.run(code);
      this.output.flush();
      return { status: 'ok', execution_count, user_expressions: {}, payload: [] };
    } catch (error) {
      const traceback = describe(error).split('\n');
      const ename = error instanceof Error ? error.name : 'Error';
      const failure = { ename, evalue: traceback[0].replace(`${ename}: `, ''), traceback };
      this.output.send('error', failure);
      this.skipping = stop_on_error !== false;
      setTimeout(() => (this.skipping = false), SKIP_QUEUED_MS);
      return { status: 'error', execution_count, ...failure };
    }
  }

  private answer(socket: unknown, request: Request, type: string, content: object): void {
    const reply = request.createReply();
    reply.header.msg_type = type;
    reply.content = content;
    reply.signAndSend(this.connInfo.key, socket);
  }
}

/** Starts the kernel. A port of 0 in the connection file is chosen here, and returned. */
export async function serve(connectionFile: string, output: CellOutput): Promise<Connection> {
  process.on('SIGINT', () => {
    pressed[0] = 1;
    announceStop();
  });
  // Where `import { display } from 'tslab'` sends what it is given.
  require.cache[require.resolve('tslab/dist/jupyter')]!.exports.lastWriteDisplayData = (
    content: object,
    update: boolean,
  ) => output.send(update ? 'update_display_data' : 'display_data', content);
  const server = new Server(connectionFile, new Cells(), output);
  let controlEndpoint = '';
  const bindSocket = async (socket: Router, port: number): Promise<void> => {
    if (socket === server.control) return void (controlEndpoint = await startControl(server));
    // tslab does not await its sends, and loses a message whenever one is left pending.
    socket.sendTimeout = 0;
    socket.sendHighWaterMark = 0;
    await socket.bind(address(server.connInfo, port));
  };
  await Object.assign(server as ZmqServer, { bindSocket } as object).init();
  const port = (endpoint: string | null): number => Number(/\d+$/.exec(endpoint!)![0]);
  return {
    ...server.connInfo,
    shell_port: port(server.shell.lastEndpoint),
    iopub_port: port(server.iopub.lastEndpoint),
    control_port: port(controlEndpoint),
  };
}

async function startControl(server: ZmqServer): Promise<string> {
  const workerData: ControlData = { connection: server.connInfo, pressed };
  const thread = new Worker(join(__dirname, 'control.js'), { workerData });
  const socket = { send: (frames: unknown) => thread.postMessage(frames) } as unknown as Router;
  thread.on('message', (event: ControlEvent) => {
    if ('stop' in event) announceStop();
    if ('frames' in event) {
      void server.handleShellMessage(socket, ...event.frames.map((frame) => Buffer.from(frame)));
    }
  });
  const [{ endpoint }] = await once(thread, 'message');
  return endpoint;
}
