// danfojs-node takes xlsx from a CDN and downloads a TensorFlow binary. package.json overrides both
// with plain JavaScript, but overrides do not reach whoever installs this package. So danfo ships
// as a bundle, with the licence of everything in it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const ENTRY = `
require('@tensorflow/tfjs-node').env().set('IS_NODE', false); // silences its banner
module.exports = require('danfojs-node');`;

/** mathjs and xlsx are half of danfo's start-up, and a plain table needs neither. */
const onFirstUse = {
  name: 'on-first-use',
  setup(bundler) {
    bundler.onResolve({ filter: /^(mathjs|xlsx)$/ }, ({ path, namespace, resolveDir }) =>
      namespace === 'file' ? { path, namespace: 'lazy', pluginData: resolveDir } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, ({ path, pluginData }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, name) => require('${path}')[name] });`,
      resolveDir: pluginData,
    }));
  },
};

export async function bundleDanfo({ code, licences }) {
  const { metafile } = await build({
    stdin: { contents: ENTRY, resolveDir: process.cwd() },
    outfile: code,
    bundle: true,
    platform: 'node',
    target: 'node20',
    minifyWhitespace: true,
    minifySyntax: true,
    external: ['plotly.js-dist-min'],
    alias: { punycode: 'punycode/punycode.js' }, // Node's own warns that it is deprecated
    plugins: [onFirstUse],
    legalComments: 'eof',
    metafile: true,
    logLevel: 'error',
  });
  const folders = Object.keys(metafile.inputs).flatMap(
    (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
  );
  const notices = [...new Set(folders)].sort().map(notice);
  writeFileSync(licences, ['danfo.js bundles these packages.', ...notices].join('\n\n'));
}

function notice(folder) {
  const read = (file) => readFileSync(join(folder, file), 'utf8');
  const { name, version, license, licenses } = JSON.parse(read('package.json'));
  const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  const kind = license ?? licenses?.map(({ type }) => type).join(', ') ?? 'see below';
  return [`===== ${name} ${version} (${kind}) =====`, ...texts.map(read)].join('\n\n');
}
