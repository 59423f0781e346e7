// Imported first by the command and the kernel, and with the library. scripts/build.mjs says the same.
import { join } from 'node:path';

/** As `engines` in package.json. */
export const least: string = '20.16';
const { node } = process.versions;

if (node.localeCompare(least, 'en', { numeric: true }) < 0) {
  const problem = `age-debt needs Node ${least} or later, and this is Node ${node}: https://nodejs.org`;
  // An earlier release of the same major version runs most of it.
  const fatal = parseInt(node) < parseInt(least);
  const ours = require.main?.filename.startsWith(join(__dirname, '..'));
  if (fatal && !ours) throw new Error(problem);
  console.error(problem);
  if (fatal) process.exit(1);
}
