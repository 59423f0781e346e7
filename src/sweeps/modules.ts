// Loads the user's own TypeScript or JavaScript for an experiment file, with no build step, and
// notes every file that it is made of, so that an edit to any of them is seen.
import { existsSync, readFileSync, statSync } from 'node:fs';
import Module, { createRequire, isBuiltin, SourceMap } from 'node:module';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as ts from '@tslab/typescript-for-tslab';
import { InputError, quote } from '../support/errors';
import { FileError } from '../formats/file-error';
import { digest } from './code';
import { ownFiles, placeIn } from './places';

type Exports = Record<string, unknown>;

const LIBRARY = join(__dirname, '..', 'index.js');
const ENDINGS = ['', '.ts', '.js', '.json', '/index.ts', '/index.js'];

const COMPILER_OPTIONS: ts.CompilerOptions = {
  module: ts.ModuleKind.CommonJS,
  target: ts.ScriptTarget.ES2022,
  esModuleInterop: true,
  sourceMap: true,
};

export class Modules {
  private readonly loaded = new Map<string, { exports: Exports }>();
  /** Each file is read once, so that what runs is what was digested. */
  private readonly texts = new Map<string, string>();

  /** A module's exports, and a digest of its text and of all that it imports. */
  open(path: string): { exports: Exports; version: string } {
    const file = fileAt(resolve(path));
    if (!file) throw new InputError(`there is no file ${quote(path)}`, ['module']);
    return { exports: blamed(file, () => this.load(file)), version: this.versionOf(file) };
  }

  private textOf(file: string): string {
    if (!this.texts.has(file)) this.texts.set(file, readFileSync(file, 'utf8'));
    return this.texts.get(file)!;
  }

  private load(file: string): Exports {
    if (this.loaded.has(file)) return this.loaded.get(file)!.exports;
    const module = new Module(file) as Module & { _compile(code: string, file: string): void };
    this.loaded.set(file, module);
    if (file.endsWith('.json')) return (module.exports = JSON.parse(this.textOf(file)));
    const meta = { url: pathToFileURL(file).href, filename: file, dirname: dirname(file) };
    Object.assign(module, { filename: file, meta });
    module.require = (id: string) => {
      const own = ownFile(id, file);
      return own ? this.load(own) : createRequire(file)(id === 'age-debt' ? LIBRARY : id);
    };
    module._compile(compile(file, this.textOf(file)), file);
    return module.exports;
  }

  /** It holds no path, so that it is the same on every machine. */
  private versionOf(entry: string): string {
    const files = new Set([entry]);
    const texts: string[] = [];
    for (const file of files) {
      texts.push(this.textOf(file));
      for (const { fileName } of ts.preProcessFile(this.textOf(file), true, true).importedFiles) {
        const own = ownFile(fileName, file);
        if (own) files.add(own);
        else texts.push(packageVersion(fileName, file));
      }
    }
    return digest(texts);
  }
}

/** Runs the user's code, and turns what it throws into an error that names its file and line. */
export function blamed<T>(file: string, run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (error instanceof FileError) throw error;
    const place = placeIn(error);
    throw new FileError(place?.file ?? file, place?.line, String(Object(error).message ?? error));
  }
}

function compile(file: string, text: string): string {
  // Under its own name, a `.mjs` or `.mts` file would stay an ES module.
  const fileName = basename(file).replace(/\.[cm]([jt]s)$/, '.$1');
  const options = {
    fileName,
    compilerOptions: COMPILER_OPTIONS,
    reportDiagnostics: true,
    transformers: { before: [withoutImportMeta] },
  };
  const { outputText, sourceMapText, diagnostics } = ts.transpileModule(text, options);
  const fault = diagnostics?.[0];
  if (!fault) {
    ownFiles.set(file, new SourceMap(JSON.parse(sourceMapText!)));
    return outputText;
  }
  const line = fault.file && fault.file.getLineAndCharacterOfPosition(fault.start!).line + 1;
  throw new FileError(file, line, ts.flattenDiagnosticMessageText(fault.messageText, ' '));
}

/** CommonJS has no `import.meta`, so `load` offers it as `module.meta`. */
function withoutImportMeta(context: ts.TransformationContext): ts.Transformer<ts.SourceFile> {
  const { factory } = context;
  const visit = (node: ts.Node): ts.Node =>
    ts.isMetaProperty(node) && node.name.text === 'meta'
      ? factory.createPropertyAccessExpression(factory.createIdentifier('module'), 'meta')
      : ts.visitEachChild(node, visit, context);
  return (file) => ts.visitEachChild(file, visit, context);
}

function ownFile(id: string, from: string): string | undefined {
  return id.startsWith('.') || isAbsolute(id) ? fileAt(resolve(dirname(from), id)) : undefined;
}

/** As in TypeScript, `helper.js` may stand for `helper.ts`. */
function fileAt(path: string): string | undefined {
  const candidates = [...ENDINGS.map((ending) => path + ending), path.replace(/js$/, 'ts')];
  return candidates.find((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
}

function packageVersion(id: string, from: string): string {
  const name = /^(@[^/]+\/)?[^/]*/.exec(id)![0];
  if (isBuiltin(id) || name === 'age-debt') return '';
  const folders = createRequire(from).resolve.paths(id) ?? [];
  const manifest = folders.map((folder) => join(folder, name, 'package.json')).find(existsSync);
  return manifest ? String(JSON.parse(readFileSync(manifest, 'utf8')).version) : '';
}
