// danfojs-node takes xlsx from a CDN and downloads a TensorFlow binary. package.json overrides both
// with plain JavaScript, but overrides do not reach whoever installs this package. So danfo ships
// as a bundle, with its declarations and the licence of everything in it.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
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

export async function bundleDanfo(folder) {
  const bundle = resolve(folder, 'danfo-bundle.js');
  const { metafile } = await build({
    stdin: { contents: ENTRY, resolveDir: process.cwd() },
    outfile: bundle,
    bundle: true,
    platform: 'node',
    target: 'node20',
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 160, // Node prints the line that an uncaught error came from
    external: ['plotly.js-dist-min'],
    alias: {
      punycode: 'punycode/punycode.js', // Node's own warns that it is deprecated
      request: './scripts/danfo-request.cjs',
    },
    plugins: [onFirstUse],
    legalComments: 'eof',
    metafile: true,
    logLevel: 'error',
  });
  const folders = Object.keys(metafile.inputs).flatMap(
    (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
  );
  const notices = [...new Set(folders)].sort().map(notice);
  const licences = ['danfo-bundle.js holds these packages.', ...notices];
  writeFileSync(join(folder, 'LICENSES.txt'), licences.join('\n\n'));

  // Name by name, which is the form in which an ES module can see them.
  const names = Object.keys(createRequire(bundle)(bundle));
  const lines = names.map((name) => `exports.${name} = danfo.${name};\n`);
  writeFileSync(
    join(folder, 'danfo.js'),
    `const danfo = require('./danfo-bundle.js');\n${lines.join('')}`,
  );
  copyDeclarations(join(folder, 'types'));
  writeFileSync(join(folder, 'danfo.d.ts'), "export * from './types/danfojs-node/src';\n");
}

function copyDeclarations(target) {
  const source = 'node_modules/danfojs-node/dist';
  for (const file of readdirSync(source, { recursive: true }).filter((x) => x.endsWith('.d.ts'))) {
    const text = readFileSync(join(source, file), 'utf8')
      // Other packages' types are not shipped, so what is taken from them is left open.
      .replace(/^\/\/\/ <reference .*|^import \w+ from ["'][^.].*/gm, '')
      .replace(/\b(stream|request)\.[A-Z]\w+/g, 'any')
      .replace(/^import \{(.*)\} from ["'][^.].*/gm, (_, names) =>
        names.replace(/(\w+),?/g, 'type $1 = Record<string, any>;'),
      )
      // With no private members, the library's `Frame` can stand for a `DataFrame`.
      .replace(/^ *(private|protected) .*\n/gm, '')
      // Frames joined give a frame (or, with one column, a Series, which `table` takes too).
      .replace(
        /^declare function concat/m,
        '$&(given: { dfList: DataFrame[]; axis: 1 | 0 }): DataFrame;\n$&',
      )
      // danfo says that a frame's values may be a flat list, which makes `values[0][0]` an error.
      .replace(
        /^export default class DataFrame extends NDframe .*/m,
        '$&\n    get values(): any[][];',
      );
    mkdirSync(dirname(join(target, file)), { recursive: true });
    writeFileSync(join(target, file), text);
  }
}

function notice(folder) {
  const read = (file) => readFileSync(join(folder, file), 'utf8');
  const { name, version, license, licenses } = JSON.parse(read('package.json'));
  const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  const kind = license ?? licenses?.map(({ type }) => type).join(', ') ?? 'see below';
  return [`===== ${name} ${version} (${kind}) =====`, ...texts.map(read)].join('\n\n');
}
