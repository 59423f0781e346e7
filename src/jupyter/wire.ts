// Jupyter's wire format: https://jupyter-client.readthedocs.io/en/latest/messaging.html
import { createHmac, randomUUID, timingSafeEqual } from 'node:crypto';

const DELIMITER = '<IDS|MSG>';

/** This kernel's own request: forget every cell, and set these `variables` of the environment. */
export const RESET = 'age_debt_reset_request';

/** Jupyter tells its clients apart by this, and a kernel from the one before its restart. */
const SESSION = randomUUID();

export interface Header {
  msg_id: string;
  msg_type: string;
}

export interface Message<Content = Record<string, unknown>> {
  /** The frames that route a reply back to the sender. */
  route: Uint8Array[];
  header: Header;
  parent: Partial<Header>;
  metadata: Record<string, unknown>;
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
  stdin_port: number;
  hb_port: number;
}

export function address({ transport, ip }: Connection, port: number): string {
  return `${transport}://${ip}${transport === 'ipc' ? '-' : ':'}${port}`;
}

/** A new message, or the reply to one. */
export function message(type: string, content: object, request?: Message): Message<object> {
  const date = new Date().toISOString();
  const sender = { session: SESSION, username: 'age-debt', version: '5.3', date };
  const header = { ...sender, msg_id: randomUUID(), msg_type: type };
  return {
    route: request?.route ?? [],
    header,
    parent: request?.header ?? {},
    metadata: {},
    content,
  };
}

export function encode(key: string, sent: Message<object>): (Uint8Array | string)[] {
  const parts = [sent.header, sent.parent, sent.metadata, sent.content].map((x) =>
    JSON.stringify(x),
  );
  return [...sent.route, DELIMITER, sign(key, parts), ...parts];
}

/**
 * The message in these frames, unless it is wrongly signed or malformed.
 * @param seen The signatures met so far. A message with one of them is a replay, and is refused.
 */
export function decode(key: string, frames: Buffer[], seen?: Set<string>): Message | undefined {
  const start = frames.findIndex((frame) => frame.equals(Buffer.from(DELIMITER)));
  const [given, ...parts] = frames.slice(start + 1, start + 6);
  if (start < 0 || parts.length < 4) return undefined;
  const signature = sign(key, parts);
  if (given.length !== signature.length || !timingSafeEqual(given, Buffer.from(signature))) {
    return undefined;
  }
  if (seen?.has(signature)) return undefined;
  seen?.add(signature);
  const [header, parent, metadata, content] = parts.map(parseObject);
  if (!header || !parent || !metadata || !content) return undefined;
  if (typeof header.msg_id !== 'string' || typeof header.msg_type !== 'string') return undefined;
  return { route: frames.slice(0, start), header: header as never, parent, metadata, content };
}

function parseObject(frame: Buffer): Record<string, unknown> | undefined {
  try {
    const value = JSON.parse(frame.toString());
    return typeof value === 'object' && value !== null && !Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function sign(key: string, parts: (Buffer | string)[]): string {
  return parts.reduce((hmac, part) => hmac.update(part), createHmac('sha256', key)).digest('hex');
}
