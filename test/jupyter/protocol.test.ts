// The kernel on the wire. Expected messages are those of Jupyter's messaging specification, 5.3.
import { createHmac, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Dealer, Request, Subscriber } from 'zeromq';
import { Kernel } from '../../src/jupyter/client';
import { address } from '../../src/jupyter/wire';
import { interrupt, scratch } from './support';

const CHANNELS = ['shell', 'control', 'stdin'];
const sockets = { iopub: new Subscriber({ linger: 0 }), hb: new Request({ linger: 0 }) };
for (const channel of CHANNELS) sockets[channel] = new Dealer({ linger: 0 });
/** All that the kernel has sent, on any channel. */
const heard = [];
let kernel;

function signed(parts, key = kernel.connection.key) {
  return ['<IDS|MSG>', createHmac('sha256', key).update(parts.join('')).digest('hex'), ...parts];
}
const partsOf = (msg_type, content) =>
  [{ msg_id: randomUUID(), msg_type }, {}, {}, content].map((part) => JSON.stringify(part));

/** Sends a message, and gives what came of it once the kernel is idle again. */
async function ask(type, content = {}, channel = 'shell', parts = partsOf(type, content)) {
  await sockets[channel].send(signed(parts));
  const answers = () => heard.filter(({ parent }) => parent === JSON.parse(parts[0]).msg_id);
  const reply = () => answers().find((x) => x.channel === channel)?.content;
  const published = () => answers().filter((x) => x.channel === 'iopub');
  const kinds = () => published().map((x) => x.content.execution_state ?? x.type);
  while (!kinds().includes('idle') || (type.endsWith('_request') && !reply())) await sleep(2);
  return {
    ...reply(),
    kinds: kinds(),
    text: published().find((x) => x.content.text)?.content.text,
  };
}
const run = (code, options = {}) => ask('execute_request', { code, ...options });

beforeAll(async () => {
  kernel = await Kernel.start(scratch());
  sockets.iopub.subscribe();
  for (const [channel, socket] of Object.entries(sockets)) {
    socket.connect(address(kernel.connection, kernel.connection[`${channel}_port`]));
    if (channel === 'hb') continue;
    void (async () => {
      for await (const frames of socket) {
        const [header, parent, , content] = frames.slice(-4).map((x) => JSON.parse(String(x)));
        heard.push({ channel, frames, type: header.msg_type, parent: parent.msg_id, content });
      }
    })();
  }
  while (heard.length === 0) await kernel.request('kernel_info_request', {});
  await run('let runs = 0');
});
afterAll(async () => {
  for (const socket of Object.values(sockets)) socket.close();
  await kernel.stop();
});

describe('messages that must be dropped', () => {
  const count = { code: 'runs++' };
  const requests = () => [
    partsOf('execute_request', count),
    partsOf('interrupt_request', {}),
    partsOf('shutdown_request', {}),
  ];

  /** A channel keeps its order, so a later request's answer shows that these have been dealt with. */
  async function expectDropped(messages) {
    const before = (await run('runs')).text;
    heard.length = 0;
    for (const channel of CHANNELS)
      for (const frames of messages) await sockets[channel].send(frames);
    for (const channel of ['control', 'shell']) await ask('kernel_info_request', {}, channel);
    expect((await run('runs')).text).toBe(before);
    expect(new Set(heard.map(({ parent }) => parent)).size).toBe(3);
    expect(heard).toHaveLength(3 + 3 + 5);
  }

  test('wrongly signed', () =>
    expectDropped(
      requests().flatMap((parts) => [
        signed(parts, 'another key'),
        ['<IDS|MSG>', '', ...parts],
        ['<IDS|MSG>', 'é'.repeat(32), ...parts],
        signed(parts).with(5, '{"code":"runs += 2"}'),
      ]),
    ));

  test('malformed, even if rightly signed', () => {
    const [parts] = requests();
    const broken = ['{', 'null', '[]', '3'];
    return expectDropped([
      ['hello'],
      ['<IDS|MSG>'],
      signed(parts).slice(1),
      signed(parts.slice(0, 3)),
      ...parts.flatMap((_, i) => broken.map((text) => signed(parts.with(i, text)))),
      signed(parts.with(0, '{"msg_type":"execute_request"}')),
      signed(partsOf('execute_request', {})),
      signed(partsOf('complete_request', { code: '', cursor_pos: 'end' })),
    ]);
  });

  test("replayed, on the same channel or another, or the kernel's own sent back", async () => {
    const [execute, interrupt] = requests();
    expect((await ask('execute_request', count, 'shell', execute)).status).toBe('ok');
    expect((await ask('interrupt_request', {}, 'control', interrupt)).status).toBe('ok');
    const own = heard.map(({ frames }) => frames.slice(-6));
    await expectDropped([signed(execute), signed(interrupt), ...own]);
  });
});

test('silent publishes nothing, and neither it nor store_history: false counts', async () => {
  const { execution_count } = await run('let mark = 0');
  expect(await run('console.log(++mark); mark', { silent: true })).toMatchObject({
    kinds: ['busy', 'idle'],
    execution_count,
  });
  expect(await run('throw 1', { silent: true })).toMatchObject({
    kinds: ['busy', 'idle'],
    status: 'error',
  });
  expect(await run('mark', { store_history: false })).toMatchObject({
    text: '1\n',
    execution_count,
  });
  expect((await run('')).execution_count).toBe(execution_count + 1);
});

test('cells queued behind a failure are skipped, and one sent after its reply is run', async () => {
  const statuses = async (...replies) => (await Promise.all(replies)).map(({ status }) => status);
  expect(await statuses(run('throw 1'), run('1'), run('2'))).toEqual([
    'error',
    'aborted',
    'aborted',
  ]);
  expect(await statuses(run('3'))).toEqual(['ok']);
  expect(await statuses(run('throw 1', { stop_on_error: false }), run('4'))).toEqual([
    'error',
    'ok',
  ]);
});

test.each(['history_request', 'comm_info_request', 'comm_open', 'comm_msg', 'comm_close'])(
  '%s is busy, then idle',
  async (type) => expect((await ask(type)).kinds).toEqual(['busy', 'idle']),
);

test('cursor positions count code points', async () => {
  const code = '"𝛼𝛼𝛼"; Math.hyp; 1';
  expect(await ask('complete_request', { code, cursor_pos: 15 })).toMatchObject({
    matches: ['hypot'],
    cursor_start: 12,
    cursor_end: 15,
  });
  const { data } = await ask('inspect_request', { code: '"𝛼𝛼𝛼"; Math.abs', cursor_pos: 13 });
  expect(data['text/plain']).toMatch(/absolute value/);
});

test('the heart beats while a cell is busy', async () => {
  const busy = run('console.log("spinning"); for (;;);');
  while (!heard.some(({ content }) => content.text === 'spinning\n')) await sleep(2);
  await sockets.hb.send('ping');
  expect(String(await sockets.hb.receive())).toBe('ping');
  await interrupt(kernel);
  expect((await busy).status).toBe('error');
});
