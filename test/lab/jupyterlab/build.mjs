// Builds real JupyterLab from its npm packages into .cache/app, for machines that have npm and
// Debian's packages but no PyPI. bin/jupyter-lab serves it.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const APP = '.cache/app';
const manifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** What JupyterLab's own webpack set-up does: `~` paths, and icons imported as text. */
const likeWebpack = {
  name: 'like-webpack',
  setup(bundler) {
    bundler.onResolve({ filter: /^~/ }, ({ path, kind, resolveDir }) =>
      bundler.resolve(path.slice(1), { kind, resolveDir }),
    );
    bundler.onResolve({ filter: /\.svg$|\.raw\.css$/ }, async (request) => {
      const { path, kind, resolveDir, pluginData } = request;
      if (kind !== 'import-statement' || pluginData) return undefined;
      const found = await bundler.resolve(path, { kind, resolveDir, pluginData: true });
      return { path: found.path, namespace: 'text' };
    });
    bundler.onLoad({ filter: /./, namespace: 'text' }, ({ path }) => ({
      contents: readFileSync(path),
      loader: 'text',
    }));
  },
};
const loader = Object.fromEntries([
  ...['.svg', '.png', '.gif'].map((ending) => [ending, 'dataurl']),
  ...['.woff', '.woff2', '.ttf', '.eot'].map((ending) => [ending, 'file']),
]);
const common = { bundle: true, loader, plugins: [likeWebpack], logLevel: 'error' };

rmSync(APP, { recursive: true, force: true });
const names = Object.keys(manifest('.').devDependencies).filter((x) => x.endsWith('-extension'));
const [imports, plugins, renderers] = [[], [], []];
for (const [index, name] of names.entries()) {
  const folder = join('node_modules', name);
  const { jupyterlab, styleModule } = manifest(folder);
  imports.push(`import module${index} from '${name}';`);
  (jupyterlab.mimeExtension ? renderers : plugins).push(`module${index}`);
  if (jupyterlab.schemaDir) {
    cpSync(join(folder, jupyterlab.schemaDir), `${APP}/schemas/${name}`, { recursive: true });
    cpSync(join(folder, 'package.json'), `${APP}/schemas/${name}/package.json.orig`);
  }
  if (jupyterlab.themePath) {
    const entryPoints = [resolve(folder, jupyterlab.themePath)];
    await build({ ...common, entryPoints, outfile: `${APP}/themes/${name}/index.css` });
  } else if (styleModule) {
    imports.push(`import '${name}/${styleModule}';`);
  }
}

const contents = `
  import { JupyterLab } from '@jupyterlab/application';
  ${imports.join('\n')}
  addEventListener('load', async () => {
    const lab = new JupyterLab({ mimeExtensions: [${renderers}] });
    lab.registerPluginModules([${plugins}]);
    await lab.start();
    await lab.restored;
    window.jupyterapp = lab;
  });`;
await build({
  ...common,
  stdin: { contents, resolveDir: process.cwd() },
  outfile: `${APP}/static/lab.js`,
  define: {
    'process.env.NODE_ENV': '"production"',
    global: 'globalThis',
    __dirname: '"/"',
    PACKAGE_VERSION: JSON.stringify(manifest('node_modules/mathjax-full').version),
  },
  banner: { js: 'var process={env:{},argv:[],cwd:()=>"/"},__webpack_public_path__="";' },
});

writeFileSync(
  `${APP}/static/index.html`,
  `<!doctype html>
<meta charset="utf-8"><title>JupyterLab</title>
{% set config = page_config.copy() %}{% set _ = config.update(baseUrl=base_url, wsUrl=ws_url) %}
<script id="jupyter-config-data" type="application/json">{{ config | tojson }}</script>
<link rel="stylesheet" href="{{ page_config['fullStaticUrl'] }}/lab.css">
<script src="{{ page_config['fullStaticUrl'] }}/lab.js"></script>
<body class="jp-ThemedContainer"></body>`,
);

mkdirSync(`${APP}/settings`);
const quiet = { '@jupyterlab/apputils-extension:notification': { fetchNews: 'false' } };
writeFileSync(`${APP}/settings/overrides.json`, JSON.stringify(quiet));
