// Loads tslab's TypeScript ahead of everything that imports it, and makes its exports replaceable,
// as compiler.ts needs.
import '@tslab/typescript-for-tslab';

const loaded = require.cache[require.resolve('@tslab/typescript-for-tslab')]!;
loaded.exports = { ...loaded.exports, __esModule: true };
