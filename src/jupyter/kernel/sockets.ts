// The thread that holds the kernel's sockets, so that the heartbeat and the stop button are heard
// while a cell keeps the main thread busy. The button sends a message, not a signal, which works on
// Windows too. Anyone on the machine can reach these ports: every request passes `admit` first.
import { parentPort, workerData } from 'node:worker_threads';
import { Publisher, Reply, Router, type Socket } from 'zeromq';
import { address, type Connection, decode, encode, type Message, message } from '../wire';

export interface SocketsData {
  connection: Connection;
  pressed: Int32Array;
}

export type Channel = 'shell' | 'control' | 'iopub';

/** To the main thread: where this one listens, a press, or a request for it to answer. */
export type SocketsEvent =
  { bound: Connection } | { stop: true } | { channel: Channel; request: Message };

const { connection, pressed }: SocketsData = workerData;
const post = (event: SocketsEvent): void => parentPort!.postMessage(event);
// SIGKILL, as the main thread may be too busy to exit.
const exit = (): boolean => process.kill(process.pid, 'SIGKILL');

// With these a send never waits, so sends need no queue.
const options = { sendTimeout: 0, sendHighWaterMark: 0 };
const sockets = {
  shell: new Router(options),
  control: new Router(options),
  iopub: new Publisher(options),
  stdin: new Router(options),
  hb: new Reply(options),
};

function send(channel: Channel, sent: Message<object>): void {
  void sockets[channel].send(encode(connection.key, sent));
}

/** One record for all channels, so that a message cannot be replayed on another. */
const seen = new Set<string>();

function admit(frames: Buffer[]): Message | undefined {
  const request = decode(connection.key, frames, seen);
  if (!request) return undefined;
  const type = request.header.msg_type;
  const { code, cursor_pos: cursor } = request.content;
  // What the kernel publishes is rightly signed too, and anyone could send it back.
  if (!/_request$|^comm_(open|msg|close)$/.test(type)) return undefined;
  if (/^(execute|complete|inspect|is_complete)_/.test(type) && typeof code !== 'string') {
    return undefined;
  }
  return Number.isInteger(cursor ?? 0) ? request : undefined;
}

async function listen(channel: 'shell' | 'control'): Promise<void> {
  for await (const frames of sockets[channel]) {
    const request = admit(frames);
    if (!request) continue;
    const answer = (type: string, content: object): void => {
      send('iopub', message('status', { execution_state: 'busy' }, request));
      send(channel, message(type, { status: 'ok', ...content }, request));
      send('iopub', message('status', { execution_state: 'idle' }, request));
    };
    if (request.header.msg_type === 'interrupt_request') {
      answer('interrupt_reply', {});
      press();
    } else if (request.header.msg_type === 'shutdown_request') {
      answer('shutdown_reply', { restart: request.content.restart === true });
      setTimeout(exit, 100);
    } else {
      post({ channel, request });
    }
  }
}

let lastResort: NodeJS.Timeout | undefined;

function press(): void {
  Atomics.store(pressed, 0, 1);
  post({ stop: true });
  if (process.platform === 'win32') return;
  // Code with no loop or await of the cell's own, such as a deep recursion, never sees the flag.
  // Up to the cell's first await, a signal breaks it.
  clearTimeout(lastResort);
  lastResort = setTimeout(
    () => Atomics.load(pressed, 0) && process.kill(process.pid, 'SIGINT'),
    1000,
  );
}

/** A kernel whose Jupyter or runner was killed must not run on. */
function followParent(): void {
  const parent = process.ppid;
  setInterval(() => {
    try {
      process.kill(parent, 0);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ESRCH') exit();
    }
  }, 1000);
}

async function echoHeartbeats(): Promise<void> {
  for await (const frames of sockets.hb) await sockets.hb.send(frames);
}

/** The kernel never asks for input, so nothing that arrives there is wanted. */
async function dropInput(): Promise<void> {
  for (;;) await sockets.stdin.receive();
}

async function start(): Promise<void> {
  const bound = { ...connection };
  for (const [name, socket] of Object.entries<Socket>(sockets)) {
    const port = `${name as keyof typeof sockets}_port` as const;
    await socket.bind(address(connection, connection[port]));
    bound[port] = Number(/\d+$/.exec(socket.lastEndpoint!)![0]);
  }
  parentPort!.on('message', ([channel, sent]) => send(channel, sent));
  post({ bound });
  await Promise.all([listen('shell'), listen('control'), echoHeartbeats(), dropInput()]);
}

if (process.env.JPY_PARENT_PID) followParent();
void start();
