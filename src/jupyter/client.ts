// A small Jupyter client: it drives the real kernel over zeromq, so that no Python is needed.
import { type ChildProcess, fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Dealer, Subscriber } from 'zeromq';
import { KERNEL_SCRIPT } from './project';
import { address, type Connection, decode, encode, type Message, message } from './wire';

type Reply = Message['content'];

export class Kernel {
  private readonly shell = new Dealer({ linger: 0, sendTimeout: 0 });
  private readonly iopub = new Subscriber({ linger: 0, receiveHighWaterMark: 0 });
  private readonly listeners = new Map<string | undefined, (received: Message) => void>();

  private constructor(
    private readonly child: ChildProcess,
    readonly connection: Connection,
    private readonly died: Promise<never>,
  ) {
    this.shell.connect(address(connection, connection.shell_port));
    this.iopub.connect(address(connection, connection.iopub_port));
    this.iopub.subscribe();
    for (const socket of [this.shell, this.iopub]) void this.listen(socket);
  }

  static async start(cwd: string, variables: Record<string, string> = {}): Promise<Kernel> {
    const folder = mkdtempSync(join(tmpdir(), 'age-debt-'));
    const file = join(folder, 'connection.json');
    const ports = { shell_port: 0, iopub_port: 0, control_port: 0, stdin_port: 0, hb_port: 0 };
    const wanted = { transport: 'tcp', ip: '127.0.0.1', key: randomUUID(), ...ports };
    writeFileSync(file, JSON.stringify(wanted));
    const env = { ...process.env, ...variables, JPY_PARENT_PID: String(process.pid) };
    const child = fork(KERNEL_SCRIPT, [file], { cwd, env, execArgv: [], silent: true });
    const died = deathOf(child);
    const [connection] = await Promise.race([once(child, 'message'), died]).finally(() =>
      rmSync(folder, { recursive: true }),
    );
    const kernel = new Kernel(child, connection, died);
    // A subscriber misses what is published before it has joined, so ask until it hears.
    while (!(await Promise.race([kernel.request('kernel_info_request', {}), sleep(250)])));
    return kernel;
  }

  /** Resolves with the reply, once all that the request published has gone to `onOutput`. */
  request(
    type: string,
    content: object,
    onOutput?: (output: Message) => void,
    metadata: Message['metadata'] = {},
  ): Promise<Reply> {
    const request = { ...message(type, content), metadata };
    const answered = new Promise<Reply>((resolve, reject) => {
      let reply: Reply | undefined;
      let idle = false;
      this.listeners.set(request.header.msg_id, (received) => {
        const kind = received.header.msg_type;
        if (kind.endsWith('_reply')) reply = received.content;
        else if (kind === 'status') idle = received.content.execution_state === 'idle';
        else onOutput?.(received);
        if (!reply || !idle) return;
        this.listeners.delete(request.header.msg_id);
        resolve(reply);
      });
      this.shell.send(encode(this.connection.key, request)).catch(reject);
    });
    return Promise.race([answered, this.died]);
  }

  async stop(): Promise<void> {
    for (const socket of [this.shell, this.iopub]) socket.close();
    this.child.kill('SIGKILL');
    await this.died.catch(() => {});
  }

  private async listen(socket: Dealer | Subscriber): Promise<void> {
    for await (const frames of socket) {
      const received = decode(this.connection.key, frames);
      if (received) this.listeners.get(received.parent.msg_id)?.(received);
    }
  }
}

async function deathOf(child: ChildProcess): Promise<never> {
  let lastWords = '';
  child.stdout!.resume();
  child.stderr!.on('data', (chunk) => (lastWords = (lastWords + chunk).slice(-2000)));
  const [code, signal] = await once(child, 'exit');
  throw new Error(`the kernel died (${signal ?? `exit code ${code}`})\n${lastWords}`.trim());
}
