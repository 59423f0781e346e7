// Builds whatever in dist/ is stale: the library, and the bundle of danfo.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const STAMPS = 'dist/.stamps';

// As src/jupyter/node-version.ts, which is not built yet.
const least = JSON.parse(readFileSync('package.json', 'utf8')).engines.node.replace('>=', '');
if (parseInt(process.versions.node) < parseInt(least)) {
  console.error(`age-debt needs Node ${least} or later, and this is Node ${process.versions.node}`);
  process.exit(1);
}

const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((x) => join(folder, x));

/** Calls `make` unless the outputs exist and were made from inputs with the same contents. */
async function step(name, inputs, outputs, make) {
  const hash = createHash('sha256');
  for (const file of inputs.filter(existsSync)) hash.update(file).update(readFileSync(file));
  const digest = hash.digest('hex');
  const stamp = join(STAMPS, name);
  const built = existsSync(stamp) && readFileSync(stamp, 'utf8');
  if (built === digest && outputs.every(existsSync)) return;
  console.error(`Building ${name}`);
  rmSync(stamp, { force: true });
  await make();
  writeFileSync(stamp, digest);
}

mkdirSync(STAMPS, { recursive: true });

const bundler = ['scripts/bundle-danfo.mjs', 'scripts/danfo-request.cjs', 'package-lock.json'];
const bundled = ['danfo.js', 'danfo.d.ts', 'danfo-bundle.js', 'types', 'LICENSES.txt'];
await step(
  'danfo',
  bundler,
  bundled.map((file) => join('dist', 'vendor', file)),
  () => import('./bundle-danfo.mjs').then(({ bundleDanfo }) => bundleDanfo('dist/vendor')),
);
if (process.argv[2] === 'danfo') process.exit(); // the type check needs only its declarations

const sources = filesIn('src').filter((file) => file.endsWith('.ts'));
const outputs = sources
  .filter((file) => !file.endsWith('.d.ts'))
  .flatMap((file) => ['.js', '.d.ts'].map((end) => `dist${file.slice(3, -3)}${end}`));
for (const file of filesIn('dist')) {
  const kept = outputs.includes(file) || file.startsWith(join('dist', 'vendor'));
  if (!kept && /\.(js|d\.ts)$/.test(file)) rmSync(file); // its source is gone
}

await step('library', [...sources.sort(), 'tsconfig.json', ...bundler], outputs, () => {
  // The compiler trusts its record of what it has written, even if that has since been deleted.
  const record = join(STAMPS, 'tsbuildinfo');
  if (!outputs.every(existsSync)) rmSync(record, { force: true });
  // By its path, as tslab's fork of TypeScript takes the name `tsc`.
  const tsc = ['node_modules/typescript/bin/tsc', '--incremental', '--tsBuildInfoFile', record];
  const { status } = spawnSync(process.execPath, tsc, { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
  chmodSync('dist/cli/main.js', 0o755);
});
