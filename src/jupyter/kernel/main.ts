// The kernel: tslab's compiler, executor and server, with what a long-running library needs added.
// Jupyter starts it as `node main.js CONNECTION_FILE`.
import { setMonitor } from '../../support/task';
import { notebook } from '../display';
import { CellOutput } from './output';
import { progressMonitor } from './progress';
import { provideLibrary } from './resolve';
import { serve } from './server';

provideLibrary();
const output = new CellOutput();
notebook.display = (bundle) => output.send('display_data', { metadata: {}, ...bundle });
setMonitor(progressMonitor(output));

serve(process.argv[2], output).then(
  (connection) => {
    // A mistake in a cell's timer or forgotten promise must not cost the user their variables.
    process.on('uncaughtException', (error) => output.strayError(error));
    process.on('unhandledRejection', (error) => output.strayError(error));
    process.send?.(connection); // the headless runner learns the ports this way
  },
  (error: unknown) => {
    console.error(error);
    process.exit(1);
  },
);
