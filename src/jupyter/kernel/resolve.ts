// Where a cell's imports lead. `age-debt` is this copy of the library and `danfojs-node` is its
// danfo, typed, in a notebook in any folder: one run through npx has no node_modules above it.
import Module, { isBuiltin } from 'node:module';
import { dirname, join, normalize, sep } from 'node:path';
import * as ts from '@tslab/typescript-for-tslab';
import { PACKAGE_ROOT } from '../project';

type Resolution = ts.ResolvedModuleWithFailedLookupLocations;

const DANFO = join(PACKAGE_ROOT, 'dist', 'vendor', 'danfo.js');
const PROVIDED = new Map([
  ['age-debt', join(PACKAGE_ROOT, 'dist', 'index.js')],
  ['age-debt/danfo', DANFO],
  ['danfojs-node', DANFO],
]);

/** The rules that read a package's `exports`, for one that offers `import` or `require` alone. */
const WITH_EXPORTS: ts.CompilerOptions = {
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  customConditions: ['node', 'require'],
  allowJs: true,
};

/** For the compiler. tslab's own rules, which are Node 10's, come first. */
export function typeResolver(
  options: ts.CompilerOptions,
  host: ts.ModuleResolutionHost,
): (id: string, from: string) => Resolution {
  const found = new Map<string, Resolution>();
  return (id, from) => {
    // Node's types declare these. Searching for them would be half of the kernel's start.
    if (isBuiltin(id)) return { resolvedModule: undefined };
    const key = `${dirname(from)}\0${id}`;
    const name = PROVIDED.get(id) === DANFO ? 'age-debt/dist/vendor/danfo' : id;
    let best = found.get(key) ?? ts.resolveModuleName(name, from, options, host);
    if (best.resolvedModule?.extension.endsWith('js') ?? true) {
      const current = ts.resolveModuleName(name, from, WITH_EXPORTS, host);
      if (current.resolvedModule) best = current;
    }
    if (best.resolvedModule) found.set(key, best);
    return best;
  };
}

export function provideLibrary(): void {
  provideCode();
  provideTypes();
}

function provideCode(): void {
  type Resolve = (id: string, parent?: Module, ...rest: unknown[]) => string;
  const loader = Module as unknown as { _resolveFilename: Resolve };
  const resolveFilename = loader._resolveFilename.bind(loader);
  loader._resolveFilename = (id, parent, ...rest) => {
    try {
      return resolveFilename(PROVIDED.get(id) ?? id, parent, ...rest);
    } catch (error) {
      // A cell's `import` becomes a `require`, to which a package may offer nothing. And Node
      // remembers a package as missing after it has been installed.
      const options = { ...WITH_EXPORTS, noDtsResolution: true };
      const found = ts.resolveModuleName(
        id,
        parent?.filename ?? '',
        options,
        ts.sys,
      ).resolvedModule;
      if (!found?.isExternalLibraryImport || !found.extension.endsWith('js')) throw error;
      return normalize(found.resolvedFileName);
    }
  };
}

/**
 * The compiler sees these as links in the notebook's own node_modules. Node's types are tslab's,
 * as newer ones are beyond its TypeScript.
 */
function provideTypes(): void {
  const { sys } = ts;
  const modules = join(process.cwd(), 'node_modules');
  const types = join(modules, '@types');
  const tslab = dirname(require.resolve('tslab/package.json'));
  const nodeTypes = dirname(require.resolve('@types/node/package.json', { paths: [tslab] }));
  const links = [
    [join(modules, 'age-debt'), PACKAGE_ROOT],
    [join(types, 'node'), nodeTypes],
  ];
  const follow = (path: string): string => {
    const native = normalize(path);
    const link = links.find(([from]) => (native + sep).startsWith(from + sep));
    return link ? link[1] + native.slice(link[0].length) : path;
  };
  const real = { ...sys };
  sys.fileExists = (path) => real.fileExists(follow(path));
  sys.readFile = (path, encoding) => real.readFile(follow(path), encoding);
  sys.realpath = (path) => real.realpath!(follow(path));
  sys.directoryExists = (path) => normalize(path) === types || real.directoryExists(follow(path));
  // Other packages' types load when a cell imports them, not all at the start.
  sys.getDirectories = (path) => {
    if (normalize(path) === types) return ['node'];
    return path.endsWith('@types') ? [] : real.getDirectories(follow(path));
  };
}
