// Jupyter's wire format: https://jupyter-client.readthedocs.io/en/latest/messaging.html
import { createHmac, randomUUID } from 'node:crypto';

const DELIMITER = '<IDS|MSG>';

export interface Header {
  msg_id: string;
  msg_type: string;
}

export interface Message<Content = Record<string, unknown>> {
  /** The frames that route a reply back to the sender. */
  route: Buffer[];
  header: Header;
  parent: Partial<Header>;
  content: Content;
}

/** What a connection file holds. */
export interface Connection {
  transport: string;
  ip: string;
  key: string;
  shell_port: number;
  iopub_port: number;
  control_port: number;
}

export function address({ transport, ip }: Connection, port: number): string {
  return `${transport}://${ip}${transport === 'ipc' ? '-' : ':'}${port}`;
}

/** A new message, or the reply to one. */
export function message(type: string, content: object, request?: Message): Message<object> {
  const date = new Date().toISOString();
  const sender = { session: 'age-debt', username: 'age-debt', version: '5.3', date };
  const header = { ...sender, msg_id: randomUUID(), msg_type: type };
  return { route: request?.route ?? [], header, parent: request?.header ?? {}, content };
}

export function encode(key: string, sent: Message<object>): (Buffer | string)[] {
  const parts = [sent.header, sent.parent, {}, sent.content].map((part) => JSON.stringify(part));
  return [...sent.route, DELIMITER, sign(key, parts), ...parts];
}

/** The message in these frames, unless its signature is wrong. */
export function decode(key: string, frames: Buffer[]): Message | undefined {
  const start = frames.findIndex((frame) => frame.toString() === DELIMITER);
  const parts = frames.slice(start + 2, start + 6);
  if (start < 0 || frames[start + 1]?.toString() !== sign(key, parts)) return undefined;
  const [header, parent, , content] = parts.map((part) => JSON.parse(part.toString()));
  return { route: frames.slice(0, start), header, parent, content };
}

function sign(key: string, parts: (Buffer | string)[]): string {
  return parts.reduce((hmac, part) => hmac.update(part), createHmac('sha256', key)).digest('hex');
}
