import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const built = join(import.meta.dirname, 'dist');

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
    maxWorkers: '100%',
    maxConcurrency: 2,
  },
});
