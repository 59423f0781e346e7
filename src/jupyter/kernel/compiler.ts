// tslab's compiler, made to follow the disk. Its own way, a watcher with a single timer, breaks for
// good when two changes meet. Here nothing is watched: before each use, every file that the compiler
// has looked for is looked at again. After any change, a new compiler takes over.
import * as ts from '@tslab/typescript-for-tslab';
import { type Converter, createConverter } from 'tslab/dist/converter';
import { stampOf } from './edits';
import { transpileWithMaps } from './places';
import { typeResolver } from './resolve';

/** What the compiler has asked of the disk, as tests of whether the answers still hold. */
const answers = new Map<string, () => boolean>();

function remember(key: string, ask: () => unknown): void {
  if (answers.has(key)) return;
  const answer = ask();
  answers.set(key, () => ask() === answer);
}

function adapt(isEarlier: (name: string) => boolean): void {
  const { sys, createWatchCompilerHost, transpileModule, visitEachChild } = ts;
  const real = { ...sys };
  sys.watchFile = sys.watchDirectory = () => ({ close() {} });
  for (const test of ['fileExists', 'directoryExists'] as const) {
    sys[test] = (path) => (remember(`${test} ${path}`, () => real[test](path)), real[test](path));
  }
  sys.readFile = (path) => (remember(path, () => stampOf(path)), real.readFile(path));

  const createHost = (files: string[], options: ts.CompilerOptions, system: ts.System): object => {
    const host = createWatchCompilerHost(files, { ...options, inlineSourceMap: true }, system);
    host.onWatchStatusChange = () => {};
    host.hasInvalidatedResolutions = () => false;
    // For every cell, the compiler searches all the folders above for its own libraries.
    const folders = new Map<string, boolean>();
    host.directoryExists = (path) => {
      if (!folders.has(path)) folders.set(path, system.directoryExists(path));
      return folders.get(path)!;
    };
    const resolve = typeResolver(options, host);
    host.resolveModuleNameLiterals = (names, from) => names.map(({ text }) => resolve(text, from));
    return host;
  };
  Object.assign(ts, {
    createWatchCompilerHost: createHost,
    transpileModule: transpileWithMaps(transpileModule, isEarlier),
    // tslab's own way to reach earlier cells goes wrong in patterns. transforms.ts replaces it.
    visitEachChild: (node: ts.Node, visit: ts.Visitor, context: ts.TransformationContext) =>
      visit.name === 'wrapPrevIdentifier' ? node : visitEachChild(node, visit, context),
  });
}

/** `isEarlier` tells the variables of the cells so far. */
export function createCompiler(isEarlier: (name: string) => boolean): Converter {
  adapt(isEarlier);
  let converter: Converter | undefined = createConverter();
  /** The cells that begin with tslab's `@module`. */
  const modules = new Map<string, Parameters<Converter['addModule']>>();
  const current = (): Converter => {
    if (converter && [...answers.values()].every((holds) => holds())) return converter;
    converter = undefined;
    answers.clear();
    const next = createConverter();
    for (const module of modules.values()) next.addModule(...module);
    return (converter = next);
  };
  return {
    convert: (...given) => current().convert(...given),
    inspect: (...given) => current().inspect(...given),
    complete: (...given) => current().complete(...given),
    addModule(...given) {
      const diagnostics = current().addModule(...given);
      modules.set(given[0], given);
      return diagnostics;
    },
    close() {},
  };
}
