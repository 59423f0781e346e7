// Makes `import … from 'age-debt'` mean this copy of the library, typed, in a notebook in any
// folder: one run through npx has no node_modules above it.
import Module from 'node:module';
import { dirname, join, normalize, sep } from 'node:path';
import { sys } from '@tslab/typescript-for-tslab';
import { PACKAGE_ROOT } from '../project';

export function provideLibrary(): void {
  const loader = Module as unknown as { _resolveFilename(id: string, ...rest: unknown[]): string };
  const resolveFilename = loader._resolveFilename.bind(loader);
  loader._resolveFilename = (id, ...rest) =>
    resolveFilename(id === 'age-debt' ? join(PACKAGE_ROOT, 'dist', 'index.js') : id, ...rest);

  // The compiler sees these as links in the notebook's own node_modules. Node's types are tslab's,
  // as newer ones are beyond its TypeScript.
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
