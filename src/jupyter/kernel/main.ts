// The kernel: tslab's compiler and executor, with what a long-running library needs added.
// Jupyter starts it as `node main.js CONNECTION_FILE`.
import '../node-version';
import '../typescript';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { setMonitor } from '../../support/task';
import { notebook } from '../display';
import { Cells } from './cells';
import { CellOutput } from './output';
import { progressMonitor } from './progress';
import { provideLibrary } from './resolve';
import { Server } from './server';
import type { SocketsData, SocketsEvent } from './sockets';
import { announceStop, pressed } from './stop';
import { warmUp } from './warm-up';

const connection = JSON.parse(readFileSync(process.argv[2], 'utf8'));
if (!connection.key || (connection.signature_scheme ?? 'hmac-sha256') !== 'hmac-sha256') {
  console.error(`age-debt: ${process.argv[2]} needs a key, and the signature scheme hmac-sha256`);
  process.exit(1);
}
const workerData: SocketsData = { connection, pressed };
const sockets = new Worker(join(__dirname, 'sockets.js'), { workerData });

provideLibrary();
const output = new CellOutput();
notebook.display = (bundle) => output.send('display_data', { metadata: {}, ...bundle });
// Where `import { display } from 'tslab'` sends what it is given.
require.cache[require.resolve('tslab/dist/jupyter')]!.exports.lastWriteDisplayData = (
  content: object,
  update: boolean,
) => output.send(update ? 'update_display_data' : 'display_data', content);
setMonitor(progressMonitor(output));
const cells = new Cells();
notebook.staleCells = (parameters) => cells.history.staleCells(parameters);
const server = new Server(cells, output, (...sent) => sockets.postMessage(sent));

sockets.on('message', (event: SocketsEvent) => {
  if ('bound' in event)
    process.send?.(event.bound); // the headless runner learns the ports this way
  else if ('stop' in event) announceStop();
  else server.receive(event.channel, event.request);
});
sockets.on('error', (error) => {
  console.error(error);
  process.exit(1);
});
// In Jupyter, the time in which a notebook is first read goes to what its first cells would wait for.
if (!process.send) void warmUp(cells, () => server.used);
process.on('SIGINT', () => {
  pressed[0] = 1;
  announceStop();
});
// A mistake in a cell's timer or forgotten promise must not cost the user their variables.
process.on('uncaughtException', (error) => output.strayError(error));
process.on('unhandledRejection', (error) => output.strayError(error));
