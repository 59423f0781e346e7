// Loads the user's own TypeScript or JavaScript for an experiment file, with no build step, and
// notes every file that it is made of, so that an edit to any of them is seen.
import { readFileSync, statSync } from 'node:fs';
import Module, { createRequire, SourceMap } from 'node:module';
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
  /** Each file with the text that ran, and the user's files that it has imported. */
  private readonly loaded = new Map<string, { module: Module; text: string; imports: string[] }>();

  /** A module's exports, and a digest of the user's files in it, which is the same on any machine. */
  open(path: string): { exports: Exports; version: string } {
    const entry = fileAt(resolve(path));
    if (!entry) throw new InputError(`there is no file ${quote(path)}`, ['module']);
    const exports = blamed(entry, () => this.load(entry));
    const files = new Set([entry]);
    for (const file of files) this.loaded.get(file)!.imports.forEach((own) => files.add(own));
    return { exports, version: digest([...files].map((file) => this.loaded.get(file)!.text)) };
  }

  private load(file: string): Exports {
    if (this.loaded.has(file)) return this.loaded.get(file)!.module.exports;
    const module = new Module(file) as Module & { _compile(code: string, file: string): void };
    const [text, imports] = [readFileSync(file, 'utf8'), [] as string[]];
    this.loaded.set(file, { module, text, imports });
    if (file.endsWith('.json')) return (module.exports = JSON.parse(text));
    const meta = { url: pathToFileURL(file).href, filename: file, dirname: dirname(file) };
    Object.assign(module, { filename: file, meta });
    module.require = (id: string) => {
      const own = ownFile(id, file);
      if (!own) return createRequire(file)(id === 'age-debt' ? LIBRARY : id);
      imports.push(own);
      return this.load(own);
    };
    module._compile(compile(file, text), file);
    return module.exports;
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
