// A thread that listens on Jupyter's control channel, so that the stop button is heard while a cell
// keeps the main thread busy. The button sends a message, not a signal, which works on Windows too.
import { parentPort, workerData } from 'node:worker_threads';
import { Router } from 'zeromq';
import { address, type Connection, decode, encode, message } from '../wire';

export interface ControlData {
  connection: Connection;
  pressed: Int32Array;
}

/** To the main thread: where this one listens, a press, or a request for it to answer. */
export type ControlEvent = { endpoint: string } | { stop: true } | { frames: Uint8Array[] };

const { connection, pressed }: ControlData = workerData;
const post = (event: ControlEvent): void => parentPort!.postMessage(event);
// SIGKILL, as the main thread may be too busy to exit.
const exit = (): boolean => process.kill(process.pid, 'SIGKILL');

async function listen(): Promise<void> {
  const socket = new Router({ sendTimeout: 0 });
  await socket.bind(address(connection, connection.control_port));
  post({ endpoint: socket.lastEndpoint! });
  parentPort!.on('message', (frames) => socket.send(frames));
  for await (const frames of socket) {
    const request = decode(connection.key, frames);
    if (!request) continue;
    const reply = (type: string): Promise<void> =>
      socket.send(
        encode(connection.key, message(type, { ...request.content, status: 'ok' }, request)),
      );
    if (request.header.msg_type === 'interrupt_request') {
      press();
      await reply('interrupt_reply');
    } else if (request.header.msg_type === 'shutdown_request') {
      await reply('shutdown_reply');
      setTimeout(exit, 100);
    } else {
      post({ frames });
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

if (process.env.JPY_PARENT_PID) followParent();
void listen();
