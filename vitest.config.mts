import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const built = join(import.meta.dirname, 'dist');

/** Each of these takes a fifth of the whole time, so it must not be the last to start. */
const isLong = ({ moduleId }) => /(notebooks|kernel)\.test\.ts$/.test(moduleId);

class LongFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).sort((a, b) => +isLong(b) - +isLong(a));
  }
}

export default defineConfig({
  // Tests import src/, and run its build. Node runs that as it is, while vitest's own modules reach
  // each other through getters, which slows every simulation.
  resolve: { alias: [{ find: /^(?:\.\.\/)+src(?=\/|$)/, replacement: built }] },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/lab/**', '**/node_modules/**'],
    server: { deps: { external: [/\/dist\//] } },
    // Short runs warn, as they should. What a test printed is shown only if it fails.
    silent: 'passed-only',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    sequence: { sequencer: LongFirst },
    maxWorkers: '100%',
    maxConcurrency: 2,
  },
});
